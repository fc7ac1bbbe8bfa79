"""The `gesp` command."""

import click

from isis.cli.extension import Program

_MODULES = {
    "gesp.cli.databases": "init import export",
    "gesp.cli.documents": "catalogue list",
    "gesp.cli.rules": "validate annex",
    "gesp.cli.holdings": "holdings year-end",
    "gesp.cli.subscriptions": "subscribe subscriptions renew change-pattern",
    "gesp.cli.issues": "expected checkin unpublished postpone undo late claim answer locate",
    "gesp.cli.predictions": "predict describe",
}


@click.group("gesp", cls=Program, modules=_MODULES)
@click.version_option(package_name="cdsisis")
def main() -> None:
    """Manage a library's periodicals in the GESP database.

    DB is GESP's master file or its folder. To try it: gesp init demo --sample, then gesp catalogue demo
    """
