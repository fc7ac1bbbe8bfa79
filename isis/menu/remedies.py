"""The engine's messages name a command as the remedy. In the menus they name the letter that does the same."""

import re

from isis.text.messages import _

# A command runs to the end of its line, since the path in it may have blanks.
_LETTERS = {
    r"isis index .* --full$": ("F", "ISISINV"),
    r"isis index .* --stopwords$": ("S", "ISISUTL"),
    r"(?<=: )isis index .*$": ("U", "ISISINV"),
    r"isis repair .* NEW$": ("R", "ISISUTL"),
    r"isis recode (.* )?--mend( --dry-run)?": ("F", "ISISUTL"),
    r"isis import .* NEW --encoding utf-8$": ("I", "ISISXCH"),
    r"(?<=another with )--encoding": ("E", "ISISUTL"),
}


def with_letters(message: str) -> str:
    message = message.replace("run: isis ", "use: isis ")
    for command, (letter, menu) in _LETTERS.items():
        message = re.sub(command, _("{letter} in {menu}", letter=letter, menu=menu), message, flags=re.MULTILINE)
    return message.replace("--source-encoding", _("the Encoding box"))
