"""Read tokens as ranges. A point gathers a year, a volume and numbers in any order; a level that comes again opens
the next point, which is how a forgotten separator is survived.
"""

from gesp import annexes
from gesp.holdings.notation.points import (
    Point,
    Range,
    Stretch,
    opens_date,
    take_contents,
    take_dates,
    take_extra,
    take_stretch,
)
from gesp.holdings.notation.tokens import Cursor, Token
from gesp.holdings.runs import Run
from gesp.holdings.statements import HoldingsError, Joint

_CAPTIONS = ("volume", "number", "part")
_CLOSERS = ("end", ",", ")", "lacks", "and", "onward", ";")


class Reader:
    """Each rule takes tokens and says so, or leaves the cursor where it was."""

    def __init__(self, at: Cursor, in_parentheses: bool = False) -> None:
        self._at, self._in_parentheses = at, in_parentheses
        self._ranges = [Range()]
        self._says_since = False

    def read(self) -> list[Range]:
        """Up to the end, a closing parenthesis, or a word that opens a list of what is lacking."""
        at = self._at
        rules = (self._language, self._series, self._caption, self._extra, self._dates, self._value, self._mark)
        while not (at[0].kind in ("end", ")", "lacks") or at.reads("(", "lacks")):
            if not any(rule() for rule in rules):
                raise at.refusal()
        self._close()
        return self._ranges[:-1]

    @property
    def _point(self) -> Point:
        return self._ranges[-1].end or self._ranges[-1].start

    def _close(self, joint: Joint = Joint.NONE) -> None:
        current = self._ranges[-1]
        if current.end and current.end.is_empty:
            current.end, current.is_open = None, True
        if not current.start.is_empty:
            current.is_open |= self._says_since and not (current.end or current.start.spans)
            self._says_since = False
            self._ranges.append(Range(joint=joint))

    def _language(self) -> bool:
        at = self._at
        ahead = 1 if at[0].kind == "(" and at[2].kind == ")" else 0
        word = at[ahead]
        # The annex has codes that are also months, such as may for Malay.
        closes = at[-1].kind in (")", "value") and at[1].kind == "end"
        is_suffix = at[-1].kind == ")" and word.is_tight
        is_code = word.kind == "unknown" or (closes and (is_suffix or word.text in annexes.table("languages")))
        if not (word.may_be_language and is_code) or self._ranges[-1].start.is_empty:
            return False
        at.take(3 if ahead else 1)
        self._ranges[-1].language = word.text
        return True

    def _series(self) -> bool:
        """Years tell the volumes of two series apart, so its name is passed over."""
        at = self._at
        if at[0].kind == "new series":
            length = 1
        elif (
            at.reads("new", "series")
            or at.reads("series", "new")
            or at.reads("value", "series")
            or at.reads("series", "value")
        ):
            length = 2
        elif at.reads("value", ".", "series"):
            length = 3
        else:
            return False
        if not self._point.is_empty and (self._point.volumes or self._point.numbers):
            self._close()
        at.take(length + 1 if at[length].kind in (",", ":") else length)
        return True

    def _caption(self) -> bool:
        at = self._at
        word = 2 if at[1].kind == "." else 1
        has_own = at[word + 1].kind == "value" and not at[word + 1].is_year
        if at[0].kind == "value" and not at[0].is_year and at[word].kind in _CAPTIONS and not has_own:
            value = Run.issue(at.take(word).value)
            self._note(at.take(), [Stretch(value, value)])
        elif at.reads("number", "extra") or at.reads("number", "("):
            at.take()
        elif at[0].kind in _CAPTIONS and at[1].kind == "value":
            caption = at.take()
            if not (caption.caption == "year" and at[0].is_year):
                self._note(caption, self._list())
        else:
            return False
        return True

    def _note(self, caption: Token, values: list[Stretch]) -> None:
        point = self._point
        if caption.kind == "part" and point.numbers:
            raise HoldingsError("the parts of a number cannot be stated")
        if caption.kind != "volume":
            self._note_numbers(values)
            return
        is_second_name = point.volumes and not point.numbers and "year" in (point.volume_caption, caption.caption)
        if is_second_name and point.volume_caption not in ("", caption.caption):
            # As in a description, the volume wins over the year of publication.
            if caption.caption == "year":
                return
        elif point.volumes or (point.numbers and point.years):
            self._close()
        self._point.volumes, self._point.volume_caption = values, caption.caption

    def _note_numbers(self, values: list[Stretch]) -> None:
        if self._point.numbers:
            self._close()
        if self._at[0].kind == "repetition":
            self._point.extras.append(f"{values[-1].closing.last}{self._at.take().text}")
            values = values[:-1] if values[-1].opening == values[-1].closing else values
        self._point.numbers = values

    def _list(self) -> list[Stretch]:
        """`1-3,5`, as far as it is about one level of this point."""
        at = self._at
        values = [take_stretch(at, self._stays_on_level)]
        while at[0].kind in (",", "and") and at[1].kind == "value" and self._stays_on_level(values[-1].closing):
            if at[1].value <= values[-1].closing.last or opens_date(at, 1):
                break
            at.take()
            values.append(take_stretch(at, self._stays_on_level))
        return values

    def _stays_on_level(self, before: Run) -> bool:
        """Whether the value after the next mark is of the same level as the one before it."""
        at = self._at
        after = 4 if at.reads("/", "value", ahead=2) else 2
        is_high_number = at[-2].kind == "number" and at[0].kind == "-" and not self._point.years
        if at[1].is_year and not is_high_number and not 0 <= at[1].value - before.last < min(before.last // 2, 1000):
            return False
        if at[after].kind == ":" or (at[after].kind == "." and at[after + 1].is_year):
            return False
        has_next = at[after].kind == "(" and at[after + 1].is_year
        return not (has_next and self._point.years) and not (at[1].is_ordinal and at[after].kind in _CAPTIONS)

    def _extra(self) -> bool:
        if self._at[0].kind != "extra":
            return False
        self._point.extras.append(take_extra(self._at, has_volume=bool(self._point.volumes)))
        return True

    def _dates(self) -> bool:
        at = self._at
        is_volume = at[0].kind == "value" and at[-1].is_year and at[-1].kind != ":" and not self._in_parentheses
        if not opens_date(at) or is_volume:
            return False
        if self._point.dates:
            self._close()
        self._point.date_scale, self._point.dates = take_dates(at)
        return True

    def _value(self) -> bool:
        at, point = self._at, self._point
        if at[0].kind != "value":
            return False
        if at[0].is_year and not self._is_volume_like_a_year():
            if point.years:
                self._close()
            self._point.year_first = not (self._point.volumes or self._point.numbers)
            self._point.years = [take_stretch(at, self._years_go_on)]
        elif self._is_number():
            self._note_numbers(self._list())
        elif self._is_ambiguous():
            return False
        else:
            self._note(Token("volume"), self._list())
        return True

    def _is_ambiguous(self) -> bool:
        """In `2001 12 4` and `2001 (12) 1-4`, nothing tells which is the volume."""
        at, point = self._at, self._point
        if at[-1].kind == "value":
            return not at[-1].is_year and bool(point.volumes or point.numbers) and at[-2].kind != "/"
        follows_numbers = at[-1].kind == ")" and point.year_first and bool(point.numbers) and not point.volumes
        return follows_numbers and at[1].kind not in ("(", ".")

    def _is_volume_like_a_year(self) -> bool:
        at, point = self._at, self._point
        follows_year = bool(point.years) and at[-1].kind == "value" and not (point.volumes or point.numbers)
        is_later = bool(point.years) and at[0].value > point.years[-1].closing.last
        return follows_year and (not is_later or (at[1].kind == "(" and not at[2].is_year))

    def _years_go_on(self, _: Run) -> bool:
        at = self._at
        after = 4 if at.reads("/", "value", ahead=2) else 2
        if at[after].kind == ":" and at[after + 1].is_tight:
            return False
        if at[1].is_year:
            return True
        opens_point = at[after].kind in (".", "(") and at[after + 1].is_year
        return len(at[1].text) == 2 and at[1].is_tight and not opens_point and not opens_date(at, 1)

    def _is_number(self) -> bool:
        """`7:2`, `1994:2`, `7.1994,2` and `7(1994) 2` end in a number. Any other bare value is a volume."""
        at, point = self._at, self._point
        if point.is_empty or point.numbers:
            return False
        if at[-1].kind == ":":
            return bool(point.volumes) or at[1].kind != "("
        if at[1].kind == "(" or (at[1].kind == "." and at[2].is_year):
            return False
        follows_year = at[-1].kind == "," and at[0].is_tight and at[-2].kind == "value" and bool(point.years)
        return follows_year or (at[-1].kind == ")" and bool(point.volumes) and not point.year_first)

    def _mark(self) -> bool:
        at, current = self._at, self._ranges[-1]
        kind = at[0].kind
        if kind == "(":
            self._parentheses()
            return True
        if kind == "-":
            if current.start.is_empty or (current.end and not current.end.is_empty and at[1].kind not in _CLOSERS):
                return False
            current.is_open = bool(current.end and not current.end.is_empty)
            current.end = current.end or Point()
        elif kind == "onward" and not current.start.is_empty:
            current.is_open = True
        elif kind == "since":
            self._close()
            self._says_since = True
        elif kind == "," and at[1].kind == ",":
            return False
        elif kind in ("and", ";") or (kind == "," and self._comma_closes()):
            self._close(Joint.GAP if kind == "," else Joint.NONE)
        elif kind not in (",", ":", ".") and not at.reads("/", "value"):
            return False
        at.take()
        return True

    def _comma_closes(self) -> bool:
        """It parts two ranges, unless it only parts the levels of one point, as in `vol. 7, no. 2, 1994`."""
        at, point = self._at, self._point
        ahead = at.until(",", "-", "and", ahead=1)
        names_year = any(token.is_year and at[place].kind not in _CAPTIONS for place, token in enumerate(ahead))
        if point.is_empty or self._ranges[-1].language or (point.years and names_year):
            return True
        if at[1].kind == "extra":
            return point.spans or at[-1].kind == ")" or bool(point.numbers or self._ranges[-1].end)
        if at[1].is_year:
            return at[2].kind in ("value", "volume") and bool(point.volumes)
        opens_volume = at[1].kind == "volume" or (at[1].kind == "value" and at[-1].kind == ")")
        return (opens_volume and bool(point.volumes and point.years)) or (
            at[1].kind == "number" and bool(point.numbers)
        )

    def _parentheses(self) -> None:
        at = self._at
        if self._in_parentheses:
            raise at.refusal()
        at.take()
        inside = at.until(")")
        names_year = any(token.is_year and at[place - 1].kind not in _CAPTIONS for place, token in enumerate(inside))
        is_numbering = at[-2].kind == "number" or (self._point.years and not self._point.numbers)
        if names_year and not is_numbering:
            if self._point.years:
                self._close()
            self._chronology(Reader(at, in_parentheses=True).read())
        else:
            take_contents(at, self._point)
        if at[0].kind != ")":
            raise HoldingsError("a parenthesis is not closed") if at[0].kind == "end" else at.refusal()
        at.take()

    def _chronology(self, ranges: list[Range]) -> None:
        """`(1992:Jan.)`, `(1990-1992,1994)`, `(Sept. 1992-June 1993)` or `(1994, no. 3)`."""
        point = self._point
        if not ranges:
            raise self._at.refusal()
        point.year_first = point.is_empty
        for inner in ranges:
            years = [*inner.start.years, *(inner.end.years if inner.end else [])]
            if inner.start.volumes or (inner.end and inner.end.volumes):
                raise HoldingsError("a volume stands among the dates in parentheses")
            if years:
                point.years.append(Stretch(years[0].opening, years[-1].closing))
            self._ranges[-1].is_open |= inner.is_open
            point.extras += inner.start.extras
        only = ranges[0].start
        if len(ranges) == 1 and not ranges[0].end:
            point.numbers = point.numbers or only.numbers
            point.date_scale, point.dates = only.date_scale, only.dates
        elif not (point.volumes or point.numbers) or any(inner.start.numbers for inner in ranges):
            raise HoldingsError("the parentheses hold more than years")
