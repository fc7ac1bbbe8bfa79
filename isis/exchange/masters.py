"""An ISIS master as a source: through its XRF when that is sound, and by salvage when it is not."""

from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import islice
from pathlib import Path
from typing import Any

from isis.charset.codec import KEPT_BYTE, codec_named
from isis.charset.detector import Guess
from isis.core.core import Core
from isis.definition.encoding_clues import detect_for_database
from isis.definition.index_rules import INDEX_SETTINGS
from isis.definition.settings import Settings
from isis.errors import DamagedError, IsisError
from isis.exchange.source import Incoming, ReadOptions, Source
from isis.storage import layout_detector
from isis.storage.encoding_note import noted_encoding
from isis.storage.flaws import flaw_in
from isis.storage.gate import Gate
from isis.storage.layouts import LAYOUTS, Layout
from isis.storage.master import Master
from isis.storage.salvage import Found, Salvage
from isis.storage.scanner import record_at
from isis.storage.store import Store
from isis.system.budget import Budget
from isis.system.paths import DatabasePaths
from isis.text.plain import counted

_MOST_GAPS_LISTED = 20
_FIELDS_SAMPLED = 200


def settings_for_copy(original: DatabasePaths, budget: Budget, encoding: str) -> dict[str, Any]:
    """A database's settings, less those that describe its files."""
    from isis.indexing.stopwords import SETTING, Stopwords

    left_out = ("encoding", "layout", *INDEX_SETTINGS)
    values = {key: value for key, value in Settings(original).values.items() if key not in left_out}
    if original.find("stw"):
        with suppress(IsisError), closing(Core(original, budget, encoding=encoding)) as core:
            if not Stopwords(core).use_own:
                values[SETTING] = False
    return values


class MasterSource(Source):
    """The source stays locked against writers while it is read, so the copy is of one moment."""

    keeps_encoding = any_tag = True

    def __init__(self, path: Path, options: ReadOptions, salvage: bool = False) -> None:
        super().__init__(path, options)
        self.paths, self._wants_salvage = DatabasePaths(path), salvage
        # The database whose definition files and settings go with these records.
        self.owner = DatabasePaths(self.paths.locate("mst")) if self.paths.is_backup else self.paths
        self.salvage: Salvage | None = None
        self._done = 0

    def open(self) -> None:
        self._store = self._resources.enter_context(closing(Store(self.paths, self.options.budget)))
        self._resources.enter_context(self._store.reading())
        self.settings = Settings(self.owner)
        recorded = LAYOUTS.get(self.settings.text("layout") or "")
        master = None if self._wants_salvage else self._sound_master(recorded)
        if master is None:
            self.salvage = Salvage(self._store, recorded.master if recorded else None)
            self._note_damage(self.salvage)
            master = Master(self._store, self.salvage.layout, self.salvage.shift)
        self._master = master
        self.next_mfn = self.salvage.next_mfn if self.salvage else master.control().next_mfn
        self.layout = Layout(
            master.layout, layout_detector.index_layout(self._store, master, recorded).key_widths, master.shift
        )
        if named := self.options.encoding or self._recorded_encoding():
            self.guess = Guess(codec_named(named).name)
        else:
            self.guess = detect_for_database(self.owner, self._texts(), self.options.target_encoding)

    def _texts(self) -> Iterator[bytes]:
        whole = (found.record for found in self._found() if found.record and not found.problem)
        return (data for record in whole for _, data in record.fields)

    def _recorded_encoding(self) -> str | None:
        """A backup that does not name its own is believed to be as the settings say, unless its text says otherwise."""
        if not self.paths.is_backup:
            return self.settings.text("encoding")
        if noted := noted_encoding(self._store):
            return noted
        recorded = Settings(self.paths).text("encoding") or self.settings.text("encoding")
        accented = islice((data for data in self._texts() if not data.isascii()), _FIELDS_SAMPLED)
        readings = [not KEPT_BYTE.search(codec_named("utf-8").decode(data)) for data in accented]
        is_utf8 = 2 * sum(readings) > len(readings)
        if recorded and readings and is_utf8 != (codec_named(recorded).name == "utf-8"):
            return None
        return recorded

    def progress(self) -> tuple[int, int]:
        return self._done, self.next_mfn - 1

    def __iter__(self) -> Iterator[Incoming]:
        decode = codec_named(self.guess.encoding).decode
        for mfn, record, problem, older, _ in self._found():
            self._done = mfn
            if older:
                self.losses.append(f"{self.path}, record {mfn}: its newest version is damaged; an older one was saved.")
            fields = [(tag, decode(data)) for tag, data in record.fields] if record else []
            yield Incoming(f"record {mfn}", fields, mfn, problem, deleted=bool(record and record.deleted))

    def _sound_master(self, recorded: Layout | None) -> Master | None:
        """None unless the XRF leads to the newest version of every record."""
        if self.paths.is_backup:
            return None
        try:
            master = layout_detector.open_master(self._store, recorded)
            Gate(master).require_sound(thorough=True)
            is_sound = all(master.leads_to(mfn, pointer) for mfn, pointer in master.pointers())
        except DamagedError:
            is_sound = False
        if not is_sound:
            state = "damaged" if self._store.exists("xrf") else "without its XRF"
            self.notices.append(f"{self.path}: the master is {state}, so its records were found by scanning it.")
            return None
        return master

    def _found(self) -> Iterator[Found]:
        if self.salvage:
            yield from self.salvage.records()
            return
        for mfn, pointer in self._master.pointers():
            record = record_at(self._store, self._master.layout, pointer.offset)
            if record and not flaw_in(self._store, pointer.offset, record):
                yield Found(mfn, record)
            elif not pointer.deleted:
                yield Found(mfn, record, "part of it was overwritten" if record else "it is damaged or cut short")

    def _note_damage(self, salvage: Salvage) -> None:
        survey = salvage.survey
        for gap in salvage.unaccounted_gaps()[:_MOST_GAPS_LISTED]:
            self.losses.append(f"{self.path}: whatever was saved in bytes {gap.start:,} to {gap.stop:,} is lost.")
        if self.path.suffix.lower() == ".bkp" and not survey.is_like_a_backup:
            self.losses.append(f"{self.path}: a record's leader is damaged. It is out of order, or marked as deleted.")
        for mfn in survey.misnumbered.values():
            self.notices.append(f"{self.path}, record {mfn}: its leader has another MFN. It got that of the XRF.")
        if survey.stale:
            self.notices.append(
                f"{self.path}: {counted(survey.stale, 'stale record')} past the end of the data stayed out."
            )
