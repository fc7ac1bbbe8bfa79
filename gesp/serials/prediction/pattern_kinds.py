"""Tell a template's name, an Aleph schedule and a MARC 853 pattern apart."""

import difflib
import re
import tomllib
from importlib.resources import files

from gesp.serials.errors import PatternError, quoted
from gesp.serials.prediction.aleph import AlephPattern
from gesp.serials.prediction.field853 import read_field
from gesp.serials.prediction.marc import MarcPattern
from gesp.serials.prediction.pattern import Pattern
from gesp.serials.prediction.schedule import read_schedule
from isis.applications import fold

# A MARC field holds no more.
_LONGEST = 9999


def templates() -> dict[str, str]:
    """The shipped MARC 853 patterns by name."""
    return tomllib.loads(files("gesp.serials").joinpath("templates.toml").read_text(encoding="utf-8"))


def parse_pattern(text: str) -> Pattern:
    if len(text) > _LONGEST:
        raise PatternError(f"A pattern may hold at most {_LONGEST:,} characters.")
    if re.match(r"\s*[A-Za-z_-]+\s*=", text):
        return AlephPattern(read_schedule(text))
    return MarcPattern(read_field(text if re.search("[$‡ǂ]", text) else _template(text)))


def _key(name: str) -> str:
    return re.sub(r"^PREVISION|[\s_]", "", fold(name.strip()))


def _template(name: str) -> str:
    shipped = templates()
    names = {_key(known): known for known in shipped}
    if _key(name) in names:
        return shipped[names[_key(name)]]
    close = " or ".join(repr(names[key]) for key in difflib.get_close_matches(_key(name), names, 2))
    hint = f"Did you mean {close}?" if close else "In a shell, put a pattern in single quotes to keep its $ signs."
    raise PatternError(
        f"{quoted(name)} is not a MARC 853 pattern, an Aleph schedule or a template's name. {hint} "
        "List the templates with: gesp predict --templates"
    )
