"""Open a text file of records in whatever encoding it was saved."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import BinaryIO

from isis.charset.codec import KEEP_BYTES, codec_named
from isis.charset.detector import Guess, detect_encoding
from isis.definition.text import marked_encoding
from isis.errors import IsisError
from isis.exchange.source import MAX_RECORD_TEXT, Source

_PIECE = 1 << 14


class TextSource(Source):
    def _open_text(self) -> None:
        stream = self._open_bytes()
        marked, self._mark_length = marked_encoding(stream.read(200))
        if marked and (self._mark_length or not self.options.encoding):
            self.guess = Guess(marked)
        elif self.options.encoding:
            self.guess = Guess(codec_named(self.options.encoding).name)
        else:
            stream.seek(0)
            self.guess = self._detected(stream)

    def _detected(self, stream: BinaryIO) -> Guess:
        return detect_encoding(accented_lines(stream), self.options.target_encoding)

    @contextmanager
    def _text(self) -> Iterator[io.TextIOWrapper]:
        """From the start, with the line ends as they are."""
        assert self._stream
        self._stream.seek(self._mark_length)
        text = io.TextIOWrapper(self._stream, self.guess.encoding, KEEP_BYTES, newline="")
        try:
            yield text
        finally:
            if not self._stream.closed:
                text.detach()

    def _lines(self) -> Iterator[str]:
        """From the start, each with its line end, whichever kind that is."""
        with self._text() as text:
            while line := text.readline(MAX_RECORD_TEXT + 1):
                if len(line) > MAX_RECORD_TEXT:
                    raise IsisError(f"{self.path}: a line is longer than the limit of {MAX_RECORD_TEXT:,} characters.")
                # Only the last line has no line end, and DOS may have put Ctrl-Z there.
                # Files that were joined have a byte-order mark where each began.
                yield line.rstrip("\x1a").removeprefix("\ufeff")

    def _paragraphs(self, starts_record: Callable[[str, list[str], bool], bool]) -> Iterator[tuple[int, list[str]]]:
        """Each record's line number and its lines that are not blank, for kinds that take several lines to one.

        `starts_record` is given a line, the record's lines so far, and whether a blank line came between.
        """
        lines: list[str] = []
        start = size = 0
        after_blank = False
        for number, line in enumerate(self._lines(), 1):
            if not line.strip():
                after_blank = True
                continue
            if lines and starts_record(line, lines, after_blank):
                yield start, lines
                lines, size = [], 0
            if not lines:
                start = number
            lines.append(line.rstrip("\r\n"))
            size, after_blank = size + len(line), False
            if size > MAX_RECORD_TEXT:
                raise IsisError(
                    f"{self.path}, line {start}: the record is above the limit of {MAX_RECORD_TEXT:,} characters."
                )
        if lines:
            yield start, lines


def without_padding(lines: list[str]) -> list[str]:
    """Blanks after a first line that holds no text were added to every line, if the others have them too."""
    padding = lines[0][len(lines[0].rstrip()) :]
    if padding and all(line.endswith(padding) for line in lines):
        return [line.removesuffix(padding) for line in lines]
    return lines


def accented_lines(stream: BinaryIO) -> Iterator[bytes]:
    """The lines of those stretches of a file that are not ASCII."""
    while piece := stream.read(_PIECE) + stream.readline(_PIECE):
        if not piece.isascii():
            yield from piece.splitlines()
