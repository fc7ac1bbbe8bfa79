"""A quick test, in any language, for the traces that a wrong conversion leaves in Unicode text.

It only chooses what the mender weighs, so it may flag sound text, as long as that is rare.
"""

import re
from functools import cache

# For each Windows page, the first bytes of the UTF-8 letters that its users write.
_FIRST_BYTES = {
    "cp1252": bytes(range(0xC2, 0xE0)),
    "cp1250": b"\xc3\xc4\xc5",
    "cp1251": b"\xc3\xd0\xd1",
    "cp1253": b"\xce\xcf",
    "cp1254": b"\xc3\xc4\xc5",
    "cp1255": b"\xd7",
    "cp1256": b"\xd8\xd9",
    "cp1257": b"\xc3\xc4\xc5",
}
_LATER_BYTES = bytes(range(0x80, 0xC0))
# Control codes, and the boxes of DOS.
_NO_TEXT = "\x80-\x9f\u2500-\u259f"
# What the letters of DOS become under Windows, and the other way round.
_NOT_IN_A_WORD = "‚ƒ„…†‡ˆ‰‹¡¢£¤¥¦§¨¾±¶"
_ASCII = bytes(range(128))
# Another script that was taken for Western is nothing but accented letters.
_ACCENTS_IN_A_ROW = re.compile(rb"\xc3.\xc3.\xc3.\xc3.\xc3")


def may_be_double_encoded(data: bytes) -> bool:
    """Of one field in UTF-8, or of many together."""
    if data.isascii():
        return False
    if _ACCENTS_IN_A_ROW.search(data):
        return True
    ends, traces = _patterns()
    # Most of a Western text is ASCII, which is quicker to drop than to search.
    if not ends.search(data.translate(None, _ASCII).decode(errors="replace")):
        return False
    return bool(traces.search(data.decode(errors="replace")))


@cache
def _patterns() -> tuple[re.Pattern[str], re.Pattern[str]]:
    """The characters at which a trace is found, and the traces. Starting with the former lets a search skip quickly."""
    later = {page: _LATER_BYTES.decode(page, "ignore") for page in _FIRST_BYTES}
    pairs = [f"[{first.decode(page, 'ignore')}][{later[page]}]" for page, first in _FIRST_BYTES.items()]
    western = later["cp1252"]
    behind = "|".join(f"(?<={trace})" for trace in (*pairs, f"[à-ï][{western}][{western}]", "в[Ђ„]"))
    ends = f"[{_NO_TEXT}{_NOT_IN_A_WORD}{''.join(later.values())}]"
    in_a_word = f"(?<=[A-Za-z][{_NOT_IN_A_WORD}])[A-Za-z]"
    return re.compile(ends), re.compile(f"{ends}(?:(?<=[{_NO_TEXT}])|{in_a_word}|(?<=[^\\x00-\\x7f].)(?:{behind}))")
