"""The hits of a search, from either index, a page at a time."""

from collections.abc import Hashable
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple, Protocol

from tantivy import Query

from isis.core.hits import Hits
from isis.opac.cache.snapshot import Counts, Snapshot
from isis.opac.facets import Facet

_VALUES_OF_A_FACET = 12


class FacetCounts(NamedTuple):
    """The commonest values of a facet among the hits, each with its number of records."""

    facet: Facet
    counts: list[tuple[str, int]]


class HitList(Protocol):
    """Hits in the order that was asked for."""

    @property
    def count(self) -> int:
        """How many there are."""

    def mfns(self, start: int, size: int) -> list[int]:
        """Some of them. `start` counts from 0."""

    def facet_counts(self, facets: tuple[Facet, ...]) -> list[FacetCounts]:
        """Only of the facets that have something to say."""


class IndexedHits:
    """Those of a query on the index of words. `scored` finds the same records, and says which is best.

    `key` is the same only for queries that find the same records, so that their facets are counted once.
    """

    def __init__(
        self, index: Snapshot, query: Query, order: str, scored: Query | None = None, key: Hashable = None
    ) -> None:
        self._index, self._query, self._key = index, query, key
        self._ordered = (scored, "") if scored and not order else (query, order or "mfn")
        self.count = index.count(query)

    def mfns(self, start: int, size: int) -> list[int]:
        """Some of them. `start` counts from 0."""
        return self._index.mfns(*self._ordered, start, size)

    def facet_counts(self, facets: tuple[Facet, ...]) -> list[FacetCounts]:
        """Only of the facets that have something to say."""
        return _telling(facets, _counts(self._index, self._query, facets, self._key))


def facets_of_all(index: Snapshot, facets: tuple[Facet, ...]) -> list[FacetCounts]:
    """The facets of all the records."""
    return _telling(facets, _counts(index, index.active(), facets, "all"))


def _counts(index: Snapshot, query: Query, facets: tuple[Facet, ...], key: Hashable) -> Counts:
    return index.facet_counts(query, [facet.name for facet in facets], _VALUES_OF_A_FACET, key)


def _telling(facets: tuple[Facet, ...], counts: Counts) -> list[FacetCounts]:
    """A facet is left out if it has no values, or the same as an earlier one."""
    found: list[FacetCounts] = []
    for facet in facets:
        if counts[facet.name] and all(counts[facet.name] != earlier.counts for earlier in found):
            found.append(FacetCounts(facet, counts[facet.name]))
    return found


@dataclass(frozen=True)
class IsisHits:
    """Those of the ISIS index alone: by MFN, and without facets."""

    hits: Hits

    @property
    def count(self) -> int:
        """How many there are."""
        return len(self.hits)

    def mfns(self, start: int, size: int) -> list[int]:
        """Some of them. `start` counts from 0."""
        return list(islice(self.hits, start, start + size))

    def facet_counts(self, facets: tuple[Facet, ...]) -> list[FacetCounts]:
        """There are none."""
        return []
