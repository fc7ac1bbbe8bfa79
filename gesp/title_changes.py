"""Store a GESP record that a command has changed."""

from datetime import date

from gesp.definition import field_table
from gesp.titles import dated, title_of
from isis import Database, Record
from isis.applications import faults


def save(db: Database, old: Record, new: Record, today: date) -> list[str]:
    """Returns a notice for each field that has outgrown its length in the FDT. It is stored whole."""
    if new.fields == old.fields:
        return []
    db.replace(old.mfn, dated(new, old, today).fields, expected=old)
    return overflows(db, old, new)


def overflows(db: Database, old: Record, new: Record) -> list[str]:
    table = field_table(db)
    return [
        f"{title_of(new)}: field {tag} now has {len(text)} characters, and the FDT allows {definition.length}. "
        "Nothing was cut; lengthen the field in the FDT."
        for tag, text in new.fields
        if (tag, text) not in old.fields and (definition := table.get(tag)) and "length" in faults(definition, [text])
    ]
