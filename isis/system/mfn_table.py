"""A number for each MFN, in a few bytes each, however far apart the MFNs lie."""

from array import array
from collections.abc import Iterable, Iterator

_PAGE = 256


class NumberByMfn:
    """0 until set. `typecode` is that of `array`."""

    def __init__(self, typecode: str) -> None:
        self._typecode = typecode
        self._pages: dict[int, array[int]] = {}

    def __getitem__(self, mfn: int) -> int:
        page = self._pages.get(mfn // _PAGE)
        return page[mfn % _PAGE] if page else 0

    def __setitem__(self, mfn: int, number: int) -> None:
        if mfn // _PAGE not in self._pages:
            self._pages[mfn // _PAGE] = array(self._typecode, [0]) * _PAGE
        self._pages[mfn // _PAGE][mfn % _PAGE] = number

    def items(self) -> Iterator[tuple[int, int]]:
        """Those that are not 0, by MFN."""
        for page in sorted(self._pages):
            yield from ((mfn, number) for mfn, number in enumerate(self._pages[page], page * _PAGE) if number)


def runs_of(mfns: Iterable[int]) -> Iterator[range]:
    """The MFNs as runs of neighbours, in the order given."""
    start = end = 0
    for mfn in mfns:
        if mfn != end:
            if end:
                yield range(start, end)
            start = mfn
        end = mfn + 1
    if end:
        yield range(start, end)


def parts_within(wanted: range, runs: Iterable[range]) -> Iterator[range]:
    """What each run has in common with a range, if anything."""
    return filter(None, (range(max(wanted.start, run.start), min(wanted.stop, run.stop)) for run in runs))
