"""Add to fields 42 and 43 and take from them. Only the part that changes is rewritten; the rest stays as typed."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from gesp import tags
from gesp.holdings.notation.parts import Part, before_lacks, breaks_between, read_parts
from gesp.holdings.statements import Joint, Statement, write_holdings
from gesp.serials.frequencies import known_issues_a_year
from gesp.titles import with_field
from isis import Record

FIELDS = (tags.HOLDINGS, tags.CURRENT_HOLDINGS)
_Change = Callable[[Statement], list[Statement]]


def parts_in(record: Record, tag: int) -> list[Part]:
    return [part for text in record.get_all(tag) if text.strip() for part in read_parts(text)]


def statements_in(record: Record, tag: int) -> list[Statement]:
    """Of the parts that can be read."""
    return [statement for part in parts_in(record, tag) for statement in part.statements]


def with_parts(record: Record, tag: int, parts: Sequence[Part]) -> Record:
    if list(parts) == parts_in(record, tag):
        return record
    return with_field(record, tag, ";".join(part.text for part in _without_new_breaks(parts)).strip())


def _without_new_breaks(parts: Sequence[Part]) -> list[Part]:
    """Two parts in the style of Z39.71 that become neighbours get a comma, since a semicolon would hide a gap."""
    result: list[Part] = []
    for part in (part for part in parts if part.text.strip()):
        if not (result and breaks_between(result[-1], part)) or _opens_with_break(part):
            result.append(part)
        elif joined := _reading_as(f"{result[-1].text},{part.text}", (*result[-1].statements, *part.statements)):
            result[-1] = joined
        else:
            result.append(part_for(part.statements))
    return result


def _opens_with_break(part: Part) -> bool:
    return bool(part.statements) and part.statements[0].joint is Joint.BREAK


def _reading_as(text: str, statements: tuple[Statement, ...]) -> Part | None:
    """The text as one part, if it says just that."""
    parts = read_parts(text)
    return parts[0]._replace(statements=statements) if [part.statements for part in parts] == [statements] else None


def part_for(statements: Sequence[Statement]) -> Part:
    return Part(f" {write_holdings(statements)}", tuple(statements))


def is_held(record: Record, statement: Statement | None) -> bool:
    """An open end does not count: it cannot know what has yet to arrive."""
    left = statement
    for tag in FIELDS:
        for held in statements_in(record, tag):
            if left and held.may_contain(left):
                left = left.less(replace(left, numbers=held.runs, extras=held.extras))
    return statement is not None and left is None


def with_held(record: Record, statement: Statement) -> Record:
    """What is held already stays as it is, so adding twice changes nothing."""
    if is_held(record, statement):
        return record
    for tag in FIELDS:
        filled = with_parts(record, tag, _with_lack_filled(parts_in(record, tag), _taking(record, statement)))
        if is_held(filled, statement):
            return filled
    tag = _field_for(record, statement)
    return with_parts(record, tag, with_part(parts_in(record, tag), part_for([statement])))


def with_part(parts: Sequence[Part], new: Part) -> list[Part]:
    """In its place in time. In the standard form, it joins a part in that form about the same volume."""
    first = new.statements[0]
    if _is_standard(new):
        for place, part in enumerate(parts):
            if part.statements and _joins(part.statements[0], first) and _is_standard(part):
                return [*parts[:place], part_for([part.statements[0].merged(first)]), *parts[place + 1 :]]
    later = (
        place
        for place, part in enumerate(parts)
        if part.statements and part.statements[0].order > first.order and not _opens_with_break(part)
    )
    place = next(later, len(parts))
    return [*parts[:place], _spaced(new), *map(_spaced, parts[place : place + 1]), *parts[place + 1 :]]


def _spaced(part: Part) -> Part:
    return part._replace(text=f" {part.text.lstrip()}")


def _is_standard(part: Part) -> bool:
    return len(part.statements) == 1 and "".join(part.text.split()) == "".join(str(part.statements[0]).split())


def _joins(held: Statement, new: Statement) -> bool:
    if (
        held.volume != new.volume
        or held.unit[:3] != new.unit[:3]
        or held.is_open
        or new.is_open
        or not held.may_contain(new)
    ):
        return False
    # A whole volume and its index have no form as one statement.
    return not ((held.is_whole or new.is_whole) and (held.extras or new.extras))


def _field_for(record: Record, statement: Statement) -> int:
    """An issue of a year that has been closed goes with that year."""
    still_open = any(
        0 < held.first_year <= statement.first_year for held in statements_in(record, tags.CURRENT_HOLDINGS)
    )
    # A range in the style of Z39.71 may end in the middle of a year that is still running.
    closed = any(
        held.last_year > statement.first_year or (held.last_year == statement.first_year and not part.is_z39)
        for part in parts_in(record, tags.HOLDINGS)
        for held in part.statements
    )
    return tags.HOLDINGS if closed and not still_open else tags.CURRENT_HOLDINGS


def without_held(record: Record, gone: Statement) -> Record:
    for tag in FIELDS:
        record = with_parts(record, tag, rewritten(parts_in(record, tag), _taking(record, gone)))
    return record


def _taking(record: Record, gone: Statement) -> _Change:
    is_yearly = known_issues_a_year(record.get(tags.FREQUENCY)) == 1

    def less(held: Statement) -> list[Statement]:
        if is_yearly and held.is_whole and gone.numbers and held.may_contain(gone):
            # The one issue was the whole of it.
            return []
        rest = held.less(gone)
        return [rest] if rest else []

    return less


def rewritten(parts: Sequence[Part], change: _Change) -> list[Part]:
    """A part whose statements stay the same keeps its text, and one with none left goes."""
    kept = []
    for place, part in enumerate(parts):
        statements = tuple(new for statement in part.statements for new in change(statement))
        if statements == part.statements:
            kept.append(part)
        elif statements:
            kept.append((_is_by_a_break(parts, place) and _with_lacks(part, statements)) or part_for(statements))
    return kept


def _is_by_a_break(parts: Sequence[Part], place: int) -> bool:
    return any(map(_opens_with_break, parts[place : place + 2]))


def _with_lacks(part: Part, statements: tuple[Statement, ...]) -> Part | None:
    """The standard form cannot say a break, so the part stays as typed and gains a list of what it lacks."""
    gone = _listed(_lacking(part.statements, statements))
    statements = (replace(statements[0], joint=part.statements[0].joint), *statements[1:])
    texts = (f"{part.text.rstrip()}{opening} {gone}" for opening in (" lacks", ","))
    return next(filter(None, (_reading_as(text, statements) for text in texts)), None)


def _with_lack_filled(parts: Sequence[Part], take: _Change) -> list[Part]:
    """A break ends at the first issue of its part, so one that comes back must return to that part."""
    filled = list(parts)
    for place, part in enumerate(parts):
        typed = before_lacks(part.text)
        if typed == part.text or not _is_by_a_break(parts, place):
            continue
        lacking = _lacking(read_parts(typed)[0].statements, part.statements)
        still = [rest for gone in lacking for rest in take(gone)]
        new = read_parts(f"{typed} lacks {_listed(still)}" if still else typed)[0]
        if still != lacking and new.statements:
            first = replace(new.statements[0], joint=part.statements[0].joint)
            filled[place] = new._replace(statements=(first, *new.statements[1:]))
    return filled


def _lacking(whole: Sequence[Statement], kept: Sequence[Statement]) -> list[Statement]:
    lacking = []
    for held in whole:
        rest: Statement | None = replace(held, is_open=False)
        for statement in kept:
            if rest and statement.unit[:3] == held.unit[:3]:
                rest = rest.less(statement)
        lacking += [rest] if rest else []
    return lacking


def _listed(lacking: Sequence[Statement]) -> str:
    return ", ".join(str(replace(statement, language="")) for statement in lacking)
