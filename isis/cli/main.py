"""The `isis` command."""

import sys

import click

from isis import speedups
from isis.cli.group import Program

_MODULES = {
    "isis.cli.menu": "menu",
    "isis.cli.views": "info show terms",
    "isis.cli.index": "search index",
    "isis.cli.reports": "print",
    "isis.cli.creation": "create",
    "isis.cli.worksheets": "worksheets",
    "isis.cli.changes": "change",
    "isis.cli.exchange": "import export",
    "isis.cli.migration": "migrate",
    "isis.cli.maintenance": "check repair compact backup restore",
    "isis.cli.recode": "recode",
    "isis.cli.server": "serve",
}
_JOBS = {
    "Getting started": "menu info migrate",
    "Searching and printing": "search show terms print serve",
    "Making and changing": "create change index worksheets",
    "Import and export": "import export recode",
    "Upkeep": "check repair compact backup restore",
}
_EPILOG = "For a command's options and an example: isis COMMAND --help"
_VERSION = "%(prog)s, version %(version)s (" + speedups.STATE.replace("%", "%%") + ")"


@click.group("isis", cls=Program, modules=_MODULES, jobs=_JOBS, epilog=_EPILOG, invoke_without_command=True)
@click.version_option(package_name="cdsisis", message=_VERSION)
@click.pass_context
def main(context: click.Context) -> None:
    """Work with CDS/ISIS databases.

    DB is a master file, with or without .mst and in any letter case, or a folder that holds one
    database. Its layout and encoding are found from the files. Start with: isis info DB

    Without a command, on a terminal, it opens the menus.
    """
    if context.invoked_subcommand:
        return
    if sys.stdin.isatty() and sys.stdout.isatty():
        from isis.cli.menu import menu

        context.invoke(menu)
    else:
        click.echo(context.get_help())
