"""The report of a migration: one HTML page that needs no other file."""

from dataclasses import dataclass
from pathlib import Path

import jinja2

from isis.charset.detector import ALL_ASCII, Guess
from isis.definition.roles import FieldRoles
from isis.migration.doubts import Doubt
from isis.migration.marc_file import FieldUse
from isis.migration.results import MigratedDatabase
from isis.text.plain import counted, printable

_TEMPLATE = Path(__file__).with_name("report.html")


@dataclass(frozen=True)
class Report:
    """What the page says beyond the result."""

    result: MigratedDatabase
    guess: Guess
    layout: str
    rejects: Path | None
    roles: FieldRoles
    mapping_origin: str
    uses: list[FieldUse]
    doubts: list[Doubt]

    def html(self) -> bytes:
        """The page, in UTF-8."""
        environment = jinja2.Environment(
            autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True, finalize=_shown
        )
        template = environment.from_string(_TEMPLATE.read_text(encoding="utf-8"))
        return template.render(vars(self), counted=counted, all_ascii=self.guess.doubt == ALL_ASCII).encode()


def _shown(value: object) -> str:
    return printable(str(value))
