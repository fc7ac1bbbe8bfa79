"""Evaluate a search expression over the inverted file.

Boolean operators need only sets of MFNs. The others compare postings, and do so only for the records
that hold every operand, a bounded number of records at a time.
"""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import NamedTuple

from isis.core.core import Core
from isis.core.hits import Hits
from isis.definition.wordlists import parse_any
from isis.errors import QueryError
from isis.search import nodes
from isis.search.nodes import Chain, Node, Operator, Term
from isis.storage.postings import MFN_SHIFT, OCCURRENCE_SHIFT, TAG_SHIFT, Address, in_fields, mfns_in_fields

# None stands for every field.
Identifiers = frozenset[int] | None

_SHIFTS = {"*": MFN_SHIFT, "G": TAG_SHIFT, "F": OCCURRENCE_SHIFT}
_BYTES_IN_A_SET, _BYTES_IN_AN_ARRAY, _COPIES = 80, 10, 3
# In a record, of the terms of earlier searches, which are not counted again.
_USUAL_POSTINGS = 4
_MOST_SETS_REOPENED = 100
# Finding a term costs about as much as reading this many postings.
_COST_OF_A_TERM = 200


class TermHits(NamedTuple):
    term: str
    postings: int
    records: int


@dataclass(frozen=True)
class Result:
    query: str
    hits: Hits
    terms: list[TermHits] = field(default_factory=list)
    # None for a free-text search, which has no postings.
    expression: Node | None = None
    number: int = 0
    warning: str | None = None


class Evaluation:
    """One search, inside the store's `reading()`.

    `public` limits it to some FST identifiers, and `max_cost` to about that many postings.
    """

    def __init__(
        self,
        core: Core,
        query: str,
        earlier: Callable[[int], Result | None],
        public: Identifiers = None,
        max_cost: int | None = None,
    ) -> None:
        self._core, self._query, self._earlier = core, query, earlier
        self._public, self._cost_left = public, max_cost
        self._groups: dict[str, list[str]] | None = None
        self._sets_reopened = 0
        self._batch: set[int] = set()
        self._read: dict[tuple[Term, Identifiers], array[int]] = {}
        self.terms: list[TermHits] = []

    def run(self, expression: Node) -> Hits:
        return self._hits(expression, self._public)

    def _hits(self, node: Node, fields: Identifiers) -> Hits:
        match node:
            case Term():
                return self._term_hits(node, fields)
            case nodes.Qualified():
                return self._hits(node.operand, _narrowed(fields, node))
            case nodes.EarlierSet():
                hits = self._set(node).hits
                return hits if fields == self._public else self._refined(node, fields, hits)
        assert isinstance(node, Chain)
        hits = self._hits(node.first, fields)
        for operator, operand in node.rest:
            other = self._hits(operand, fields)
            if operator.kind == "+":
                hits = hits | other
            elif operator.kind == "^":
                hits = hits - other
            else:
                hits = hits & other
        return hits if node.rest[0][0].kind in "+*^" else self._refined(node, fields, hits)

    def _term_hits(self, term: Term, fields: Identifiers) -> Hits:
        count = 0

        def mfns() -> Iterator[Sequence[int]]:
            nonlocal count
            for data in self._stored_chunks(term):
                some = mfns_in_fields(data, fields)
                count += len(some)
                yield some

        hits = Hits.of(chain.from_iterable(mfns()))
        shown = self._core.charset.term(term.text)
        if term.truncated:
            shown += "$"
        if fields is not None and fields != self._public:
            shown += f"/({','.join(map(str, sorted(fields)))})"
        self.terms.append(TermHits(shown, count, len(hits)))
        return hits

    def _refined(self, node: Node, fields: Identifiers, candidates: Hits) -> Hits:
        """Those of the candidates in which the node's postings really match."""
        each = _USUAL_POSTINGS + sum(term.postings // term.records for term in self.terms if term.records)
        half = self._core.budget.sort_buffer // 2
        hits = Hits()
        for batch in _sets_of(candidates, half // (_BYTES_IN_A_SET + each * _BYTES_IN_AN_ARRAY)):
            self._batch, self._read = batch, {}
            for some in _sets_of(self._batch, half // (each * _BYTES_IN_A_SET * _COPIES)):
                self._sets_reopened = 0
                hits |= Hits.of(posting >> MFN_SHIFT for posting in self._postings(node, fields, some))
        return hits

    def _postings_in_batch(self, term: Term, fields: Identifiers) -> "array[int]":
        """Held compactly, so that a small budget need not read a long list for every few records."""
        if (term, fields) not in self._read:
            wanted = (p for postings in self._chunks(term, fields) for p in postings if p >> MFN_SHIFT in self._batch)
            self._read[term, fields] = array("Q", wanted)
        return self._read[term, fields]

    def _postings(self, node: Node, fields: Identifiers, mfns: set[int]) -> set[int]:
        match node:
            case Term():
                return {p for p in self._postings_in_batch(node, fields) if p >> MFN_SHIFT in mfns}
            case nodes.Qualified():
                return self._postings(node.operand, _narrowed(fields, node), mfns)
            case nodes.EarlierSet():
                return self._postings_of_set(node, fields, mfns)
        assert isinstance(node, Chain)
        postings = self._postings(node.first, fields, mfns)
        for operator, operand in node.rest:
            postings = _combined(operator, postings, self._postings(operand, fields, mfns))
        return postings

    def _postings_of_set(self, node: nodes.EarlierSet, fields: Identifiers, mfns: set[int]) -> set[int]:
        result = self._set(node)
        if result.expression is None:
            raise self._error(node, f"set #{node.number} came from free text, so it has no fields or positions")
        self._sets_reopened += 1
        if self._sets_reopened > _MOST_SETS_REOPENED:
            raise self._error(Node(0), "this search goes back through too many earlier sets; type their terms instead")
        postings = self._postings(result.expression, self._public, set(result.hits & Hits.of(mfns)))
        return postings if fields is None else {p for p in postings if p >> TAG_SHIFT & 0xFFFF in fields}

    def _chunks(self, term: Term, fields: Identifiers) -> Iterator[Sequence[int]]:
        return (in_fields(data, fields) for data in self._stored_chunks(term))

    def _stored_chunks(self, term: Term) -> Iterator[bytes]:
        for address in self._addresses(term):
            if self._cost_left is not None:
                # Before reading, so that a refusal is quick.
                self._spend(term, _COST_OF_A_TERM + self._core.inverted.postings.count(address))
            yield from self._core.inverted.postings.chunks(address)

    def _addresses(self, term: Term) -> Iterator[Address]:
        dictionary, inverted = self._core.dictionary, self._core.inverted
        if members := self._members(term):
            for member in members:
                yield from self._addresses(Term(term.position, member.removesuffix("$"), member.endswith("$"), True))
        elif not term.truncated:
            yield from filter(None, [dictionary.address(term.text)])
        else:
            for stem in dictionary.spellings(term.text):
                # A stem that ends in a blank matches whole words only.
                yield from inverted.starting_with(stem + b" " if stem and term.text.endswith(" ") else stem)

    def _members(self, term: Term) -> list[str] | None:
        word, _, name = term.text.partition(" ")
        if term.quoted or term.truncated or word.upper() != "ANY" or not name:
            return None
        if self._groups is None:
            found = self._core.definition("any")
            self._groups = {}
            for group, members in (parse_any(*found) if found else {}).items():
                self._groups.setdefault(self._core.charset.term(group), []).extend(members)
        if members_found := self._groups.get(self._core.charset.term(name.strip())):
            return members_found
        if self._core.dictionary.address(term.text):
            return None
        raise self._error(term, f"{self._core.paths.locate('any').name} has no group named {name.strip()!r}")

    def _set(self, node: nodes.EarlierSet) -> Result:
        result = self._earlier(node.number)
        if result is None:
            raise self._error(node, f"there is no search set #{node.number}")
        return result

    def _spend(self, term: Term, cost: int) -> None:
        if self._cost_left is not None:
            self._cost_left -= cost
            if self._cost_left < 0:
                raise self._error(term, "this search is too broad; use a longer stem or fewer terms")

    def _error(self, node: Node, cause: str) -> QueryError:
        return QueryError(cause, self._query, min(node.position, len(self._query)))


def _sets_of(mfns: Iterable[int], size: int) -> Iterator[set[int]]:
    waiting = iter(mfns)
    while some := set(islice(waiting, size + 1)):
        yield some


def _narrowed(fields: Identifiers, node: nodes.Qualified) -> Identifiers:
    return node.identifiers if fields is None else node.identifiers & fields


def _combined(operator: Operator, left: set[int], right: set[int]) -> set[int]:
    """The postings of both sides that take part in a match."""
    if operator.kind == "+":
        return left | right
    if operator.kind == "^":
        excluded = {posting >> MFN_SHIFT for posting in right}
        return {posting for posting in left if posting >> MFN_SHIFT not in excluded}
    if shift := _SHIFTS.get(operator.kind):
        shared = {posting >> shift for posting in left} & {posting >> shift for posting in right}
        return {posting for posting in left | right if posting >> shift in shared}
    return _near(operator, left, right) | _near(operator, right, left)


def _near(operator: Operator, postings: set[int], others: set[int]) -> set[int]:
    distances = [operator.distance] if operator.kind == "$" else range(1, operator.distance + 1)
    return {
        posting
        for posting in postings
        if any(
            other in others and other >> OCCURRENCE_SHIFT == posting >> OCCURRENCE_SHIFT
            for distance in distances
            for other in (posting - distance, posting + distance)
        )
    }
