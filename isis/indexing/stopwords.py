"""Which words technique 4 leaves out.

The aim is the index that the library's own programs made, so that its searches keep their results
and an update never mixes two sets of rules. Where that means leaving a listed word in, `notices` says so.
"""

from collections.abc import Iterable
from itertools import accumulate
from pathlib import Path

from isis.core.core import Core
from isis.definition.index_rules import RULES_SETTING
from isis.definition.settings import Settings
from isis.definition.wordlists import parse_stopwords
from isis.errors import DamagedError, file_errors

SETTING = "use_stopwords"
# This many of its words in an index, and half of those tried, show that a list was not applied.
_TELLING_WORDS, _WORDS_TRIED = 5, 16


class Stopwords:
    """`words` defaults to the database's own list; `use_own` overrides the setting that turns that on or off."""

    def __init__(self, core: Core, words: Iterable[str] | None = None, use_own: bool | None = None) -> None:
        self._core, self._path = core, core.paths.find("stw")
        self.notices: list[str] = []
        own = parse_stopwords(core.read_text(self._path)) if self._path else []
        self.use_own = self._in_use(own) if use_own is None else use_own
        if words is None and own and not self.use_own:
            database = core.paths.master.with_suffix("")
            self.notices.append(
                f"{self._path}: these stopwords are not applied, as the index was made without them. "
                f"To apply them, run: isis index {database} --stopwords"
            )
        if words is not None:
            self._chosen, self._name = [word.strip() for word in words], "The stopword list"
        else:
            self._chosen, self._name = own if self.use_own else [], str(self._path)
        self.fold()

    def fold(self) -> None:
        """Spell the words as the index does. To be repeated when its rules change."""
        self.words = self._effective(self._chosen, self._name)
        self.notices = list(dict.fromkeys(self.notices))

    def _in_use(self, words: list[str]) -> bool:
        settings = Settings(self._core.paths)
        if (chosen := settings.flag(SETTING)) is not None:
            return chosen
        is_legacy = settings.text(RULES_SETTING) is None
        return not (self._path and is_legacy and _unreadable_to_cisis(self._path) and self._index_holds(words))

    def _index_holds(self, words: list[str]) -> bool:
        # The shortest words are the commonest.
        tried = sorted(words, key=len)[:_WORDS_TRIED]
        with self._core.store.reading():
            try:
                found = 0 if self._core.inverted.absence() else sum(self._core.count_postings(w) > 1 for w in tried)
            except DamagedError:
                return False
        return found >= max(_TELLING_WORDS, len(tried) / 2)

    def _effective(self, words: list[str], name: str) -> frozenset[str]:
        """ISIS reads down its upper-case list and stops at the first greater word."""
        folded = list(map(self._core.charset.term, words))
        if folded != words or not all(map(str.isascii, words)):
            return frozenset(folded)
        reached = frozenset(accumulate(words, max))
        if missed := [word for word in words if word not in reached]:
            more = "..." if len(missed) > 5 else ""
            self.notices.append(
                f"{name}: as in ISIS, words out of alphabetical order are not applied: "
                f"{', '.join(missed[:5])}{more}. Sort the list to apply them."
            )
        return reached


def _unreadable_to_cisis(path: Path) -> bool:
    """CISIS ignores a list in lower case, and on Unix one with DOS line ends."""
    with file_errors(path):
        data = path.read_bytes()
    return b"\r" in data or data != data.upper()
