"""A MARC leader as ISIS fields: as in CISIS and ABCD, field 3005 holds position 5, and so on."""

from isis.record import Field

# Its status, type and level, then encoding level and cataloguing form. "u" is MARC's "unknown".
PLAIN_LEADER = "namuu"
_POSITIONS = (5, 6, 7, 17, 18)
LEADER_TAGS = tuple(3000 + position for position in _POSITIONS)
# What ISIS writes where a leader says nothing.
_FILLER = "0"


def leader_fields(codes: str) -> list[Field]:
    """The fields for a leader's five codes. The plain leader needs none."""
    return [] if codes == PLAIN_LEADER else list(zip(LEADER_TAGS, codes, strict=True))


def has_leader(fields: list[Field]) -> bool:
    """Whether any of the fields is a position of the leader."""
    return any(tag in LEADER_TAGS for tag, _ in fields)


def with_leader(leader: str, fields: list[Field]) -> list[Field]:
    """The fields after those of the leader, unless they hold one already."""
    if has_leader(fields):
        return fields
    codes = [
        plain if leader[position] == _FILLER else leader[position]
        for position, plain in zip(_POSITIONS, PLAIN_LEADER, strict=True)
    ]
    return leader_fields("".join(codes)) + fields
