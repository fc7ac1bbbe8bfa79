"""The content of a report, in order: each record's entry, and a heading wherever one changes."""

import marshal
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from math import prod

from isis.charset.letters import fold
from isis.core.handle import Handle, core_of
from isis.core.selection import Selection
from isis.core.shared_work import shared
from isis.errors import IsisError
from isis.format import Format
from isis.pft.fields import heading
from isis.record import Record
from isis.report.document import Entry, Heading
from isis.system.progress import Progress, no_progress, reporting
from isis.system.sorted_runs import sorted_items

MAX_KEYS = 4
MAX_FILINGS = 10_000
_ARTICLE = re.compile(r"\s*<[^<>=]*>\s*(?=[^\s<])")
_SORT_AS = re.compile(r"<[^<>=]*=([^<>]*)>")
_MARKS = re.compile(r"\^.?|[<>\0-\x1f]")
_OPENERS = "\"'([«“‘¿¡ "


def filing_form(text: str) -> str:
    """Without case, accents or a leading `<article>`; `<20=twenty>` files as "twenty"."""
    if "<" in text:
        article = _ARTICLE.match(text)
        text = _SORT_AS.sub(r"\1", text[article.end() :] if article else text)
    if "^" in text or "<" in text or ">" in text or not text.isprintable():
        text = _MARKS.sub(" ", text)
    return " ".join(fold(text).split()).lstrip(_OPENERS)


def as_heading(text: str) -> str:
    """Without `<` and `>`, and with punctuation for subfield delimiters."""
    return heading(text).strip()


@dataclass(frozen=True)
class SortKey:
    """Each line of the format's output is a value, and the record is filed under each."""

    format: Format
    # Only this many characters count; 0 for all.
    length: int = 0
    heading: bool = False

    def values(self, record: Record, db: Handle) -> dict[str, str]:
        """Each filing form with the text that it came from."""
        values: dict[str, str] = {}
        for line in self.format.render(record, db, 0).split("\n"):
            if line.strip():
                values.setdefault(filing_form(line)[: self.length or None], line)
        return values or {"": ""}


def arranged(
    db: Handle,
    records: Selection | Iterable[Record],
    render: Callable[[Record], str],
    keys: Sequence[SortKey] = (),
    heading_format: Format | None = None,
    progress: Progress = no_progress,
    is_html: bool = False,
) -> Iterator[Heading | Entry]:
    """Records with equal keys stay in the order in which they came. `is_html` says what `render` gives."""
    if len(keys) > MAX_KEYS:
        raise IsisError(f"A report can have at most {MAX_KEYS} sort keys.")
    core = core_of(db)

    def filed(some: Iterable[Record]) -> Iterator[tuple[bytes, bytes]]:
        return (filing for record in some for filing in _filings(db, record, render, keys, heading_format))

    if isinstance(records, Selection):
        total = records.size(core)
        filings = shared(core, records, lambda stored: filed(map(core.decode, stored)), progress)
    else:
        total, filings = 0, filed(records)
    if keys:
        filings = reporting(sorted_items(filings, core.budget.sort_buffer, core.store.space), total, progress)
    current: list[str] = []
    for number, (_, payload) in enumerate(filings):
        headings, text = marshal.loads(payload)
        for level, (form, shown) in enumerate(headings):
            if current[level : level + 1] != [form]:
                current[level:] = [form]
                if shown:
                    yield Heading(shown, f"h{number}-{level}", level, opens_section=level == 0)
        yield Entry("", html=text) if is_html else Entry(text)


def _filings(
    db: Handle,
    record: Record,
    render: Callable[[Record], str],
    keys: Sequence[SortKey],
    heading_format: Format | None,
) -> Iterator[tuple[bytes, bytes]]:
    text = render(record)
    if not text.strip():
        return
    values = [key.values(record, db) for key in keys]
    if heading_format is None and len(keys) == 1 and not keys[0].heading and len(values[0]) <= MAX_FILINGS:
        # The commonest report, for which the general way below takes half as long again.
        payload = marshal.dumps(((), text))
        for form in values[0]:
            yield form.encode(errors="surrogatepass"), payload
        return
    if prod(map(len, values)) > MAX_FILINGS:
        raise IsisError(f"{db.path}: record {record.mfn} would be filed in more than {MAX_FILINGS:,} places.")
    first_forms = list(values[0]) if values else [""]
    titles = _titles(heading_format.render(record, db, 0), first_forms) if heading_format else {}
    for forms in product(*values):
        first_form = forms[0] if forms else ""
        headings = [titles[first_form]] if heading_format else []
        headings += (
            (form, as_heading(texts[form])) for key, texts, form in zip(keys, values, forms, strict=True) if key.heading
        )
        yield "\0".join(forms).encode(errors="surrogatepass"), marshal.dumps((headings, text))


def _titles(output: str, forms: list[str]) -> dict[str, tuple[str, str]]:
    """The heading for each value of the first key: a line each if there are as many, or else the whole output."""
    lines = list({filing_form(line): line.strip() for line in output.split("\n") if line.strip()}.values())
    texts = lines if len(lines) == len(forms) else [output.strip()] * len(forms)
    return {form: (filing_form(text), text) for form, text in zip(forms, texts, strict=True)}
