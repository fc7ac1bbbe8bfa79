"""What GESP adds to the engine's menus and public catalogue."""

from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from gesp import tags
from gesp.definition import is_gesp, shipped
from gesp.rules import choices, validation
from gesp.title_search import possible_twins
from gesp.titles import dated
from isis import Database, Record
from isis.applications import Application, Choice, Field, Problem, Service, Starter, _, term


class Gesp(Application):
    def worksheet_file(self) -> Path:
        return shipped("GESP.worksheets.toml")

    def defaults(self) -> dict[int, str]:
        # Field 1 signs the letters and the catalogue, so it must be this library's name and not that of 1995.
        first = next(iter(self.db), None)
        return {tags.CENTRE: first.get(tags.CENTRE)} if first else {}

    def problems(self, record: Record) -> list[Problem]:
        duplicates = validation.Duplicates(possible_twins(self.db, record))
        return [*validation.problems(record), *duplicates.problems(record)]

    def translated(self, text: str) -> str:
        return term(text)

    def choices(self, tag: int) -> list[Choice]:
        return choices.choices(tag)

    def completed(self, fields: list[Field], old: Record | None) -> list[Field]:
        return dated(Record(0, fields), old, date.today()).fields

    def deletion_warnings(self, record: Record) -> list[str]:
        from gesp.control.ledger import Ledger

        with Ledger(self.db) as ledger:
            return [
                _(
                    "Subscription {number} runs until {end}. Its issues would no longer be expected or claimed.",
                    number=subscription.number,
                    end=subscription.end,
                )
                for subscription in ledger.subscriptions(record.mfn)
                if not subscription.is_over(date.today())
            ]

    def services(self) -> list[Service]:
        from gesp.screens.serials_menu import SerialsMenu

        return [Service("G", f"GESP    - {_('Serials control')}", SerialsMenu)]

    def web(self) -> Any:
        from gesp.web.pages import extension

        return extension(self.db)


def for_database(db: Database) -> Gesp | None:
    return Gesp(db) if is_gesp(db) else None


def starters() -> list[Starter]:
    return [
        Starter("T", _("Try the sample: a collection of periodicals"), "gesp-sample", partial(_create, sample=True)),
        Starter("N", _("Start a new, empty GESP for your periodicals"), "gesp", partial(_create, sample=False)),
    ]


def _create(folder: Path, sample: bool) -> Path:
    from gesp.control.new_database import create_database
    from isis.applications import DEFAULT_ENCODING, ImportOptions

    return create_database(folder, sample, ImportOptions(encoding=DEFAULT_ENCODING)).path
