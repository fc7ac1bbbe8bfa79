"""Sort more than fits in memory: sorted runs go to a temporary file and are merged."""

import marshal
import tempfile
import zlib
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from operator import itemgetter
from typing import Any, Self

from isis.errors import file_errors
from isis.system.space import Space

# A sort key and a payload. Items with equal keys keep the order in which they came.
Item = tuple[Any, bytes]
# Where a run starts and ends in the file.
Run = tuple[int, int]

_FAN_IN = 16
_ITEM_OVERHEAD = 200
_LENGTH_BYTES = 4
_END_OF_RUN = b""
# zlib's usual settings would take 256 KB.
_SMALL_WINDOW, _SMALL_STATE = -11, 3
_key = itemgetter(0)


class Runs:
    """Sorted runs, merged within about `buffer` bytes. No payload should be above `block_size`."""

    def __init__(self, buffer: int, space: Space) -> None:
        self.block_size = max(1024, min(buffer // (3 * _FAN_IN), 1 << 17))
        self._buffer, self._space = buffer, space
        self._runs: list[Run] = []
        self._spool = _Spool(space, min(buffer // 8, 1 << 20))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._spool.close()

    def add(self, items: Iterable[Item]) -> None:
        """Store one run, already sorted."""
        self.store(self.packed(items))

    def sort(self, items: Iterable[tuple[bytes, bytes]], keep_if_all: bool = False) -> list[Item]:
        """Store items that come in any order. With `keep_if_all`, they are returned instead if they all fit."""
        held: list[Item] = []
        size = 0
        for item in items:
            held.append(item)
            size += _ITEM_OVERHEAD + len(item[0]) + len(item[1])
            if size > self._buffer:
                held.sort(key=_key)
                self.add(held)
                held, size = [], 0
        held.sort(key=_key)
        if keep_if_all and not self._runs:
            return held
        self.add(held)
        return []

    def packed(self, items: Iterable[Item]) -> Iterator[bytes]:
        """One run as `store` takes it. Packing changes nothing here, so another process can do it."""
        block: list[Item] = []
        size = 0
        for item in items:
            block.append(item)
            size += _ITEM_OVERHEAD + len(item[1])
            if size >= self.block_size:
                yield self._pack(block)
                block, size = [], 0
        if block:
            yield self._pack(block)
        yield _END_OF_RUN

    def store(self, blocks: Iterable[bytes]) -> None:
        self._runs += self._spool.write(blocks)

    def merged(self) -> Iterator[Item]:
        """Everything in order. It may be called again."""
        while len(self._runs) > _FAN_IN:
            self._merge_groups()
        return self._merge(self._spool, self._runs)

    def _merge_groups(self) -> None:
        source, runs = self._spool, self._runs
        self._spool, groups = _Spool(self._space, 0), [runs[at : at + _FAN_IN] for at in range(0, len(runs), _FAN_IN)]
        merged: dict[int, list[Run]] = {}
        try:
            # From the end of the file, so that it can shrink as the new one grows.
            for number in sorted(range(len(groups)), key=lambda number: min(groups[number]), reverse=True):
                merged[number] = self._spool.write(self.packed(self._merge(source, groups[number])))
                source.truncate(min(groups[number])[0])
        finally:
            source.close()
        self._runs = [merged[number][0] for number in range(len(groups))]

    def _merge(self, spool: "_Spool", runs: list[Run]) -> Iterator[Item]:
        return chain.from_iterable(_merged_blocks([map(self._unpack, spool.read(run)) for run in runs]))

    def _pack(self, block: list[Item]) -> bytes:
        data = marshal.dumps(block)
        if not self._space.is_limited:
            return data
        packer = zlib.compressobj(wbits=_SMALL_WINDOW, memLevel=_SMALL_STATE)
        return packer.compress(data) + packer.flush()

    def _unpack(self, data: bytes) -> Any:
        return marshal.loads(zlib.decompress(data, _SMALL_WINDOW) if self._space.is_limited else data)


def _merged_blocks(runs: list[Iterator[list[Item]]]) -> Iterator[list[Item]]:
    """A stable merge. `list.sort` does it a block at a time, in a fifth of the time that a heap takes."""
    heads = [(block, run) for run in runs if (block := next(run, None))]
    while heads:
        # Whatever is still on disk comes after the block that ends first.
        ends = [block[-1][0] for block, _ in heads]
        limit = min(ends)
        first_to_end = ends.index(limit)
        merged: list[Item] = []
        for number, (block, _) in enumerate(heads):
            bisect = bisect_right if number <= first_to_end else bisect_left
            count = bisect(block, limit, key=_key)
            merged += block[:count]
            del block[:count]
        merged.sort(key=_key)
        yield merged
        merged.clear()
        block, run = heads[first_to_end]
        block += next(run, [])
        if not block:
            del heads[first_to_end]


class _Spool:
    """A temporary file of blocks, which stays in memory up to a size."""

    def __init__(self, space: Space, in_memory: int) -> None:
        self._space, self._in_memory = space, in_memory
        self._file = tempfile.SpooledTemporaryFile(in_memory + 1, prefix="cdsisis-")  # noqa: SIM115 (see close)
        self._size = self._counted = 0

    def write(self, blocks: Iterable[bytes]) -> list[Run]:
        runs, start = [], self._size
        for block in blocks:
            if block == _END_OF_RUN:
                runs.append((start, self._size))
                start = self._size
                continue
            end = self._size + _LENGTH_BYTES + len(block)
            if end > self._in_memory:
                self._space.require(end - self._counted)
                self._count(end)
            with file_errors(_folder()):
                self._file.seek(self._size)
                self._file.write(len(block).to_bytes(_LENGTH_BYTES) + block)
                self._file.flush()
            self._size = end
        return runs

    def read(self, run: Run) -> Iterator[bytes]:
        position, end = run
        while position < end:
            with file_errors(_folder()):
                self._file.seek(position)
                length = int.from_bytes(self._file.read(_LENGTH_BYTES))
                block = self._file.read(length)
            position += _LENGTH_BYTES + length
            yield block

    def truncate(self, size: int) -> None:
        with file_errors(_folder()):
            self._file.truncate(size)
        self._size = size
        self._count(min(size, self._counted))

    def close(self) -> None:
        self._count(0)
        with suppress(OSError):
            self._file.close()

    def _count(self, size: int) -> None:
        self._space.temporary += size - self._counted
        self._counted = size


def _folder() -> str:
    return tempfile.tempdir or "the folder for temporary files"


def sorted_items(items: Iterable[tuple[bytes, bytes]], buffer: int, space: Space) -> Iterator[Item]:
    """`sorted(items, key=first)` within about `buffer` bytes."""
    with Runs(buffer, space) as runs:
        yield from runs.sort(items, keep_if_all=True) or runs.merged()
