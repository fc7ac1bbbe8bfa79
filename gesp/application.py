"""What GESP adds to the engine's menus and public catalogue."""

from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any

from gesp.definition import is_gesp, shipped
from gesp.rules import choices, validation
from gesp.titles import dated
from isis import Database, Record
from isis.applications import Application, Choice, Field, Problem, Service


class Gesp(Application):
    def worksheet_file(self) -> Path:
        return shipped("GESP.worksheets.toml")

    def problems(self, record: Record) -> list[Problem]:
        return [*validation.problems(record), *self._duplicates.problems(record)]

    def choices(self, tag: int) -> list[Choice]:
        return choices.choices(tag)

    def completed(self, fields: list[Field], old: Record | None) -> list[Field]:
        # A record is about to be saved, so the others are looked at afresh.
        vars(self).pop("_duplicates", None)
        return dated(Record(0, fields), old, date.today()).fields

    def services(self) -> list[Service]:
        from gesp.screens.serials_menu import SerialsMenu

        return [Service("G", "GESP    - Serials control", SerialsMenu)]

    def web(self) -> Any:
        from gesp.web.pages import extension

        return extension(self.db)

    @cached_property
    def _duplicates(self) -> validation.Duplicates:
        return validation.Duplicates(self.db)


def for_database(db: Database) -> Gesp | None:
    return Gesp(db) if is_gesp(db) else None
