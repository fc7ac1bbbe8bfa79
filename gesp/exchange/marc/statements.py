"""Fields 42 and 43 from the holdings in MARC: the text of 866 to 868, and the issues of 863 to 865."""

import re
from collections.abc import Sequence
from dataclasses import replace

from gesp import tags
from gesp.exchange.marc import notes
from gesp.exchange.marc.records import MarcField, MarcRecord
from gesp.holdings.collection import Collection
from gesp.holdings.fields import FIELDS, is_held
from gesp.holdings.notation.parts import read_parts
from gesp.holdings.notation.points import extra_name
from gesp.holdings.runs import size
from gesp.holdings.scales import Scale
from gesp.holdings.statements import Statement, write_holdings
from gesp.holdings.summary import summaries
from gesp.serials.prediction.field853 import date_unit
from gesp.serials.vocabulary import caption_kind, names_series, vocabulary
from isis import Record
from isis.applications import Field

_EXTRAS = {864: "suppl.", 865: "index", 867: "suppl.", 868: "index"}
_NOT_PUBLISHED = "4"
_MOST_SUPPLEMENTS = 200
_DATE_UNITS = {"i": "year", "j": "month", "k": "day"}


def holdings_fields(records: Sequence[MarcRecord], frequency: str) -> list[Field]:
    """`records` are a title's own and its holdings records. What cannot be read is kept as text."""
    if len(records) == 1 and (typed := _as_typed(records[0])):
        return typed
    texts = [text for marc in records for text in _texts(marc)]
    stated = Record(0, [(tags.HOLDINGS, text) for text in texts])
    for marc in records:
        texts += _issues(marc, frequency, stated)
    texts = list(dict.fromkeys(filter(None, texts)))
    return [(tags.HOLDINGS, "; ".join(texts))] if texts else []


def _as_typed(marc: MarcRecord) -> list[Field]:
    """Unless another system has changed the holdings since GESP exported them."""
    mark = notes.checksum(dict(field.subfields).get("a", "") for field in marc.tagged(866, 867, 868))
    kept = [field for field in marc.tagged(int(notes.TYPED_TAG)) if field.get("c") == mark]
    texts = {
        tag: "".join(dict(field.subfields).get("a", "") for field in kept if field.get("b") == str(tag))
        for tag in FIELDS
    }
    return [(tag, text) for tag, text in texts.items() if text]


def _edition(field: MarcField) -> str:
    return next((code for code in notes.values_of(field.all("z"), notes.EDITION) if re.fullmatch("[a-z]{3}", code)), "")


def _texts(marc: MarcRecord) -> list[str]:
    joined: list[tuple[MarcField, str]] = []
    for field in marc.tagged(866, 867, 868):
        if joined and joined[-1][1].endswith((",", ";")) and joined[-1][0].tag == field.tag:
            joined[-1] = field, joined[-1][1] + field.get("a")
        elif field.get("a"):
            joined.append((field, field.get("a")))
    return [_restated(text, _EXTRAS.get(field.tag, ""), _edition(field)) for field, text in joined]


def _restated(text: str, extra: str, edition: str) -> str:
    """As it stands, unless its field says something that the text does not."""
    if not (extra or edition):
        return text
    if not extra and (tagged := _with_edition(text, edition)):
        return tagged
    texts = []
    for part in read_parts(text):
        statements = [replace(statement, language=edition or statement.language) for statement in part.statements]
        if extra:
            statements = [s if s.extras else replace(s, numbers=(), extras=(extra,), is_open=False) for s in statements]
        labelled = " ".join(filter(None, [extra, part.text.strip(), edition]))
        texts.append(labelled if part.fault else write_holdings(statements))
    return "; ".join(filter(None, texts))


def _with_edition(text: str, edition: str) -> str:
    """The code after each range, so that Z39.71 keeps its breaks. Empty if that would not say the same."""
    tagged = re.sub(r"\)(?=\s*(?:[,;]|$))", f"){edition}", text)
    wanted, found = ([s for part in read_parts(one) for s in part.statements] for one in (text, tagged))
    is_read = not any(part.fault for part in read_parts(tagged))
    return tagged if is_read and found == [replace(statement, language=edition) for statement in wanted] else ""


def _issues(marc: MarcRecord, frequency: str, stated: Record) -> list[str]:
    """What fields 863 to 865 hold beyond the text."""
    captions = {(field.tag + 10, field.link): field for field in marc.tagged(853, 854, 855)}
    editions = {field.get("3"): _edition(field) for field in marc.tagged(852)}
    read: dict[str, str] = {}
    texts: list[str] = []
    extras: list[Statement] = []
    for field in marc.tagged(863, 864, 865):
        caption = captions.get((field.tag, field.link))
        edition = _edition(field) or editions.get(caption.get("3") if caption else "", "")
        text = range_text(field, caption)
        if field.indicators[1] == _NOT_PUBLISHED:
            read[edition] = read.get(edition, "").rstrip(",;") + ";"
        elif any(part.fault for part in read_parts(text)):
            texts.append(f"{_EXTRAS.get(field.tag, '')} {text}".strip())
        elif field.tag == 863:
            read[edition] = read.get(edition, "") + text + (";" if field.get("w") == "n" else ",")
        else:
            extras += _extras(text, field, edition)
    for edition, text in read.items():
        texts += _summarised(text, edition, frequency, stated)
    return [*texts, write_holdings(extra for extra in extras if not is_held(stated, extra))]


def _extras(text: str, field: MarcField, edition: str) -> list[Statement]:
    named = [extra for part in read_parts(f"2000 ({field.get('o')})") for s in part.statements for extra in s.extras]
    numbered = [statement for part in read_parts(text) for statement in part.statements]
    if not named and field.tag == 864 and len(numbered) == 1 and (own := _own_numbers(numbered[0])):
        return [replace(numbered[0], numbers=(), extras=own, language=edition)]
    parts = read_parts(f"{_EXTRAS[field.tag]} {text}")
    found = [replace(s, numbers=(), language=edition) for part in parts for s in part.statements]
    return [replace(statement, extras=tuple(named) or (_EXTRAS[field.tag],)) for statement in found]


def _own_numbers(held: Statement) -> tuple[str, ...]:
    """Supplements that are numbered apart from any volume, as `suppl.1` to `suppl.3`."""
    if held.volume or held.scale is not Scale.NUMBERS or size(held.numbers) > _MOST_SUPPLEMENTS:
        return ()
    return tuple(extra_name("suppl.", str(n)) for run in held.numbers for n in range(run.first, run.last + 1))


def _summarised(text: str, edition: str, frequency: str, stated: Record) -> list[str]:
    """One field an issue would make a long text, so they are joined into ranges, a few hundred at a time."""
    pieces = re.findall("(?:[^,;]*[,;]){1,500}", text)
    collection = Collection.of(Record(0, [(tags.FREQUENCY, frequency), *((tags.HOLDINGS, piece) for piece in pieces)]))
    unread = [text for _, text, _ in collection.unread]
    if stated.fields or edition:
        held = (replace(row.held, language=edition) for row in collection.rows if not row.absent)
        return [write_holdings(statement for statement in held if not is_held(stated, statement)), *unread]
    return [*(summary for _, summary in summaries(collection)), *unread]


def ends_of(field: MarcField) -> tuple[dict[str, str], dict[str, str]]:
    """The levels of its first and of its last issue. The last of an open range are empty."""
    values = {code: value.strip() for code, value in field.subfields if code in "abcdefghijklm" and value.strip()}
    first = {code: value.partition("-")[0].strip() for code, value in values.items()}
    last = {code: value.rpartition("-")[2].strip() for code, value in values.items()}
    return first, last if all(last.values()) else {}


def range_text(field: MarcField, caption: MarcField | None) -> str:
    """In the style of Z39.71."""
    first, last = (_point_text(levels, caption) for levels in ends_of(field))
    return first if first == last else f"{first}-{last}"


def _point_text(levels: dict[str, str], caption: MarcField | None) -> str:
    captions = {code: caption.get(code) if caption else "" for code in levels}
    units = {code: date_unit(captions[code]) or _DATE_UNITS.get(code) for code in levels}
    numbered = [code for code in sorted(levels) if code in "abcdef" and not units[code]]
    # As in typed holdings, the name of a series is passed over.
    numbered = [code for code in numbered if not names_series(captions[code])] or numbered
    names = ["v.", "no."]
    if len(numbered) == 1 and caption and _is_number(caption, numbered[0]):
        names = ["no."]
    # The model has no third level: any part of a number counts as that number.
    enumeration = ":".join(f"{name}{levels[code]}" for name, code in zip(names, numbered, strict=False))
    dates = {unit: levels[code] for code, unit in units.items() if unit and code != "m"}
    period = _period(dates.get("month") or dates.get("season") or "")
    is_dated_by_day = period and "day" in dates and "/" not in period
    chronology = ":".join(filter(None, [dates.get("year"), f"{period} {dates['day']}" if is_dated_by_day else period]))
    if enumeration and units.get("a") == "year":
        return f"{dates['year']}:{enumeration}"
    if "no." in enumeration:
        chronology = dates.get("year", "")
    return f"{enumeration}({chronology})" if enumeration and chronology else enumeration or chronology


def _is_number(caption: MarcField, code: str) -> bool:
    """Whether the only level that a field gives is a number, and not a volume whose numbers are left out."""
    has_lower = code == "a" and caption.get("b") and not date_unit(caption.get("b"))
    return caption_kind(caption.get(code)) != "volume" and not has_lower


def _period(value: str) -> str:
    is_coded = re.fullmatch("(0?[1-9]|1[0-2]|2[1-4])(/(0?[1-9]|1[0-2]|2[1-4]))*", value)
    return "/".join(vocabulary("eng").period(int(code)) for code in value.split("/")) if is_coded else value
