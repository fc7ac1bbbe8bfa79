"""The common cataloguing schemes, each a file in `data/schemes`, and how to recognise one."""

from dataclasses import dataclass, field
from functools import cache

from isis.definition.roles.codes import DATA
from isis.definition.roles.field_roles import FieldRoles, parse_roles
from isis.definition.roles.sample import Sample
from isis.definition.toml import from_table, read_toml
from isis.errors import IsisError

_LEAST_COVERAGE = 0.4


@dataclass(frozen=True)
class Scheme:
    """`titles` and `signs` give, for a tag, a pattern that most of its texts must hold."""

    name: str
    titles: dict[str, str]
    signs: dict[str, str]
    least_signs: int
    roles: dict[str, list[str]]
    labels: dict[str, str] = field(default_factory=dict)
    indicators: bool = False

    def evidence(self, sample: Sample) -> list[int]:
        """The tags that show a database to follow this scheme; none if they are too few."""
        titles, signs = _shown(self.titles, sample), _shown(self.signs, sample)
        if sample.coverage(*titles) < _LEAST_COVERAGE or len(signs) < self.least_signs:
            return []
        return sorted({*titles, *signs})


def _shown(patterns: dict[str, str], sample: Sample) -> list[int]:
    return [int(tag) for tag, pattern in patterns.items() if sample.mostly(int(tag), pattern)]


@cache
def schemes() -> dict[str, Scheme]:
    """Every scheme, by the name of its file."""
    paths = sorted((DATA / "schemes").glob("*.toml"))
    return {path.stem: from_table(Scheme, read_toml(path), str(path)) for path in paths}


def scheme_roles(key: object, place: str) -> FieldRoles:
    """The roles of the scheme with this file name; "none" has none."""
    if key == "none":
        return FieldRoles()
    if not isinstance(key, str) or key not in schemes():
        raise IsisError(f"{place}: there is no scheme {key!r}. The schemes are {', '.join(schemes())} and none.")
    scheme = schemes()[key]
    labels = {int(tag): label for tag, label in scheme.labels.items()}
    return FieldRoles(parse_roles(scheme.roles, key), key, scheme.indicators, scheme.name, names=labels)


def likely_schemes(sample: Sample) -> list[tuple[str, list[int]]]:
    """The schemes that fit and the tags that show it, best first."""
    found = [(key, tags) for key, scheme in schemes().items() if (tags := scheme.evidence(sample))]
    return sorted(found, key=lambda item: (schemes()[item[0]].indicators, len(item[1])), reverse=True)
