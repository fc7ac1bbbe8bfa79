"""Open a text file of records in whatever encoding it was saved."""

import io
from collections.abc import Iterator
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
            self.guess = detect_encoding(_pieces(stream), self.options.target_encoding)

    def _lines(self) -> Iterator[str]:
        """From the start, each with its line end, whichever kind that is."""
        assert self._stream
        self._stream.seek(self._mark_length)
        text = io.TextIOWrapper(self._stream, self.guess.encoding, KEEP_BYTES, newline="")
        try:
            while line := text.readline(MAX_RECORD_TEXT + 1):
                if len(line) > MAX_RECORD_TEXT:
                    raise IsisError(f"{self.path}: a line is longer than the limit of {MAX_RECORD_TEXT:,} characters.")
                # Only the last line has no line end, and DOS may have put Ctrl-Z there.
                yield line.rstrip("\x1a")
        finally:
            if not self._stream.closed:
                text.detach()


def _pieces(stream: BinaryIO) -> Iterator[bytes]:
    while piece := stream.read(_PIECE) + stream.readline(_PIECE):
        if not piece.isascii():
            yield from piece.splitlines()
