"""The public terms of the dictionary, from any point on."""

from typing import NamedTuple

from isis.core.handle import core_of
from isis.core.hits import Hits
from isis.opac.errors import RefusedError
from isis.opac.search.isis_search import require_isis_index
from isis.opac.visit import Visit
from isis.search.quotation import quoted
from isis.storage.layouts import POSTING
from isis.storage.postings import mfns_in_fields
from isis.text.messages import _

PAGE_SIZE = 40
# A page stops early after this many postings, counting each term as `_COST_OF_A_TERM` more.
_MAX_COST, _COST_OF_A_TERM = 1_000_000, 200


class Term(NamedTuple):
    """A term, how many records have it, and the search that finds them."""

    text: str
    records: int
    query: str


class TermPage(NamedTuple):
    """`following` starts the next page. Without it, `cut_short` tells a costly page from the last."""

    terms: list[Term]
    following: str | None
    cut_short: bool


def term_page(visit: Visit, start: str, field: int | None) -> TermPage:
    """The terms from `start` on, of one FST identifier or of all the public ones."""
    require_isis_index(visit)
    prefix = ""
    if field is not None:
        if field not in visit.site.searchable.fields:
            raise RefusedError(_("That field cannot be browsed."))
        prefixes = [route.prefix for route in visit.site.searchable.fields[field].routes]
        # A field that is indexed only under a prefix is browsed from there.
        if "" not in prefixes and not start.upper().startswith(prefixes[0].upper()):
            prefix = prefixes[0]
    terms, cut_short = _public_terms(visit, prefix + start, field, PAGE_SIZE + 1)
    following = terms.pop().text if len(terms) > PAGE_SIZE else None
    return TermPage(terms, following, cut_short)


def nearby_terms(visit: Visit, typed: str) -> list[Term]:
    """Terms that start as the longest word typed does."""
    word = max(visit.site.searchable.words_of(typed), key=len, default="")
    stem = word[: max(3, len(word) // 2)]
    if not stem or not visit.site.has_isis_index:
        return []
    folded = core_of(visit.db).upper(stem)
    terms, _cut_short = _public_terms(visit, stem, None, 8)
    return [term for term in terms if term.text.startswith(folded)]


def _public_terms(visit: Visit, start: str, field: int | None, count: int) -> tuple[list[Term], bool]:
    """And whether the limit on cost cut the list short."""
    core = core_of(visit.db)
    wanted = visit.site.searchable.identifiers if field is None else {field}
    qualifier = "" if field is None else f"/({field})"
    terms: list[Term] = []
    cost = 0
    with visit.heavy, core.store.reading():
        deleted = Hits(core.master.deleted_bits())
        for key, address in core.inverted.entries(core.dictionary.start_key(start)):
            if len(terms) == count or cost > _MAX_COST:
                return terms, len(terms) < count
            mfns: set[int] = set()
            for data in core.inverted.postings.chunks(address):
                mfns.update(mfns_in_fields(data, wanted))
                cost += len(data) // POSTING.size
            cost += _COST_OF_A_TERM
            # The index lists a deleted record until it is updated.
            mfns = {mfn for mfn in mfns if mfn not in deleted} if deleted.bits else mfns
            if mfns:
                text = core.charset.decode(key)
                terms.append(Term(text, len(mfns), quoted(text) + qualifier))
    return terms, False
