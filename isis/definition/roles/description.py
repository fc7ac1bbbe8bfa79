"""What a record says, role by role."""

import re
from enum import StrEnum, auto

from isis.definition.roles.codes import language_codes
from isis.definition.roles.role import Role
from isis.definition.roles.values import Value

_YEAR = re.compile(r"(?<![0-9])(1[4-9][0-9]{2}|20[0-9]{2})(?:[01][0-9](?:[0-3][0-9])?)?(?![0-9])")
# Of another calendar.
_ANY_YEAR = re.compile(r"(?<![0-9])[1-9][0-9]{3}")
_DIGIT = re.compile(r"\d")
_SORTABLE_DATE = re.compile(r"-?([0-9]{4})(?:0000)?")
_IMPRINT_DATE = re.compile(r"(?:^|[,.:;] ?| )([\[(c©]{0,2}(?:1[4-9]|20)[0-9?-]{2}[^,:]{0,12})\Z")
_WHOLE_IMPRINT = re.compile(r"[^,:]+[,:].+, (?:1[4-9]|20)[0-9]{2}")
_STANDARD_NUMBERS = {
    Role.ISBN: re.compile(r"(?<![0-9])(?:97[89][- ]?)?(?:[0-9][- .]?){9}[0-9Xx](?![0-9])"),
    Role.ISSN: re.compile(r"(?<![0-9])[0-9]{4}[- ]?[0-9]{3}[0-9Xx](?![0-9])"),
}
_WEB_ADDRESS = re.compile(r"(?:https?|ftp)://", re.IGNORECASE)
_NEXT_ADDRESS = re.compile(r" ?[;,]? (?=(?:https?|ftp)://|www\.)", re.IGNORECASE)
_DOI = re.compile(r"10\.[0-9]{4,9}/\S+")
_NUMBERS = {**_STANDARD_NUMBERS, Role.DOI: _DOI}
_NUMBER_LABEL = re.compile(r"\S*doi\.org/|\b(?:doi|i\.?s\.?[bs]\.?n(?:[- ]?1[03])?)\b", re.IGNORECASE)


class Kind(StrEnum):
    """What a record describes."""

    BOOK = auto()
    ARTICLE = auto()
    CHAPTER = auto()
    SERIAL = auto()
    THESIS = auto()


class Description:
    """The clean values of one record.

    It has at most one title and one year. Languages are MARC's codes, an ISBN is bare digits, an ISSN has its hyphen,
    and a URL starts with http, https or ftp. What failed to be one of those is in `rejected`.
    `left_out` has the coded years that no date repeats, and the words beside an ISBN, an ISSN or a DOI.
    """

    def __init__(self, found: dict[Role, list[Value]]) -> None:
        self._found = found
        self.rejected: dict[Role, list[str]] = {}
        self.left_out: dict[Role, list[str]] = {}
        self._settle_titles()
        self._settle_meeting()
        self._settle_imprint()
        self._settle_dates()
        self._settle_numbering()
        self._settle_codes()

    def values(self, *roles: Role) -> list[str]:
        """The texts of these roles in order, each once."""
        return list(dict.fromkeys(str(value) for role in roles for value in self._found.get(role, ())))

    def first(self, *roles: Role) -> str:
        """The first text of these roles, or "" if there is none."""
        for role in roles:
            if values := self._found.get(role):
                return str(values[0])
        return ""

    def detailed(self, role: Role) -> list[Value]:
        """The values of a role with their details."""
        return self._found.get(role, [])

    def __contains__(self, role: Role) -> bool:
        return bool(self._found.get(role))

    @property
    def roles(self) -> set[Role]:
        """Those for which the record has anything, even if it was rejected."""
        return {*self._found, *self.rejected}

    @property
    def kind(self) -> Kind:
        """By the record's own code for its level, or else by the roles that it has."""
        level = self.first(Role.LEVEL).lower()[:1]
        if level == "s":
            return Kind.SERIAL
        if Role.JOURNAL in self:
            return Kind.CHAPTER if Role.ISBN in self and Role.ISSN not in self else Kind.ARTICLE
        if Role.HOST in self:
            return Kind.ARTICLE if Role.ISSN in self or Role.ISSUE in self else Kind.CHAPTER
        if Role.THESIS in self:
            return Kind.THESIS
        has_own_issn = Role.ISSN in self and Role.ISBN not in self and Role.SERIES not in self
        if level not in ("m", "a") and (Role.FREQUENCY in self or has_own_issn):
            return Kind.SERIAL
        return Kind.BOOK

    def _add(self, role: Role, text: str) -> None:
        if text := text.strip(" ,:;"):
            self._found.setdefault(role, []).append(Value(text))

    def _settle_titles(self) -> None:
        found = self._found
        if Role.TITLE not in found:
            # A record for a whole journal, or with only a translated title.
            for role in (Role.OTHER_TITLE, Role.HOST, Role.JOURNAL):
                if role in found:
                    found[Role.TITLE] = found.pop(role)
                    break
        titles = found.get(Role.TITLE, [])
        if titles and titles[0] in found.get(Role.SUBTITLE, ()):
            # A field that has only the subtitle's subfield gives it as its first piece too.
            found[Role.SUBTITLE].remove(titles[0])
        if len(titles) > 1:
            found[Role.TITLE], found[Role.OTHER_TITLE] = titles[:1], titles[1:] + found.get(Role.OTHER_TITLE, [])

    def _settle_meeting(self) -> None:
        for role, detail in ((Role.MEETING_DATE, "date"), (Role.MEETING_PLACE, "place")):
            for value in self._found.pop(role, ()):
                if meetings := self._found.get(Role.MEETING):
                    meetings[0] = Value(meetings[0].text, (*meetings[0].details, (detail, value.text)))
                else:
                    self._add(Role.NOTE, value.text)

    def _settle_imprint(self) -> None:
        found = self._found
        for role, other in ((Role.PLACE, Role.PUBLISHER), (Role.PUBLISHER, Role.PLACE)):
            # A whole imprint that was typed without its subfields.
            if other not in found and len(found.get(role, ())) == 1 and _WHOLE_IMPRINT.fullmatch(found[role][0].text):
                found.setdefault(Role.IMPRINT, []).extend(found.pop(role))
        for imprint in found.pop(Role.IMPRINT, ()):
            text = imprint.text
            if date := _IMPRINT_DATE.search(text):
                self._add(Role.DATE, date[1])
                text = text[: date.start()]
            place, mark, publisher = text.partition(":" if ":" in text else ",")
            self._add(Role.PLACE if mark else Role.PUBLISHER, place)
            self._add(Role.PUBLISHER, publisher)

    def _settle_dates(self) -> None:
        found = self._found
        dates = found.pop(Role.DATE, [])
        coded = found.pop(Role.YEAR, [])
        for value in coded + dates:
            if year := _YEAR.search(_in_ascii_digits(value.text)):
                found[Role.YEAR] = [Value(year[1])]
                break
        for value in dates or coded[:1]:
            sortable = _SORTABLE_DATE.fullmatch(value.text)
            self._add(Role.DATE, sortable[1] if sortable else value.text)
        if coded:
            self._note_further_years(coded)

    def _note_further_years(self, coded: list[Value]) -> None:
        kept = _in_ascii_digits(" ".join(self.values(Role.YEAR, Role.DATE)))
        for value in coded:
            text = _in_ascii_digits(value.text)
            # A date that is coded as 00000000 is unknown.
            years = _YEAR.findall(text) or _ANY_YEAR.findall(text) or [text.strip("0")]
            if not all(year in kept for year in years):
                self.left_out.setdefault(Role.YEAR, []).append(value.text)

    def _settle_numbering(self) -> None:
        """Without a host, pages are the extent, and a volume belongs to the series or to the title."""
        found = self._found
        if Role.JOURNAL in found or Role.HOST in found:
            return
        for pages in found.pop(Role.PAGES, ()):
            self._add(Role.EXTENT, f"{pages.text} p." if pages.text.isdecimal() else pages.text)
        numbering = ", ".join(value.text for role in (Role.VOLUME, Role.ISSUE) for value in found.pop(role, ()))
        if numbering and Role.SERIES in found and not found[Role.SERIES][0].details:
            found[Role.SERIES][0] = Value(found[Role.SERIES][0].text, (("volume", numbering),))
        else:
            self._add(Role.PART, numbering)

    def _settle_codes(self) -> None:
        for role in (Role.LANGUAGE, Role.ISBN, Role.ISSN, Role.URL, Role.DOI):
            for value in self._found.pop(role, ()):
                texts = _coded(role, value.text)
                if not texts and role is Role.ISBN and _coded(Role.ISSN, value.text):
                    # Many FDTs have one field for both.
                    self._add(Role.ISSN, value.text)
                elif not texts:
                    self.rejected.setdefault(role, []).append(value.text)
                elif words := _beside_numbers(role, value.text):
                    self.left_out.setdefault(role, []).append(words)
                for text in texts:
                    self._found.setdefault(role, []).append(Value(text, value.details))


def _in_ascii_digits(text: str) -> str:
    """Arabic, Persian and Indic scripts have digits of their own."""
    return text if text.isascii() else _DIGIT.sub(lambda digit: str(int(digit[0])), text)


def _beside_numbers(role: Role, text: str) -> str:
    """Such as `(pbk.)`, a price, or a second number that is malformed."""
    if role not in _NUMBERS:
        return ""
    words = " ".join(_NUMBER_LABEL.sub("", _NUMBERS[role].sub(" ", text)).split())
    return words.strip(" ,:;") if any(map(str.isalnum, words)) else ""


def _coded(role: Role, text: str) -> list[str]:
    if role is Role.LANGUAGE:
        return list(language_codes(text))
    if role is Role.DOI:
        return _DOI.findall(text)
    if role is Role.URL:
        addresses = [f"http://{one}" if one.lower().startswith("www.") else one for one in _NEXT_ADDRESS.split(text)]
        return addresses if _WEB_ADDRESS.match(addresses[0]) else []
    numbers = [re.sub("[- .]", "", number).upper() for number in _STANDARD_NUMBERS[role].findall(text)]
    return [f"{number[:4]}-{number[4:]}" for number in numbers] if role is Role.ISSN else numbers
