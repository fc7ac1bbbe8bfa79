"""Write a document in the kind that was asked for."""

from typing import BinaryIO

from gesp.publication.html import as_html
from gesp.publication.model import Document
from gesp.publication.text import as_text


def write_document(document: Document, kind: str, stream: BinaryIO) -> list[str]:
    """Returns notices."""
    if kind == "pdf":
        from gesp.publication.pdf import write_pdf

        return write_pdf(document, stream)
    stream.writelines(piece.encode() for piece in (as_html if kind == "html" else as_text)(document))
    return []
