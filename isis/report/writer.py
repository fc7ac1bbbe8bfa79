"""Write a document in the kind that was asked for: text, HTML or PDF."""

import io
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO, Protocol, cast

from isis.charset.codec import shown_in_utf8
from isis.core.handle import Handle, core_of
from isis.errors import IsisError
from isis.report.document import Document
from isis.report.html import as_html
from isis.report.text import as_text
from isis.system import disk
from isis.system.paths import AnyPath, refuse_own_file

KINDS = {".txt": "text", ".lst": "text", ".html": "html", ".htm": "html", ".pdf": "pdf"}


def kind_for(path: Path | None) -> str:
    if path is not None and path.suffix.lower() not in KINDS:
        raise IsisError(f"{path}: the name must end in .txt, .html or .pdf.")
    return KINDS[path.suffix.lower()] if path else "text"


def write_document(document: Document, kind: str, stream: BinaryIO) -> list[str]:
    """Returns notices."""
    if kind == "pdf":
        from isis.report.pdf import write_pdf

        return write_pdf(document, stream)
    for piece in _pieces(document, kind):
        stream.write(shown_in_utf8(piece))
    return []


def _pieces(document: Document, kind: str) -> Iterator[str]:
    return as_html(document) if kind == "html" else as_text(document)


class TextOutput(Protocol):
    def writelines(self, pieces: Iterable[str], /) -> None: ...


# A file's name, a text stream or a binary stream.
Target = AnyPath | TextOutput | BinaryIO


class Destination:
    """Where a document goes, checked before any work is done.

    `kind` is "text", "html" or "pdf"; by default, what a file's name says, or else text.
    """

    def __init__(self, db: Handle, target: Target, kind: str | None = None, force: bool = False) -> None:
        self._target = target
        self._path = Path(target) if isinstance(target, str | os.PathLike) else None
        self.kind = kind or kind_for(self._path)
        self._is_binary = isinstance(target, io.RawIOBase | io.BufferedIOBase)
        if self.kind not in KINDS.values():
            raise IsisError(f"A document can be text, html or pdf, not {kind!r}.")
        if self._path:
            refuse_own_file(core_of(db).paths, self._path, force)
        elif self.kind == "pdf" and not self._is_binary:
            raise IsisError("A PDF needs a file or a binary stream.")

    def write(self, document: Document) -> list[str]:
        """Returns notices. A file is replaced whole, or not at all."""
        if self._path:
            with disk.replacing(self._path) as stream:
                return write_document(document, self.kind, stream)
        if self._is_binary:
            return write_document(document, self.kind, cast(BinaryIO, self._target))
        cast(TextOutput, self._target).writelines(_pieces(document, self.kind))
        return []
