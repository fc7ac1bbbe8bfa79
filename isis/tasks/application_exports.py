"""Exports that an application shapes: MARC with fields of its own, and text in a layout of its own."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from isis.core.handle import core_of
from isis.core.selection import Mfns
from isis.database import Database, selection_of
from isis.exchange.exporter import Exported, ExportOptions, TextLayout, export, export_kind
from isis.exchange.kinds import MARC_KINDS
from isis.system.paths import AnyPath
from isis.system.progress import Progress, no_progress

if TYPE_CHECKING:
    from isis.exchange.marc import ToMarc


def export_marc(
    db: Database,
    target: AnyPath | BinaryIO,
    extend: "Callable[[ToMarc], ToMarc]",
    usual_mapping: Path,
    *,
    to: str | None = None,
    mfn: Mfns | None = None,
    query: str | None = None,
    mapping: AnyPath | None = None,
    force: bool = False,
    progress: Progress | None = None,
) -> Exported:
    """As `Database.export`. For MARC, `usual_mapping` stands in where the database has no mapping."""
    core, kind = core_of(db), export_kind(target, to)
    if kind not in MARC_KINDS:
        return db.export(target, to=kind, mfn=mfn, query=query, mapping=mapping, force=force, progress=progress)
    chosen = Path(mapping or core.paths.find("marc.toml") or usual_mapping)
    options = ExportOptions(kind, selection_of(db, mfn, query), force, mapping=chosen, extend_marc=extend)
    return export(core, target, options, progress or no_progress)


def export_text(
    db: Database,
    target: AnyPath | BinaryIO,
    layout: TextLayout,
    *,
    mfn: Mfns | None = None,
    query: str | None = None,
    force: bool = False,
    progress: Progress | None = None,
) -> Exported:
    """As `Database.export`, to a kind of text file that only the application knows."""
    options = ExportOptions(selection=selection_of(db, mfn, query), force=force, text_layout=layout)
    return export(core_of(db), target, options, progress or no_progress)
