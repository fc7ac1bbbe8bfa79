"""Convert a database to another encoding where it stands, as one safe replacement.

It is imported into a stage, so it gets what any copy gets: converted definitions and tables, keys that are wide
enough, and a fresh index. The stage takes its place only if every record and every line of the FST came through.
"""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from isis.charset.codec import codec_named, show_kept_bytes
from isis.core.charset import Origin
from isis.core.core import Core
from isis.core.stage import staged
from isis.definition.letter_tables import LETTERS, UPPER, own_extension, shared_name
from isis.errors import IsisError, file_errors
from isis.exchange.definitions import TEXT_SUFFIXES
from isis.exchange.import_job import Imported, ImportOptions
from isis.exchange.importer import import_source
from isis.exchange.masters import MasterSource
from isis.exchange.source import ReadOptions
from isis.exchange.text_review import TextDoubt
from isis.system import disk
from isis.system.paths import DatabasePaths, find_file, masters_in
from isis.system.progress import Progress

_CAUSES_SHOWN, _SAMPLE_LINES, _SAMPLE_LENGTH = 5, 5, 70


@dataclass
class Recoded:
    """What `Database.recode` did, or in a dry run would do, to its `records`.

    They were read as `source_encoding` and are in `encoding`, unless nothing was `changed`. `sample` has a few
    lines as they read now. `text_doubts` lists the fields that read wrongly, each with its `mfn`, `tag` and
    `problem`, and whether it was `mended`. `notices` says what else the user should know.
    """

    source_encoding: str
    encoding: str
    records: int = 0
    changed: bool = False
    sample: list[str] = field(default_factory=list)
    text_doubts: list[TextDoubt] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


class _NothingToChangeError(Exception):
    """Leaves the stage without replacing anything."""


def recode(
    core: Core, options: ImportOptions, dry_run: bool, reopen: Callable[[], None], progress: Progress
) -> Recoded:
    """`core` is closed before its files are replaced, as Windows moves none that is open. `reopen` is called then."""
    _require_fit(core, options, dry_run)
    with ExitStack() as afterwards, suppress(_NothingToChangeError), _stage(core.paths, dry_run) as stage:
        with core.store.reading():
            result = _convert(core, stage, options, progress)
        if result.changed:
            result.notices += _leave_out_what_stays(core.paths, stage, result)
        if dry_run or not result.changed:
            raise _NothingToChangeError
        core.close()
        afterwards.callback(reopen)
    return result


def _require_fit(core: Core, options: ImportOptions, dry_run: bool) -> None:
    master = core.paths.master
    if not (core.store.writable or dry_run):
        raise IsisError(f'{master}: opened for reading only. Open it with mode "r+" to convert it.')
    if core.store.in_own_transaction():
        raise IsisError(f"{master}: a database cannot be converted inside a batch.")
    if options.encoding and not codec_named(options.encoding).extends_ascii:
        raise IsisError(f"ISIS cannot use {options.encoding}. Choose utf-8 or a code page such as cp1252.")
    with core.store.reading():
        core.gate.require_sound(thorough=True)
        if core.paths.find("fst") is None and not core.inverted.absence() and not core.inverted.is_empty():
            raise IsisError(
                f"{core.paths.spelled('fst')}: there is no FST to make the index again, so converting would lose it. "
                f"Put the FST there, or convert a copy with: isis import {master} NEW --encoding utf-8"
            )


@contextmanager
def _stage(paths: DatabasePaths, dry_run: bool) -> Iterator[DatabasePaths]:
    if dry_run:
        with tempfile.TemporaryDirectory() as folder:
            yield DatabasePaths(Path(folder) / paths.master.name)
    else:
        with staged(paths, force=True) as stage:
            yield stage


def _convert(core: Core, stage: DatabasePaths, options: ImportOptions, progress: Progress) -> Recoded:
    named = core.charset.codec.name if core.charset.origin is Origin.NAMED else None
    source = MasterSource(core.paths.master, ReadOptions(core.budget, options.source_encoding or named))
    done = import_source(source, stage, options, progress)
    notices, causes = (_with_real_paths(texts, stage, core.paths) for texts in (done.notices, done.causes))
    if causes or (core.paths.find("fst") and not done.indexed):
        # A damaged record raises its own error, whose remedy is to repair.
        for _record in core.scan():
            pass
        raise _refusal(core, done, causes or notices)
    old = codec_named(source.guess.encoding).name
    # Naming another source encoding than the recorded one corrects the record.
    is_same = done.encoding == old == core.charset.codec.name and options.layout in (None, core.layout.name)
    changed = not is_same or any(doubt.mended for doubt in done.text_doubts)
    sample = _sample(stage, core)
    return Recoded(old, done.encoding, done.loaded, changed, sample, done.text_doubts, notices)


def _with_real_paths(messages: list[str], stage: DatabasePaths, paths: DatabasePaths) -> list[str]:
    staged_name, name = str(stage.folder / stage.name), str(paths.folder / paths.name)
    return [text.replace(staged_name, name).replace(str(stage.folder), str(paths.folder)) for text in messages]


def _refusal(core: Core, done: Imported, causes: list[str]) -> IsisError:
    lines = [
        f"{core.paths.master} was left as it is, since converting it would lose something:",
        *causes[:_CAUSES_SHOWN],
    ]
    if done.rejected:
        remedy = "UTF-8 has every character, and --layout ffi takes long records."
        lines.append(f"Records that do not fit: {done.rejected:,}. {remedy}")
    return IsisError("\n".join(lines))


def _sample(stage: DatabasePaths, core: Core) -> list[str]:
    with closing(Core(stage, core.budget)) as copy:
        fields = (data for data in copy.charset.accented_fields() if not data.isascii())
        lines = [copy.charset.decode(data) for data in islice(fields, _SAMPLE_LINES)]
    return [show_kept_bytes(_from_first_accent(line)) for line in lines]


def _from_first_accent(line: str) -> str:
    first = next(at for at, character in enumerate(line) if not character.isascii())
    start = max(0, first - _SAMPLE_LENGTH // 2)
    return line[start : start + _SAMPLE_LENGTH]


def _leave_out_what_stays(paths: DatabasePaths, stage: DatabasePaths, result: Recoded) -> list[str]:
    """Only files that need converting and serve no other database are replaced. Returns notices."""
    is_alone, is_converted = len(masters_in(paths.folder)) == 1, result.encoding != result.source_encoding
    for kind in (UPPER, LETTERS):
        if table := find_file(stage.folder, shared_name(kind)):
            if not is_converted:
                disk.remove(table)
            elif not is_alone:
                disk.rename(table, stage.spelled(own_extension(kind)))
    shared = []
    for path in sorted(stage.folder.iterdir()):
        original = find_file(paths.folder, path.name)
        if original is None or path.suffix.lower() not in TEXT_SUFFIXES:
            continue
        with file_errors(original):
            needs_converting = is_converted and not original.read_bytes().isascii()
        is_ours = is_alone or path.stem.lower() == paths.name.lower()
        if needs_converting and not is_ours:
            shared.append(original.name)
        if not (needs_converting and is_ours):
            disk.remove(path)
    notices = []
    if shared:
        notices.append(f"These files may serve other databases too, so they keep their encoding: {', '.join(shared)}.")
    if is_converted and (backup := paths.find("bkp")):
        notices.append(
            f"{backup} stays in {result.source_encoding}. Make a new backup, "
            f"or restore that one with --encoding {result.source_encoding}."
        )
    return notices
