"""The semester catalogue, arranged as the shelves were: by country or region, then by title."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from html import escape

import isis
from gesp import tags
from gesp.definition import format_of, is_sample
from gesp.publication.model import Cover, Document, Entry, Heading, Item, Part, Reference, paragraph
from gesp.semester import Semester
from gesp.titles import is_dropped, shown_title, title_of
from isis.report import entries
from isis.report.entries import SortKey, filing_form
from isis.wording import counted, printable

TITLE = "Catalogue of Periodicals"
SAMPLE_NOTE = "Sample data: the holdings are illustrative."
# The part after = is what it files under, which puts it last.
_PLACE = f"if v{tags.COVERAGE}>' ' then v{tags.COVERAGE}[1] else '<No country or region=\U0010fffd>' fi"

Shelves = list[tuple[str, list[isis.Record]]]


def shelves(db: isis.Database, records: Iterable[isis.Record]) -> Shelves:
    """Each country or region with its titles, in filing order."""
    by_mfn = {record.mfn: record for record in records}
    keys = [SortKey(isis.Format(_PLACE), heading=True), SortKey(isis.Format(f"v{tags.TITLE}[1]"))]
    arranged: Shelves = []
    for item in entries.arranged(db, by_mfn.values(), title_of, keys):
        if isinstance(item, entries.Heading):
            arranged.append((item.text, []))
        elif arranged:
            arranged[-1][1].append(by_mfn[item.mfn])
        else:
            arranged.append(("", [by_mfn[item.mfn]]))
    return arranged


def catalogue(db: isis.Database, semester: Semester) -> Document:
    arranged = shelves(db, (record for record in db if not is_dropped(record)))
    records = [record for _, titles in arranged for record in titles]
    biblio = format_of(db, "BIBLIO.PFT")
    body: list[Item] = []
    contents: list[Item] = []
    for number, (place, titles) in enumerate(arranged, 1):
        body += [Heading(place, f"place-{number}"), *(_entry(db, biblio, record) for record in titles)]
        contents.append(Reference(f"{place} ({counted(len(titles), 'title')})", f"place-{number}"))
    new = [
        (record.get(tags.TITLE), _reference(record)) for record in records if semester.holds(record.get(tags.ENTERED))
    ]
    back = [
        Part("Index of titles", _filed(line for record in records for line in _index_lines(record)), "index"),
        Part("New this semester", _filed(new) or [paragraph("No title was added.")], "new"),
    ]
    contents += [Reference(part.title, part.anchor, strong=True) for part in back]
    notes = [counted(len(records), "title"), *[SAMPLE_NOTE] * is_sample(db)]
    return Document(
        f"{TITLE}, {semester}",
        [
            Part("Contents", contents, "contents"),
            Part("", body or [paragraph("There are no titles.")], shows_title=False),
            *back,
        ],
        Cover(centre_of(records), TITLE, [semester.long_name, *notes]),
    )


def centre_of(records: Iterable[isis.Record]) -> str:
    """The name that most records give for the centre."""
    names = Counter(filter(None, (record.get(tags.CENTRE).strip() for record in records)))
    return max(names, key=names.__getitem__, default="")


def _anchor(record: isis.Record) -> str:
    return f"mfn-{record.mfn}"


def _entry(db: isis.Database, biblio: isis.Format, record: isis.Record) -> Entry:
    text, html = partial(biblio.render, record, db), biblio.render_html(record, db)
    if not text(0).strip():
        # The index leads to every title, so each needs a line.
        return Entry(paragraph(title_of(record)).text, _anchor(record))
    return Entry(text, _anchor(record), html=None if html == escape(text(0)) else printable(html))


def _reference(record: isis.Record) -> Reference:
    return Reference(title_of(record), _anchor(record))


def _index_lines(record: isis.Record) -> Iterator[tuple[str, Reference]]:
    yield record.get(tags.TITLE), _reference(record)
    others = [
        *((text, "see") for tag in (tags.PARALLEL_TITLE, tags.OTHER_VERSION_TITLE) for text in record.get_all(tag)),
        # One former title may give its versions in several languages, parted by //.
        *((part, "continued by") for text in record.get_all(tags.FORMER_TITLE) for part in text.split("//")),
    ]
    for text, relation in others:
        if text.strip() and filing_form(text) != filing_form(record.get(tags.TITLE)):
            yield text, Reference(f"{shown_title(text)} — {relation} {title_of(record)}", _anchor(record))


def _filed(lines: Iterable[tuple[str, Reference]]) -> list[Item]:
    return [reference for _, reference in sorted(lines, key=lambda line: filing_form(line[0]))]
