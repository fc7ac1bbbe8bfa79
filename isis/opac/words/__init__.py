"""A reader's words: how they are read, ranked, mended when nothing matches, and marked in the hits."""
