"""Reading a GESP record as a periodical."""

from gesp import tags
from isis import Record
from isis.report.entries import as_heading


def title_of(record: Record) -> str:
    return shown_title(record.get(tags.TITLE)) or f"(record {record.mfn}, without a title)"


def shown_title(text: str) -> str:
    return as_heading(text.replace("^s", ": ").replace("^S", ": "))


def is_dropped(record: Record) -> bool:
    return record.get(tags.DROPPED).strip().upper() == "Y"
