"""Put the records of an open source into an open database, and index them, in one transaction."""

from collections.abc import Callable

from isis.charset.codec import KEPT_BYTE, codec_named
from isis.charset.detector import ALL_ASCII
from isis.core.core import Core
from isis.core.editor import Editor
from isis.errors import BudgetError, FormatError, IsisError, RecordRefusedError, file_errors
from isis.exchange.import_job import MAX_CAUSES, Imported, ImportOptions
from isis.exchange.iso import IsisIso
from isis.exchange.masters import MasterSource
from isis.exchange.rejects import Rejects
from isis.exchange.source import Incoming, Source
from isis.exchange.text_review import CopyReview, TextReview
from isis.exchange.translator import Translator, reopened
from isis.indexing.first_layout import FirstIndex, without_fst
from isis.indexing.key_room import KeyRoom
from isis.record import Field
from isis.storage import master_writer
from isis.system.paths import DatabasePaths
from isis.system.progress import Progress
from isis.text.plain import counted

_RECORDS_PER_REPORT = 200


class Loader:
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
            self._copy_bytes(core, review)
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
            return CopyReview(new, core.charset.accented_fields) if new.name == "utf-8" else None
        review = TextReview(old, new)
        if self._options.mend:
            with reopened(source) as again:
                review.survey(again)
        return review

    def _copy_bytes(self, core: Core, review: TextReview | None) -> None:
        """The quick way for an ISO file whose text needs no converting."""
        source, options = self._source, self._options
        if not isinstance(source, IsisIso) or options.append or options.reformat or options.mend or options.translator:
            return
        if codec_named(source.guess.encoding) is core.charset.codec:
            for records, suspects in source.packed(master_writer.packer(core.master), core.reopen):
                first_mfn = core.next_mfn()
                master_writer.add_packed(core.master, records)
                if review:
                    for place, fields in suspects:
                        review.stored(first_mfn + place, fields)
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
