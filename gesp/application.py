"""What GESP adds to the engine's menus and public catalogue."""

from pathlib import Path

from gesp.definition import is_gesp, shipped
from isis import Database
from isis.applications import Application


class Gesp(Application):
    def worksheet_file(self) -> Path:
        return shipped("GESP.worksheets.toml")


def for_database(db: Database) -> Gesp | None:
    return Gesp(db) if is_gesp(db) else None
