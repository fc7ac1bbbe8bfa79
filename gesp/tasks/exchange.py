"""Bring titles in from another system, and take them out, with their holdings."""

from datetime import date
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

import isis
from gesp import definition
from gesp.control.ledger import Ledger, serials_folder
from gesp.control.shelf import collection_of
from gesp.tasks.office import Office
from isis import applications as engine
from isis.applications import AnyPath, DatabasePaths, Progress

if TYPE_CHECKING:
    from gesp.exchange.translator import TitleTranslator

KBART = "kbart"
_KBART_EXTENSIONS = (".tsv", ".txt", ".kbart")
_MARC_KINDS = ("marc", "marcxml", "mrk")


def export(
    office: Office,
    target: AnyPath | BinaryIO,
    *,
    to: str | None = None,
    ranges: bool = False,
    mfn: str | None = None,
    query: str | None = None,
    mapping: AnyPath | None = None,
    force: bool = False,
    progress: Progress | None = None,
) -> "isis.Exported":
    """As `isis.Database.export`; in MARC 21 and in KBART, with the holdings. `ranges` compresses MARC's field 863."""
    is_named_kbart = isinstance(target, str | PathLike) and Path(target).suffix.lower() in _KBART_EXTENSIONS
    is_kbart = is_named_kbart if to is None else to.lower() == KBART
    if not is_kbart and engine.export_kind(target, to) in _MARC_KINDS:
        from gesp.exchange.marc.holdings_fields import with_holdings

        extend, usual = with_holdings(office.ledger(), ranges), definition.shipped("GESP.marc.toml")
        return engine.export_marc(
            office.db,
            target,
            extend,
            usual,
            to=to,
            mfn=mfn,
            query=query,
            mapping=mapping,
            force=force,
            progress=progress,
        )
    if ranges or (is_kbart and mapping):
        raise isis.IsisError("Ranges and a mapping file apply only to MARC, MARCXML and .mrk.")
    if not is_kbart:
        return office.any_db.export(
            target, to=to, mfn=mfn, query=query, mapping=mapping, force=force, progress=progress
        )
    from gesp.exchange.kbart import HEADER, kbart_lines

    ledger = office.ledger()
    layout = engine.TextLayout(HEADER, lambda record: kbart_lines(record, collection_of(ledger, record)))
    return engine.export_text(office.db, target, layout, mfn=mfn, query=query, force=force, progress=progress)


def import_file(
    source: AnyPath,
    folder: AnyPath,
    *,
    append: bool = False,
    layout: str | None = None,
    encoding: str | None = None,
    source_encoding: str | None = None,
    fst: AnyPath | None = None,
    separator: str | None = None,
    profile: AnyPath | None = None,
    force: bool = False,
    progress: Progress | None = None,
) -> "isis.Imported":
    """Make a GESP database in `folder` from a legacy one, MARC 21, KBART or any file that `isis.import_file` reads.

    MARC brings its holdings and patterns. Where a database is replaced, each subscription follows its title.
    """
    from gesp.exchange.ledgers import add_arrivals, build_ledger

    path = engine.find_source(source)
    target = engine.find_database(folder) if append else definition.database_in(Path(folder))
    translator = None if fst else _translator_for(path, source_encoding)
    arrivals = translator.arrivals if translator else []
    is_master = path.suffix.lower() == ".mst"
    has_ledger = is_master and serials_folder(path).is_dir()

    def finish(stage: DatabasePaths, final: DatabasePaths) -> list[str]:
        return build_ledger(stage, final, serials_folder(path) if has_ledger else None, arrivals, is_master)

    options = engine.ImportOptions(
        profile=profile,
        append=append,
        force=force,
        layout=layout,
        encoding=encoding,
        source_encoding=source_encoding,
        column_names=target.find("fdt") or definition.shipped("GESP.FDT"),
        reformat=Path(fst) if fst else None,
        separator=separator,
        supply=definition.supply_missing,
        translator=translator,
        finish=finish,
    )
    result = engine.load(path, target.master, options, progress)
    result.notices += translator.notices if translator else []
    if append and arrivals:
        with isis.open(target.master) as db, Ledger(db, "r+") as ledger, ledger.turn():
            result.notices += add_arrivals(ledger, arrivals)
    if append and has_ledger:
        result.notices.append(
            f"The subscriptions in {serials_folder(path)} were not added. To bring them, go through MARC."
        )
    return result


def _translator_for(path: Path, encoding: str | None) -> "TitleTranslator | None":
    if engine.kind_of(path) in _MARC_KINDS:
        from gesp.exchange.marc.translator import MarcTranslator

        return MarcTranslator(date.today())
    from gesp.exchange.kbart import COLUMNS, KbartTranslator, is_kbart

    return KbartTranslator() if is_kbart(engine.headings_of(path, encoding, COLUMNS)) else None
