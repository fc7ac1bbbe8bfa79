"""Work out a database's layout from its bytes, since no header names it."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import islice

from isis.errors import DamagedError
from isis.storage.layouts import BLOCK, KEY_WIDTHS, IndexLayout, Layout, MasterLayout
from isis.storage.master import Master
from isis.storage.records import Control, MalformedError, StoredRecord, alignment, parse_record, record_length
from isis.storage.store import Store

_SAMPLE_SIZE = 24
_PACKED_CNT, _ALIGNED_CNT = 52, 56


def master_layouts(big_endian: bool) -> list[MasterLayout]:
    return [MasterLayout(aligned, ffi, big_endian) for ffi in (False, True) for aligned in (False, True)]


def find_control(store: Store) -> tuple[Control, bool] | None:
    """The control record, and whether it is big-endian."""
    data = store.read("mst", 0, BLOCK)
    readings = [(Control.parse(data, MasterLayout(big_endian=big)), big) for big in (False, True)]
    # The wrong byte order turns a small block number into a huge one.
    found = [(control, big) for control, big in readings if control]
    return min(found, key=lambda reading: reading[0].end, default=None)


def open_master(store: Store, expected: Layout | None = None) -> Master:
    """`expected` settles what the files leave open, as when the master is empty."""
    path = store.paths.master
    if not store.size("mst"):
        raise DamagedError(f"{path}: the file is empty. Restore it from a backup.")
    found = find_control(store)
    if found is None:
        raise DamagedError(
            f"{path}: this is not an ISIS master file (it has no control record). "
            f"If it was one, salvage it with: isis repair {path.with_suffix('')} NEW"
        )
    if not store.exists("xrf"):
        raise store.damaged("xrf", "the cross-reference file is missing")
    control, big_endian = found
    layouts = _by_likelihood(store, master_layouts(big_endian), control, expected)
    sample = _sample(Master(store, layouts[0], control.shift))
    # When no record can be read, the likeliest layout stands and reading names the damage.
    layout = max(layouts, key=lambda layout: fit(store, layout, control.shift, sample))
    return Master(store, layout, control.shift)


def _by_likelihood(
    store: Store, layouts: list[MasterLayout], control: Control, expected: Layout | None
) -> list[MasterLayout]:
    aligned = store.size("cnt") == _ALIGNED_CNT
    return sorted(
        layouts,
        key=lambda layout: (
            expected is None or layout != expected.master,
            layout.aligned != aligned,
            layout.ffi != bool(control.shift),
        ),
    )


def _sample(master: Master) -> list[tuple[int, int]]:
    sample: list[tuple[int, int]] = []
    try:
        for mfn, pointer in islice(master.pointers(), _SAMPLE_SIZE):
            sample.append((mfn, pointer.offset))
    except DamagedError:
        # Damage further on in the XRF need not hide the records before it.
        if pointer_of_first := master.pointer(1):
            sample.append((1, pointer_of_first.offset))
    return sample


def fit(store: Store, layout: MasterLayout, shift: int, sample: Iterable[tuple[int, int]]) -> int:
    """How well a layout explains some (MFN, offset) pairs. One record can fit two layouts, but loosely."""
    score = 0
    for mfn, offset in sample:
        with suppress(MalformedError):
            length = record_length(layout, store.read("mst", max(0, offset), layout.leader.size))
            record = parse_record(layout, store.read("mst", max(0, offset), length))
            if record.mfn == mfn:
                is_snug = len(record.data) - sum(record.sizes) < alignment(shift)
                score += sum([True, is_convincing(record), is_snug])
    return score


def is_convincing(record: StoredRecord) -> bool:
    """Whether it has text, laid out as ISIS writes it. Chance bytes hardly ever do."""
    return record.tidy and any(record.sizes)


def index_layout(store: Store, master: Master, expected: Layout | None = None) -> IndexLayout:
    """The layout of the index that is there, or else of the one that suits the master."""
    aligned = {_PACKED_CNT: False, _ALIGNED_CNT: True}.get(store.size("cnt"), master.layout.aligned)
    usual = KEY_WIDTHS[1] if master.layout.ffi else KEY_WIDTHS[0]
    if expected:
        usual = expected.key_widths
    layouts = [IndexLayout(aligned, widths, master.layout.big_endian) for widths in (usual, *KEY_WIDTHS)]
    return max(layouts, key=lambda layout: _pages_that_fit(store, layout))


def _pages_that_fit(store: Store, layout: IndexLayout) -> int:
    score = 0
    for tree, width in enumerate(layout.key_widths, 1):
        for extension, page in ((f"n0{tree}", layout.node(width)), (f"l0{tree}", layout.leaf(width))):
            count, rest = divmod(store.size(extension), page.size)
            for number in range(1, min(count, 3) + 1):
                position, _, kind = page.unpack(store.read(extension, (number - 1) * page.size, page.size))[:3]
                if (position, kind) == (number, tree) and (number > 1 or not rest):
                    score += 1
    return score
