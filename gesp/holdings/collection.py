"""A title's holdings as a whole: what is there, and what is missing."""

from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from gesp import tags
from gesp.holdings.statements import MAX_NUMBERS, HoldingsError, Number, Statement, parse_holdings, with_added
from gesp.serials.frequencies import known_issues_a_year
from isis import Record

# A title that comes more often seldom publishes exactly its nominal number of issues.
_MOST_ISSUES_TO_COUNT_ON = 12


class Row(NamedTuple):
    """One year of one volume. A year of which nothing is held has no numbers and is `absent`."""

    held: Statement
    missing: tuple[int, ...] = ()
    absent: bool = False
    # Whether it has every number of its volume, as far as can be told.
    complete: bool = False

    @property
    def gap(self) -> str:
        numbers = tuple(Number(number, number) for number in self.missing)
        unit = Statement(self.held.year, self.held.volume, numbers, language=self.held.language)
        return str(unit) if self.absent or numbers else ""

    def cells(self) -> list[tuple[str, bool]]:
        """Each number in order, and whether it is held."""
        cells = [*((number, True) for number in self.held.numbers), *((Number(n, n), False) for n in self.missing)]
        return [
            *((str(number), held) for number, held in sorted(cells)),
            *((extra, True) for extra in self.held.extras),
        ]


@dataclass
class Collection:
    rows: list[Row]
    # The tag, the text and the fault of each field that cannot be parsed.
    unread: list[tuple[int, str, str]]

    @classmethod
    def of(cls, record: Record) -> "Collection":
        statements: list[Statement] = []
        unread, open_years = [], set()
        for tag in (tags.HOLDINGS, tags.CURRENT_HOLDINGS):
            for text in record.get_all(tag):
                try:
                    parsed = parse_holdings(text)
                except HoldingsError as error:
                    unread.append((tag, text, str(error)))
                    continue
                for statement in parsed:
                    statements = with_added(statements, statement)
                    open_years |= {statement.year} if tag == tags.CURRENT_HOLDINGS else set()
        per_year = known_issues_a_year(record.get(tags.FREQUENCY))
        languages = dict.fromkeys(statement.language for statement in statements)
        editions = ([s for s in statements if s.language == language] for language in languages)
        return cls([row for edition in editions for row in _rows(edition, per_year, open_years)], unread)

    @property
    def gaps(self) -> list[str]:
        return [row.gap for row in self.rows if row.gap]

    def editions(self) -> list[tuple[str, list[Row]]]:
        return [(language, list(rows)) for language, rows in groupby(self.rows, lambda row: row.held.language)]


def _runs_on(previous: Statement | None, statement: Statement) -> bool:
    """Whether its numbers continue those before, rather than start again."""
    return bool(previous and previous.numbers and statement.numbers and min(statement.covered) > max(previous.covered))


def _rows(statements: list[Statement], per_year: int | None, open_years: set[str]) -> list[Row]:
    rows: list[Row] = []
    # Numbers far above a year's worth show that the title never starts again at 1.
    running = any(s.numbers and min(s.covered) > (per_year or 366) + 1 for s in statements)
    for previous, held, following in zip([None, *statements], statements, [*statements[1:], None], strict=False):
        if previous:
            years = range(previous.last_year + 1, held.first_year)
            rows += (Row(Statement(str(year), language=held.language), absent=True) for year in years)
        if not held.numbers:
            rows.append(Row(held, complete=held.is_whole))
            continue
        first, last = min(held.covered), max(held.covered)
        continues = (
            _runs_on(previous, held) and previous and (running or (held.volume and held.volume == previous.volume))
        )
        goes_on = running or (following and held.volume and following.volume == held.volume)
        expected = per_year if per_year and per_year <= _MOST_ISSUES_TO_COUNT_ON and not goes_on else None
        if continues and previous:
            first = first if rows[-1].absent else max(previous.covered) + 1
        elif not running:
            first = min(first, 1)
        end = last if held.year in open_years else max(last, expected or 0)
        missing = tuple(sorted(set(range(max(first, end - MAX_NUMBERS), end + 1)) - held.covered))
        finished = last >= expected if expected else not goes_on and held.year not in open_years
        rows.append(Row(held, missing, complete=finished and not missing and not continues))
    return rows
