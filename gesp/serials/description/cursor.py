"""Walk through the tokens of a statement, reading numbers and ranges."""

from gesp.serials.description.tokens import CAPTIONS, Token
from gesp.serials.issue import joined

_END = Token("end", "")
_DASHES = ("-", "–", "−")


class Cursor:
    def __init__(self, tokens: list[Token]) -> None:
        self._tokens, self.at = tokens, 0

    def __getitem__(self, ahead: int) -> Token:
        return self._tokens[self.at + ahead] if 0 <= self.at + ahead < len(self._tokens) else _END

    def take(self, count: int = 1) -> Token:
        """Gives the first of those taken."""
        token = self[0]
        self.at += count
        return token

    def past(self, ahead: int, *kinds: str) -> int:
        """The first place from `ahead` on that holds none of these kinds, or marks."""
        while self[ahead].kind in kinds or self[ahead].text in kinds:
            ahead += 1
        return ahead

    def joins(self, ahead: int) -> bool:
        token = self[ahead]
        return token.kind in ("to", "and") or token.text in ("/", *_DASHES) or (token.text == "—" and token.is_tight)

    def value(self, ahead: int) -> int | None:
        """The number that a caption would take from there."""
        token = self[ahead]
        if token.kind == "numeral":
            return token.value
        is_roman = token.roman and (token.kind in ("unknown", "volume") or token.text.isupper())
        return token.roman if is_roman else None

    def counts_next_word(self, ahead: int) -> bool:
        """Whether the number there belongs to what follows it: `23e année`, `2. Semestre`, `30 de abril`."""
        token, word = self[ahead], self[ahead + 1]
        if word.kind in ("division", "series"):
            return not token.is_year
        if word.kind in (*CAPTIONS, "supplement"):
            has_own = self.value(ahead + 2) is not None and not self[ahead + 2].is_year
            return not token.is_year and not has_own and (token.is_ordinal or token.has_point or word.kind == "year")
        return False

    def is_day(self, ahead: int) -> bool:
        token = self[ahead]
        return token.kind == "numeral" and 1 <= token.value <= 31 and not token.text.isupper()

    def opens_date(self, ahead: int) -> bool:
        return self.is_day(ahead) and self[self.past(ahead + 1, "filler")].kind == "month"

    def is_date_in_figures(self, ahead: int) -> bool:
        marks = (self[ahead + 1].text, self[ahead + 3].text)
        return (
            marks in (("/", "/"), ("-", "-"))
            and self[ahead + 4].is_year
            and self.is_day(ahead)
            and self.is_day(ahead + 2)
        )

    def is_dotted_date(self, ahead: int) -> bool:
        """`16.03.2013`, with or without spaces."""
        day, month, year = self[ahead], self[ahead + 1], self[ahead + 2]
        return self.is_day(ahead) and day.has_point and self.is_day(ahead + 1) and month.has_point and year.is_year

    def take_range(self) -> str:
        """A number, or the ends of a run such as `1-2`, `103 a 112` or `241/3`."""
        first = last = self.value(0) or 0
        opening = self.take()
        while self._range_goes_on(opening, last):
            last = _in_full(last, self.value(1) or 0)
            self.take(2)
        return joined(first, last)

    def _range_goes_on(self, opening: Token, last: int) -> bool:
        joint, following = self[0], self[1]
        is_close = joint.is_tight and following.is_tight
        is_list = joint.text == "," and is_close and following.value == last + 1
        if not (self.joins(0) or is_list) or self.counts_next_word(1):
            return False
        if following.kind != "numeral" and not (is_close and self.value(1) and self.value(2) is None):
            return False
        if following.is_year and not (opening.is_year or 0 < following.value - last < 100):
            return False
        if self._date_follows_joint(last):
            return False
        is_loose_dash = joint.text in _DASHES and not is_close
        return not is_loose_dash or (following.value > last and not self.opens_date(1) and self[2].text != "/")

    def _date_follows_joint(self, last: int) -> bool:
        """`Nr. 12 / 16. März` names a number and a day, but `no. 1 / 2 March` a double number."""
        day = self[1]
        if self.is_date_in_figures(1) or self.is_dotted_date(1):
            return True
        is_close = self[0].is_tight and day.is_tight
        is_next_number = day.value == last + 1
        if not self.opens_date(1) or self[0].kind in ("to", "and"):
            return False
        if is_close:
            return day.has_point and not is_next_number
        return day.has_point or day.is_ordinal or not is_next_number


def _in_full(first: int, last: int) -> int:
    """241/3 ends at 243 and 1999/00 at 2000, but 12/1 is a number that starts again."""
    if first < 100 or len(str(last)) >= len(str(first)):
        return last
    unit = int(10 ** len(str(last)))
    return first + (last - first) % unit
