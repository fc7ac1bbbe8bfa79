"""Notice when a copy's keys hold less of its terms than the original's did.

Keys are cut by bytes. Thirty bytes are thirty Cyrillic letters in a code page and fifteen in UTF-8,
so terms that the original kept apart can share a key in the copy, and a search for one finds both.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import groupby

from isis.charset.codec import Codec
from isis.charset.letters import fold
from isis.core.core import Core
from isis.errors import DamagedError
from isis.storage.layouts import KEY_WIDTHS, Layout

# The widest that the usual ISIS programs read.
WIDE_KEYS = KEY_WIDTHS[1]
_EXAMPLES = 5
# A key that lost more than this share of its characters would also answer searches for terms that are not there.
_TOLERATED_LOSS = 0.25


@dataclass
class KeyRoom:
    """The original's keys had `width` bytes of `codec`, or that many characters if there is none."""

    codec: Codec | None
    width: int
    # What was found: whether any key is much shorter, how many stand for several terms, and some of those terms.
    cramped: bool = False
    merged: int = 0
    examples: list[list[str]] = field(default_factory=list)

    def held_before(self, term: str) -> str:
        """As much of a term as the original's key had."""
        if self.codec is None or self.codec.single_byte:
            return term[: self.width].rstrip(" ")
        data = term.encode(self.codec.name, "replace")
        return self.codec.decode(self.codec.cut(data, self.width)).rstrip(" ")

    def note(self, key: str, terms: Iterable[str]) -> None:
        """One key of the copy, with what `held_before` gave for each of its terms."""
        distinct = sorted(set(terms))
        self.cramped |= len(distinct) > 1 or is_much_shorter(len(key), len(distinct[0]))
        if len(distinct) > 1:
            self.merged += 1
            if len(self.examples) < _EXAMPLES:
                self.examples.append(distinct[:3])

    def forget(self) -> None:
        """Before another attempt."""
        self.cramped, self.merged, self.examples = False, 0, []

    def merge_notice(self, width: int) -> str:
        """What keys of this many bytes merged."""
        shown = "".join("\n  " + " and ".join(map(repr, terms)) for terms in self.examples)
        if more := self.merged - len(self.examples):
            shown += f"\n  and those of {more:,} more keys"
        remedy = "Shorten them in the FST, or index their words with technique 4."
        if width < WIDE_KEYS[1]:
            remedy = "A layout with longer keys, such as dos-1660, holds more of them."
        return (
            f"Keys of {width} bytes merged terms that were distinct, so a search for one finds the others too:"
            f"{shown}\n{remedy}"
        )


def is_much_shorter(held: int, before: int) -> bool:
    """Whether a key that holds so many characters has lost too many."""
    return held < before * (1 - _TOLERATED_LOSS)


def widening_notice(layout: Layout, codec: Codec, narrow: int) -> str:
    """Why a copy has another layout than its source."""
    return (
        f"The layout is {layout.name or layout}, with keys of {layout.key_widths[1]} bytes: "
        f"in {codec.name}, keys of {narrow} would cut search terms short."
    )


def layout_for_copy(core: Core, codec: Codec) -> tuple[Layout, list[str]]:
    """For a copy in `codec` that is indexed later, judged by the original's dictionary. With notices."""
    layout, old, narrow = core.layout, core.charset.codec, core.inverted.key_width
    if codec is old or codec.single_byte or core.inverted.absence():
        return layout, []
    notices = []
    room = _room_in_dictionary(core, codec, narrow)
    if room.cramped and narrow < WIDE_KEYS[1]:
        layout = replace(layout, key_widths=WIDE_KEYS)
        notices.append(widening_notice(layout, codec, narrow))
        room = _room_in_dictionary(core, codec, WIDE_KEYS[1])
    if room.merged:
        notices.append(room.merge_notice(layout.key_widths[1]))
    return layout, notices


def _room_in_dictionary(core: Core, codec: Codec, width: int) -> KeyRoom:
    def new_key(term: str) -> str:
        return codec.decode(codec.cut(fold(term).encode(codec.name, "replace"), width)).rstrip(" ")

    room = KeyRoom(core.charset.codec, core.inverted.key_width)
    # Terms that a damaged index hides cannot be weighed, and that must not stop the copy.
    with suppress(DamagedError):
        for key, terms in groupby((term for term, _ in core.dictionary.terms()), new_key):
            room.note(key, map(fold, terms))
    return room
