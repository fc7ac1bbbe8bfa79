"""The options that several commands share, and the opening of the database that they describe."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from isis.cli.output import say
from isis.errors import IsisError

if TYPE_CHECKING:
    from isis.database import Database

Command = Callable[..., None]
LAYOUT_NAMES = ("dos", "dos-1660", "linux", "linux-1660", "ffi")
PATH = click.Path(path_type=Path)

as_json = click.option("--json", "as_json", is_flag=True, help="Write JSON.")
force = click.option("--force", is_flag=True, help="Replace what is there.")
profile = click.option("--profile", metavar="NAME|FILE", help="A budget of memory and disk, such as ps2.")
encoding = click.option("--encoding", metavar="CODEC", help="The database's encoding, if not the one found.")
allow = click.option(
    "--allow",
    multiple=True,
    type=PATH,
    metavar="FOLDER",
    help="Let formats read from this folder too.",
)
layout = click.option(
    "--layout",
    type=click.Choice(LAYOUT_NAMES, case_sensitive=False),
    help="dos suits CDS/ISIS for DOS and WinISIS.",
)


@contextmanager
def opened(location: Path, mode: str, encoding: str | None, profile: str | None) -> Iterator["Database"]:
    from isis.database import open

    with open(location, mode, encoding, profile) as db:
        yield db
        tell_of_doubt(db)


def tell_of_doubt(db: "Database") -> None:
    from isis.tasks.views import encoding_doubt

    if doubt := encoding_doubt(db):
        say(f"{db.path} was read as {db.encoding}, but {doubt}. If accents look wrong, use --encoding.")


def database(mode: str = "r") -> Callable[[Command], Command]:
    """Adds DB, `--encoding` and `--profile`, and calls the command with the open database first."""

    def decorate(command: Command) -> Command:
        @click.argument("location", metavar="DB", type=PATH)
        @wraps(command)
        def run(location: Path, encoding: str | None, profile: str | None, **options: Any) -> None:
            with opened(location, mode, encoding, profile) as db:
                command(db, **options)

        return last(run, encoding, profile)

    return decorate


def stacked(command: Command, options: Sequence[Callable[[Command], Command]]) -> Command:
    """Apply several decorators as if they stood above the command in this order."""
    for option in reversed(options):
        command = option(command)
    return command


def last(command: Command, *options: Callable[[Command], Command]) -> Command:
    """Add options so that the help lists them after the command's own."""
    own = vars(command).pop("__click_params__", [])
    command = stacked(command, options)
    vars(command)["__click_params__"] += own
    return command


def _checked_ranges(_context: click.Context, _option: click.Parameter, text: str | None) -> str | None:
    from isis.core.selection import parse_ranges

    if text is not None:
        try:
            parse_ranges(text)
        except IsisError as error:
            raise click.BadParameter(str(error)) from None
    return text


def selecting(command: Command) -> Command:
    """Adds `--mfn` and `--query`."""
    shared = (
        click.option("--mfn", metavar="1-10,15", callback=_checked_ranges, help="Only these records."),
        click.option("--query", metavar="QUERY", help="Only the records that a search finds."),
    )
    return stacked(command, shared)
