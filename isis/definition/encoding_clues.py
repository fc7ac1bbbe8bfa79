"""What a database's other files say of its encoding, for when its records leave a doubt."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from isis.charset.codec import codec_named
from isis.charset.detector import Guess, detect_encoding
from isis.charset.letters import fold
from isis.definition.letter_tables import read_tables
from isis.definition.text import read_bytes
from isis.errors import IsisError
from isis.system.paths import DatabasePaths

_DEFINITIONS = ("fdt", "pft", "fst", "stw", "any")


def detect_for_database(paths: DatabasePaths, texts: Iterable[bytes], *preferred: str | None) -> Guess:
    """`detect_encoding`, with the choice among its likely readings left to the upper-case table and definitions."""
    guess = detect_encoding(texts, *preferred)
    likely = [reading.encoding for reading in guess.readings]
    if guess.is_mixed or not likely:
        return guess
    # A file that cannot be read is reported by whatever needs it.
    with suppress(IsisError):
        if page := _page_of_table(paths, likely):
            return _favouring(guess, page, "the upper-case table is made for it")
        if (page := _page_of_definitions(paths)) in likely:
            return _favouring(guess, page, "the definition files are in it")
    return guess


def _favouring(guess: Guess, page: str, clue: str) -> Guess:
    """Agreement ends the doubt. Otherwise it stays, as such files are often copied from elsewhere."""
    if page == guess.encoding:
        return Guess(page, reason=f"it reads the text best, and {clue}")
    readings = sorted(guess.readings, key=lambda reading: reading.encoding != page)
    shown = "; ".join(map(str, readings))
    doubt = f"{guess.encoding} fits as well ({shown})"
    return replace(guess, encoding=page, doubt=doubt, readings=tuple(readings), reason=clue)


def _page_of_table(paths: DatabasePaths, pages: list[str]) -> str | None:
    """The one page in which the table takes most letters to their own capitals."""
    upper = read_tables(paths).upper
    if not isinstance(upper, bytes):
        return None
    pairs = [bytes([byte, capital]) for byte, capital in enumerate(upper) if byte > 127 and byte != capital]
    fits = {page: sum(len(set(fold(codec_named(page).decode(pair)))) == 1 for pair in pairs) for page in pages}
    best = [page for page in pages if fits[page] == max(fits.values()) > len(pairs) * 0.75]
    return best[0] if len(best) == 1 else None


def _page_of_definitions(paths: DatabasePaths) -> str:
    """That of most of their text. Empty if they leave a doubt too."""
    files = filter(None, map(paths.find, _DEFINITIONS))
    guess = detect_encoding(line for path in files for line in read_bytes(path).splitlines())
    return "" if guess.doubt and not guess.is_mixed else guess.encoding
