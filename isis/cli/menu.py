"""The command that opens the full-screen menus."""

import sys
from contextlib import closing
from pathlib import Path

import click

from isis.cli import options
from isis.errors import IsisError


@click.command()
@click.argument("location", metavar="[DB or FOLDER]", type=options.PATH, required=False)
@options.encoding
@options.profile
def menu(location: Path | None = None, encoding: str | None = None, profile: str | None = None) -> None:
    """Work in the full-screen menus of CDS/ISIS.

    They open on DB, or on the only database in FOLDER, which is by default the current one.

    \b
    isis menu
    isis menu floppy/CDS
    """
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise IsisError("The menus need a terminal. For the commands that work without one, see: isis --help")
    from isis.menu.app import MenuApp
    from isis.menu.language import first_language, use_language
    from isis.menu.preferences import user_file
    from isis.menu.session import Session

    use_language(first_language(user_file()))
    with closing(Session(location or Path(), encoding, profile, user_file())) as session:
        MenuApp(session).run()
