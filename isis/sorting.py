"""Sort more than fits in memory: sorted runs go to a temporary file and are merged."""

import heapq
import marshal
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from operator import itemgetter
from typing import IO, Any, Self

from isis.errors import file_errors

# A sort key and a payload. Items with equal keys keep the order in which they came.
Item = tuple[Any, bytes]
# Where a run starts and ends in the file.
Run = tuple[int, int]

_FAN_IN = 16
_ITEM_OVERHEAD = 300
_LENGTH_BYTES = 4
_key = itemgetter(0)


class Runs:
    """Sorted runs, merged within about `buffer` bytes. No payload should be above `block_size`."""

    def __init__(self, buffer: int) -> None:
        self.block_size = max(1024, min(buffer // (4 * _FAN_IN), 1 << 17))
        self._runs: list[Run] = []
        self._files = ExitStack()
        self._file: IO[bytes] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._files.close()

    def add(self, items: Iterable[Item]) -> None:
        """Store one run, already sorted."""
        with file_errors(tempfile.gettempdir()):
            self._file = self._file or self._new_file()
            self._runs.append(self._write(self._file, items))

    def merged(self, last_run: Iterable[Item] = ()) -> Iterator[Item]:
        """Everything in order. `last_run` is merged in without going to disk."""
        with file_errors(tempfile.gettempdir()):
            while self._file and len(self._runs) > _FAN_IN:
                target = self._new_file()
                groups = [self._runs[at : at + _FAN_IN] for at in range(0, len(self._runs), _FAN_IN)]
                self._runs = [self._write(target, heapq.merge(*map(self._read, group), key=_key)) for group in groups]
                self._file.close()
                self._file = target
        return heapq.merge(*map(self._read, self._runs), last_run, key=_key) if self._runs else iter(last_run)

    def _new_file(self) -> IO[bytes]:
        return self._files.enter_context(tempfile.TemporaryFile(buffering=0, prefix="cdsisis-"))

    def _write(self, file: IO[bytes], items: Iterable[Item]) -> Run:
        start = end = file.seek(0, 2)
        for block in self._blocks(items):
            data = marshal.dumps(block)
            rest = memoryview(len(data).to_bytes(_LENGTH_BYTES) + data)
            while rest:
                rest = rest[file.write(rest) :]
            end += _LENGTH_BYTES + len(data)
        return start, end

    def _blocks(self, items: Iterable[Item]) -> Iterator[list[Item]]:
        block: list[Item] = []
        size = 0
        for item in items:
            block.append(item)
            size += _ITEM_OVERHEAD + len(item[1])
            if size >= self.block_size:
                yield block
                block, size = [], 0
        if block:
            yield block

    def _read(self, run: Run) -> Iterator[Item]:
        position, end = run
        assert self._file
        while position < end:
            with file_errors(tempfile.gettempdir()):
                self._file.seek(position)
                length = int.from_bytes(self._file.read(_LENGTH_BYTES))
                block = marshal.loads(self._file.read(length))
            position += _LENGTH_BYTES + length
            yield from block


def sorted_items(items: Iterable[tuple[bytes, bytes]], buffer: int) -> Iterator[Item]:
    """`sorted(items, key=first)` within about `buffer` bytes."""
    with Runs(buffer) as runs:
        held: list[Item] = []
        size, spilled = 0, False
        for item in items:
            held.append(item)
            size += _ITEM_OVERHEAD + len(item[0]) + len(item[1])
            if size > buffer:
                held.sort(key=_key)
                runs.add(held)
                held, size, spilled = [], 0, True
        held.sort(key=_key)
        if spilled:
            runs.add(held)
            held = []
        yield from runs.merged(held)
