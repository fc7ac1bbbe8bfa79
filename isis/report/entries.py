"""The content of a report, in order: each record's entry, and a heading wherever one changes."""

import marshal
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from operator import itemgetter

from isis.charset.letters import fold
from isis.core.handle import Handle, core_of
from isis.core.selection import Selection
from isis.core.shared_work import shared
from isis.errors import IsisError
from isis.format import Format, renderer
from isis.pft.fields import heading
from isis.record import Record
from isis.report.document import Heading
from isis.system.progress import Progress, no_progress, reporting
from isis.system.sorted_runs import sorted_items

MAX_KEYS = 4
MAX_FILINGS = 10_000
_ARTICLE = re.compile(r"\s*<[^<>=]*>\s*(?=[^\s<])")
_SORT_AS = re.compile(r"<[^<>=]*=([^<>]*)>")
_MARKS = re.compile(r"\^.?|[<>\0-\x1f]")
_OPENERS = "\"'([«“‘¿¡ "
# None for a record that has no entry.
_Render = Callable[[Record], str | None]


def filing_form(text: str) -> str:
    """Without case, accents or a leading `<article>`; `<20=twenty>` files as "twenty"."""
    if "<" in text:
        article = _ARTICLE.match(text)
        text = _SORT_AS.sub(r"\1", text[article.end() :] if article else text)
    if "^" in text or "<" in text or ">" in text or not text.isprintable():
        text = " ".join(_MARKS.sub(" ", text).split())
    text = fold(text)
    # Of all white space, only the blank is printable.
    if "  " in text:
        text = " ".join(text.split())
    return text.rstrip(" ").lstrip(_OPENERS)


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


def arranged(
    db: Handle,
    records: Selection,
    render: _Render,
    keys: Sequence[SortKey] = (),
    heading_format: Format | None = None,
    progress: Progress = no_progress,
) -> Iterator[Heading | str]:
    """The text of each entry, and the headings. Records with equal keys stay in the order in which they came."""
    if len(keys) > MAX_KEYS:
        raise IsisError(f"A report can have at most {MAX_KEYS} sort keys.")
    core, filer = core_of(db), _Filer(db, render, keys, heading_format)
    filings = shared(core, records, lambda stored: filer.filings(map(core.decode, stored)), progress)
    if keys:
        filings = sorted_items(filings, core.budget.sort_buffer, core.store.space)
        filings = reporting(filings, records.size(core), progress)
    contents = map(marshal.loads, map(itemgetter(1), filings))
    return _with_headings(contents) if filer.has_headings else contents


def _with_headings(contents: Iterable[tuple[list[tuple[str, str]], str]]) -> Iterator[Heading | str]:
    current: list[str] = []
    for number, (headings, text) in enumerate(contents):
        for level, (form, shown) in enumerate(headings):
            if current[level : level + 1] != [form]:
                current[level:] = [form]
                if shown:
                    yield Heading(shown, f"h{number}-{level}", level, opens_section=level == 0)
        yield text


class _Filer:
    """A filing is a sort key and a marshalled content: the entry's text, after its headings if the report has any."""

    def __init__(self, db: Handle, render: _Render, keys: Sequence[SortKey], heading_format: Format | None) -> None:
        self._path, self._render, self._keys = db.path, render, keys
        self._key_renderers = [(renderer(key.format, db, 0), key.length or None) for key in keys]
        self._render_heading = renderer(heading_format, db, 0) if heading_format else None
        self.has_headings = bool(heading_format) or any(key.heading for key in keys)

    def filings(self, records: Iterable[Record]) -> Iterator[tuple[bytes, bytes]]:
        for record in records:
            text = self._render(record)
            if text is None:
                continue
            values, places = [], 1
            for render_key, length in self._key_renderers:
                values.append(lines := _values(render_key(record), length))
                places *= len(lines)
            if places > MAX_FILINGS:
                raise IsisError(
                    f"{self._path}: record {record.mfn} would be filed in more than {MAX_FILINGS:,} places."
                )
            if self.has_headings:
                yield from self._under_headings(record, values, text)
            else:
                for forms in product(*values):
                    yield _sort_key(forms), marshal.dumps(text)

    def _under_headings(self, record: Record, values: list[dict[str, str]], text: str) -> Iterator[tuple[bytes, bytes]]:
        first_forms = list(values[0]) if values else [""]
        titles = _titles(self._render_heading(record), first_forms) if self._render_heading else {}
        for forms in product(*values):
            first_form = forms[0] if forms else ""
            headings = [titles[first_form]] if titles else []
            for key, texts, form in zip(self._keys, values, forms, strict=True):
                if key.heading:
                    headings.append((form, as_heading(texts[form])))
            yield _sort_key(forms), marshal.dumps((headings, text))


def _values(output: str, length: int | None) -> dict[str, str]:
    """The filing form of each line of a key's output, with the text that it came from."""
    values: dict[str, str] = {}
    for line in output.split("\n"):
        if line and not line.isspace():
            values.setdefault(filing_form(line)[:length], line)
    return values or {"": ""}


def _sort_key(forms: tuple[str, ...]) -> bytes:
    return "\0".join(forms).encode("utf-8", "surrogatepass")


def _titles(output: str, forms: list[str]) -> dict[str, tuple[str, str]]:
    """The heading for each value of the first key: a line each if there are as many, or else the whole output."""
    lines = list({filing_form(line): line.strip() for line in output.split("\n") if line.strip()}.values())
    texts = lines if len(lines) == len(forms) else [output.strip()] * len(forms)
    return {form: (filing_form(text), text) for form, text in zip(forms, texts, strict=True)}
