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


@click.group("gesp", cls=Program, modules=_MODULES)
@click.version_option(package_name="cdsisis")
def main() -> None:
    """Manage a library's periodicals in the GESP database.

    DB is GESP's master file or its folder. To try it: gesp init demo --sample, then gesp catalogue demo
    """
