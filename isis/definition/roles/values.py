"""Clean values from the text of a field: no subfield marks, no ISIS markup, and one item of a list each."""

import html
import re
import unicodedata
from typing import NamedTuple

from isis.charset.codec import show_kept_bytes
from isis.definition.roles.codes import function_named
from isis.definition.roles.role import BODIES, PERSONS, SUBDIVISIONS, SUBJECTS, Role
from isis.definition.roles.selector import Selector, Subfields, subfields_of


class Value(NamedTuple):
    """One value of a role, with details such as ("dates", "1901-1971")."""

    text: str
    details: tuple[tuple[str, str], ...] = ()

    def detail(self, name: str) -> list[str]:
        """The texts of one kind of detail."""
        return [text for kind, text in self.details if kind == name]

    def __str__(self) -> str:
        """The text, and a subject's subdivisions."""
        if not self.details:
            return self.text
        return " -- ".join([self.text, *(text for kind, text in self.details if kind in SUBDIVISIONS)])


_NAMES = {*PERSONS, Role.HOST_AUTHOR, Role.SUBJECT_PERSON}
_LISTS = {*_NAMES, *BODIES, *SUBJECTS, Role.ISBN, Role.ISSN}
_PROSE = {Role.NOTE, Role.ABSTRACT, Role.CONTENTS, Role.THESIS}
# Each of their subfields is a value, where other roles join them.
_ONE_EACH = {Role.PLACE, Role.PUBLISHER, Role.LANGUAGE, Role.KEYWORD, Role.URL, Role.ISBN, Role.ISSN, Role.COUNTRY}
_JOINERS = {
    **dict.fromkeys((*_NAMES, Role.EXTENT, Role.IMPRINT, Role.DATE, Role.EDITION), ", "),
    **dict.fromkeys((Role.CALL_NUMBER, Role.CLASSIFICATION, Role.DEWEY, Role.UDC), " "),
    Role.PAGES: "-",
    Role.SUBJECT: " -- ",
    Role.SUBTITLE: " : ",
    Role.RESPONSIBILITY: " ; ",
}
# Roles whose last full stop may belong to the value.
_KEEP_THEIR_STOP = {*_PROSE, Role.EXTENT, Role.ILLUSTRATIONS, Role.DIMENSIONS, Role.EDITION, Role.HOLDINGS}

# Without these, a field is one value: there are no subfields, and no items of a list.
_MARKS_OF_PARTS = re.compile("[\\^</;]")
_HTML = re.compile(r"</(?:p|b|i|u|em|strong|span|div|font|sub|sup|a|li)>|<br ?/?>|&(?:#[0-9]+|[A-Za-z]+);", re.I)
_HTML_BREAK = re.compile(r"</?(?:p|br|div|li|ul|ol)\b[^<>]*>", re.I)
_HTML_STYLE = re.compile(r"</?(?:b|i|u|em|strong|span|font|sub|sup|a)(?: [^<>=]*=[^<>]*)?>", re.I)
_BRACKETED = re.compile(r"<([^<>]+)>")
_MARKED_WORDS = re.compile(r"<<?(?! )([^<>=]+)(?:=[^<>]*)?>>?")
# Signs for less and more, which only look like such a pair: "a<b and c>d", "p <0.05, n=9, p >0.1".
_COMPARISONS = re.compile(r"(?<=\w)<[^<>=]* [^<>]*>=? ?\w|<[-.]?[0-9][^<>]*>=? ?[-.]?[0-9]")
_NON_SORTING_MARKS = re.compile("[\x88\x89\x98\x9c]")
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\ufffe\uffff]")
_SEMICOLON = re.compile(r";(?![^(]{0,200}\))")
_LAST_WORD = re.compile(r"(?:\w{5}|[0-9)\]])\.\Z")


def values_in(role: Role, selector: Selector, text: str, has_indicators: bool) -> list[Value]:
    """What one occurrence of a field gives for a role."""
    if selector.at:
        return _at_positions(selector, text)
    if selector.is_whole_field and not has_indicators and not _MARKS_OF_PARTS.search(text):
        return [Value(clean)] if (clean := _cleaned(role, text.strip())) else []
    subfields = subfields_of(text, has_indicators)
    pieces = [piece for _, piece in selector.pick(subfields)]
    if len(pieces) > 1 and role not in _ONE_EACH:
        pieces = [_joined(pieces, _JOINERS.get(role, ". "))]
    if role in _LISTS or selector.split:
        pieces = [item for piece in pieces for item in _items(role, piece, selector.split)]
    details = _details(selector, subfields) if selector.details else ()
    return [Value(clean, details) for piece in pieces if (clean := _cleaned(role, piece))]


def plain(text: str) -> str:
    """One line with composed accents, and without ISIS's `<The>` and `<20=twenty>` or a web editor's HTML."""
    if ("<" in text or "&" in text) and _HTML.search(text):
        text = html.unescape(_without_tags(text))
    if "<" in text:
        text = _MARKED_WORDS.sub(_unmarked, text.replace("><", ">; <"))
    if not text.isprintable():
        text = _CONTROLS.sub(" ", _NON_SORTING_MARKS.sub("", show_kept_bytes(text)))
    if not text.isascii():
        text = unicodedata.normalize("NFC", text)
    return " ".join(text.split())


def linking_words(text: str) -> str:
    """What stands outside the brackets of a list of subjects, such as `Paper on:`. The values leave it out."""
    text = _without_tags(text)
    if not _BRACKETED.search(text):
        return ""
    outside = " ".join(piece for _, piece in subfields_of(_BRACKETED.sub(" ", text)))
    return " ".join(outside.split()) if any(map(str.isalnum, outside)) else ""


def _without_tags(text: str) -> str:
    """`<b>` is taken for HTML only in a text that shows other signs of it."""
    return _HTML_STYLE.sub("", _HTML_BREAK.sub(" ", text)) if _HTML.search(text) else text


def _unmarked(marked: re.Match[str]) -> str:
    return marked[0] if _COMPARISONS.match(marked.string, marked.start()) else marked[1]


def _at_positions(selector: Selector, text: str) -> list[Value]:
    """Blanks count here, so the text is not trimmed. Fill characters mean that nothing was coded."""
    if selector.codes:
        text = text.partition(f"^{selector.codes}")[2]
    first, last = selector.at
    code = text[first : last + 1]
    return [Value(code)] if code.isascii() and code.isalnum() and len(code) > last - first else []


def _joined(pieces: list[str], joiner: str) -> str:
    text = pieces[0]
    for piece in pieces[1:]:
        is_punctuated = text.endswith((",", ":", ";", "/", "=", joiner.strip() or ","))
        text += (" " if is_punctuated else joiner) + piece
    return text


def _items(role: Role, text: str, separator: str) -> list[str]:
    """In `Paper on: <soil><rain>`, the words outside the brackets only link the terms."""
    if "<" in text:
        text = _without_tags(text)
    is_list = role in SUBJECTS or (text.startswith("<") and text.endswith(">"))
    if is_list and (bracketed := _BRACKETED.findall(text)):
        return [f"<{item.strip()}>" for item in bracketed]
    if separator:
        return text.split(separator)
    if text.startswith("/") and text.endswith("/"):
        return re.findall("/([^/]+)/", text) if " /" in text else text.split("/")
    if ";" in text and not _HTML.search(text):
        return _SEMICOLON.split(text)
    return text.split(" / ") if role in PERSONS else [text]


def _details(selector: Selector, subfields: Subfields) -> tuple[tuple[str, str], ...]:
    found = ((name, text) for code, text in subfields for name, codes in selector.details if code in codes)
    return tuple((name, clean) for name, text in found if (clean := _detail(name, text)))


def _detail(name: str, text: str) -> str:
    if name == "function" and text.isdecimal():
        return function_named(text)
    return _trimmed(plain(text))


def _cleaned(role: Role, text: str) -> str:
    if role is Role.URL:
        return "".join(_CONTROLS.split(show_kept_bytes(text))).strip("<> ")
    text = plain(text)
    if role in _PROSE:
        return text
    if role in _KEEP_THEIR_STOP:
        return text.rstrip(" ,:;/=+")
    return _trimmed(text)


def _trimmed(text: str) -> str:
    """Without the punctuation that leads to the next part. A stop stays after what may be an abbreviation."""
    text = text.rstrip(" ,:;/=")
    return text[:-1] if text.endswith(".") and _LAST_WORD.search(text[-6:]) else text
