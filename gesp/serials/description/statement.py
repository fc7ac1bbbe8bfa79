"""Put a cover's parts in the standard order: year, volume, series, number, date, then what kind of issue it is."""

import datetime
from dataclasses import dataclass

from gesp.serials.description.cover import Cover, CoverReader, Designation
from gesp.serials.description.dates import Dates
from gesp.serials.description.levels import Numbering, choose_numbering
from gesp.serials.description.tokens import tokenize
from gesp.serials.errors import StatementError, quoted
from gesp.serials.frequencies import issues_a_year
from gesp.serials.issue import NO_VOLUME, Issue, joined
from gesp.serials.vocabulary import SPRING, Vocabulary, language_code, vocabulary
from isis.applications import fold

_LONGEST = 1000


@dataclass(frozen=True)
class Statement:
    """`unplaced` holds the words that no rule took. `warnings` tells what had to be assumed."""

    issue: Issue
    unplaced: list[str]
    warnings: list[str]


def parse_statement(text: str, language: str, frequency: str | None = None) -> Statement:
    """`frequency` decides whether a day is shown, and the number of an issue that has only a month."""
    per_year, words = issues_a_year(frequency), vocabulary(language)
    if len(text) > _LONGEST:
        raise StatementError(f"A statement may hold at most {_LONGEST:,} characters.")
    cover = CoverReader(tokenize(text, language_code(language)), words).read()
    warnings = _place_uncaptioned(cover, words)
    writer = _Writer(cover, words, per_year)
    description = writer.description()
    if not description:
        raise StatementError(f"{quoted(text)} holds no year, volume, number or date that can be read as {language}.")
    issue = Issue(writer.levels(), _first_day(cover.dates), description)
    return Statement(issue, cover.unplaced, warnings + writer.warnings)


def _place_uncaptioned(cover: Cover, words: Vocabulary) -> list[str]:
    """A lone figure before a number is the volume: `VI, no. 4`."""
    if cover.uncaptioned and set(cover.numbering) in ({"number"}, {"fascicle"}):
        cover.numbering["volume"] = Designation(words.shown("volume"), str(cover.uncaptioned.value))
        return [f"{cover.uncaptioned.text} has no caption and was read as the volume."]
    cover.unplaced[:0] = [cover.uncaptioned.text] if cover.uncaptioned else []
    return []


def _day(dates: Dates, end: int) -> datetime.date:
    """The first (0) or last (-1) day named."""
    year = (max if end else min)(dates.years)
    month, day = dates.months[end], dates.days[end] if dates.days else 1
    try:
        return datetime.date(year, month, day)
    except ValueError:
        raise StatementError(f"There is no day {day:02}/{month:02}/{year}.") from None


def _first_day(dates: Dates) -> datetime.date | None:
    """A season gives none: that depends on the hemisphere."""
    return _day(dates, 0) if dates.years and dates.months else None


class _Writer:
    def __init__(self, cover: Cover, words: Vocabulary, per_year: int) -> None:
        self._cover, self._dates, self._words, self._per_year = cover, cover.dates, words, per_year
        self._numbering: Numbering = choose_numbering(cover)
        self.warnings: list[str] = []
        self._year = joined(min(self._dates.years), max(self._dates.years)) if self._dates.years else ""
        self._shows_day = self._day_names_issue()

    def description(self) -> str:
        cover, (volume, number, tome, parts) = self._cover, self._numbering
        secondary = cover.secondary and f"({cover.secondary})"
        numbering = (volume, cover.series, number, secondary, tome, *parts)
        kind = (cover.supplement, self._special(), cover.index, *cover.indexed)
        return " ".join(str(part) for part in (self._year, *numbering, self._period(), *kind) if part)

    def levels(self) -> dict[str, str]:
        volume, number, _, parts = self._numbering
        if self._cover.index and volume and not number:
            # An index that has a volume of its own is filed as a number.
            levels = {"a": NO_VOLUME, "b": volume.value}
        else:
            levels = {"a": volume.value if volume else NO_VOLUME, "b": self._number()}
        levels |= {code: part.value for code, part in zip("cde", parts, strict=False)}
        levels |= {"i": self._year, "j": _ends(self._dates.months or [season.value for season in self._dates.seasons])}
        levels["k"] = _ends(self._dates.days) if self._shows_day else ""
        if not self._year:
            self.warnings.append("The statement has no year.")
        return {code: value for code, value in levels.items() if value}

    def _number(self) -> str:
        """Whatever the language, the level names a supplement or a special issue in Portuguese."""
        cover, (volume, number, tome, _) = self._cover, self._numbering
        own = " ".join(str(part) for part in (number and number.value, tome) if part)
        if cover.supplement:
            return f"{own} supl. {cover.supplement.value}".strip()
        if own:
            return own
        if cover.special:
            is_plain = fold(cover.special_word).lstrip("E").startswith(("SPECIAL", "SONDER"))
            edition = "ed." if cover.special.caption == self._words.shown("edition") else ""
            return f"{edition} {'especial' if is_plain else cover.special_word} {cover.special.value}".strip()
        if cover.index:
            return cover.indexed[0].value if cover.indexed else "índice"
        return "" if volume else self._number_from_date()

    def _number_from_date(self) -> str:
        """An issue with only a month is numbered by its place in the year."""
        months, seasons = self._dates.months, [season.value - SPRING for season in self._dates.seasons]
        if self._shows_day or self._is_whole_year() or not (months or seasons):
            return ""
        unit, places = (12, [month - 1 for month in months]) if months else (4, seasons)
        length = (places[-1] - places[0]) % unit + 1
        per_year = min(self._per_year, unit) or (unit // length if unit % length == 0 else unit)
        if not self._per_year:
            self.warnings.append(f"The number assumes {per_year} issues a year. If that is wrong, give the frequency.")
        first, last = (place * per_year // unit + 1 for place in (places[0], places[-1]))
        return joined(first, last if length * per_year > unit else first)

    def _day_names_issue(self) -> bool:
        dates = self._dates
        if not (dates.days and dates.months) or self._is_whole_year():
            return False
        if not dates.years:
            self._cover.unplaced += map(str, dates.days)
            return False
        if self._per_year:
            return self._per_year > 12
        if not dates.is_daily and "volume" in self._cover.numbering:
            self.warnings.append("The day was left out. If the title comes out more than monthly, give the frequency.")
            return False
        return True

    def _is_whole_year(self) -> bool:
        dates = self._dates
        return (dates.months, dates.days) == ([1, 12], [1, 31])

    def _period(self) -> str:
        dates = self._dates
        if self._shows_day:
            first, last = _day(dates, 0), _day(dates, -1)
            if last < first and dates.months[-1] < dates.months[0]:
                raise StatementError("The days run from one year into the next: give both years.")
            return "-".join(dict.fromkeys(f"{day:%d/%m/%Y}" for day in (first, last)))
        seasons = joined(dates.seasons[0].shown, dates.seasons[-1].shown) if dates.seasons else ""
        if not dates.months or self._is_whole_year():
            return seasons
        return f"{seasons} {joined(*map(self._words.period, (dates.months[0], dates.months[-1])))}".strip()

    def _special(self) -> str:
        special, word = self._cover.special, self._cover.special_word
        if special is None:
            return ""
        is_edition = special.caption == self._words.shown("edition")
        caption = special.caption if is_edition or not self._numbering.number else ""
        return " ".join(filter(None, (caption, word, special.value)))


def _ends(values: list[int]) -> str:
    return joined(f"{values[0]:02}", f"{values[-1]:02}") if values else ""
