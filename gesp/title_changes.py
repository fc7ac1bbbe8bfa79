"""Store a GESP record that a command has changed."""

from datetime import date

from gesp.definition import field_table
from gesp.titles import dated, title_of
from isis import Database, Record
from isis.applications import FieldTable, faults, indexed_batch


def save(db: Database, old: Record, new: Record, today: date) -> list[str]:
    """Returns a notice for each field that has outgrown its length in the FDT. It is stored whole."""
    if new.fields == old.fields:
        return []
    db.replace(old.mfn, dated(new, old, today).fields, expected=old)
    return overflows(db, old, new)


def store(db: Database, changes: list[tuple[Record, Record]]) -> list[str]:
    """Each record from old to new, with the index, and without a new date in field 3. Returns notices as `save`."""
    changed = [(old, new) for old, new in changes if new.fields != old.fields]
    if not changed:
        return []
    with indexed_batch(db, [old.mfn for old, _ in changed]):
        for old, new in changed:
            db.replace(old.mfn, new.fields, expected=old)
    return _overflows(field_table(db), changed)


def overflows(db: Database, old: Record, new: Record) -> list[str]:
    return _overflows(field_table(db), [(old, new)])


def _overflows(table: FieldTable, changes: list[tuple[Record, Record]]) -> list[str]:
    return [
        f"{title_of(new)}: field {tag} now has {len(text)} characters, and the FDT allows {definition.length}. "
        "Nothing was cut; lengthen the field in the FDT."
        for old, new in changes
        for tag, text in new.fields
        if (tag, text) not in old.fields and (definition := table.get(tag)) and "length" in faults(definition, [text])
    ]
