"""Change many records at once, by a `proc` format or a gizmo table, in one transaction with the index update."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from isis.charset.codec import KEPT_BYTE, Codec
from isis.core.core import Core
from isis.core.editor import Editor
from isis.core.handle import Handle, core_of
from isis.core.selection import Selection
from isis.definition.settings import Settings
from isis.definition.text import clean_text
from isis.errors import IsisError
from isis.indexing.extraction import Extractor
from isis.indexing.indexer import regenerate, update_index
from isis.maintenance.gizmo import Gizmo
from isis.named_formats import format_file
from isis.pft.context import Reach
from isis.pft.limits import RunError
from isis.pft.proc import deletes_record
from isis.pft.program import Program
from isis.pft.runtime import Run, Subject
from isis.pft.source import Source
from isis.pft.writer import Writer
from isis.record import Field, Record
from isis.storage.records import StoredRecord
from isis.system.paths import AnyPath
from isis.system.progress import Progress, reporting

MAX_DIFFERENCES = 1000
# The new fields of a record, or None to delete it.
_Edit = Callable[[StoredRecord], list[Field] | None]


class _Conversion(NamedTuple):
    old: Codec
    new: Codec


class Difference(NamedTuple):
    """The fields of record `mfn`, `before` and `after` a global change. `after` is None if it is deleted."""

    mfn: int
    before: list[Field]
    after: list[Field] | None

    def lines(self) -> list[str]:
        """Each field that goes, marked `-`, and each that comes, marked `+`.

        A field that reads the same after a change of code page is marked `=`.
        """
        if self.after == self.before:
            return [f"= {tag:5}  {text}" for tag, text in self.before if not text.isascii()]
        gone, come = Counter(self.before), Counter(self.after or ())
        gone, come = gone - come, come - gone
        if not gone and not come:
            # Only their order changes.
            gone, come = Counter(self.before), Counter(self.after or ())
        marked = [("-", gone), ("+", come)]
        return [f"{mark} {tag:5}  {text}" for mark, fields in marked for tag, text in fields.elements()]


@dataclass
class Changed:
    """What `Database.change` did, or in a dry run would do.

    Of the records `examined`, some are `changed` and some `deleted`. `differences` shows the first thousand
    of those, and `notices` what else the user should know.
    """

    examined: int = 0
    changed: int = 0
    deleted: int = 0
    differences: list[Difference] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


def change(
    db: Handle,
    editor: Editor,
    selection: Selection,
    *,
    proc: str | None,
    gizmo: AnyPath | None,
    folders: tuple[Path, ...],
    dry_run: bool,
    progress: Progress,
) -> Changed:
    core, result = core_of(db), Changed(notices=list(selection.notices))
    if (proc is None) == (gizmo is None):
        raise IsisError("A global change needs either a proc format or a gizmo table.")
    if selection.notices and (staleness := core.staleness()) in selection.notices:
        raise IsisError(f"{core.paths.master}: the search could choose the wrong records to change. {staleness}")
    conversion = None
    if gizmo is not None:
        table = Gizmo(gizmo, core)
        edit = _by_gizmo(core, table)
        if new_codec := table.converts_to(core.charset.codec):
            conversion = _Conversion(core.charset.codec, new_codec)
        else:
            result.notices += table.doubts(core.charset.codec)
        if new_codec and (table.tags or selection.ranges() is not None):
            raise IsisError(
                f"{table.path}: this table converts {core.charset.name} to {new_codec.name}, so on some records or "
                "fields it would leave the database in two encodings. Use it on all of them."
            )
    else:
        edit = _by_proc(db, proc or "", folders)
    differences = _differences(core, selection, edit, result, progress)
    if dry_run:
        for difference in differences:
            editor.check(difference.mfn, difference.after or [])
    elif conversion:
        _store_converted(core, editor, differences, conversion.new, progress)
    else:
        _store(core, editor, differences, progress)
    if conversion:
        _note_conversion(conversion, result)
    return result


def _differences(
    core: Core, selection: Selection, edit: _Edit, result: Changed, progress: Progress
) -> Iterator[Difference]:
    """It counts them in `result` as it goes."""
    for stored in reporting(core.stored(_once_each(selection, core)), selection.size(core), progress):
        result.examined += 1
        difference = Difference(stored.mfn, core.decode(stored).fields, edit(stored))
        if difference.after == difference.before:
            continue
        if difference.after is None:
            result.deleted += 1
        elif difference.after:
            result.changed += 1
        else:
            raise IsisError(
                f"{core.paths.master}: record {stored.mfn} would be left without a field, so nothing was changed. "
                "To delete a record, use the proc command 'd.'."
            )
        if len(result.differences) < MAX_DIFFERENCES:
            result.differences.append(difference)
        yield difference
    selection.require_seen(core)


def _once_each(selection: Selection, core: Core) -> Iterator[range]:
    """Ranges may overlap, and no record must be changed twice."""
    end = 0
    for mfns in sorted(selection.bounded_ranges(core), key=lambda mfns: mfns.start):
        if mfns.stop > max(end, mfns.start):
            yield range(max(end, mfns.start), mfns.stop)
            end = mfns.stop


def _store(core: Core, editor: Editor, differences: Iterator[Difference], progress: Progress) -> None:
    # A faulty FST is found before any work is done.
    extractor = Extractor(core) if core.paths.find("fst") else None
    with editor.batch():
        if _write(editor, differences) and extractor:
            update_index(extractor, progress=progress)


def _write(editor: Editor, differences: Iterator[Difference]) -> bool:
    """Returns whether there were any."""
    is_changed = False
    for mfn, before, after in differences:
        is_changed = True
        if after is None:
            editor.delete(mfn, Record(mfn, before))
        else:
            editor.replace(mfn, after, Record(mfn, before))
    return is_changed


def _store_converted(
    core: Core, editor: Editor, differences: Iterator[Difference], codec: Codec, progress: Progress
) -> None:
    """A table that converts the code page changes how the records must be read, and so their whole index.

    Settings are outside the transaction. They name no encoding while it commits, so that after a kill the
    encoding is found from the records, old or new, and never taken wrongly on trust.
    """
    if core.store.in_own_transaction():
        raise IsisError(f"{core.paths.master}: a database cannot be converted inside a batch.")
    old, recorded = core.charset.codec, Settings(core.paths).text("encoding")
    try:
        with editor.batch():
            _write(editor, differences)
            core.charset.read_as(codec)
            if core.paths.find("fst"):
                regenerate(Extractor(core), progress)
            core.store.before_commit(lambda: _record_encoding(core, None))
    except BaseException:
        core.charset.read_as(old)
        _record_encoding(core, recorded)
        raise
    _record_encoding(core, codec.name)
    core.charset.adopt(Settings(core.paths))


def _record_encoding(core: Core, name: str | None) -> None:
    settings = Settings(core.paths)
    if settings.text("encoding") != name:
        settings.save(encoding=name)


def _note_conversion(conversion: _Conversion, result: Changed) -> None:
    old, new = conversion
    result.notices.append(f"This table converts {old.name} to {new.name}, which becomes the database's encoding.")
    result.differences = [
        difference._replace(after=[(tag, new.decode(old.encode(text))) for tag, text in difference.after or ()])
        for difference in result.differences
    ]


def _by_gizmo(core: Core, table: Gizmo) -> _Edit:
    def edit(stored: StoredRecord) -> list[Field]:
        fields = [(tag, core.charset.decode(data)) for tag, data in table.applied(stored.fields)]
        if not core.charset.codec.single_byte and _broken(fields) > _broken(core.decode(stored).fields):
            raise IsisError(
                f"{table.path}: in record {stored.mfn}, this table would leave bytes that are not "
                f"{core.charset.name}, so nothing was changed. Was it made for another encoding?"
            )
        return fields

    return edit


def _broken(fields: list[Field]) -> int:
    return sum(len(KEPT_BYTE.findall(text)) for _tag, text in fields)


def _by_proc(db: Handle, given: str, folders: tuple[Path, ...]) -> _Edit:
    """As in mx, the format's output is the commands, and a `proc()` inside it changes the record too."""
    core, path = core_of(db), format_file(db, given)
    if path is None:
        source, reach = Source(clean_text(given), "the proc format"), Reach(folders)
    else:
        source, reach = Source(core.read_text(path), str(path)), Reach(folders, path.parent)
    program = Program.of_format(source, core, reach)

    def edit(stored: StoredRecord) -> list[Field] | None:
        subject = Subject(core, stored.mfn, core.decode(stored).fields)
        commands = program.text(subject)
        try:
            Run(core, reach, Writer()).proc(subject, commands)
            if subject.mfn != stored.mfn:
                raise RunError("a global change cannot give a record another MFN")
        except RunError as error:
            raise IsisError(f"{core.paths.master}: in record {stored.mfn}, {error}. Nothing was changed.") from None
        return None if deletes_record(commands) else subject.fields

    return edit
