"""A record as reference managers read it: RIS, BibTeX, and the tags of a web page."""

import re
from typing import NamedTuple
from urllib.parse import quote, urlencode

from isis.definition.roles import BODIES, PERSONS, SUBJECTS, Description, Kind, Role
from isis.opac.description import full_title, iso_language
from isis.opac.tokens import tokens


class _Names(NamedTuple):
    """Of a kind of work, in each notation."""

    ris: str
    bibtex: str
    # OpenURL's format and genre.
    format: str
    genre: str


_NAMES = {
    Kind.BOOK: _Names("BOOK", "book", "book", "book"),
    Kind.ARTICLE: _Names("JOUR", "article", "journal", "article"),
    Kind.CHAPTER: _Names("CHAP", "incollection", "book", "bookitem"),
    Kind.SERIAL: _Names("JFULL", "misc", "journal", "journal"),
    Kind.THESIS: _Names("THES", "phdthesis", "dissertation", "document"),
}
_PAGE_RANGE = re.compile(r"(?:pp?\.? ?)?(\w+) ?[-–]+ ?(\w+)\.?")
# Braces have names, because BibTeX counts even those that follow a backslash.
_TEX = str.maketrans(
    {
        **{sign: f"\\{sign}" for sign in "#$%&_"},
        "\\": r"\textbackslash{}",
        "{": r"\textbraceleft{}",
        "}": r"\textbraceright{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
    }
)
_AND = re.compile(r"\band\b", re.IGNORECASE)


class Citation:
    """`title` stands in where the record has none. The values of a description are each one clean line."""

    def __init__(self, mfn: int, about: Description, title: str) -> None:
        self._mfn, self._about = mfn, about
        self._title = full_title(about) or title
        self._names = _NAMES[about.kind]
        self._container = about.first(Role.JOURNAL, Role.HOST)
        pages = about.first(Role.PAGES)
        page_range = _PAGE_RANGE.fullmatch(pages)
        self._first_page, self._last_page = page_range.groups() if page_range else (pages, "")

    def ris(self) -> str:
        """One reference, with the blank line after it."""
        values, first = self._about.values, self._about.first
        lines = {
            "TY": [self._names.ris],
            "TI": [self._title],
            "AU": values(*PERSONS, *BODIES),
            "A2": values(Role.HOST_AUTHOR),
            "T2": [self._container],
            "T3": values(Role.SERIES),
            "PY": [first(Role.YEAR)],
            "VL": [first(Role.VOLUME, Role.PART)],
            "IS": [first(Role.ISSUE)],
            "SP": [self._first_page],
            "EP": [self._last_page],
            "ET": [first(Role.EDITION)],
            "CY": values(Role.PLACE),
            "PB": values(Role.PUBLISHER),
            "SN": values(Role.ISBN, Role.ISSN),
            "DO": values(Role.DOI),
            "UR": values(Role.URL),
            "LA": values(Role.LANGUAGE),
            "KW": values(*SUBJECTS),
            "AB": [" ".join(values(Role.ABSTRACT))],
            "N1": values(Role.THESIS, Role.NOTE),
            "CN": values(Role.CALL_NUMBER),
            "ID": [str(self._mfn)],
        }
        written = [f"{tag}  - {' '.join(text.split())}\r\n" for tag, texts in lines.items() for text in texts if text]
        return "".join(written) + "ER  - \r\n\r\n"

    def bibtex(self) -> str:
        """One entry, with the blank line after it."""
        about, values, first = self._about, self._about.values, self._about.first
        texts = {
            "title": self._title,
            "journal" if about.kind is Kind.ARTICLE else "booktitle": self._container,
            "series": first(Role.SERIES),
            "year": first(Role.YEAR),
            "volume": first(Role.VOLUME, Role.PART),
            "number": first(Role.ISSUE),
            "pages": "--".join(filter(None, (self._first_page, self._last_page))),
            "edition": first(Role.EDITION),
            "address": first(Role.PLACE),
            "school" if about.kind is Kind.THESIS else "publisher": first(Role.PUBLISHER),
            "isbn": ", ".join(values(Role.ISBN)),
            "issn": ", ".join(values(Role.ISSN)),
            "language": ", ".join(values(Role.LANGUAGE)),
            "keywords": "; ".join(values(*SUBJECTS)),
            "abstract": " ".join(values(Role.ABSTRACT)),
            "note": " ".join(values(Role.THESIS, Role.NOTE)),
        }
        authors = [*map(_bibtex_name, values(*PERSONS)), *(f"{{{body.translate(_TEX)}}}" for body in values(*BODIES))]
        fields = {"author": " and ".join(authors)} | {name: text.translate(_TEX) for name, text in texts.items()}
        # These two are read letter for letter, so what could end them is written as in a web address.
        fields |= {"doi": _verbatim(first(Role.DOI)), "url": _verbatim(first(Role.URL))}
        written = "".join(f"  {name} = {{{text}}},\n" for name, text in fields.items() if text)
        return f"@{self._names.bibtex}{{{self._key()},\n{written}}}\n\n"

    def meta_tags(self) -> list[tuple[str, str]]:
        """The names and contents of the `<meta>` tags that Zotero and Google Scholar read."""
        about, values, first = self._about, self._about.values, self._about.first
        tags = {
            "title": [self._title],
            "author": values(*PERSONS, *BODIES),
            "publication_date": [first(Role.YEAR)],
            "journal_title" if about.kind is Kind.ARTICLE else "inbook_title": [self._container],
            "volume": [first(Role.VOLUME)],
            "issue": [first(Role.ISSUE)],
            "firstpage": [self._first_page],
            "lastpage": [self._last_page],
            "publisher": [first(Role.PUBLISHER)],
            "isbn": values(Role.ISBN),
            "issn": values(Role.ISSN),
            "doi": values(Role.DOI),
            "language": list(map(iso_language, values(Role.LANGUAGE))),
            "keywords": ["; ".join(values(*SUBJECTS))],
        }
        return [(f"citation_{name}", text) for name, texts in tags.items() for text in texts if text]

    def context_object(self) -> str:
        """An OpenURL for COinS, which also says what kind of work it is."""
        about, first = self._about, self._about.first
        whole = {"book": "btitle", "journal": "jtitle", "dissertation": "title"}[self._names.format]
        pairs = [
            ("genre", self._names.genre),
            *([("atitle", self._title), (whole, self._container)] if self._container else [(whole, self._title)]),
            *(("au", person) for person in about.values(*PERSONS)),
            *(("aucorp", body) for body in about.values(*BODIES)),
            ("date", first(Role.YEAR)),
            ("volume", first(Role.VOLUME)),
            ("issue", first(Role.ISSUE)),
            ("spage", self._first_page),
            ("epage", self._last_page),
            ("edition", first(Role.EDITION)),
            ("series", first(Role.SERIES)),
            ("place", first(Role.PLACE)),
            ("pub", first(Role.PUBLISHER)),
            ("isbn", first(Role.ISBN)),
            ("issn", first(Role.ISSN)),
        ]
        head = [("ctx_ver", "Z39.88-2004"), ("rft_val_fmt", f"info:ofi/fmt:kev:mtx:{self._names.format}")]
        return urlencode([*head, *((f"rft.{name}", text) for name, text in pairs if text)])

    def _key(self) -> str:
        """The MFN makes it unique."""
        words = tokens(self._about.first(*PERSONS, *BODIES) or self._title)
        name = next((word.lower() for word in words if word.isascii()), "record")
        return f"{name}{self._about.first(Role.YEAR)}-{self._mfn}"


def _bibtex_name(name: str) -> str:
    """Braces keep BibTeX from parting a name at an `and`, or refusing it for its commas."""
    text = name.translate(_TEX)
    return f"{{{text}}}" if _AND.search(name) or name.count(",") > 1 else text


def _verbatim(address: str) -> str:
    return quote(address, safe="%/:?#[]@!$&'()*+,;=~")
