"""A document as one self-contained HTML file."""

from collections.abc import Iterator

from gesp.publication.model import Document, Entry, Heading, Item, Part, Reference
from gesp.publication.paging import lines_of
from isis.report.html import document as html_document
from isis.report.html import escaped

_STYLE = """
header { text-align: center; margin: 3rem 0; }
header h1 { font-size: 2.3em; margin: .8em 0 .4em; }
header p { color: #555; margin: .4em 0; }
header h1 + p { color: inherit; font-size: 1.3em; }
h2.part { border: 0; font-size: 1.6em; }
h3 { border-bottom: 1px solid; padding-bottom: .15em; margin: 1.6em 0 .7em; font-size: 1.25em; }
.entry { margin-bottom: .9em; }
.entry .title { font-weight: bold; padding-left: 1em; text-indent: -1em; }
.reference { display: flex; justify-content: space-between; gap: 2em; break-inside: avoid; }
.reference > :first-child { padding-left: 1em; text-indent: -1em; }
.value { white-space: nowrap; }
.strong { font-weight: bold; }
:target { background: #fff6d6; }
@media print { header { padding-top: 55mm; } section:not(:first-child) { break-before: page; } }
@page :first { @top-left { content: none; } @bottom-center { content: none; } }
"""


def as_html(document: Document) -> Iterator[str]:
    # CSS escapes keep the title inside its string, whatever it holds.
    head = "".join(f"\\{ord(character):06x}" for character in document.title.replace(" ", "\xa0"))
    running_head = f'@page {{ @top-left {{ content: "{head}"; font: 8pt sans-serif; }} }}'
    return html_document(document.title, _body(document), running_head + _STYLE)


def _body(document: Document) -> Iterator[str]:
    if cover := document.cover:
        below = "".join(f"<p>{escaped(line)}</p>" for line in cover.below)
        yield f"<header><p>{escaped(cover.above)}</p><h1>{escaped(cover.title)}</h1>{below}</header>\n"
    for part in document.parts:
        yield f"<section{_id(part.anchor)}>\n"
        if part.shows_title:
            yield f'<h2 class="part">{escaped(part.title)}</h2>\n'
        yield from (_item(item, part) + "\n" for item in part.items)
        yield "</section>\n"


def _id(anchor: str | None) -> str:
    return f' id="{escaped(anchor)}"' if anchor else ""


def _item(item: Item, part: Part) -> str:
    match item:
        case Heading():
            name = "h3" if part.shows_title else "h2"
            return f"<{name}{_id(item.anchor)}>{escaped(item.text)}</{name}>"
        case Entry():
            return f'<div class="entry"{_id(item.anchor)}>{item.html() or _lines(item)}</div>'
        case Reference():
            text = escaped(item.text)
            text = f'<a href="#{escaped(item.target)}">{text}</a>' if item.target else f"<span>{text}</span>"
            value = f'<span class="value">{escaped(item.value)}</span>' if item.value else ""
            return f'<div class="reference{" strong" * item.strong}">{text}{value}</div>'


def _lines(entry: Entry) -> str:
    """A block for each line, so that what wraps keeps the line's indentation."""
    blocks: list[str] = []
    for text in "\n".join(lines_of(entry, 0)).strip("\n").split("\n"):
        indent = len(text) - len(text.lstrip())
        kind = ' class="title"' if entry.titled and not blocks else ""
        margin = f' style="margin-left:{min(indent, 60) * 0.4:g}em"' if indent else ""
        blocks.append(f"<div{kind}{margin}>{escaped(text.lstrip()) or '<br>'}</div>")
    return "".join(blocks)
