"""The semester catalogue, arranged as the shelves were: by country or region, then by title."""

import json
import marshal
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from html import escape
from itertools import groupby, islice

import isis
from gesp import tags
from gesp.definition import format_of, is_sample
from gesp.publication.model import Cover, Document, Entry, Heading, Item, Part, Reference, Repeatable, paragraph
from gesp.semester import Semester
from gesp.titles import is_dropped, shown_title, title_of
from isis.core.handle import core_of
from isis.format import tags_read_by
from isis.report import entries
from isis.report.entries import SortKey, filing_form
from isis.system.sorted_runs import Runs
from isis.text.plain import counted, printable

TITLE = "Catalogue of Periodicals"
SAMPLE_NOTE = "Sample data: the holdings are illustrative."
_SPOOLS = 3
_OTHER_TITLES = (tags.PARALLEL_TITLE, tags.OTHER_VERSION_TITLE)
_TAGS_USED_HERE = {tags.CENTRE, tags.ENTERED, tags.COVERAGE, tags.TITLE, tags.FORMER_TITLE, *_OTHER_TITLES}
# The part after = is what it files under, which puts it last.
_PLACE = f"if v{tags.COVERAGE}>' ' then v{tags.COVERAGE}[1] else '<No country or region=\U0010fffd>' fi"


def shelved(db: isis.Database, records: Iterable[isis.Record]) -> Iterator[tuple[str, isis.Record]]:
    """Each title with its country or region, in filing order."""
    keys = [SortKey(isis.Format(_PLACE), heading=True), SortKey(isis.Format(f"v{tags.TITLE}[1]"))]
    place = ""
    for item in entries.arranged(db, records, lambda record: json.dumps(record.fields), keys):
        if isinstance(item, entries.Heading):
            place = item.text
        else:
            yield place, isis.Record(item.mfn, [(tag, text) for tag, text in json.loads(item.text)])


@contextmanager
def catalogue(db: isis.Database, semester: Semester) -> Iterator[Document]:
    """It is laid out twice, from a copy of the titles that keeps within the memory budget and cannot change."""
    core, biblio = core_of(db), format_of(db, "BIBLIO.PFT")
    with ExitStack() as stack:

        def spool() -> Runs:
            return stack.enter_context(Runs(core.budget.sort_buffer // _SPOOLS, core.store.space))

        def filed(lines: Iterable[tuple[str, Reference]]) -> Repeatable:
            (runs := spool()).sort(
                (filing_form(text).encode(errors="surrogatepass"), marshal.dumps((line.text, line.target)))
                for text, line in lines
            )
            return Repeatable(lambda: (Reference(*marshal.loads(data)) for _, data in runs.merged()))

        def titles() -> Iterator[isis.Record]:
            return (isis.Record(*marshal.loads(data)) for _, data in copy.merged())

        kept = shelved(db, _kept(db, tags_read_by(biblio, db) | _TAGS_USED_HERE))
        (copy := spool()).add((place, marshal.dumps((record.mfn, record.fields))) for place, record in kept)
        places = [(place, sum(1 for _ in same)) for place, same in groupby(place for place, _ in copy.merged())]
        index = filed(line for record in titles() for line in _index_lines(record))
        new = filed((r.get(tags.TITLE), _reference(r)) for r in titles() if semester.holds(r.get(tags.ENTERED)))
        back = [
            Part("Index of titles", index, "index"),
            Part("New this semester", new if any(new) else [paragraph("No title was added.")], "new"),
        ]
        body = Repeatable(partial(_body, db, biblio, places, titles))
        notes = [counted(sum(count for _, count in places), "title"), *[SAMPLE_NOTE] * is_sample(db)]
        yield Document(
            f"{TITLE}, {semester}",
            [
                _contents(places, back),
                Part("", body if places else [paragraph("There are no titles.")], shows_title=False),
                *back,
            ],
            Cover(centre_of(titles()), TITLE, [semester.long_name, *notes]),
        )


def _kept(db: isis.Database, wanted: set[int]) -> Iterator[isis.Record]:
    for record in db:
        if not is_dropped(record):
            yield isis.Record(record.mfn, [field for field in record.fields if field[0] in wanted])


def _contents(places: list[tuple[str, int]], back: list[Part]) -> Part:
    lines = [
        Reference(f"{place} ({counted(count, 'title')})", f"place-{n}") for n, (place, count) in enumerate(places, 1)
    ]
    return Part("Contents", [*lines, *(Reference(part.title, part.anchor, strong=True) for part in back)], "contents")


def _body(
    db: isis.Database, biblio: isis.Format, places: list[tuple[str, int]], titles: Callable[[], Iterator[isis.Record]]
) -> Iterator[Item]:
    records = titles()
    for number, (place, count) in enumerate(places, 1):
        yield Heading(place, f"place-{number}")
        yield from (_entry(db, biblio, record) for record in islice(records, count))


def centre_of(records: Iterable[isis.Record]) -> str:
    """The name that most records give for the centre."""
    names = Counter(filter(None, (record.get(tags.CENTRE).strip() for record in records)))
    return max(names, key=names.__getitem__, default="")


def _anchor(record: isis.Record) -> str:
    return f"mfn-{record.mfn}"


def _entry(db: isis.Database, biblio: isis.Format, record: isis.Record) -> Entry:
    text = partial(biblio.render, record, db)

    def html() -> str | None:
        styled = biblio.render_html(record, db)
        return None if styled == escape(text(0)) else printable(styled)

    if not text(0).strip():
        # The index leads to every title, so each needs a line.
        return Entry(paragraph(title_of(record)).text, _anchor(record))
    return Entry(text, _anchor(record), html=html)


def _reference(record: isis.Record) -> Reference:
    return Reference(title_of(record), _anchor(record))


def _index_lines(record: isis.Record) -> Iterator[tuple[str, Reference]]:
    yield record.get(tags.TITLE), _reference(record)
    others = [
        *((text, "see") for tag in _OTHER_TITLES for text in record.get_all(tag)),
        # One former title may give its versions in several languages, parted by //.
        *((part, "continued by") for text in record.get_all(tags.FORMER_TITLE) for part in text.split("//")),
    ]
    for text, relation in others:
        if text.strip() and filing_form(text) != filing_form(record.get(tags.TITLE)):
            yield text, Reference(f"{shown_title(text)} — {relation} {title_of(record)}", _anchor(record))
