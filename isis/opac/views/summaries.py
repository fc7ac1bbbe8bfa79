"""The few lines that stand for a record in a list of hits."""

from typing import NamedTuple

from isis.definition.roles import AUTHORS, Role
from isis.opac.description import full_title, readable_text
from isis.opac.visit import Visit
from isis.opac.words.marks import Marker, Piece, shortened
from isis.record import Record
from isis.text.messages import _

_LONGEST_TITLE, _LONGEST_DETAILS, _MOST_AUTHORS = 200, 320, 3


class Summary(NamedTuple):
    """`details` are its authors and journal, or else its publisher. `excerpt` shows a match that lies elsewhere."""

    mfn: int
    title: list[Piece]
    details: list[Piece]
    year: str
    excerpt: list[Piece]


def summary_of(visit: Visit, record: Record, marker: Marker) -> Summary:
    """By the roles of the fields, unless the settings name a format for it."""
    about = visit.site.brief_roles.describe(record)
    title, year = full_title(about), about.first(Role.YEAR)
    if visit.site.brief:
        title, _break, details = visit.site.brief.render(record, visit.db, 0).strip().partition("\n")
        year = ""
    else:
        authors = about.values(*AUTHORS)
        if len(authors) > _MOST_AUTHORS:
            authors[_MOST_AUTHORS:] = ["…"]
        details = " · ".join(filter(None, ("; ".join(authors), about.first(Role.JOURNAL, Role.HOST))))
        details = details or visit.site.roles.describe(record).first(Role.PUBLISHER)
    title_pieces = marker.pieces(shortened(" ".join(title.split()) or stand_in_title(visit, record), _LONGEST_TITLE))
    detail_pieces = marker.pieces(shortened(" ".join(details.split()), _LONGEST_DETAILS))
    excerpt = []
    if rest := marker.for_words_not_in(title_pieces + detail_pieces):
        excerpt = _excerpt(visit, record, rest)
    return Summary(record.mfn, title_pieces, detail_pieces, year, excerpt)


def stand_in_title(visit: Visit, record: Record) -> str:
    """For a record without a title: the first line of the usual format, or its first field, or its number."""
    site = visit.site
    if site.has_formats:
        texts = site.usual.render(record, visit.db, 0).splitlines()
    else:
        texts = [readable_text(text, site.roles.has_indicators) for _tag, text in record.fields]
    first = next((" ".join(text.split()) for text in texts if any(map(str.isalpha, text))), "")
    return shortened(first, _LONGEST_TITLE) or _("Record {mfn}", mfn=record.mfn)


def _excerpt(visit: Visit, record: Record, marker: Marker) -> list[Piece]:
    for _tag, text in record.fields:
        if marker.may_match(text) and (found := marker.excerpt(readable_text(text, visit.site.roles.has_indicators))):
            return found
    return []
