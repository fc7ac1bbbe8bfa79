"""Load the records of any source into a new database, or onto the end of one. All or nothing."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path

from isis.charset.codec import KEPT_BYTE, codec_named
from isis.charset.detector import ALL_ASCII, Guess
from isis.core.core import Core
from isis.core.creation import create_files
from isis.core.dependants import bring_along
from isis.core.editor import Editor
from isis.core.stage import staged
from isis.definition.fdt import FieldTable, format_fdt, parse_fdt
from isis.definition.profiles import budget_for, check_field_count
from isis.definition.settings import Settings
from isis.definition.text import dos_text, read_text
from isis.errors import BudgetError, FormatError, IsisError, RecordRefusedError, file_errors
from isis.exchange.definitions import copy_definitions
from isis.exchange.iso import IsisIso
from isis.exchange.kinds import kind_of, source_for
from isis.exchange.masters import MasterSource, settings_for_copy
from isis.exchange.rejects import Rejects
from isis.exchange.source import Incoming, NoRecords, ReadOptions, Source
from isis.exchange.text_review import TextDoubt, TextReview
from isis.exchange.translator import Translator, reopened, table_of
from isis.indexing.first_layout import FirstIndex, without_fst
from isis.indexing.key_room import KeyRoom
from isis.record import Field
from isis.storage import master_writer
from isis.storage.layouts import Layout, layout_named
from isis.system import disk
from isis.system.budget import Budget
from isis.system.folders import listing
from isis.system.paths import AnyPath, DatabasePaths, belongs_to_application, find_file
from isis.system.progress import Progress, no_progress
from isis.text.plain import counted

MAX_CAUSES = 1000
_CAUSES_IN_A_REFUSAL = 10
_RECORDS_PER_REPORT = 200


@dataclass(frozen=True)
class ImportOptions:
    profile: AnyPath | Budget | None = None
    append: bool = False
    force: bool = False
    layout: str | None = None
    # Of the database that is written.
    encoding: str | None = None
    source_encoding: str | None = None
    fdt: Path | None = None
    # An FDT that only names the columns of a table.
    column_names: Path | None = None
    reformat: Path | None = None
    separator: str | None = None
    new_tags: bool = False
    # Whether to put right the fields that were typed in another encoding, or converted twice.
    mend: bool = False
    # Adds definition files to a new database, given where it is built and where it will be.
    supply: Callable[[DatabasePaths, DatabasePaths], None] | None = None
    # Likewise, once its records are loaded and just before it takes its place. Returns notices.
    # By default, the applications bring their data along.
    finish: Callable[[DatabasePaths, DatabasePaths], list[str]] | None = None
    translator: Translator | None = None

    @property
    def budget(self) -> Budget:
        return budget_for(self.profile)


@dataclass
class Imported:
    """What an import, a repair or a restore did to the database at `path`, which is in `encoding`.

    It counts the records `loaded`, those loaded as `deleted`, and those `rejected`, which are in the file
    `rejects`. `causes` says what was rejected or lost, and `notices` what else the user should know.
    """

    path: Path
    encoding: str = ""
    loaded: int = 0
    deleted: int = 0
    rejected: int = 0
    # Up to `MAX_CAUSES`.
    causes: list[str] = field(default_factory=list)
    rejects: Path | None = None
    indexed: bool = False
    notices: list[str] = field(default_factory=list)
    # How the source was read, and the fields that read wrongly so. These are looked for when text is converted.
    guess: Guess | None = None
    text_doubts: list[TextDoubt] = field(default_factory=list)

    @property
    def complete(self) -> bool:
        """Whether nothing was rejected or lost."""
        return not self.causes


def import_file(
    path: Path, target: DatabasePaths, options: ImportOptions, progress: Progress = no_progress
) -> Imported:
    """With `append`, `target` must exist."""
    budget = budget_for(options.profile, target if options.append else None)
    table_file = options.fdt or options.column_names or target.find("fdt")
    needs_table = table_file and (options.fdt or kind_of(path) in ("csv", "xlsx"))
    field_table = parse_fdt(read_text(table_file), str(table_file)) if table_file and needs_table else None
    if field_table:
        check_field_count(budget, field_table, table_file)
    reading = ReadOptions(
        budget,
        options.source_encoding,
        options.encoding,
        field_table,
        options.separator,
        options.new_tags,
    )
    if options.translator and options.translator.headings:
        reading = replace(reading, field_table=table_of(options.translator.headings), any_columns=True)
    return import_source(source_for(path, reading), target, options, progress)


def import_source(
    source: Source, target: DatabasePaths, options: ImportOptions, progress: Progress = no_progress
) -> Imported:
    with file_errors(source.path):
        if target.master.exists() and source.path.samefile(target.master):
            raise IsisError(f"{source.path}: a database cannot be imported into itself. Name a new one.")
        if isinstance(source, MasterSource) and belongs_to_application(source.paths, target.master):
            raise IsisError(f"{target.master}: {source.path} uses this database. Choose another name.")
    target = target if options.append else target.home
    load = _Load(source, target, options, progress)
    with source:
        load.translator.prepare(source)
        if options.append:
            with closing(
                Core(target, budget_for(options.profile, target), writable=True, encoding=options.encoding)
            ) as core:
                load.into(core)
        else:
            with staged(target, options.force) as stage:
                _create(source, stage, target, options, load.result)
                with closing(Core(stage, options.budget, writable=True)) as core:
                    load.into(core)
                _refuse_a_poor_replacement(source, target, load.result)
                if options.finish:
                    load.result.notices += options.finish(stage, target)
                else:
                    load.result.notices += bring_along(stage, target, isinstance(source, MasterSource))
    return load.result


def _refuse_a_poor_replacement(source: Source, target: DatabasePaths, result: Imported) -> None:
    if source.is_a_backup and result.rejected:
        problem = f"{counted(result.rejected, 'record')} of the backup could not be loaded"
    elif target.master.exists() and not (result.loaded or source.is_a_backup or isinstance(source, NoRecords)):
        problem = "no record could be loaded"
    else:
        return
    lines = [*result.causes[:_CAUSES_IN_A_REFUSAL], f"{source.path}: {problem}, so {target.master} was left as it is."]
    if result.rejects:
        lines.append(f"What could be read of the rejected records is in {result.rejects}.")
    raise IsisError("\n".join(lines))


def _create(
    source: Source, stage: DatabasePaths, target: DatabasePaths, options: ImportOptions, result: Imported
) -> None:
    read_as = codec_named(source.guess.encoding)
    keep = source.keeps_encoding and read_as.extends_ascii
    codec = codec_named(options.encoding or (read_as.name if keep else "utf-8"))
    create_files(stage, _layout(source, options), codec.name, options.budget)
    if isinstance(source, MasterSource):
        beside = source.owner.folder.samefile(target.folder)
        if not options.reformat:
            result.notices += copy_definitions(source.owner, stage, read_as, codec, beside)
        Settings(stage).save(**settings_for_copy(source.owner, options.budget, source.guess.encoding))
    if options.fdt or source.new_field_table:
        text = (
            read_text(options.fdt, lambda: codec) if options.fdt else format_fdt(source.new_field_table or FieldTable())
        )
        disk.write_file(stage.spelled("fdt"), dos_text(text, codec))
    _borrow_definitions(target, stage)
    if options.supply:
        options.supply(stage, target)


def _layout(source: Source, options: ImportOptions) -> Layout:
    if options.layout or not isinstance(source, MasterSource):
        return layout_named(options.layout or "dos")
    # No machine that runs ISIS today is big-endian.
    return replace(source.layout, master=replace(source.layout.master, big_endian=False))


def _borrow_definitions(target: DatabasePaths, stage: DatabasePaths) -> None:
    """Files that already wait in the target's folder decide how the new database is indexed."""
    for path in listing(target.folder):
        is_own = path.stem.lower() == target.name.lower() and path.suffix.lower() in (".fst", ".stw")
        if (
            (is_own or path.suffix.lower() in (".pft", ".tab"))
            and path.is_file()
            and not find_file(stage.folder, path.name)
        ):
            disk.copy_file(path, stage.folder / path.name)


class _Load:
    def __init__(self, source: Source, target: DatabasePaths, options: ImportOptions, progress: Progress) -> None:
        self._source, self._target, self._options, self._progress = source, target, options, progress
        self.result = Imported(target.master)
        self.translator = options.translator or Translator()
        self._undecodable = 0

    def into(self, core: Core) -> None:
        source, result, editor = self._source, self.result, Editor(core)
        reformat, review = None, self._review(core)
        if self._options.reformat:
            from isis.exchange.reformatter import Reformatter

            reformat = Reformatter(core, self._options.reformat).apply
        with editor.batch(), Rejects(self._target, source) as rejects, file_errors(source.path):
            self._copy_bytes(core)
            for number, incoming in enumerate(self.translator.records(source), result.loaded + 1):
                if not number % _RECORDS_PER_REPORT:
                    self._progress(*source.progress())
                if cause := incoming.cause or self._store(editor, incoming, number, reformat, review):
                    rejects.keep(incoming, cause)
                    result.rejected += 1
                    if len(result.causes) < MAX_CAUSES:
                        result.causes.append(f"{source.path}, {incoming.place}: {cause}.")
            self._progress(*source.progress())
            if isinstance(source, MasterSource) and not self._options.append:
                master_writer.reserve(core.master, source.next_mfn)
            self._index(core)
        result.rejects, result.encoding = rejects.path, core.charset.codec.name
        result.causes += source.losses[:MAX_CAUSES]
        result.notices += [*source.notices, *self._encoding_notices()]
        result.guess = source.guess
        if review:
            result.notices += review.notices(f"isis recode {self._target.master.with_suffix('')} --mend")
            result.text_doubts = review.doubts

    def _review(self, core: Core) -> TextReview | None:
        source = self._source
        old, new = codec_named(source.guess.encoding), core.charset.codec
        if old is new and not self._options.mend:
            return None
        review = TextReview(old, new)
        if self._options.mend:
            with reopened(source) as again:
                review.survey(again)
        return review

    def _copy_bytes(self, core: Core) -> None:
        """The quick way for an ISO file whose text needs no converting."""
        source, options = self._source, self._options
        if not isinstance(source, IsisIso) or options.append or options.reformat or options.mend or options.translator:
            return
        if codec_named(source.guess.encoding) is core.charset.codec:
            for records in source.packed(master_writer.packer(core.master), core.reopen):
                master_writer.add_packed(core.master, records)
                self.result.loaded += len(records)
                self._progress(*source.progress())

    def _store(
        self,
        editor: Editor,
        incoming: Incoming,
        number: int,
        reformat: Callable[[int, list[Field]], list[Field]] | None,
        review: TextReview | None,
    ) -> str | None:
        """Why the record was refused, if it was."""
        if incoming.deleted and self._options.append:
            return None
        try:
            fields = review.mend(incoming.fields) if review else incoming.fields
            if reformat:
                fields = reformat(incoming.mfn or number, fields)
            mfn = editor.add(fields, None if self._options.append else incoming.mfn, self._source.any_tag)
        except (RecordRefusedError, FormatError) as error:
            return error.cause
        self.translator.stored(self._source, incoming, mfn)
        if review:
            review.stored(mfn, fields)
        if incoming.deleted:
            editor.delete(mfn)
            self.result.deleted += 1
        else:
            self.result.loaded += 1
        if any(not text.isascii() and KEPT_BYTE.search(text) for _, text in fields):
            self._undecodable += 1
        return None

    def _index(self, core: Core) -> None:
        """A faulty FST must not keep the records out."""
        version = core.store.version
        try:
            done = self._first_index(core)
        except IsisError as error:
            is_half_done = core.store.version != version and not isinstance(error, FormatError)
            if is_half_done or isinstance(error, BudgetError):
                raise
            done = FirstIndex(notices=[f"The records were not indexed. {error}"])
        staged_name, final_name = str(core.paths.folder), str(self._target.folder)
        self.result.indexed = done.indexed
        self.result.causes += [fault.replace(staged_name, final_name) for fault in done.faults]
        self.result.notices = [notice.replace(staged_name, final_name) for notice in self.result.notices + done.notices]

    def _first_index(self, core: Core) -> FirstIndex:
        options = self._options
        room = None if options.append else self._key_room(core)
        if core.paths.find("fst") is None:
            return without_fst(core, room, not options.layout)
        from isis.indexing.first_index import index_appended, index_copy

        if options.append:
            return index_appended(core, self._progress)
        return index_copy(core, room, not options.layout, self._progress)

    def _key_room(self, core: Core) -> KeyRoom | None:
        """What the source's keys held, unless the new database's are sure to hold as much."""
        source, new, width = self._source, core.charset.codec, core.inverted.key_width
        old = codec_named(source.guess.encoding) if source.keeps_encoding else None
        old_width = source.layout.key_widths[1] if isinstance(source, MasterSource) else width
        if old_width <= width and (old is new or new.single_byte):
            return None
        return KeyRoom(old, old_width)

    def _encoding_notices(self) -> list[str]:
        encoding, doubt = self._source.guess.encoding, self._source.guess.doubt
        notices = []
        is_dealt_with = self._source.guess.is_mixed and self._options.mend
        if doubt and doubt != ALL_ASCII and not is_dealt_with:
            notices.append(
                f"The source was read as {encoding}, but {doubt}. If accents look wrong, use --source-encoding."
            )
        elif doubt != ALL_ASCII and encoding != self.result.encoding:
            notices.append(f"The source was read as {encoding}.")
        if self._undecodable:
            notices.append(
                f"Bytes that are not {encoding} were kept as they are, in {counted(self._undecodable, 'record')}. "
                f"See what can be mended with: isis recode {self._target.master.with_suffix('')} --mend --dry-run"
            )
        return notices
