"""What an application needs to make documents: describe a `Document`, and hand it to a `Destination`."""

from isis.report.document import Cover, Document, Entry, Heading, Item, Label, Layout, Part, Reference, paragraph
from isis.report.entries import as_heading, filing_form
from isis.report.spill import Spill
from isis.report.writer import Destination, Target

__all__ = [
    "Cover",
    "Destination",
    "Document",
    "Entry",
    "Heading",
    "Item",
    "Label",
    "Layout",
    "Part",
    "Reference",
    "Spill",
    "Target",
    "as_heading",
    "filing_form",
    "paragraph",
]
