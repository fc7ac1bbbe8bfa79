"""Text for people and for other programs, and the grammars that read it."""
