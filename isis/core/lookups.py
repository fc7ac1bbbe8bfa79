"""What formats have looked up in a database during one job. `ref` and `l` mostly ask for the same few things."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from isis.storage.store import Store

_Question = TypeVar("_Question", bound=Hashable)
_Answer = TypeVar("_Answer")
# What an answer may take for each character of its `repr`, and besides.
_BYTES_PER_CHARACTER, _OVERHEAD = 16, 200


class Lookups:
    """Another program's later changes go unseen, as they do in the records that the job has already read."""

    def __init__(self, store: Store) -> None:
        self._store, self._version = store, store.version
        self._answers: dict[Hashable, Any] = {}
        self._size = 0

    def answer(self, question: _Question, look_up: Callable[[_Question], _Answer]) -> _Answer:
        """A question is an MFN or a term. The caller must not change the answer."""
        if self._version != self._store.version or self._size > self._store.budget.lookups:
            self._answers, self._size, self._version = {}, 0, self._store.version
        if question not in self._answers:
            self._answers[question] = found = look_up(question)
            self._size += _OVERHEAD + _BYTES_PER_CHARACTER * len(repr((question, found)))
        answer: _Answer = self._answers[question]
        return answer
