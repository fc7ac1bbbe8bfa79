import gesp
import isis
from gesp.control.new_database import create_database
from isis.applications import ImportOptions


def periodical(folder, **fields):
    """An open GESP database with one quarterly. `v43="..."` sets a field."""
    create_database(folder, False, ImportOptions(encoding="utf-8"))
    values = {1: "Centre", 6: "Quarterly", 7: "Currently received", 10: "Revue", 33: "90 EUR", 41: "Permanent"}
    with isis.open(folder, "r+") as db:
        db.add(sorted((values | {int(name[1:]): text for name, text in fields.items()}).items()))
    return gesp.open(folder, "r+")
