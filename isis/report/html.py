"""A document as one self-contained HTML file that also prints well."""

from collections.abc import Iterator
from html import escape

from isis.report.document import Document, Entry, Heading, Item, Label, Part, Reference
from isis.report.setter import ready_for_pages
from isis.text.plain import printable

_STYLE = """
body { font: 11pt/1.45 "DejaVu Sans", system-ui, sans-serif; color: #1a1a1a; max-width: 52rem; margin: 2rem auto;
       padding: 0 1rem; }
h1, h2, h3 { color: #14386b; line-height: 1.2; break-after: avoid; }
h2 { border-bottom: 1px solid; padding-bottom: .15em; margin: 1.6em 0 .7em; font-size: 1.25em; }
a { color: #14386b; }
.entry { white-space: pre-wrap; overflow-wrap: anywhere; break-inside: avoid; }
.fixed { font-family: "DejaVu Sans Mono", ui-monospace, monospace; font-size: 9.5pt; }
@page { size: A4; margin: 20mm; @bottom-center { content: counter(page); font: 8pt sans-serif; } }
@media print { body { margin: 0; padding: 0; max-width: none; font-size: 9.5pt; }
               a { color: inherit; text-decoration: none; } }
"""
_PROPORTIONAL_STYLE = """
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
_LABEL_STYLE = "display:inline-block;vertical-align:top;width:15em;margin:.6em;break-inside:avoid"


def escaped(text: str) -> str:
    return escape(printable(text))


def as_html(document: Document) -> Iterator[str]:
    title = document.titles[0] if document.titles else document.name
    if document.layout.fixed_pitch:
        style, body = "", _fixed_body(document)
    else:
        style, body = _running_head(title) + _PROPORTIONAL_STYLE, _proportional_body(document)
    yield (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escaped(title)}</title>\n<style>{_STYLE}{style}</style>\n</head>\n<body>\n"
    )
    yield from body
    yield "</body>\n</html>\n"


def _running_head(title: str) -> str:
    # CSS escapes keep the title inside its string, whatever it holds.
    head = "".join(f"\\{ord(character):06x}" for character in title.replace(" ", "\xa0"))
    return f'@page {{ @top-left {{ content: "{head}"; font: 8pt sans-serif; }} }}'


def _fixed_body(document: Document) -> Iterator[str]:
    for number, title in enumerate(document.titles):
        yield f"<p>{escaped(title)}</p>\n" if number else f"<h1>{escaped(title)}</h1>\n"
    yield f'<main style="column-count:{document.layout.columns}">\n'
    for part in document.parts:
        for item in part.items:
            if isinstance(item, Entry):
                yield f'<div class="entry fixed">{item.html or escaped(item.text)}</div>\n'
            elif isinstance(item, Heading):
                yield f"<h{item.level + 2}>{escaped(item.text)}</h{item.level + 2}>\n"
            else:
                yield _item(item, part) + "\n"
    yield "</main>\n"


def _proportional_body(document: Document) -> Iterator[str]:
    if cover := document.cover:
        below = "".join(f"<p>{escaped(line)}</p>" for line in cover.below)
        yield f"<header><p>{escaped(cover.above)}</p><h1>{escaped(cover.title)}</h1>{below}</header>\n"
    for part in document.parts:
        yield f"<section{_id(part.anchor)}>\n"
        if part.title:
            yield f'<h2 class="part">{escaped(part.title)}</h2>\n'
        yield from (_item(item, part) + "\n" for item in part.items)
        yield "</section>\n"


def _id(anchor: str | None) -> str:
    return f' id="{escaped(anchor)}"' if anchor else ""


def _item(item: Item, part: Part) -> str:
    match item:
        case Heading():
            name = "h3" if part.title else "h2"
            return f"<{name}{_id(item.anchor)}>{escaped(item.text)}</{name}>"
        case Entry():
            return f'<div class="entry"{_id(item.anchor)}>{item.html or _lines(item)}</div>'
        case Reference():
            text = escaped(item.text)
            text = f'<a href="#{escaped(item.target)}">{text}</a>' if item.target else f"<span>{text}</span>"
            value = f'<span class="value">{escaped(item.value)}</span>' if item.value else ""
            classes = "reference strong" if item.strong else "reference"
            return f'<div class="{classes}">{text}{value}</div>'
        case Label():
            return _label(item)
        case str():
            return _item(Entry(item), part)


def _lines(entry: Entry) -> str:
    """A block for each line, so that what wraps keeps the line's indentation."""
    blocks: list[str] = []
    for text in ready_for_pages(entry.text).strip("\n").split("\n"):
        indent = len(text) - len(text.lstrip())
        kind = ' class="title"' if entry.titled and not blocks else ""
        margin = f' style="margin-left:{min(indent, 60) * 0.4:g}em"' if indent else ""
        blocks.append(f"<div{kind}{margin}>{escaped(text.lstrip()) or '<br>'}</div>")
    return "".join(blocks)


def _label(label: Label) -> str:
    from isis.report.barcodes import bars

    drawn = bars(label.code)
    length = sum(drawn[-1])
    shapes = "".join(f'<rect x="{start}" width="{width}" height="28"/>' for start, width in drawn)
    picture = f'<svg viewBox="0 0 {length} 28" width="{length * 2}" aria-hidden="true">{shapes}</svg>'
    lines = "".join(f"<div>{escaped(line)}</div>" for line in label.lines)
    return f'<div style="{_LABEL_STYLE}">{lines}{picture}<div>{escaped(label.code)}</div></div>'
