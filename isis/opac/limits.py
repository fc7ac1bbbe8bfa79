"""How much one visitor may ask for."""

# Characters and words of a query.
MAX_QUERY, MAX_WORDS = 300, 20
# Postings that a search of the ISIS index may read.
MAX_COST = 1_000_000
# Records.
MAX_DOWNLOAD = 1000
