"""The inverted file as a whole: one dictionary of keys over two trees, and their postings.

Keys are bytes without their padding. Every method runs inside the store's `reading()` or `writing()`.
"""

from collections.abc import Iterator
from heapq import merge

from isis.errors import IsisError
from isis.storage.btree import Tree, TreeControl, pack_control
from isis.storage.layouts import BLOCK, IndexLayout
from isis.storage.postings import FIRST_ADDRESS, Address, PostingsFile
from isis.storage.store import Store

INDEX_EXTENSIONS = ("cnt", "n01", "l01", "n02", "l02", "ifp")
# CISIS's other kinds of index, by a file that each has.
FOREIGN_INDEXES = {"iyp": "LIND", "iy0": "IY0"}


def empty_index(layout: IndexLayout) -> dict[str, bytes]:
    """The content of each file, by extension."""
    start = layout.ifp_block_number.pack(1) + layout.ifp_address.pack(*FIRST_ADDRESS)
    return dict.fromkeys(INDEX_EXTENSIONS, b"") | {
        "cnt": b"".join(pack_control(layout, tree, TreeControl()) for tree in (1, 2)),
        "ifp": start.ljust(BLOCK, b"\0"),
    }


class Inverted:
    def __init__(self, store: Store, layout: IndexLayout) -> None:
        self.store, self.layout = store, layout
        self.trees = (Tree(store, layout, 1), Tree(store, layout, 2))
        self.postings = PostingsFile(store, layout)
        self.key_width = layout.key_widths[1]

    def absence(self) -> str | None:
        """Why there is no index to use, if there is none."""
        if self.store.exists("ifp") and self.store.exists("cnt"):
            return None
        for extension, kind in FOREIGN_INDEXES.items():
            if self.store.paths.find(extension):
                return f"the index is in CISIS's {kind} format, which is not supported"
        return "there is no index"

    def is_empty(self) -> bool:
        return all(tree.control().levels < 0 for tree in self.trees)

    def require(self) -> None:
        if absence := self.absence():
            master = self.store.paths.master
            raise IsisError(f"{master}: {absence}. Build one with: isis index {master.with_suffix('')} --full")

    def tree_for(self, key: bytes) -> Tree:
        return self.trees[len(key) > self.trees[0].width]

    def padded(self, key: bytes) -> bytes:
        """Keys sort in this form."""
        return key.ljust(self.key_width)

    def find(self, key: bytes) -> Address | None:
        self.require()
        return self.tree_for(key).find(key)

    def starting_with(self, stem: bytes) -> Iterator[Address]:
        for key, address in self.entries(stem):
            if not self.padded(key).startswith(stem[: self.key_width]):
                return
            yield address

    def entries(self, start: bytes = b"") -> Iterator[tuple[bytes, Address]]:
        """The keys from `start` on, in order, including those that have lost all their postings."""
        self.require()
        lowest = self.padded(start[: self.key_width]) if start else b""
        short, long = (tree.entries(start) for tree in self.trees)
        for key, address in merge(((self.padded(key), address) for key, address in short), long):
            if key >= lowest:
                yield key.rstrip(b" "), address
