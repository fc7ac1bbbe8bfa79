"""How much one visitor may ask for."""

# Characters and words of a query.
MAX_QUERY, MAX_WORDS = 300, 50
# Postings that a search of the ISIS index may read.
MAX_COST = 1_000_000
# Records.
MAX_DOWNLOAD = 1000
# Records that a search of the ISIS index may find and still be narrowed or ordered.
MAX_NARROWED = 100_000
# Values of facets chosen at once.
MAX_FILTERS = 10
# Words that end in `*`, and the words that one may stand for inside quotes.
MAX_STEMS, MAX_WORDS_OF_A_STEM = 6, 1000
# Records in one answer of SRU and of OAI-PMH.
MAX_SRU_RECORDS, OAI_PAGE = 100, 100
