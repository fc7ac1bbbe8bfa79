"""The database in UTF-8, with its definitions and an index."""

from contextlib import closing
from dataclasses import replace
from pathlib import Path

from isis.charset.codec import Codec, codec_named
from isis.core.core import Core
from isis.core.roles import abcd_fdt, roles_of
from isis.definition.fst import FstEntry, format_fst
from isis.definition.roles import AUTHORS, SUBJECTS, TITLES, FieldRoles, Role
from isis.definition.text import dos_text, read_text
from isis.exchange.definitions import copy_definitions
from isis.exchange.import_job import Imported, ImportOptions
from isis.exchange.importer import import_file
from isis.exchange.kinds import kind_of, source_for
from isis.exchange.source import ReadOptions
from isis.indexing.extraction import Extractor
from isis.indexing.indexer import regenerate
from isis.migration.sources import named_like
from isis.storage.replacement import staged_files
from isis.system import disk
from isis.system.paths import DatabasePaths
from isis.system.progress import Progress

_WIDE_KEYS, _LARGE_RECORDS = "dos-1660", "ffi"
# Half of what the other layouts hold, since UTF-8 may double the text.
_LARGE_MASTER = 256 << 20
_TOO_LONG = "this layout holds"
_SEARCHED = (*TITLES, *AUTHORS, *SUBJECTS, Role.SERIES, Role.JOURNAL, Role.HOST, Role.ABSTRACT)
_LINES, _BRACKETED, _WORDS = 0, 2, 4


def convert(source: Path, target: DatabasePaths, options: ImportOptions, progress: Progress) -> Imported:
    """`target` is in a folder of its own. A database without an FST is given one."""
    old = named_like(source)
    notices: list[str] = []

    def supply(stage: DatabasePaths, _target: DatabasePaths) -> None:
        notices[:] = _further_definitions(source, old, stage, options)

    layout = options.layout
    if not layout and not old.find("fst"):
        layout = _LARGE_RECORDS if source.stat().st_size > _LARGE_MASTER else _WIDE_KEYS
    chosen = replace(options, encoding="utf-8", mend=True, layout=layout, supply=supply)
    result = import_file(source, target, chosen, progress)
    if not options.layout and any(_TOO_LONG in cause for cause in result.causes):
        for name in staged_files(target.folder):
            disk.remove(target.folder / name)
        result = import_file(source, target, replace(chosen, layout=_LARGE_RECORDS), progress)
        notices.append(f"Some records are above 32 KB in UTF-8, so the layout is {_LARGE_RECORDS}.")
    result.notices += notices
    if not target.find("fst"):
        _index_by_roles(target, options, result, progress)
    return result


def _further_definitions(source: Path, old: DatabasePaths, stage: DatabasePaths, options: ImportOptions) -> list[str]:
    """Those that an import does not bring: the files beside an ISO file, and ABCD's FDT."""

    def old_codec() -> Codec:
        with source_for(source, ReadOptions(options.budget, options.source_encoding)) as opened:
            return codec_named(opened.guess.encoding)

    utf8 = codec_named("utf-8")
    notices = []
    if kind_of(source) != "mst" and any(map(old.find, ("fdt", "fst", "pft"))):
        notices = copy_definitions(old, stage, old_codec(), utf8, beside=False)
    if not stage.find("fdt") and (fdt := abcd_fdt(old)):
        disk.write_file(stage.spelled("fdt"), dos_text(read_text(fdt, old_codec), utf8))
    return notices


def _index_by_roles(target: DatabasePaths, options: ImportOptions, result: Imported, progress: Progress) -> None:
    with closing(Core(target, options.budget, writable=True)) as core:
        entries = _fst_for(roles_of(core))
        if not entries:
            return
        path = target.spelled("fst")
        disk.write_file(path, dos_text(format_fst(entries), core.charset.codec))
        regenerate(Extractor(core), progress)
    result.indexed = True
    result.notices = [notice for notice in result.notices if not notice.startswith("There is no FST")]
    result.notices.append(f"There was no FST, so {path.name} was written to index the records.")


def _fst_for(roles: FieldRoles) -> list[FstEntry]:
    """The words of titles, names and subjects, and the names and subjects whole. Without roles, every word."""
    entries = []
    for tag in sorted(set(roles.tags(*_SEARCHED)) or roles.seen):
        entries.append(FstEntry(tag, _WORDS, f"mhl,(v{tag}|%|/)"))
        heading = f"v{tag}^a" if roles.has_indicators else f"v{tag}"
        if tag in roles.tags(*AUTHORS):
            entries.append(FstEntry(tag, _LINES, f"mhl,({heading}|%|/)"))
        elif tag in roles.tags(*SUBJECTS):
            entries.append(FstEntry(tag, _BRACKETED, f"(v{tag}|%|/)"))
            entries.append(FstEntry(tag, _LINES, f"mhl,(if not v{tag}:'<' then {heading}|%| fi/)"))
    return entries
