"""The rules that find on a cover its numbering, supplement, index, special issue and series."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from gesp.serials.description.cursor import Cursor
from gesp.serials.description.dates import DateRules, Dates
from gesp.serials.description.tokens import CAPTIONS, Token
from gesp.serials.issue import first_of, last_of
from gesp.serials.vocabulary import REPETITIONS, Vocabulary
from isis.applications import fold

_SILENT = ("mark", "filler", "to", "and", "scope", "double")
_SERIES_INITIALS = (("N.", "S."), ("N.", "S"), ("N.", "F."), ("N.", "F"))


class Designation(NamedTuple):
    """A caption in its standard form, and its number."""

    caption: str
    value: str = ""

    def __str__(self) -> str:
        return f"{self.caption} {self.value}".strip()


@dataclass
class Cover:
    """`numbering` is keyed by the kind of caption, in the cover's order. `special` is captioned as n. or ed."""

    numbering: dict[str, Designation] = field(default_factory=dict)
    # A figure that opens the statement with no caption.
    uncaptioned: Token | None = None
    secondary: str = ""
    series: str = ""
    supplement: Designation | None = None
    special: Designation | None = None
    special_word: str = ""
    index: str = ""
    indexed: list[Designation] = field(default_factory=list)
    dates: Dates = field(default_factory=Dates)
    unplaced: list[str] = field(default_factory=list)


class CoverReader:
    """Each rule takes tokens and says so, or leaves the cursor where it was."""

    def __init__(self, tokens: list[Token], words: Vocabulary) -> None:
        self._next, self._words, self._cover = Cursor(tokens), words, Cover()

    def read(self) -> Cover:
        dates = DateRules(self._next, self._cover.dates)
        rules = (
            *(self._pages, self._standard_number),
            *(dates.weekday, dates.imprint, self._series, dates.division, self._special, self._supplement, self._index),
            *(self._number_then_caption, self._caption_then_number, dates.date_in_figures, dates.day_then_month),
            dates.month_in_figures,
            *(dates.month, dates.season, dates.year, self._citation),
        )
        while self._next[0].kind != "end":
            if not any(rule() for rule in rules):
                self._leave(self._next.take())
        return self._cover

    def _leave(self, token: Token) -> None:
        is_figure = token.kind == "numeral" or (token.roman and token.text.isupper())
        if is_figure and not (self._cover.uncaptioned or self._cover.numbering or self._cover.unplaced):
            self._cover.uncaptioned = token._replace(value=token.value or token.roman)
        elif is_figure or (token.kind not in _SILENT and "double" not in (self._next[0].kind, self._next[-2].kind)):
            self._cover.unplaced.append(token.text)

    def _pages(self) -> bool:
        """`pages 1901-2010`, `48 p.`, and the end of `44(12): 123-145`. Pages are no part of a description."""
        at = self._next
        follows_citation = at[0].text == ":" and at[-1].text == ")" and at.joins(2) and at[3].kind == "numeral"
        if (at[0].kind == "pages" or follows_citation) and at.value(1) is not None:
            at.take(self._past_pages(1))
            return True
        word = 3 if at.joins(1) and at[2].kind == "numeral" else 1
        if at[0].kind != "numeral" or at[word].kind != "pages":
            return False
        has_own_pages = at.value(word + 1) is not None and (at.joins(word + 2) or not at[word + 1].is_year)
        if has_own_pages or (word == 1 and at[0].is_year):
            return False
        at.take(word + 1)
        return True

    def _past_pages(self, ahead: int) -> int:
        """A comma goes on to more pages only before a range, as in `i-xii, 1901-1950`."""
        at = self._next
        while True:
            ahead += 3 if at.joins(ahead + 1) and at.value(ahead + 2) is not None else 1
            more = at[ahead].text == "," and at[ahead + 1].kind == "numeral" and at[ahead + 2].text in ("-", "–")
            if not more or (at[ahead + 1].is_year and at[ahead - 1].kind == "numeral" and at[ahead - 1].text.isdigit()):
                return ahead
            ahead += 1

    def _standard_number(self) -> bool:
        """The halves of an ISSN may look like years."""
        at = self._next
        ahead = at.past(1, ":")
        if at[0].text.upper() not in ("ISSN", "EISSN") or at[ahead].kind != "numeral" or not at.joins(ahead + 1):
            return False
        at.take(ahead + (4 if at[ahead + 3].text.upper() == "X" else 3))
        return True

    def _series(self) -> bool:
        at = self._next
        if self._cover.series:
            return False
        if (at[0].text.upper(), at[1].text.upper()) in _SERIES_INITIALS:
            at.take(2)
            self._cover.series = f"{self._words.shown('new')} {self._words.shown('series')}"
        elif at[1].kind == "series" and (at[0].kind == "new" or (at[0].kind == "numeral" and not at[0].is_year)):
            self._cover.series = f"{at[0].shown or _series_number(at[0])} {at[1].shown}"
            at.take(2)
        elif at[0].kind == "series" and (at[1].kind == "new" or _is_letter(at[1]) or self._has_own_number(1)):
            self._cover.series = f"{at[0].shown} {at[1].text if _is_letter(at[1]) else at[1].shown or at.value(1)}"
            at.take(2)
        return bool(self._cover.series)

    def _special(self) -> bool:
        """`Número especial I`, `Edição comemorativa`, `Special issue`, `Sonderheft 2`."""
        at, captions = self._next, ("number", "edition", "fascicle")
        if at[0].kind in captions and at[1].kind == "special":
            caption, word = at.take().shown, at.take().shown
        elif at[0].kind == "special":
            word = at.take().shown
            caption = at.take().shown if at[0].kind in captions else ""
        else:
            return False
        if at[0].kind == "number" and self._has_own_number(1) and not self._cover.numbering:
            at.take()
        if self._cover.special:
            self._cover.unplaced.append(word)
        else:
            self._cover.special, self._cover.special_word = Designation(caption, self._own_number()), word
        return True

    def _supplement(self) -> bool:
        """`Supplement No 1 to volume 76` numbers the supplement; `Supplément au no 4` numbers the issue."""
        at = self._next
        is_counted = at[0].kind == "numeral" and at[1].kind == "supplement" and at.counts_next_word(0)
        if self._cover.supplement or not (is_counted or at[0].kind == "supplement"):
            return False
        number = str(at.take().value) if is_counted else ""
        caption = at.take().shown
        if not number and at[0].kind == "number" and self._has_own_number(1):
            caption += " " + at.take().shown
        self._cover.supplement = Designation(caption, number or self._own_number())
        return True

    def _own_number(self) -> str:
        at = self._next
        if (at[0].text, at[1].kind, at[2].text) == ("[", "numeral", "]"):
            at.take(3)
            return f"[{at[-2].value}]"
        return at.take_range() if self._has_own_number(0) else ""

    def _has_own_number(self, ahead: int) -> bool:
        at = self._next
        is_day = at.opens_date(ahead) and at[ahead + 1].kind == "filler"
        is_other = at[ahead].is_year or is_day or at.counts_next_word(ahead) or at.is_date_in_figures(ahead)
        return at[ahead].kind == "numeral" and not is_other

    def _index(self) -> bool:
        if self._next[0].kind != "index":
            return False
        self._cover.index = self._next.take().shown
        return True

    def _number_then_caption(self) -> bool:
        at = self._next
        last = 2 if at.joins(1) and at[0].is_ordinal and at[2].is_ordinal else 0
        if at[0].kind != "numeral" or at[last + 1].kind not in CAPTIONS or not at.counts_next_word(last):
            return False
        value = f"{at[0].value}/{at[last].value}" if last else str(at[0].value)
        at.take(last + 2)
        self._note(at[-1], value)
        return True

    def _caption_then_number(self) -> bool:
        at = self._next
        ahead = at.past(1, ":", ".")
        # `Fascicule no 3` and `issue number 3` are one caption.
        ahead += at[ahead].kind == "number" and at[0].kind in ("number", "fascicle", "edition", "volume")
        ahead = at.past(ahead, "double")
        is_roman_five = at[0].text == "V" and (ahead > 1 or at[ahead].is_year)
        if at[0].kind not in CAPTIONS or at.value(ahead) is None or is_roman_five:
            return False
        caption = at.take(ahead)
        if caption.kind in ("year", "edition") and at[0].is_year:
            return True
        self._note(caption, at.take_range() + self._repetition())
        if caption.kind in ("number", "fascicle", "volume") and at[0].text == "(":
            self._number_in_parentheses(caption.kind)
        return True

    def _repetition(self) -> str:
        """What tells an extra issue from the one whose number it repeats: `45 bis`, `45B`."""
        at = self._next
        word = at[0].text.rstrip(".")
        if word.lower() in REPETITIONS and not (at[0].kind == "to" and at[1].kind in CAPTIONS):
            at.take()
            return f" {word.lower()}"
        if at[0].is_tight and at[-1].text.isdigit() and re.fullmatch("[B-H]", at[0].text):
            return at.take().text
        if at[0].text == "-" and at[0].is_tight and at[1].is_tight and re.fullmatch("[A-H]", at[1].text):
            at.take()
            return at.take().text
        # A lone A was taken for an ordinal's ending.
        return "A" if re.fullmatch("[0-9]+A", at[-1].text) else ""

    def _note(self, caption: Token, value: str) -> None:
        cover, found = self._cover, Designation(caption.shown, value)
        known = cover.numbering.get(caption.kind)
        if cover.index and ("/" in value or known or not cover.numbering):
            cover.indexed.append(found)
        elif known is None:
            cover.numbering[caption.kind] = found
        elif known.caption == found.caption and value != last_of(known.value) and self._repeats_caption():
            cover.numbering[caption.kind] = known._replace(value=f"{first_of(known.value)}/{last_of(value)}")
        elif known.value != value:
            cover.unplaced.append(f"{caption.text} {value}")

    def _repeats_caption(self) -> bool:
        """`n. 1 e n. 2`, just read."""
        return self._next.joins(-3) and self._next[-4].kind == "numeral"

    def _number_in_parentheses(self, kind: str) -> None:
        """After a number it counts the whole run: `n. 179 (240)`. After a volume it is the number: `v. 44(12)`."""
        at, start = self._next, self._next.at
        at.take()
        value = at.take_range() if at[0].kind == "numeral" and not at[0].is_year else ""
        if not value or at[0].text != ")":
            at.at = start
        elif kind == "volume":
            self._cover.numbering.setdefault("number", Designation(self._words.shown("number"), value))
        else:
            self._cover.secondary = value

    def _citation(self) -> bool:
        """`44(12)`."""
        at = self._next
        is_citation = (at[0].kind, at[1].text, at[2].kind) == ("numeral", "(", "numeral") and not at[2].is_year
        if not is_citation or self._cover.numbering:
            return False
        self._cover.numbering["volume"] = Designation(self._words.shown("volume"), str(at.take().value))
        self._number_in_parentheses("volume")
        return True


def _is_letter(token: Token) -> bool:
    return len(token.text) == 1 and token.text.isupper() and fold(token.text) not in "IVX"


def _series_number(token: Token) -> str:
    """As the cover has it, except that Roman numerals become figures."""
    if token.text.rstrip(".°").isupper() and not token.text[0].isdigit() and set(token.text) <= set("IVXLC.°"):
        return str(token.value)
    return token.text.lower().replace("°", "ª")
