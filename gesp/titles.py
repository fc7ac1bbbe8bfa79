"""Reading and changing a GESP record as a periodical."""

import re
from collections import Counter
from datetime import date
from typing import NamedTuple

from gesp import tags
from isis import Record
from isis.report.extension import as_heading

# The codes of field 7.
CURRENT, LATE = "Currently received", "Late"
CEASED, NOT_RECEIVED = "Publication suspended", "Reception suspended"
# In field 20, before the title that took its place.
CONTINUED_BY = "Continued by: "


def title_of(record: Record) -> str:
    return shown_title(record.get(tags.TITLE)) or f"(record {record.mfn}, without a title)"


def shown_title(text: str) -> str:
    return as_heading(text.replace("^s", ": ").replace("^S", ": "))


def is_dropped(record: Record) -> bool:
    return record.get(tags.DROPPED).strip().upper() == "Y"


def has_ceased(record: Record, year: int) -> bool:
    """Whether no issue of this year is to be waited for, by field 7 or by the last year in field 17."""
    last = record.get(tags.LAST_YEAR).strip()
    return record.get(tags.SITUATION) == CEASED or (bool(re.fullmatch("[0-9]{4}", last)) and int(last) < year)


def successor_of(record: Record) -> str:
    """The title that continues it, if any."""
    return record.get(tags.NOTES).partition(CONTINUED_BY)[2].partition("; ")[0].strip()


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


class Supplier(NamedTuple):
    """Whom the library writes to."""

    name: str
    address: list[str]
    email: str = ""


def supplier_of(record: Record) -> Supplier:
    """The distributor, or the body for gifts and exchanges, or the publisher."""
    publisher = record.get(tags.PUBLISHER)
    sources = [
        (subfield(publisher, "b") or publisher, tags.PUBLISHER_ADDRESS, tags.PUBLISHER_NUMBERS),
        (record.get(tags.BODY), tags.BODY_ADDRESS, tags.BODY_NUMBERS),
    ]
    if record.get(tags.ACQUISITION).upper() != "P":
        sources.reverse()
    if record.get(tags.DISTRIBUTOR).strip():
        sources = [(record.get(tags.DISTRIBUTOR), tags.DISTRIBUTOR_ADDRESS, tags.DISTRIBUTOR_NUMBERS)]
    named = [
        Supplier(as_heading(name), _address(record.get(address)), subfield(record.get(numbers), "e"))
        for name, address, numbers in sources
        if name.strip()
    ]
    return next((supplier for supplier in named if supplier.address), named[0] if named else Supplier("", []))


def named_supplier(text: str) -> Supplier:
    """From `Name; address line; address line; e-mail`."""
    name, *parts = (part.strip() for part in text.split(";"))
    email = next((part for part in parts if "@" in part), "")
    return Supplier(name, [part for part in parts if part != email], email)


def _address(text: str) -> list[str]:
    return [line.strip() for line in re.split(r"\^.", text) if line.strip()]
