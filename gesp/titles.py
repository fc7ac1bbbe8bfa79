"""Reading and changing a GESP record as a periodical."""

import re
from collections import Counter
from datetime import date
from typing import NamedTuple

from gesp import tags
from isis import Database, IsisError, Record
from isis.report.extension import as_heading, filing_form


def title_of(record: Record) -> str:
    return shown_title(record.get(tags.TITLE)) or f"(record {record.mfn}, without a title)"


def shown_title(text: str) -> str:
    return as_heading(text.replace("^s", ": ").replace("^S", ": "))


def is_dropped(record: Record) -> bool:
    return record.get(tags.DROPPED).strip().upper() == "Y"


def commonest(names: Counter[str]) -> str:
    """The name that most records give, leaving out those that give none."""
    return next((name for name, _ in names.most_common() if name), "")


def subfield(text: str, code: str) -> str:
    found = re.search(rf"\^{code}([^^]*)", text, re.IGNORECASE)
    return found[1].strip() if found else ""


def with_field(record: Record, tag: int, text: str) -> Record:
    """The record with this one occurrence of a field, in its old place or in tag order. No text removes it."""
    others = [field for field in record.fields if field[0] != tag]
    tags_in_order = [field[0] for field in record.fields]
    place = tags_in_order.index(tag) if tag in tags_in_order else sum(other < tag for other in tags_in_order)
    return Record(record.mfn, [*others[:place], *([(tag, text)] if text else []), *others[place:]])


def stamp(day: date) -> str:
    """A date as fields 2 and 3 hold it."""
    return f"{day.year:04}{day.month:02}{day.day:02}"


def dated(record: Record, old: Record | None, today: date) -> Record:
    """A new or changed record with its dates filled in. A date that the user typed stands."""
    if not record.get(tags.ENTERED) and old is None:
        record = with_field(record, tags.ENTERED, stamp(today))
    if record.get(tags.UPDATED) in ("", old and old.get(tags.UPDATED)):
        record = with_field(record, tags.UPDATED, stamp(today))
    return record


def find_title(db: Database, given: str) -> Record:
    """By MFN, ISSN, the whole title, or words that only one title holds."""
    if re.fullmatch("[0-9]{1,7}", given.strip()):
        return db[int(given)]
    wanted = filing_form(given)
    names = (tags.TITLE, tags.PARALLEL_TITLE, tags.OTHER_VERSION_TITLE)
    exact, partial = [], []
    for record in db:
        titles = [text for tag in names for text in record.get_all(tag)]
        forms = [filing_form(form) for text in titles for form in (text, text.partition("^")[0], shown_title(text))]
        if wanted in forms or any(issn[:9].upper() == wanted for issn in record.get_all(tags.ISSN)):
            exact.append(record)
        elif any(all(word in form for word in wanted.split()) for form in forms):
            partial.append(record)
    match exact or partial:
        case [record]:
            return record
        case []:
            raise IsisError(f"{db.path}: no title matches {given!r}.")
        case several:
            listed = "".join(f"\n  {record.mfn:4}  {title_of(record)}" for record in several[:10])
            raise IsisError(f"{db.path}: {len(several)} titles match {given!r}. Name one by its MFN:{listed}")


class Supplier(NamedTuple):
    name: str
    address: list[str]


def supplier_of(record: Record) -> Supplier:
    """Whom the library writes to: the distributor, or the body for gifts and exchanges, or the publisher."""
    publisher = record.get(tags.PUBLISHER)
    sources = [
        (subfield(publisher, "b") or publisher, tags.PUBLISHER_ADDRESS),
        (record.get(tags.BODY), tags.BODY_ADDRESS),
    ]
    if record.get(tags.ACQUISITION).upper() != "P":
        sources.reverse()
    if record.get(tags.DISTRIBUTOR).strip():
        sources = [(record.get(tags.DISTRIBUTOR), tags.DISTRIBUTOR_ADDRESS)]
    named = [Supplier(as_heading(name), _address(record.get(tag))) for name, tag in sources if name.strip()]
    return next((supplier for supplier in named if supplier.address), named[0] if named else Supplier("", []))


def _address(text: str) -> list[str]:
    return [line.strip() for line in re.split(r"\^.", text) if line.strip()]
