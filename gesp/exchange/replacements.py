"""The engine asks here whenever it replaces any database, so this must load quickly."""

from typing import TYPE_CHECKING

from gesp.control.folder import FOLDER
from isis.applications import find_folder

if TYPE_CHECKING:
    from isis.applications import DatabasePaths


def follow_if_needed(stage: "DatabasePaths", target: "DatabasePaths", keeps_mfns: bool) -> list[str]:
    """Only a database with a `serials` folder beside it can have a ledger. Returns notices."""
    if find_folder(target.master.parent, FOLDER) is None:
        return []
    from gesp.exchange.ledgers import follow_replacement

    return follow_replacement(stage, target, keeps_mfns)
