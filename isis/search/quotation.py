"""How a search expression spells a term of the dictionary."""

import re

_BARE_TERM = re.compile(r"\w[\w=-]*")
_OPERATOR_WORDS = ("AND", "OR", "NOT", "ANY")


def quoted(term: str) -> str:
    """An expression for exactly this term, whatever it holds."""
    text = term.replace('"', '""')
    if term.endswith("$"):
        # The blank keeps the `$` from truncating.
        text += " "
    return f'"{text}"'


def quoted_if_needed(term: str) -> str:
    """The same, without the quotes where the term could be read in no other way."""
    if _BARE_TERM.fullmatch(term) and term.upper() not in _OPERATOR_WORDS:
        return term
    return quoted(term)
