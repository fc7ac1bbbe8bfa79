"""BIBLIO.PFT, which makes the catalogue's entries, in the reader's language."""

import re

import isis
from gesp import tags
from gesp.definition import format_of, format_text, shipped
from gesp.serials.vocabulary import reading_language
from isis.applications import read_text, term

_NAME = "BIBLIO.PFT"
_CODED_FIELDS = (tags.FREQUENCY, tags.LANGUAGE, tags.RETENTION)
_LITERAL = re.compile(r'"[^"]*"')
_SUBFIELD_TEXT = re.compile(r"(\^.)?([^^]+)")


class EntryFormat:
    """Only the format that ships is translated. A library's own may test for the codes as they are stored."""

    def __init__(self, db: isis.Database) -> None:
        self._db, self._format = db, format_of(db, _NAME)
        self._is_translated = reading_language() != "eng" and _is_as_shipped(db)
        if self._is_translated:
            text = _LITERAL.sub(lambda literal: term(literal[0]), read_text(shipped(_NAME)))
            self._format = isis.Format(text, name=_NAME)

    def render(self, record: isis.Record, width: int) -> str:
        return self._format.render(self._shown(record), self._db, width)

    def render_html(self, record: isis.Record) -> str:
        return self._format.render_html(self._shown(record), self._db)

    def _shown(self, record: isis.Record) -> isis.Record:
        if not self._is_translated:
            return record
        fields = [(tag, _translated(text) if tag in _CODED_FIELDS else text) for tag, text in record.fields]
        return isis.Record(record.mfn, fields)


def _is_as_shipped(db: isis.Database) -> bool:
    return format_text(db, _NAME).splitlines() == read_text(shipped(_NAME)).splitlines()


def _translated(text: str) -> str:
    return _SUBFIELD_TEXT.sub(lambda found: (found[1] or "") + term(found[2]), text)
