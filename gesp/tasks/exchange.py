"""Take the records out."""

from typing import BinaryIO

import isis
from gesp.definition import shipped
from gesp.tasks.office import Office
from isis.applications import AnyPath, Progress


def export(
    office: Office,
    target: AnyPath | BinaryIO,
    *,
    to: str | None = None,
    mfn: str | None = None,
    query: str | None = None,
    mapping: AnyPath | None = None,
    force: bool = False,
    progress: Progress | None = None,
) -> "isis.Exported":
    """As `isis.Database.export`; in MARC 21, with the holdings."""
    from gesp.control.marc import with_holdings
    from isis.applications import export_kind, export_marc

    if export_kind(target, to) not in ("marc", "marcxml", "mrk"):
        return office.any_db.export(
            target, to=to, mfn=mfn, query=query, mapping=mapping, force=force, progress=progress
        )
    extend, usual = with_holdings(office.ledger()), shipped("GESP.marc.toml")
    return export_marc(
        office.db, target, extend, usual, to=to, mfn=mfn, query=query, mapping=mapping, force=force, progress=progress
    )
