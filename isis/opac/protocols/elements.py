"""XML elements whose text is always text. Names are written with their prefixes, which the caller declares."""

import re
from xml.etree.ElementTree import Element, SubElement, tostring

from isis.charset.codec import show_kept_bytes

XSI = "http://www.w3.org/2001/XMLSchema-instance"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def add(parent: Element, name: str, text: object = None, attributes: dict[str, str] | None = None) -> Element:
    """A new last child."""
    child = SubElement(parent, name, attributes or {})
    if text is not None:
        child.text = str(text)
    return child


def as_text(element: Element) -> str:
    """Characters that XML cannot hold become U+FFFD."""
    for part in element.iter():
        part.text = part.text and show_kept_bytes(part.text)
    return _NOT_IN_XML.sub("\ufffd", tostring(element, encoding="unicode"))


def as_document(element: Element) -> bytes:
    """In UTF-8."""
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{as_text(element)}\n'.encode()
