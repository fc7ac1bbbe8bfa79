"""The index as it was at one moment: what a query finds in it, in what order, and with which facets."""

from collections.abc import Hashable, Iterable
from itertools import islice
from operator import itemgetter
from typing import Any, NamedTuple, cast

import tantivy
from tantivy import FieldType, Occur, Order, Query

from isis.core.hits import Hits
from isis.opac.cache import schema
from isis.opac.cache.folder import IndexFolder

# A field and its direction, by the name that addresses use. Without one, the best hit comes first.
ORDERS = {
    "newest": (schema.YEAR, Order.Desc),
    "oldest": (schema.YEAR, Order.Asc),
    "title": (schema.TITLE_ORDER, Order.Asc),
    "author": (schema.AUTHOR_ORDER, Order.Asc),
    "mfn": (schema.MFN, Order.Asc),
}
_MFNS_PER_QUERY = 20_000
# tantivy gives out about this many MFNs in the time that it takes to look one up.
_READ_FOR_ONE_ASKED = 5
_VALUES_PER_SEGMENT = 100
_SEARCHES_REMEMBERED = 200

# For each facet, its commonest values and how many hits have each.
Counts = dict[str, list[tuple[str, int]]]


class Entry(NamedTuple):
    """What the index knows of the state of a record."""

    mfn: int
    digest: int
    stamp: int

    @property
    def deleted(self) -> bool:
        """Whether it is only a tombstone."""
        return self.digest == 0


def all_of(*queries: Query) -> Query:
    """What every one of them finds."""
    return Query.boolean_query([(Occur.Must, query) for query in queries])


def any_of(*queries: Query, at_least: int = 1) -> Query:
    """What at least so many of them find."""
    return Query.boolean_query([(Occur.Should, query) for query in queries], at_least)


def but_not(query: Query, unwanted: Query) -> Query:
    """What the first finds and the second does not."""
    return Query.boolean_query([(Occur.Must, query), (Occur.MustNot, unwanted)])


class Snapshot:
    """Later changes to the index do not show in it."""

    def __init__(self, index: tantivy.Index, folder: IndexFolder) -> None:
        self.schema, self._searcher, self.folder = index.schema, index.searcher(), folder
        # Facets are slow to count, and stay the same while a reader turns the pages or changes the order.
        self._counted: dict[Hashable, Counts] = {}

    def term(self, field: str, value: str | int | bool) -> Query:
        """The records with exactly this token or value."""
        return Query.term_query(self.schema, field, value)

    def between(self, field: str, lowest: int, highest: int) -> Query:
        """The records whose number in a field lies in this range, with both ends."""
        return Query.range_query(self.schema, field, FieldType.Unsigned, lowest, highest)

    def active(self) -> Query:
        """Every record that is not deleted."""
        return self.term(schema.IS_ACTIVE, True)

    def among(self, mfns: Iterable[int]) -> Query:
        """These records."""
        return Query.term_set_query(self.schema, schema.MFN, list(mfns))

    def count(self, query: Query) -> int:
        """How many records it finds."""
        # tantivy's type hints leave the count out.
        return int(cast(Any, self._searcher.search(query, 1, True, schema.MFN)).count)

    def mfns(self, query: Query, order: str, start: int, size: int) -> list[int]:
        """Some of the records that it finds. `start` counts from 0."""
        if size < 1 or start >= self._searcher.num_docs:
            return []
        field, direction = ORDERS.get(order, (None, Order.Desc))
        hits = self._searcher.search(query, size, False, field, start, direction).hits
        return self._numbers(schema.MFN, [address for _, address in hits])

    def missed_by(self, query: Query, hits: Hits) -> list[int]:
        """Those of some hits that the query does not find. The two nearly always agree."""
        missed, waiting = [], iter(hits)
        while some := list(islice(waiting, _MFNS_PER_QUERY)):
            part = query
            if len(hits) > _MFNS_PER_QUERY:
                part = all_of(query, self.between(schema.MFN, some[0], some[-1]))
            most = len(some) * _READ_FOR_ONE_ASKED
            found = self._searcher.search(part, most, False, schema.MFN).hits
            if len(found) == most:
                missed += self.mfns(but_not(self.among(some), query), "mfn", 0, len(some))
            else:
                missed += set(some).difference(map(itemgetter(0), found))
        return missed

    def entries(self, query: Query, size: int, field: str = schema.MFN, order: Order = Order.Asc) -> list[Entry]:
        """The first records that it finds, by a field."""
        addresses = [address for _, address in self._searcher.search(query, size, False, field, 0, order).hits]
        return list(map(Entry, *(self._numbers(name, addresses) for name in (schema.MFN, schema.DIGEST, schema.STAMP))))

    def highest_mfn(self) -> int:
        """0 if the index is empty."""
        last = self.entries(Query.all_query(), 1, order=Order.Desc)
        return last[0].mfn if last else 0

    def frequency(self, token: str) -> int:
        """In about how many records it occurs."""
        return self._searcher.doc_freq(schema.ANY, token)

    def tokens_starting(self, field: str, stem: str, most: int) -> list[str]:
        """The commonest tokens that start this way."""
        return [token for token, _ in self._searcher.terms_with_prefix(field, stem, limit=most)]

    def facet_counts(self, query: Query, names: list[str], size: int, key: Hashable = None) -> Counts:
        """They are remembered under `key`, if there is one. It must stand for the other arguments."""
        if key is None:
            return self._facet_counts(query, names, size)
        counts = self._counted.pop(key, None) or self._facet_counts(query, names, size)
        self._counted[key] = counts
        for oldest in list(self._counted)[:-_SEARCHES_REMEMBERED]:
            self._counted.pop(oldest, None)
        return counts

    def _facet_counts(self, query: Query, names: list[str], size: int) -> Counts:
        is_split = self._searcher.num_segments > 1
        options = {"size": size, "segment_size": max(size, _VALUES_PER_SEGMENT) if is_split else size}
        answers = self._aggregate(query, dict.fromkeys(names, options))
        # Each segment reports only its own commonest values, so the sums may fall short until they are counted again.
        doubtful = {
            name: {"size": size, "include": [bucket["key"] for bucket in answer["buckets"]]}
            for name, answer in answers.items()
            if is_split and answer["doc_count_error_upper_bound"]
        }
        answers |= self._aggregate(query, doubtful)
        return {name: [(bucket["key"], bucket["doc_count"]) for bucket in answers[name]["buckets"]] for name in names}

    def _aggregate(self, query: Query, options: dict[str, Any]) -> dict[str, Any]:
        request = {name: {"terms": {"field": schema.facet_field(name), **own}} for name, own in options.items()}
        return self._searcher.aggregate(query, request) if request else {}

    def _numbers(self, field: str, addresses: list[tantivy.DocAddress]) -> list[int]:
        if not addresses:
            return []
        return cast(list[int], self._searcher.fast_field_values(field, addresses))
