"""The binary structures of ISIS files, declared once.

ISIS programs wrote their C structures straight to disk, so the same fields come packed (DOS and
Windows) or aligned (Unix), with 16-bit or 32-bit ("FFI") lengths, in either byte order.
docs/file-formats.md describes each field. Loops use the `struct` formats derived here.
"""

import re
import struct
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Any

from construct import Array, Bytes, FormatField, Padded, Padding, Renamed, Struct

from isis.errors import IsisError

BLOCK = 512
CONTROL_SIZE = 64
WORDS_PER_BLOCK = 127
KEYS_PER_PAGE = 10
MAX_MFN = 0xFFFFFF
MAX_TAG = 0x7FFF

Declaration = Any


def _codes(declaration: Declaration) -> str:
    match declaration:
        case Renamed():
            return _codes(declaration.subcon)
        case FormatField():
            return str(declaration.fmtstr[1:])
        case Bytes():
            return f"{declaration.length}s"
        case Padded():
            return f"{declaration.length}x"
        case Array():
            return _codes(declaration.subcon) * int(declaration.count)
    return "".join(_codes(member) for member in declaration.subcons)


def flatten(declaration: Declaration, order: str = "<") -> struct.Struct:
    """The declaration as a `struct` format, whose values come in declared order."""
    return struct.Struct(order + _codes(declaration))


def _places(structure: struct.Struct) -> list[int]:
    """The offset and the size of each member in turn, without the padding."""
    places, offset = [], 0
    for code in re.findall(r"[0-9]*[a-zA-Z]", structure.format):
        size = struct.calcsize("<" + code)
        if not code.endswith("x"):
            places += [offset, size]
        offset += size
    return places


class _Integers:
    """Integer fields in one byte order."""

    def __init__(self, order: str) -> None:
        self.order = order
        self.int16, self.uint16 = FormatField(order, "h"), FormatField(order, "H")
        self.int32, self.uint32 = FormatField(order, "l"), FormatField(order, "L")

    def flatten(self, declaration: Declaration) -> struct.Struct:
        return flatten(declaration, self.order)


@cache
def _integers(big_endian: bool) -> _Integers:
    return _Integers(">" if big_endian else "<")


@dataclass(frozen=True)
class MasterLayout:
    """The shape of the MST and XRF files."""

    aligned: bool = False
    ffi: bool = False
    big_endian: bool = False

    @cached_property
    def control(self) -> struct.Struct:
        n = _integers(self.big_endian)
        return n.flatten(
            Struct(
                "CTLMFN" / n.int32,
                "NXTMFN" / n.int32,
                "NXTMFB" / n.int32,
                "NXTMFP" / n.uint16,
                "MFTYPE" / n.uint16,
            )
        )

    @cached_property
    def leader(self) -> struct.Struct:
        n = _integers(self.big_endian)
        return n.flatten(
            Struct(
                "MFN" / n.int32,
                "MFRL" / (n.int32 if self.ffi else n.int16),
                Padding(2 if self.aligned and not self.ffi else 0),
                "MFBWB" / n.int32,
                "MFBWP" / n.uint16,
                Padding(2 if self.aligned and self.ffi else 0),
                "BASE" / (n.uint32 if self.ffi else n.uint16),
                "NVF" / n.uint16,
                "STATUS" / n.uint16,
            )
        )

    @cached_property
    def entry(self) -> struct.Struct:
        n = _integers(self.big_endian)
        length = n.uint32 if self.ffi else n.uint16
        return n.flatten(
            Struct(
                "TAG" / n.uint16,
                Padding(2 if self.aligned and self.ffi else 0),
                "POS" / length,
                "LEN" / length,
            )
        )

    @cached_property
    def directory(self) -> Callable[[int], struct.Struct]:
        """For a number of fields, the whole directory: TAG, POS, LEN, TAG, POS, LEN..."""
        order, entry = self.entry.format[0], self.entry.format[1:]
        return lru_cache(maxsize=32)(lambda count: struct.Struct(order + entry * count))

    @cached_property
    def shape(self) -> bytes:
        """For the C extension: the byte order, the sizes of a leader and an entry, then where their members lie."""
        places = _places(self.leader) + _places(self.entry)
        return bytes([self.big_endian, self.leader.size, self.entry.size, *places])

    @cached_property
    def xrf_block(self) -> struct.Struct:
        n = _integers(self.big_endian)
        return n.flatten(Struct("XRFPOS" / n.int32, "pointers" / Array(WORDS_PER_BLOCK, n.int32)))

    @cached_property
    def word(self) -> struct.Struct:
        n = _integers(self.big_endian)
        return n.flatten(n.int32)

    @cached_property
    def max_record(self) -> int:
        return 1 << 20 if self.ffi else 0x7FFF

    @cached_property
    def last_start(self) -> int:
        """The last offset of a block where a record may start: its leader up to BASE is never split."""
        return BLOCK - (self.leader.size - 4)

    def __str__(self) -> str:
        traits = ["aligned" if self.aligned else "packed"]
        if self.ffi:
            traits.append("FFI")
        if self.big_endian:
            traits.append("big-endian")
        return ", ".join(traits)


@dataclass(frozen=True)
class IndexLayout:
    """The shape of the CNT, N0x, L0x and IFP files."""

    aligned: bool = False
    key_widths: tuple[int, int] = (10, 30)
    big_endian: bool = False

    @cached_property
    def tree_control(self) -> struct.Struct:
        n = _integers(self.big_endian)
        return n.flatten(
            Struct(
                "IDTYPE" / n.int16,
                "ORDN" / n.int16,
                "ORDF" / n.int16,
                "N" / n.int16,
                "K" / n.int16,
                "LIV" / n.int16,
                "POSRX" / n.int32,
                "NMAXPOS" / n.int32,
                "FMAXPOS" / n.int32,
                "ABNORMAL" / n.int16,
                Padding(2 if self.aligned else 0),
            )
        )

    def node(self, width: int) -> struct.Struct:
        n = _integers(self.big_endian)
        entry = Struct(self._key(width), "PUNT" / n.int32)
        return n.flatten(Struct(self._page_head(), "IDX" / Array(KEYS_PER_PAGE, entry)))

    def leaf(self, width: int) -> struct.Struct:
        n = _integers(self.big_endian)
        entry = Struct(self._key(width), "INFO1" / n.int32, "INFO2" / n.int32)
        return n.flatten(Struct(self._page_head(), "PS" / n.int32, "IDX" / Array(KEYS_PER_PAGE, entry)))

    @cached_property
    def ifp_address(self) -> struct.Struct:
        n = _integers(self.big_endian)
        return n.flatten(Struct("block" / n.int32, "word" / n.int32))

    @cached_property
    def ifp_block_number(self) -> struct.Struct:
        n = _integers(self.big_endian)
        return n.flatten("IFPBLK" / n.int32)

    @cached_property
    def segment_head(self) -> struct.Struct:
        n = _integers(self.big_endian)
        return n.flatten(
            Struct(
                "IFPNXTB" / n.int32,
                "IFPNXTP" / n.int32,
                "IFPTOTP" / n.int32,
                "IFPSEGP" / n.int32,
                "IFPSEGC" / n.int32,
            )
        )

    def _page_head(self) -> Declaration:
        n = _integers(self.big_endian)
        return Struct("POS" / n.int32, "OCK" / n.int16, "IT" / n.int16)

    def _key(self, width: int) -> Declaration:
        return Struct("KEY" / Bytes(width), Padding(-width % 4 if self.aligned else 0))


_BIG = _integers(big_endian=True)
# Big-endian on every machine. The 24-bit PMFN is declared as two parts, since `struct` has no such type.
POSTING = _BIG.flatten(
    Struct(
        "PMFN_high" / FormatField(">", "B"),
        "PMFN_low" / _BIG.uint16,
        "PTAG" / _BIG.uint16,
        "POCC" / FormatField(">", "B"),
        "PCNT" / _BIG.uint16,
    )
)

KEY_WIDTHS = ((10, 30), (16, 60), (16, 256))


@dataclass(frozen=True)
class Layout:
    """Everything that differs between the files of two ISIS programs."""

    master: MasterLayout
    key_widths: tuple[int, int]
    shift: int = 0

    @property
    def index(self) -> IndexLayout:
        return IndexLayout(self.master.aligned, self.key_widths, self.master.big_endian)

    @property
    def name(self) -> str | None:
        """The name under which `isis create` offers this layout, if it does."""
        shape = (self.master, self.key_widths)
        return next((name for name, known in LAYOUTS.items() if (known.master, known.key_widths) == shape), None)

    def __str__(self) -> str:
        shift = f", shift {self.shift}" if self.shift else ""
        details = f"{self.master}{shift}, keys {self.key_widths[0]}/{self.key_widths[1]}"
        return f"{self.name} ({details})" if self.name else details


LAYOUTS = {
    "dos": Layout(MasterLayout(), (10, 30)),
    "dos-1660": Layout(MasterLayout(), (16, 60)),
    "linux": Layout(MasterLayout(aligned=True), (10, 30)),
    "linux-1660": Layout(MasterLayout(aligned=True), (16, 60)),
    "ffi": Layout(MasterLayout(aligned=True, ffi=True), (16, 60), shift=3),
}


def layout_named(name: str) -> Layout:
    try:
        return LAYOUTS[name.lower()]
    except KeyError:
        raise IsisError(f"There is no layout {name!r}. Choose from: {', '.join(LAYOUTS)}.") from None
