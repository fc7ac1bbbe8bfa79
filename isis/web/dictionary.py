"""The dictionary page: the public terms, from any point on."""

from typing import NamedTuple

from flask import Blueprint, abort, render_template, request

from isis.core.handle import core_of
from isis.storage.postings import MFN_SHIFT, TAG_SHIFT, to_numbers
from isis.web.searchable import quoted
from isis.web.visit import current_db, current_site, heavy_work

PAGE_SIZE = 40
# A page stops early after this many postings, counting each term as `_COST_OF_A_TERM` more.
_MAX_COST, _COST_OF_A_TERM = 1_000_000, 200
_MAX_START = 100

pages = Blueprint("dictionary", __name__)


class Term(NamedTuple):
    text: str
    records: int
    query: str


def public_terms(start: str, field: int | None, count: int) -> tuple[list[Term], bool]:
    """And whether the limit on cost cut the list short."""
    core, public = core_of(current_db()), current_site().searchable.identifiers
    wanted = public if field is None else {field}
    terms: list[Term] = []
    cost = 0
    with heavy_work(), core.store.reading():
        for key, address in core.inverted.entries(core.dictionary.start_key(start)):
            if len(terms) == count or cost > _MAX_COST:
                return terms, len(terms) < count
            mfns = set()
            for postings in map(to_numbers, core.inverted.postings.chunks(address)):
                mfns |= {p >> MFN_SHIFT for p in postings if wanted is None or p >> TAG_SHIFT & 0xFFFF in wanted}
                cost += len(postings)
            cost += _COST_OF_A_TERM
            if mfns:
                text = core.charset.decode(key)
                terms.append(Term(text, len(mfns), quoted(text) + ("" if field is None else f"/({field})")))
    return terms, False


def nearby_terms(typed: str) -> list[Term]:
    """Terms that start as the longest word typed does."""
    words = current_site().searchable.words_of(typed)
    word = max(words, key=len, default="")
    stem = word[: max(3, len(word) // 2)]
    folded = core_of(current_db()).upper(stem)
    return [term for term in public_terms(stem, None, 8)[0] if term.text.startswith(folded)] if stem else []


@pages.get("/dictionary")
def dictionary() -> str:
    fields, start = current_site().searchable.fields, request.args.get("from", "")[:_MAX_START]
    field = request.args.get("field", None, int)
    if field is not None and field not in fields:
        abort(400, "That field cannot be browsed.")
    prefixes = [route.prefix for route in fields[field].routes] if field is not None else [""]
    # A field that is indexed only under a prefix is browsed from there.
    prefix = "" if "" in prefixes or start.upper().startswith(prefixes[0].upper()) else prefixes[0]
    terms, cut_short = public_terms(prefix + start, field, PAGE_SIZE + 1)
    following = terms.pop().text if len(terms) > PAGE_SIZE else None
    return render_template(
        "dictionary.html",
        terms=terms,
        start=start,
        field=field,
        fields=fields,
        following=following,
        cut_short=cut_short,
    )
