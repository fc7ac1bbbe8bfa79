"""How often the detector is right on real text: the translations of programs that this machine has installed.

Run: python -m benchmarks.code_pages [LINES [SAMPLES]]
"""

import gettext
import random
import re
import sys
from collections import Counter
from contextlib import suppress
from pathlib import Path

from isis.charset.codec import codec_named
from isis.charset.detector import detect_encoding

LOCALES = Path("/usr/share/locale")
PAGES = {
    "es it de ca nb sv fi nl sq pt_BR": "cp850 cp1252",
    "fr": "cp850 cp1252 cp863",
    "pt": "cp850 cp1252 cp860",
    "da": "cp865 cp1252",
    "is": "cp861 cp1252",
    "pl cs hr": "cp852 cp1250 iso8859-2",
    "sk hu sl ro": "cp852 cp1250",
    "tr": "cp857 cp1254",
    "lt lv et": "cp775 cp1257",
    "ru": "cp866 cp1251 koi8-r iso8859-5",
    "uk": "cp1251 koi8-u cp1125",
    "bg": "cp866 cp1251",
    "sr": "cp1251 cp855",
    "be mk": "cp1251",
    "el": "cp737 cp869 cp1253 iso8859-7",
    "he": "cp862 cp1255",
    "ar": "cp720 cp1256 iso8859-6",
    "fa": "cp1256",
    "th": "cp874",
    "vi": "cp1258",
    "zh_CN": "gbk",
    "zh_TW": "big5",
    "ja": "shift_jis euc_jp",
    "ko": "euc_kr",
}
_LIKE_A_TITLE = re.compile(r"[^%_=<\x00-\x1f]{9,50}")
_ENOUGH_LINES = 50


def lines_in(language: str) -> list[str]:
    """Short lines with a character beyond ASCII."""
    lines: set[str] = set()
    for path in (LOCALES / language / "LC_MESSAGES").glob("*.mo"):
        with path.open("rb") as file, suppress(OSError, ValueError, IndexError):
            lines.update(vars(gettext.GNUTranslations(file))["_catalog"].values())
    return sorted(line for line in lines if not line.isascii() and _LIKE_A_TITLE.fullmatch(line))


def encodable(lines: list[str], page: str) -> list[bytes]:
    """Those that the page can hold, in it."""
    encoded = []
    for line in lines:
        with suppress(UnicodeEncodeError):
            encoded.append(codec_named(page).encode(line))
    return encoded


def outcome(sample: list[bytes], page: str) -> str:
    """Right means that every line reads as it was written."""
    guess = detect_encoding(sample)
    is_right = all(codec_named(guess.encoding).decode(line) == codec_named(page).decode(line) for line in sample)
    return f"{'right' if is_right else 'wrong'}, {'with' if guess.doubt else 'without'} a warning"


def main(size: int = 10, samples: int = 10) -> None:
    """Print the count of each outcome."""
    counts: Counter[str] = Counter()
    pairs = 0
    for languages, pages in PAGES.items():
        for language in languages.split():
            lines = lines_in(language)
            for page in pages.split():
                encoded, chance = encodable(lines, page), random.Random(language + page)
                if len(encoded) >= _ENOUGH_LINES:
                    pairs += 1
                    counts.update(outcome(chance.sample(encoded, size), page) for _ in range(samples))
    print(f"{counts.total()} samples of {size} lines, in {pairs} pairs of language and code page")
    for name, count in sorted(counts.items()):
        print(f"{count:6}  {name}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
