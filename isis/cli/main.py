"""The `isis` command."""

import click

from isis.cli.group import Program

_MODULES = {
    "isis.cli.viewing": "info show terms",
    "isis.cli.searching": "search index",
    "isis.cli.printing": "print",
    "isis.cli.creating": "create",
    "isis.cli.exchanging": "import export",
    "isis.cli.maintaining": "check repair compact backup restore",
    "isis.cli.serving": "serve",
}


@click.group("isis", cls=Program, modules=_MODULES)
@click.version_option(package_name="cdsisis")
def main() -> None:
    """Work with CDS/ISIS databases.

    DB is a master file, with or without .mst and in any letter case, or a folder that holds one
    database. Its layout and encoding are found from the files. Start with: isis info DB
    """
