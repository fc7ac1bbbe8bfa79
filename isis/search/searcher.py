"""Searches on one open database, numbered so that later ones can use earlier ones."""

import re
from dataclasses import replace

from isis.core.core import Core
from isis.core.hits import Hits
from isis.errors import FormatError, QueryError
from isis.search.evaluation import Evaluation, Identifiers, Result
from isis.search.nodes import Node, Term
from isis.system.progress import Progress, no_progress, reporting

MAX_SETS = 200
_FREE_TEXT = re.compile(r"\s*\?\s*(?:#(?P<set>[0-9]{1,9})|\*\s*(?P<first>[0-9]{1,9})\s*,\s*(?P<last>[0-9]{1,9}))?")
# One word that the grammar could only read as a term. Most searches are, and need not load the parser.
_PLAIN_TERM = re.compile(r"\s*(?!(?:and|or)\b)([\w=.,'-]+)(\$?)\s*", re.IGNORECASE)


class Searcher:
    def __init__(self, core: Core) -> None:
        self._core = core
        self.sets: dict[int, Result] = {}

    def run(self, query: str, progress: Progress = no_progress) -> Result:
        """Search, and keep the result as the next numbered set."""
        result = self.find(query, progress)
        number = max(self.sets, default=0) + 1
        self.sets[number] = replace(result, number=number)
        self.sets.pop(number - MAX_SETS, None)
        return self.sets[number]

    def find(self, query: str, progress: Progress = no_progress) -> Result:
        """Search the index or the records' text, without numbering the result."""
        scope = _FREE_TEXT.match(query)
        return self._scan(query, scope, progress) if scope else self.evaluate(query)

    def evaluate(self, query: str, public: Identifiers = None, max_cost: int | None = None) -> Result:
        """Search the index, without numbering the result."""
        with self._core.store.reading():
            result = self.as_indexed(query, public, max_cost)
            # The index lists a deleted record until it is updated, and WinISIS may leave one there for good.
            hits = result.hits - Hits(self._core.master.deleted_bits() if result.hits else 0)
            return replace(result, hits=hits, warning=self._core.staleness())

    def as_indexed(self, query: str, public: Identifiers = None, max_cost: int | None = None) -> Result:
        """What the index alone says: deleted records may be among the hits, and nothing warns of changes."""
        expression = _parse(query)
        evaluation = Evaluation(self._core, query, self.sets.get, public, max_cost)
        with self._core.store.reading():
            self._core.inverted.require()
            self._core.charset.follow_index()
            try:
                return Result(query, evaluation.run(expression), evaluation.terms, expression)
            except RecursionError:
                raise QueryError("this search and the sets that it uses are nested too deeply", query, 0) from None

    def _scan(self, query: str, scope: re.Match[str], progress: Progress) -> Result:
        from isis.pft.program import Program
        from isis.pft.runtime import Subject
        from isis.pft.source import Source

        core = self._core
        total, ranges = core.next_mfn() - 1, None
        if scope["set"]:
            if int(scope["set"]) not in self.sets:
                raise QueryError(f"there is no search set #{scope['set']}", query, scope.start("set") - 1)
            earlier = self.sets[int(scope["set"])].hits
            total, ranges = len(earlier), earlier.ranges()
        elif scope["first"]:
            ranges = iter([range(max(1, int(scope["first"])), int(scope["last"]) + 1)])
        try:
            condition = Program.of_condition(Source(query, start=scope.end()), core)
            records = reporting(core.records(ranges), total, progress)
            return Result(query, Hits.of(r.mfn for r in records if condition.text(Subject(core, r.mfn, r.fields))))
        except FormatError as error:
            raise QueryError(error.cause, error.source, error.position, error.name) from None


def _parse(query: str) -> Node:
    if plain := _PLAIN_TERM.fullmatch(query):
        return Term(plain.start(1), plain[1], bool(plain[2]))
    from isis.search.parser import parse_query

    return parse_query(query)
