"""ISIS's backup file (BKP): a master that holds only the active records, in order, and needs no XRF."""

from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from isis.core.charset import Origin
from isis.core.core import Core
from isis.errors import IsisError
from isis.exchange.import_job import Imported, ImportOptions
from isis.exchange.importer import import_source
from isis.exchange.masters import MasterSource
from isis.exchange.source import ReadOptions
from isis.storage import encoding_note
from isis.storage.layouts import BLOCK
from isis.storage.records import joined, next_start, pack_record, packed_length
from isis.system import disk
from isis.system.paths import AnyPath, DatabasePaths, find_database, new_database, refuse_own_file
from isis.system.progress import Progress, no_progress, reporting


class BackedUp(NamedTuple):
    """What `Database.backup` did: the `path` of the file, and the number of `records` in it."""

    path: Path
    records: int


def database_to_restore(location: AnyPath) -> DatabasePaths:
    path = Path(location)
    if path.suffix.lower() == ".bkp":
        raise IsisError(f"{path}: name the database first, and then the backup file.")
    return find_database(path) if path.is_dir() else new_database(path)


def back_up(core: Core, target: Path, force: bool = False, progress: Progress = no_progress) -> int:
    """Returns the number of records. Writers wait meanwhile, so that the backup is of one moment."""
    refuse_own_file(core.paths, target, force)
    layout, shift = core.master.layout, core.master.shift
    count = 0
    with core.store.reading(), disk.replacing(target, like=core.paths.master) as stream:
        control = core.master.control()
        end = next_start(layout, shift, 0)
        stream.write(bytes(end))
        for record in reporting(core.scan(), control.next_mfn - 1, progress):
            fields = record.fields
            data = pack_record(layout, record.mfn, joined(fields), packed_length(layout, shift, fields))
            start, end = end, next_start(layout, shift, end + len(data))
            stream.write(data.ljust(end - start, b"\0"))
            count += 1
        stream.write(bytes(BLOCK - end % BLOCK))
        stream.seek(0)
        stream.write(control._replace(end=end).pack(layout).ljust(encoding_note.OFFSET, b"\0"))
        # A guess is not recorded as a fact.
        if core.charset.origin is not Origin.DATA:
            stream.write(encoding_note.encoding_note(core.charset.codec.name))
    return count


def restore(backup: Path, target: DatabasePaths, options: ImportOptions, progress: Progress = no_progress) -> Imported:
    """Replace the target's records, or create it. It keeps its own definition files and settings."""
    source = _Backup(backup, ReadOptions(options.budget, options.source_encoding))
    if target.master.exists():
        source.owner = target
    return import_source(source, target, options, progress)


class _Backup(MasterSource):
    is_a_backup = True

    def open(self) -> None:
        super().open()
        if self._is_damaged():
            raise IsisError(
                f"{self.path}: the backup is damaged or cut short, so nothing was replaced. "
                f"Salvage it with: isis repair {self.path} NEW"
            )
        # A backup has no index to tell the width of its keys.
        with suppress(IsisError), closing(Core(self.owner, self.options.budget)) as core:
            self.layout = replace(self.layout, key_widths=core.layout.key_widths)

    def _is_damaged(self) -> bool:
        if salvage := self.salvage:
            survey = salvage.survey
            if self.losses or salvage.control is None or survey.gaps or survey.past_the_end:
                return True
        return any(found.problem or found.older for found in self._found())
