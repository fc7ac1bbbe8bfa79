"""What an application needs to make a command line like the engine's own."""

from isis.cli import options, output
from isis.cli.exchange import export_options, import_options, report_export, report_import, target_or_output
from isis.cli.group import Program

__all__ = [
    "Program",
    "export_options",
    "import_options",
    "options",
    "output",
    "report_export",
    "report_import",
    "target_or_output",
]
