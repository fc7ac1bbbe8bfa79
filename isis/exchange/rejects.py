"""The file that keeps the records an import could not load, in the source's own form where it has one."""

from contextlib import ExitStack
from itertools import chain, count
from pathlib import Path
from typing import Any, BinaryIO, Self

from isis.charset.codec import codec_named
from isis.exchange.source import Incoming, Source
from isis.system import disk
from isis.system.paths import DatabasePaths
from isis.text.json_text import json_text


class Rejects:
    """The file appears only if something was rejected and the import succeeds. It never replaces another."""

    def __init__(self, target: DatabasePaths, source: Source) -> None:
        self._target, self._source = target, source
        self._stack = ExitStack()
        self._stream: BinaryIO | None = None
        self.path: Path | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: Any) -> None:
        if self._stream and exception[0] is None:
            self._write(self._source.rejects_footer)
        self._stack.__exit__(*exception)

    def keep(self, incoming: Incoming, cause: str) -> None:
        if self._stream is None:
            stem, suffix = f"{self._target.name}.rejects", self._source.rejects_suffix
            stems = chain([stem], (f"{stem}-{number}" for number in count(2)))
            paths = (self._target.folder / f"{name}{suffix}" for name in stems)
            self.path = next(path for path in paths if not path.exists())
            self._stream = self._stack.enter_context(disk.replacing(self.path))
            self._write(self._source.rejects_header)
        if incoming.raw is None:
            entry = {"mfn": incoming.mfn, "fields": incoming.fields, "place": incoming.place, "cause": cause}
            self._write(json_text(entry) + "\n")
        else:
            self._write(incoming.raw)

    def _write(self, content: bytes | str) -> None:
        assert self._stream
        self._stream.write(content if isinstance(content, bytes) else codec_named("utf-8").encode(content))
