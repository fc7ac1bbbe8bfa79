"""The semester catalogue, arranged as the shelves were: by country or region, then by title.

Titles are selected, formatted as listings, sorted, and then paged and written as one document.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from html import escape
from itertools import groupby
from typing import NamedTuple

import isis
from gesp import tags
from gesp.counts import titles_counted
from gesp.definition import format_text, is_sample
from gesp.entry_format import EntryFormat
from gesp.holdings.collection import Collection
from gesp.holdings.summary import textual_holdings
from gesp.semester import Semester
from gesp.titles import commonest, is_dropped, shown_title, title_of
from isis.applications import Progress, _, no_progress, printable, reporting, term
from isis.report.extension import (
    Cover,
    Destination,
    Document,
    Entry,
    Heading,
    Item,
    Layout,
    Part,
    Reference,
    Spill,
    as_heading,
    filing_form,
    paragraph,
)

TITLE = "Catalogue of Periodicals"
# The parts that are sorted. A listing's key starts with one of these.
_BODY, _INDEX, _NEW = "123"
# Equal lines of an index stand in the order of the shelves, of which this much is kept, to spare the disk.
_TIE_LENGTH = 60
# What a title without a place files under, which puts it last.
_LAST = "\U0010fffd"


class Listing(NamedTuple):
    """One appearance of a title: its entry in the body, or a line of an index that leads there."""

    key: str
    anchor: str
    text: str
    html: str = ""
    # Whether the text is a bare title, which no format has broken into lines.
    is_bare: bool = False
    place: str = ""
    centre: str = ""


def write_catalogue(
    db: isis.Database,
    semester: Semester,
    destination: Destination,
    progress: Progress = no_progress,
    holdings_of: Callable[[isis.Record], Collection] = Collection.of,
) -> tuple[int, list[str]]:
    """Returns the number of titles, and notices."""
    formatter = _Formatter(EntryFormat(db), semester, destination.kind)
    selected = (record for record in reporting(db, len(db), progress) if _is_listed(record, semester))
    # Reading every title's issues takes long, so it is done only for a format that prints them.
    if re.search("86[678]", format_text(db, "BIBLIO.PFT")):
        selected = (_with_holdings(record, holdings_of(record)) for record in selected)
    with Spill(db, Listing) as listings:
        listings.sort(listing for record in selected for listing in formatter.listings(record))
        counts = _Counts.of(listings)
        return counts.titles, destination.write(_document(listings, counts, semester, is_sample(db)))


def _with_holdings(record: isis.Record, collection: Collection) -> isis.Record:
    """With its summaries in fields 866 to 868, as in MARC."""
    added = [
        (int(tag), "".join(f"^{code}{value}" for code, value in subfields if code != "8"))
        for tag, subfields in textual_holdings(collection)
    ]
    return isis.Record(record.mfn, [*record.fields, *added])


def shelved(records: Iterable[isis.Record]) -> Iterator[tuple[str, list[isis.Record]]]:
    """Each country or region with its titles, in the catalogue's order."""
    for _key, same in groupby(sorted(records, key=_shelf_key), lambda record: filing_form(_place(record))):
        titles = list(same)
        yield as_heading(_place(titles[0])), titles


def _is_listed(record: isis.Record, semester: Semester) -> bool:
    return not is_dropped(record) and not semester.ends_before(record.get(tags.ENTERED))


def _place(record: isis.Record) -> str:
    return term(" ".join(record.get(tags.COVERAGE).split())) or f"<{_('No country or region')}={_LAST}>"


def _shelf_key(record: isis.Record) -> str:
    return f"{filing_form(_place(record))}\0{filing_form(record.get(tags.TITLE))}"


@dataclass
class _Formatter:
    biblio: EntryFormat
    semester: Semester
    kind: str

    def listings(self, record: isis.Record) -> Iterator[Listing]:
        anchor, shelf = f"mfn-{record.mfn}", _shelf_key(record)
        text, html = self._formatted(record)
        # The index leads to every title, so each needs a line.
        is_bare = not text.strip()
        centre = record.get(tags.CENTRE).strip()
        yield Listing(
            _BODY + shelf, anchor, title_of(record) if is_bare else text, html, is_bare, _place(record), centre
        )
        tie = shelf[:_TIE_LENGTH]
        for filed_under, line in _index_lines(record):
            yield Listing(f"{_INDEX}{filing_form(filed_under)}\0{tie}", anchor, line)
        if self.semester.holds(record.get(tags.ENTERED)):
            yield Listing(f"{_NEW}{filing_form(record.get(tags.TITLE))}\0{tie}", anchor, title_of(record))

    def _formatted(self, record: isis.Record) -> tuple[str, str]:
        """As text, and as HTML if that is wanted and has styles of its own. Only plain text is wrapped here."""
        text = self.biblio.render(record, Layout.width if self.kind == "text" else 0)
        if self.kind != "html":
            return text, ""
        styled = self.biblio.render_html(record)
        return text, "" if styled == escape(text) else printable(styled)


def _index_lines(record: isis.Record) -> Iterator[tuple[str, str]]:
    """What each line files under, and its text."""
    yield record.get(tags.TITLE), title_of(record)
    others = [
        *((text, _("see")) for tag in (tags.PARALLEL_TITLE, tags.OTHER_VERSION_TITLE) for text in record.get_all(tag)),
        # One former title may give its versions in several languages, parted by //.
        *((part, _("continued by")) for text in record.get_all(tags.FORMER_TITLE) for part in text.split("//")),
    ]
    for text, relation in others:
        if text.strip() and filing_form(text) != filing_form(record.get(tags.TITLE)):
            yield text, f"{shown_title(text)} — {relation} {title_of(record)}"


def _in_part(listings: Iterable[Listing], part: str) -> Iterator[Listing]:
    return (listing for listing in listings if listing.key.startswith(part))


def _by_place(listings: Iterable[Listing]) -> Iterator[tuple[Heading | None, Listing]]:
    """The body's listings. The first of each country or region comes with its heading."""
    places = groupby(_in_part(listings, _BODY), lambda listing: filing_form(listing.place))
    for number, (_key, same) in enumerate(places, 1):
        first = next(same)
        yield Heading(as_heading(first.place), f"place-{number}"), first
        yield from ((None, listing) for listing in same)


class _Counts(NamedTuple):
    """What the cover and the contents say of the body."""

    places: Counter[Heading]
    centres: Counter[str]

    @classmethod
    def of(cls, listings: Iterable[Listing]) -> "_Counts":
        counts, place = cls(Counter(), Counter()), Heading("")
        for heading, listing in _by_place(listings):
            place = heading or place
            counts.places[place] += 1
            counts.centres[listing.centre] += 1
        return counts

    @property
    def titles(self) -> int:
        return self.places.total()


@dataclass
class _Items:
    """One part's items, read afresh for each pass of the pager."""

    listings: Iterable[Listing]
    part: str
    when_empty: str = ""

    def __iter__(self) -> Iterator[Item]:
        is_empty = True
        for item in self._body() if self.part == _BODY else self._references():
            is_empty = False
            yield item
        if is_empty and self.when_empty:
            yield paragraph(self.when_empty)

    def _body(self) -> Iterator[Item]:
        for heading, listing in _by_place(self.listings):
            if heading:
                yield heading
            if listing.is_bare:
                yield paragraph(listing.text, titled=True)._replace(anchor=listing.anchor)
            else:
                yield Entry(listing.text, listing.anchor, html=listing.html)

    def _references(self) -> Iterator[Item]:
        return (Reference(listing.text, listing.anchor) for listing in _in_part(self.listings, self.part))


def _document(listings: Iterable[Listing], counts: _Counts, semester: Semester, is_illustrative: bool) -> Document:
    body = Part("", _Items(listings, _BODY, _("There are no titles.")))
    back = [
        Part(_("Index of titles"), _Items(listings, _INDEX), "index"),
        Part(_("New this semester"), _Items(listings, _NEW, _("No title was added.")), "new"),
    ]
    contents = [
        *(Reference(f"{place.text} ({titles_counted(n)})", place.anchor) for place, n in counts.places.items()),
        *(Reference(part.title, part.anchor, strong=True) for part in back),
    ]
    notes = [semester.long_name, titles_counted(counts.titles)]
    if is_illustrative:
        notes.append(_("Sample data: the holdings are illustrative."))
    parts = [Part(_("Contents"), contents, "contents"), body, *back]
    cover = Cover(commonest(counts.centres), term(TITLE), notes)
    return Document([f"{term(TITLE)}, {semester}"], parts, cover, has_references=True)
