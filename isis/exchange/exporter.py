"""Write records to a file of any kind. The file appears whole or not at all."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field, replace
from importlib import import_module
from io import TextIOBase
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from isis.charset.codec import codec_named
from isis.core.core import Core
from isis.core.creation import create_files
from isis.core.dependants import bring_along
from isis.core.editor import Editor
from isis.core.selection import Selection
from isis.errors import IsisError, RecordRefusedError
from isis.exchange.export_job import Encoder, Outgoing
from isis.exchange.kinds import KINDS, MARC_KINDS, kind_for_name
from isis.exchange.source import UnfitError
from isis.record import Record
from isis.system import disk
from isis.system.paths import (
    AnyPath,
    DatabasePaths,
    belongs_to_application,
    is_same_file,
    new_database,
    refuse_own_file,
)
from isis.system.progress import Progress, no_progress

if TYPE_CHECKING:
    from isis.exchange.marc import ToMarc

_WRITERS = {
    "iso": ("iso", "write_iso"),
    "marc": ("marc", "write_marc"),
    "marcxml": ("marcxml", "write_marcxml"),
    "mrk": ("mrk", "write_mrk"),
    "id": ("idtext", "write_id"),
    "jsonl": ("jsonl", "write_jsonl"),
    "csv": ("csvfiles", "write_csv"),
    "xlsx": ("workbooks", "write_xlsx"),
}
_KINDS_WITH_A_CHOICE_OF_ENCODING = ("iso", "id", "csv", "mst")
_KINDS_FOR_ISIS = ("iso", "mst")


@dataclass(frozen=True)
class TextLayout:
    """A kind of UTF-8 file that an application defines: its first lines, and the lines for each record."""

    header: str
    lines_for: Callable[[Record], str]


@dataclass(frozen=True)
class ExportOptions:
    # By default, the one that the target's extension names.
    kind: str | None = None
    selection: Selection = field(default_factory=Selection)
    force: bool = False
    # Of the file that is written.
    encoding: str | None = None
    reformat: Path | None = None
    # For tables: whether the columns are headed with the FDT's names.
    names: bool = False
    # For MARC: a mapping file, and what an application adds to each record.
    mapping: Path | None = None
    extend_marc: "Callable[[ToMarc], ToMarc] | None" = None
    # In place of a kind.
    text_layout: TextLayout | None = None


@dataclass(frozen=True)
class Exported:
    """What `Database.export` did: the records `written`, their `encoding`, and `notices` for the user.

    `skipped` has a line for each record that this kind of file cannot hold.
    """

    written: int
    encoding: str
    skipped: list[str]
    notices: list[str]

    @property
    def complete(self) -> bool:
        """Whether every chosen record was written."""
        return not self.skipped


def export(
    core: Core, target: AnyPath | BinaryIO, options: ExportOptions, progress: Progress = no_progress
) -> Exported:
    if isinstance(target, str | PathLike):
        target = Path(target)
    if options.text_layout is None:
        options = replace(options, kind=export_kind(target, options.kind))
    job = _job(core, options, progress)
    if isinstance(target, TextIOBase):
        raise IsisError('An export needs a binary stream, such as a file opened with "wb" or sys.stdout.buffer.')
    if not isinstance(target, Path):
        _to_stream(core, job, options, target)
    elif options.kind == "mst":
        _to_master(core, job, new_database(target).home, options.force)
    else:
        refuse_own_file(core.paths, target, options.force)
        if options.kind == "sqlite":
            from isis.exchange.sqlite import write_sqlite

            with disk.draft_of(target) as draft:
                write_sqlite(job, draft)
        else:
            with disk.replacing(target) as stream:
                _to_stream(core, job, options, stream)
    return Exported(job.written, job.codec.name, job.skipped, [*options.selection.notices, *sorted(job.notices)])


def export_kind(target: AnyPath | BinaryIO, chosen: str | None) -> str:
    if chosen is None:
        return kind_for_name(Path(target)) if isinstance(target, str | PathLike) else "jsonl"
    if chosen.lower() not in KINDS:
        raise IsisError(f"There is no kind of file {chosen!r}. Choose from: {', '.join(KINDS)}.")
    return chosen.lower()


def _job(core: Core, options: ExportOptions, progress: Progress) -> Outgoing:
    if options.mapping and options.kind not in MARC_KINDS:
        raise IsisError("A mapping file applies only to MARC, MARCXML and .mrk.")
    if options.names and options.kind not in ("csv", "xlsx"):
        raise IsisError("Field names head the columns only of CSV files and workbooks.")
    if options.names and options.reformat:
        raise IsisError("A reformatting FST makes fields that the FDT does not name. Leave out --names or --fst.")
    job = Outgoing(core, options.selection, _encoder(core, options), progress=progress)
    if options.reformat:
        from isis.exchange.reformatter import Reformatter

        apply = Reformatter(core, options.reformat).apply
        job.change = lambda record: Record(record.mfn, apply(record.mfn, record.fields))
    elif options.names or options.kind == "sqlite":
        job.field_table = core.field_table()
        if options.names and not job.field_table:
            job.notices.add("There is no FDT to name the fields, so the columns are headed with tags.")
    return job


def _encoder(core: Core, options: ExportOptions) -> Encoder:
    if not options.encoding:
        return core.charset if options.kind in _KINDS_FOR_ISIS else codec_named("utf-8")
    codec = codec_named(options.encoding)
    if codec.name != "utf-8" and options.kind not in _KINDS_WITH_A_CHOICE_OF_ENCODING:
        raise IsisError(f"Files of kind {options.kind} are always UTF-8.")
    if not codec.extends_ascii:
        raise IsisError(f"These files cannot be written in {codec.name}. Choose utf-8 or a code page such as cp1252.")
    return codec


def _to_stream(core: Core, job: Outgoing, options: ExportOptions, stream: BinaryIO) -> None:
    if layout := options.text_layout:
        stream.write(job.codec.encode(layout.header))
        job.write_each(lambda record: stream.write(job.codec.encode(layout.lines_for(record))))
        return
    if options.kind not in _WRITERS:
        raise IsisError(f"A file of kind {options.kind} cannot go to standard output. Name a file.")
    module, name = _WRITERS[options.kind]
    write = getattr(import_module(f"isis.exchange.{module}"), name)
    if options.kind in MARC_KINDS:
        from isis.exchange import marc
        from isis.exchange.marc_map import Mapping

        mapping = options.mapping
        # The database's own mapping speaks of its own tags, which a reformatting FST has replaced.
        if not mapping and not options.reformat:
            mapping = core.paths.find("marc.toml")
        convert = Mapping(mapping, core).to_marc if mapping else marc.tag_for_tag(job)
        write(job, stream, options.extend_marc(convert) if options.extend_marc else convert)
    else:
        write(job, stream)


def _to_master(core: Core, job: Outgoing, target: DatabasePaths, force: bool) -> None:
    from isis.core.stage import staged
    from isis.definition.settings import Settings
    from isis.exchange.definitions import copy_definitions
    from isis.exchange.masters import settings_for_copy
    from isis.indexing.key_room import layout_for_copy

    _refuse_a_database_in_use(core, target)

    def write(record: Record) -> None:
        try:
            editor.add(record.fields, record.mfn, any_tag=True)
        except RecordRefusedError as error:
            raise UnfitError(error.cause) from None

    with staged(target, force) as stage:
        codec = core.charset.codec if job.codec is core.charset else codec_named(job.codec.name)
        layout, notices = layout_for_copy(core, codec)
        job.notices.update(notices)
        create_files(stage, layout, codec.name, core.budget)
        Settings(stage).save(**settings_for_copy(core.paths, core.budget, core.charset.codec.name))
        beside = core.folder.samefile(target.folder)
        job.notices.update(copy_definitions(core.paths, stage, core.charset.codec, codec, beside))
        if job.change and (mapping := stage.find("marc.toml")):
            # It speaks of the tags that the reformatting FST has replaced.
            mapping.unlink()
        with closing(Core(stage, core.budget, writable=True)) as copy, (editor := Editor(copy)).batch():
            job.write_each(write)
        _refuse_a_database_in_use(core, target)
        if not job.written and target.master.exists():
            raise IsisError(f"{core.paths.master}: no record could be written, so {target.master} was left as it is.")
        job.notices.update(bring_along(stage, target, keeps_mfns=True))
    job.notices.add(f"To make the copy searchable, run: isis index {target.master.with_suffix('')}")


def _refuse_a_database_in_use(core: Core, target: DatabasePaths) -> None:
    """Those that a format reads are known only when it has run."""
    if is_same_file(target.master, core.paths.master):
        raise IsisError(f"{target.master}: a database cannot be exported onto itself.")
    if belongs_to_application(core.paths, target.master) or core.has_opened(target.master):
        raise IsisError(f"{target.master}: {core.paths.master} uses this database. Choose another name.")
