"""The catalogue as a whole, for its first page."""

from typing import NamedTuple

from isis.opac.errors import NoWordIndexError
from isis.opac.search.hit_lists import FacetCounts, facets_of_all
from isis.opac.visit import Visit


class Overview(NamedTuple):
    """`limitation` says why there are no facets."""

    records: int
    facets: list[FacetCounts]
    limitation: NoWordIndexError | None = None


def overview(visit: Visit) -> Overview:
    """How many records there are, and what most of them are about."""
    try:
        index = visit.word_index()
    except NoWordIndexError as limitation:
        return Overview(len(visit.db), [], limitation)
    return Overview(index.count(index.active()), facets_of_all(index, visit.site.facets))
