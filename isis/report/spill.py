"""Sort an application's entries within the memory budget."""

import marshal
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Generic, Self, TypeVar

from isis.core.handle import Handle, core_of
from isis.system.sorted_runs import Runs

_T = TypeVar("_T", bound=tuple[Any, ...])


class Spill(Generic[_T]):
    """Named tuples of texts and numbers, in the order of their first field, which is a text.

    What outgrows the database's budget waits in a temporary file. It can be gone through again and again.
    """

    def __init__(self, db: Handle, kind: Callable[..., _T]) -> None:
        core = core_of(db)
        self._runs, self._kind = Runs(core.budget.sort_buffer, core.store.space), kind

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._runs.__exit__(*error)

    def sort(self, entries: Iterable[_T]) -> None:
        """Take these in. Those with equal keys keep their order."""
        self._runs.sort((entry[0].encode(errors="surrogatepass"), marshal.dumps(entry[1:])) for entry in entries)

    def __iter__(self) -> Iterator[_T]:
        for key, data in self._runs.merged():
            yield self._kind(key.decode(errors="surrogatepass"), *marshal.loads(data))
