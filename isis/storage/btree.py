"""One of the dictionary's two B*-trees: tree 1 holds the short keys and tree 2 the long ones.

The CNT file points at the root in N0x. A node entry points at a node (positive) or at a leaf in L0x
(negative), and holds the lowest key found there; the leftmost key is blank. Leaves are chained in key
order and give each key the address of its postings. Keys are padded with blanks to the tree's width.
As in ISIS, a key stays in its leaf when its last posting is removed.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, NamedTuple

from isis.errors import DamagedError
from isis.storage.layouts import KEYS_PER_PAGE, IndexLayout
from isis.storage.postings import Address
from isis.storage.store import Store

_ORDER = KEYS_PER_PAGE // 2
# ISIS reads the number of its page buffers from the CNT, and every version wrote these.
_BUFFERS = (15, 5)
_DEEPEST = 32


class TreeControl(NamedTuple):
    """`levels` counts the node levels below the root, and is -1 in an empty tree."""

    levels: int = -1
    root: int = 0
    nodes: int = 0
    leaves: int = 0


@dataclass
class Node:
    number: int
    keys: list[bytes] = field(default_factory=list)
    children: list[int] = field(default_factory=list)


@dataclass
class Leaf:
    number: int
    keys: list[bytes] = field(default_factory=list)
    addresses: list[Address] = field(default_factory=list)
    successor: int = 0


def pack_control(layout: IndexLayout, tree: int, control: TreeControl) -> bytes:
    normal = control.levels > 0 or control.leaves >= _ORDER
    return layout.tree_control.pack(tree, _ORDER, _ORDER, *_BUFFERS, *control, normal)


class Tree:
    def __init__(self, store: Store, layout: IndexLayout, number: int) -> None:
        self.store, self.number = store, number
        self.width = layout.key_widths[number - 1]
        self.nodes, self.leaves = f"n0{number}", f"l0{number}"
        self.blank = b" " * self.width
        self._layout = layout
        self._node, self._leaf = layout.node(self.width), layout.leaf(self.width)

    def control(self) -> TreeControl:
        shape = self._layout.tree_control
        data = self.store.read("cnt", (self.number - 1) * shape.size, shape.size)
        values = shape.unpack(data) if len(data) == shape.size else ()
        if values[:3] != (self.number, _ORDER, _ORDER):
            raise self._damaged_control()
        control = TreeControl(*values[5:9])
        if control.root < 0 <= control.levels or (control.levels < 0 < control.root and self.leaf_count()):
            raise self._damaged_control()
        return control

    def entries(self, start: bytes = b"") -> Iterator[tuple[bytes, Address]]:
        """The padded keys in order, from `start` cut to the tree's width."""
        start = start[: self.width].ljust(self.width) if start else b""
        leaf = self._descend(start)[1]
        first, last = bisect_left(leaf.keys, start) if leaf else 0, b""
        for _ in range(self.leaf_count() + 1):
            if leaf is None:
                return
            for key, address in zip(leaf.keys[first:], leaf.addresses[first:], strict=True):
                if key <= last:
                    raise self._damaged_leaf(leaf.number, "has keys out of order")
                last = key
                yield key, address
            leaf, first = self.read_leaf(leaf.successor) if leaf.successor else None, 0
        raise self.store.damaged(self.leaves, "the chain of leaves runs in a circle")

    def find(self, key: bytes) -> Address | None:
        key = key.ljust(self.width)
        leaf = self._descend(key)[1]
        return leaf.addresses[leaf.keys.index(key)] if leaf and key in leaf.keys else None

    def put(self, key: bytes, address: Address) -> None:
        """Add a key, or give an existing one a new address."""
        key = key.ljust(self.width)
        path, leaf = self._descend(key)
        if leaf is None:
            self.store.clear(self.nodes)
            self.store.clear(self.leaves)
            self.write_leaf(Leaf(1, [key], [address]))
            self.write_node(Node(1, [self.blank], [-1]))
            self.write_control(0, 1)
            return
        place = bisect_left(leaf.keys, key)
        replaced = key in leaf.keys
        leaf.keys[place : place + replaced], leaf.addresses[place : place + replaced] = [key], [address]
        if len(leaf.keys) <= KEYS_PER_PAGE:
            self.write_leaf(leaf)
            return
        right = Leaf(self.leaf_count() + 1, leaf.keys[_ORDER:], leaf.addresses[_ORDER:], leaf.successor)
        self.write_leaf(Leaf(leaf.number, leaf.keys[:_ORDER], leaf.addresses[:_ORDER], right.number))
        self.write_leaf(right)
        self._add_child(path, right.keys[0], -right.number)

    def unchained_leaves(self) -> int:
        """How many leaves the nodes point at that the chain does not reach. The chain is known to end."""
        control, leaf = self.control(), self._descend(b"")[1]
        chained = pointed = 0
        while leaf:
            chained, leaf = chained + 1, self.read_leaf(leaf.successor) if leaf.successor else None
        waiting = [control.root] if control.levels >= 0 else []
        for _ in range(self.node_count()):
            children = self.read_node(waiting.pop()).children if waiting else []
            waiting += (child for child in children if child > 0)
            pointed += sum(child < 0 for child in children)
        return max(0, pointed - chained)

    def node_count(self) -> int:
        return self.store.size(self.nodes) // self._node.size

    def leaf_count(self) -> int:
        return self.store.size(self.leaves) // self._leaf.size

    def read_node(self, number: int) -> Node:
        fields = self._node.unpack(self._read_page(self.nodes, self._node.size, number))
        if fields[0] != number or not 1 <= fields[1] <= KEYS_PER_PAGE:
            raise self.store.damaged(self.nodes, f"node {number} is damaged")
        keys, children = _columns(fields[3:], 2, fields[1])
        return Node(number, keys, children)

    def read_leaf(self, number: int) -> Leaf:
        fields = self._leaf.unpack(self._read_page(self.leaves, self._leaf.size, number))
        if fields[0] != number or not 0 <= fields[1] <= KEYS_PER_PAGE:
            raise self._damaged_leaf(number, "is damaged")
        keys, blocks, words = _columns(fields[4:], 3, fields[1])
        return Leaf(number, keys, list(zip(blocks, words, strict=True)), fields[3])

    def write_node(self, node: Node) -> None:
        entries = chain.from_iterable(zip(node.keys, node.children, strict=True))
        unused = (self.blank, 0) * (KEYS_PER_PAGE - len(node.keys))
        data = self._node.pack(node.number, len(node.keys), self.number, *entries, *unused)
        self.store.write(self.nodes, (node.number - 1) * self._node.size, data)

    def write_leaf(self, leaf: Leaf) -> None:
        entries = [part for key, address in zip(leaf.keys, leaf.addresses, strict=True) for part in (key, *address)]
        unused = (self.blank, 0, 0) * (KEYS_PER_PAGE - len(leaf.keys))
        data = self._leaf.pack(leaf.number, len(leaf.keys), self.number, leaf.successor, *entries, *unused)
        self.store.write(self.leaves, (leaf.number - 1) * self._leaf.size, data)

    def write_control(self, levels: int, root: int) -> None:
        control = TreeControl(levels, root, self.node_count(), self.leaf_count())
        data = pack_control(self._layout, self.number, control)
        self.store.write("cnt", (self.number - 1) * len(data), data)

    def _read_page(self, extension: str, size: int, number: int) -> bytes:
        if not self.store.exists(extension):
            raise self.store.damaged(extension, "this file of the index is missing")
        data = self.store.read(extension, (number - 1) * size, size) if number > 0 else b""
        if len(data) < size:
            raise self.store.damaged(extension, f"page {number} lies outside the file")
        return data

    def _descend(self, key: bytes) -> tuple[list[tuple[Node, int]], Leaf | None]:
        """The leaf where a key belongs, and the nodes above it with the entry taken in each."""
        control = self.control()
        path: list[tuple[Node, int]] = []
        if control.levels < 0:
            return path, None
        number = control.root
        while number >= 0:
            if len(path) > _DEEPEST:
                raise self.store.damaged(self.nodes, "the nodes point at one another in a circle")
            node = self.read_node(number)
            place = bisect_right(node.keys, key, 1) - 1
            path.append((node, place))
            number = node.children[place]
        leaf = self.read_leaf(-number)
        if _has_leaves_beyond(path, leaf):
            raise self.store.damaged("cnt", f"the root of tree {self.number} does not lead to all its leaves")
        return path, leaf

    def _add_child(self, path: list[tuple[Node, int]], key: bytes, child: int) -> None:
        levels, root = len(path) - 1, path[0][0].number
        for node, place in reversed(path):
            node.keys.insert(place + 1, key)
            node.children.insert(place + 1, child)
            if len(node.keys) <= KEYS_PER_PAGE:
                self.write_node(node)
                break
            right = Node(self.node_count() + 1, node.keys[_ORDER:], node.children[_ORDER:])
            self.write_node(Node(node.number, node.keys[:_ORDER], node.children[:_ORDER]))
            self.write_node(right)
            key, child = right.keys[0], right.number
        else:
            top = Node(self.node_count() + 1, [self.blank, key], [root, child])
            self.write_node(top)
            levels, root = levels + 1, top.number
        self.write_control(levels, root)

    def _damaged_control(self) -> DamagedError:
        return self.store.damaged("cnt", f"the control record of tree {self.number} is damaged")

    def _damaged_leaf(self, number: int, problem: str) -> DamagedError:
        return self.store.damaged(self.leaves, f"leaf {number} {problem}")


class TreeBuilder:
    """Fill an emptied tree from keys that come in order, holding one page a level."""

    def __init__(self, tree: Tree) -> None:
        self._tree = tree
        self._leaf = Leaf(1)
        self._levels: list[Node] = []
        tree.store.clear(tree.nodes)
        tree.store.clear(tree.leaves)

    def add(self, key: bytes, address: Address) -> None:
        if len(self._leaf.keys) == KEYS_PER_PAGE:
            self._leaf.successor = self._leaf.number + 1
            self._close_leaf()
            self._leaf = Leaf(self._leaf.successor)
        self._leaf.keys.append(key.ljust(self._tree.width))
        self._leaf.addresses.append(address)

    def finish(self) -> None:
        if self._leaf.keys:
            self._close_leaf()
        level = 0
        while level < len(self._levels) - 1:
            self._close_node(level)
            level += 1
        root = self._write(self._levels[-1]) if self._levels else 0
        self._tree.write_control(len(self._levels) - 1, root)

    def _close_leaf(self) -> None:
        self._tree.write_leaf(self._leaf)
        self._link(0, self._leaf.keys[0] if self._leaf.number > 1 else self._tree.blank, -self._leaf.number)

    def _close_node(self, level: int) -> None:
        node, self._levels[level] = self._levels[level], Node(0)
        self._link(level + 1, node.keys[0], self._write(node))

    def _link(self, level: int, key: bytes, child: int) -> None:
        if level == len(self._levels):
            self._levels.append(Node(0))
        if len(self._levels[level].keys) == KEYS_PER_PAGE:
            self._close_node(level)
        self._levels[level].keys.append(key)
        self._levels[level].children.append(child)

    def _write(self, node: Node) -> int:
        node.number = self._tree.node_count() + 1
        self._tree.write_node(node)
        return node.number


def _has_leaves_beyond(path: list[tuple[Node, int]], leaf: Leaf) -> bool:
    """Whether a path down the tree's edge ends short of the chain's end, as under the root of an earlier day."""
    is_leftmost = all(place == 0 for _, place in path)
    is_rightmost = all(place == len(node.keys) - 1 for node, place in path)
    return (is_leftmost and leaf.number != 1) or (is_rightmost and leaf.successor != 0)


def _columns(values: tuple[Any, ...], width: int, rows: int) -> list[list[Any]]:
    """`struct` gives a page's entries as one flat run of values."""
    return [list(values[column : width * rows : width]) for column in range(width)]
