"""KBART: a tab-separated list with one row for each unbroken run of a title's issues."""

import re
from collections.abc import Iterator

from gesp import tags
from gesp.exchange.translator import TitleTranslator
from gesp.holdings.collection import Collection
from gesp.holdings.notation.parts import read_parts
from gesp.holdings.scales import Scale, date_of
from gesp.holdings.statements import Joint, bounds_of
from gesp.holdings.summary import Point, Span, spans_of
from gesp.serials.numerals import from_roman
from gesp.serials.vocabulary import vocabulary
from gesp.titles import subfield, title_of
from isis import Record
from isis.applications import Field, Incoming, Source, defused, fold, one_line

COLUMNS = """publication_title print_identifier online_identifier date_first_issue_online num_first_vol_online
num_first_issue_online date_last_issue_online num_last_vol_online num_last_issue_online title_url first_author title_id
embargo_info coverage_depth notes publisher_name publication_type date_monograph_published_print
date_monograph_published_online monograph_volume monograph_edition first_editor parent_publication_title_id
preceding_publication_title_id access_type""".split()
HEADER = "\t".join(COLUMNS) + "\n"
Row = dict[str, str]

_BREAK, _EDITION, _AS_TYPED = "No issue is lacking before this run", "Edition: ", "Holdings: "
_NOTE_JOINT = " | "
# Those that become fields or holdings, or that say nothing of the title.
_READ = {*COLUMNS[:10], "title_id", "notes", "coverage_notes", "publisher_name", "embargo_info"}
_USUAL = {"coverage_depth": "fulltext", "publication_type": "serial"}


def kbart_lines(record: Record, collection: Collection) -> str:
    """A title that has no holdings has one row, with no coverage."""
    publisher = record.get(tags.PUBLISHER)
    title = {
        "publication_title": title_of(record),
        "title_id": str(record.mfn),
        "publisher_name": subfield(publisher, "b") if "^" in publisher else publisher,
        **_USUAL,
    }
    rows = [
        title | {"print_identifier": _issn(record, edition)} | _coverage(span, edition)
        for edition, held in collection.editions()
        for span in spans_of(held)
    ]
    bare = title | {"print_identifier": _issn(record, "")}
    rows += [bare | {"notes": _AS_TYPED + text} for _, text, _ in collection.unread]
    return "".join("\t".join(_cell(row.get(column, "")) for column in COLUMNS) + "\n" for row in rows or [bare])


def _cell(text: str) -> str:
    """KBART has no quoting, but a spreadsheet would take a leading quotation mark for one."""
    text = defused(" ".join(one_line(text).split()))
    return '"' + text.replace('"', '""') + '"' if text.startswith('"') else text


def _issn(record: Record, edition: str) -> str:
    numbers = record.get_all(tags.ISSN)
    own = [number for number in numbers if edition and number.endswith(f"({edition})")]
    return next(iter(own or numbers), "").partition("(")[0].strip()


def _coverage(span: Span, edition: str) -> Row:
    remarks = [_BREAK if span.joint is Joint.BREAK else "", edition and _EDITION + edition]
    row = {"notes": _NOTE_JOINT.join(filter(None, remarks))} | _end("first", span.start)
    return row if span.is_open else row | _end("last", span.end)


def _end(end: str, point: Point) -> Row:
    held, side = point.row.held, 0 if end == "first" else 1
    year, number = bounds_of(point.year)[side], point.issue[side] if point.issue else None
    day, issue = str(year or ""), ""
    if number is not None and held.scale is Scale.MONTHS:
        day = f"{year}-{number:02}"
    elif number is not None and held.scale is Scale.DAYS:
        day = date_of(number, year).isoformat()
    elif point.issue:
        issue = held.scale.text_of(point.issue, year)
    return {f"date_{end}_issue_online": day, f"num_{end}_vol_online": held.volume, f"num_{end}_issue_online": issue}


def column_name(heading: str) -> str:
    """Whatever a spreadsheet or a typist made of it."""
    name = re.sub(r"[\W_]+", "_", heading.strip().lower()).strip("_")
    # The engine keeps the first 30 characters of a heading.
    return next((column for column in COLUMNS if column[:30] == name[:30]), name)


def is_kbart(headings: list[str]) -> bool:
    names = set(map(column_name, headings))
    return COLUMNS[0] in names or len(names & set(COLUMNS)) > 2


class KbartTranslator(TitleTranslator):
    """The rows of one title become one record, wherever they stand in the file."""

    headings = COLUMNS

    def prepare(self, source: Source) -> None:
        table, source.new_field_table = source.new_field_table, None
        self._names = {field.tag: column_name(field.name) for field in table.fields} if table else {}

    def records(self, source: Source) -> Iterator[Incoming]:
        titles: dict[tuple[str, str], list[tuple[Incoming, Row]]] = {}
        unread: set[str] = set()
        for incoming in source:
            cells = ((self._names.get(tag, str(tag)), " ".join(text.split())) for tag, text in incoming.fields)
            row = {
                name: text
                for name, text in cells
                if not re.fullmatch(r"(?i)-|n/?a|null|none|nan|#n/a", text) or name == COLUMNS[0]
            }
            incoming.cause = incoming.cause or _fault(row)
            if incoming.cause:
                yield incoming
                continue
            unread |= {name for name, text in row.items() if name not in _READ and _USUAL.get(name) != text.lower()}
            number = row.get("title_id") or row.get("print_identifier") or row.get("online_identifier") or ""
            titles.setdefault((fold(row[COLUMNS[0]]), number), []).append((incoming, row))
        for group in titles.values():
            raw = "".join(incoming.raw for incoming, _ in group if isinstance(incoming.raw, str))
            yield Incoming(group[0][0].place, title_fields([row for _, row in group]), raw=raw or None)
        if unread:
            self.notices.append(f"GESP has no place for these KBART columns: {', '.join(sorted(unread))}.")


def _fault(row: Row) -> str | None:
    if not row.get(COLUMNS[0]):
        return "it has no publication_title"
    for end in ("first", "last"):
        column = f"date_{end}_issue_online"
        if row.get(column) and not _chronology(row[column], end):
            return f"its {column} is {row[column][:30]!r}, and not a date such as 1994, 1994-03 or 1994-03-15"
    return None


def _chronology(text: str, end: str) -> str:
    """Of a date that is not written year first, only the year is sure."""
    if found := re.fullmatch(r"([12][0-9]{3})(?:[-/.]?(0[1-9]|1[0-2])(?:[-/.]?([0-3][0-9])(?:[ T].*)?)?|\.0+)?", text):
        month = vocabulary("eng").period(int(found[2])) if found[2] else ""
        # Agents write the first or the last day of a month where they mean all of it.
        names_day = bool(found[3]) and int(found[3]) not in ((1,) if end == "first" else (1, 28, 29, 30, 31))
        if month and not names_day and int(found[2]) == (1 if end == "first" else 12):
            return found[1]
        return ":".join(filter(None, [found[1], f"{month} {int(found[3])}" if names_day else month]))
    years = re.findall(
        r"(?<![0-9])[12][0-9]{3}(?![0-9])", re.sub(r"^([12])[ ,.'’]([0-9]{3})(?:[.,]0+)?$", r"\1\2", text)
    )
    return years[0] if len(years) == 1 else ""


def _point(row: Row, end: str) -> str:
    volume, issue = (re.sub(r"[.,]0+$", "", row.get(f"num_{end}_{level}_online", "")) for level in ("vol", "issue"))
    chronology = _chronology(row.get(f"date_{end}_issue_online", ""), end)
    year = chronology.partition(":")[0]
    if issue and not issue[0].isdigit() and not from_roman(issue) and year:
        # A season or a month stands for the number.
        chronology, issue = f"{year}:{issue}", ""
    elif volume or issue:
        chronology = year
    enumeration = ":".join(filter(None, [volume and f"v.{volume}", issue and f"no.{issue}"]))
    return f"{enumeration}({chronology})" if enumeration and chronology else enumeration or chronology


def title_fields(rows: list[Row]) -> list[Field]:
    title, _, subtitle = rows[0][COLUMNS[0]].partition(": ")
    fields = [(tags.TITLE, f"{title}^s{subtitle}" if subtitle else title)]
    texts: dict[str, str] = {}
    typed, remarks = [], []
    for row in rows:
        notes = (row.get("notes") or row.get("coverage_notes") or "").split(_NOTE_JOINT)
        edition = next((found[1] for note in notes if (found := re.fullmatch(f"{_EDITION}([a-z]{{3}})", note))), "")
        typed += [note.removeprefix(_AS_TYPED) for note in notes if note.startswith(_AS_TYPED)]
        remarks += [
            note for note in notes if note not in (_BREAK, _EDITION + edition) and not note.startswith(_AS_TYPED)
        ]
        remarks += [f"Embargo: {row['embargo_info']}"] if row.get("embargo_info") else []
        for number in filter(None, (row.get("print_identifier"), row.get("online_identifier"))):
            fields.append(_identifier(number, edition))
        first, last = _point(row, "first"), _point(row, "last")
        if first:
            joint = ";" if _BREAK in notes else ","
            run = first if first == last else f"{first}-{last}"
            texts[edition] = texts.get(edition, "") + joint + f"{run} {edition}".strip()
        elif last:
            typed.append(f"until {last}")
    publisher = next((row["publisher_name"] for row in rows if row.get("publisher_name")), "")
    fields += [
        (tags.NOTES, " ".join(dict.fromkeys(row["title_url"] for row in rows if row.get("title_url")))),
        (tags.PUBLISHER, publisher and f"^b{publisher}"),
        (tags.HOLDINGS, "; ".join([*(_kept_apart(text[1:]) for text in texts.values()), *typed])),
        (tags.HOLDINGS_NOTES, "; ".join(dict.fromkeys(filter(None, remarks)))),
    ]
    return sorted(dict.fromkeys(field for field in fields if field[1]), key=lambda field: field[0])


def _kept_apart(text: str) -> str:
    """One run that cannot be read must not take the others with it."""
    return text.replace(",", "; ") if any(part.fault for part in read_parts(text)) else text


def _identifier(number: str, edition: str) -> Field:
    """A spreadsheet takes an ISSN without its hyphen for a number, and drops its leading zeros."""
    if re.fullmatch("[0-9]{4,7}[0-9Xx]", number):
        number = f"{number.zfill(8)[:4]}-{number.zfill(8)[4:]}"
    is_isbn = len(re.sub("[^0-9Xx]", "", number)) >= 10
    return tags.ISBN if is_isbn else tags.ISSN, number.upper() + (edition and f"({edition})")
