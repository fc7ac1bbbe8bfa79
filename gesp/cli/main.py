"""The `gesp` command."""

import click

from isis.cli.extension import Program

_MODULES = {
    "gesp.cli.databases": "init import export",
    "gesp.cli.documents": "catalogue list",
    "gesp.cli.rules": "validate annex",
    "gesp.cli.holdings": "holdings locate year-end",
    "gesp.cli.subscriptions": "subscribe subscriptions renew amend route unsubscribe",
    "gesp.cli.changes": "change-pattern change-title cease",
    "gesp.cli.issues": "expected checkin unpublished postpone mark correct undo",
    "gesp.cli.claims": "late claim answer history",
    "gesp.cli.shelves": "labels binding bind",
    "gesp.cli.figures": "costs suppliers",
    "gesp.cli.predictions": "predict describe",
}
_JOBS = {
    "Databases": "init import export",
    "Cataloguing and printing": "validate annex catalogue list",
    "Subscriptions": "subscribe subscriptions renew amend route unsubscribe change-pattern change-title cease",
    "Checking in": "expected checkin unpublished postpone mark correct undo",
    "Claiming": "late claim answer history",
    "Holdings and shelves": "holdings locate labels binding bind year-end",
    "Figures": "costs suppliers",
    "Patterns, without a database": "predict describe",
}
_EPILOG = "For a command's options and an example: gesp COMMAND --help"


@click.group("gesp", cls=Program, modules=_MODULES, jobs=_JOBS, epilog=_EPILOG)
@click.version_option(package_name="cdsisis")
def main() -> None:
    """Manage a library's periodicals in the GESP database.

    To enter titles, or to do this work on screens with menus, run: isis menu

    DB is GESP's master file or its folder. TITLE is an MFN, an ISSN or words of the title. The examples
    use the sample:

    \b
    gesp init demo --sample
    """
