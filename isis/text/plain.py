"""Text for people to read. A user's text must never steer a terminal."""

import re

from isis.charset.codec import show_kept_bytes
from isis.speedups import twinned

_CONTROLS = re.compile("[\x00-\x08\x0b\x0d-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


@twinned
def has_controls(text: str, /) -> bool:
    """Whether `printable` would change it."""
    return not text.replace("\n", " ").isprintable() and bool(_CONTROLS.search(text))


def printable(text: str) -> str:
    """Control characters as `\\x1b`. Line breaks, tabs and form feeds stay."""
    if not has_controls(text):
        return text
    return _CONTROLS.sub(lambda control: ascii(control[0])[1:-1], show_kept_bytes(text).replace("\r\n", "\n"))


@twinned
def trimmed_lines(text: str, /) -> str:
    """Without white space at the end of any line, and without a last line break."""
    return "\n".join(map(str.rstrip, text.removesuffix("\n").split("\n")))


def one_line(text: str) -> str:
    return printable(text).replace("\n", "\\n").replace("\f", "\\f").replace("\t", " ")


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def size_text(size: int) -> str:
    if size < 1 << 20:
        return f"{-(-size // 1024):,} KB"
    return f"{size / (1 << 20):,.1f} MB".replace(".0 ", " ")


def log_notice(message: str) -> None:
    """For work that has no result to carry it. By default the log is standard error."""
    import logging

    logging.getLogger("isis").warning("%s", printable(message))
