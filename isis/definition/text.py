"""Read a text file as DOS, Windows or Unix saved it."""

import codecs
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import islice
from pathlib import Path

from isis.charset.codec import Codec, codec_named
from isis.charset.detector import detect_encoding
from isis.errors import IsisError, file_errors
from isis.text.plain import log_notice

MAX_TEXT_FILE = 4 << 20
_READ = 1 << 13
_BYTES_TRIED = 200
END_OF_TEXT = "\x1a"
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)

# Asked only when needed, since finding a database's encoding can mean reading its records.
UsualCodec = Callable[[], Codec] | None


def marked_encoding(start: bytes) -> tuple[str | None, int]:
    """The encoding that the first bytes of a file give away, and the length of its byte-order mark."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding, len(mark)
    # Without a mark, UTF-16 shows in characters of which one byte is zero.
    pairs = [start[at : at + 2] for at in range(0, min(len(start), _BYTES_TRIED) - 1, 2)]
    firsts, seconds = bytes(pair[0] for pair in pairs), bytes(pair[1] for pair in pairs)
    for zeros, letters, encoding in ((seconds, firsts, "utf-16-le"), (firsts, seconds, "utf-16-be")):
        if zeros and zeros.count(0) > 0.8 * len(zeros) and not letters.count(0):
            return encoding, 0
    return None, 0


def read_text(path: Path, usual: UsualCodec = None, sure: bool = False) -> str:
    """The text with `\\n` for every kind of line end, up to DOS's Ctrl-Z. `sure` refuses a doubtful encoding."""
    data = read_bytes(path)
    if sure and not marked_encoding(data)[0]:
        _require_clear_encoding(path, data)
    return clean_text(decode_text(data, usual, path))


def read_bytes(path: Path) -> bytes:
    """The whole of a definition file, unless it is too large to be one."""
    with file_errors(path), path.open("rb") as stream:
        data = b"".join(islice(iter(partial(stream.read, _READ), b""), MAX_TEXT_FILE // _READ + 1))
    if len(data) > MAX_TEXT_FILE:
        raise IsisError(f"{path}: a definition file may hold at most {MAX_TEXT_FILE:,} bytes.")
    return data


def _require_clear_encoding(path: Path, data: bytes) -> None:
    try:
        data.decode()
    except UnicodeDecodeError as error:
        guess = detect_encoding(data.splitlines())
        if guess.doubt or guess.encoding == "utf-8":
            line = data.count(b"\n", 0, error.start) + 1
            raise IsisError(f"{path}, line {line}: the encoding is unclear. Save the file as UTF-8.") from None


def clean_text(text: str) -> str:
    text = text.removeprefix("\ufeff").partition(END_OF_TEXT)[0].rstrip("\0")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, without trailing blanks."""
    return ((number, line.rstrip()) for number, line in enumerate(text.split("\n"), 1) if line.strip())


def dos_text(text: str, codec: Codec) -> bytes:
    """A text as the old programs read it, or as UTF-8 if the database's encoding cannot hold it."""
    text = text.replace("\n", "\r\n")
    try:
        return codec.encode(text)
    except UnicodeEncodeError:
        return codec_named("utf-8").encode(text)


def decode_text(data: bytes, usual: UsualCodec, path: Path | None = None) -> str:
    """In the encoding that is marked or found. With the `path` of the file, a doubt about that is said."""
    encoding, mark = marked_encoding(data)
    if encoding:
        return codec_named(encoding).decode(data[mark:])
    try:
        return data.decode()
    except UnicodeDecodeError:
        # The database's encoding, unless another reads clearly better: Notepad beside DOS data.
        expected = usual().name if usual else None
        guess = detect_encoding(data.splitlines(), expected)
    if path and guess.doubt and (guess.encoding != expected or expected == "utf-8"):
        _say_once(f"{path} was read as {guess.encoding}, but {guess.doubt}. To be sure, save it as UTF-8.")
    return codec_named(guess.encoding).decode(data)


@lru_cache(maxsize=256)
def _say_once(message: str) -> None:
    """Any task may read a definition, so this goes to the log."""
    log_notice(message)
