"""From what a visitor asks to its hits, in the ISIS index or in the index of words."""
