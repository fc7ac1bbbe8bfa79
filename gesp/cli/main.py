"""The `gesp` command."""

import click

from isis.cli.group import Program

_MODULES = {
    "gesp.cli.starting": "init import export",
    "gesp.cli.publishing": "catalogue list",
    "gesp.cli.cataloguing": "validate annex",
    "gesp.cli.holding": "holdings year-end",
    "gesp.cli.subscribing": "subscribe subscriptions renew change-pattern",
    "gesp.cli.receiving": "expected checkin unpublished postpone undo late claim answer locate",
    "gesp.cli.predicting": "predict describe",
}


@click.group("gesp", cls=Program, modules=_MODULES)
@click.version_option(package_name="cdsisis")
def main() -> None:
    """Manage a library's periodicals in the GESP database.

    DB is GESP's master file or its folder. To try it: gesp init demo --sample, then gesp catalogue demo
    """
