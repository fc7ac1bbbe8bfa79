"""A report as one self-contained HTML file that also prints well."""

from collections.abc import Iterable, Iterator
from html import escape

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


def escaped(text: str) -> str:
    return escape(printable(text))


def document(title: str, body: Iterable[str], style: str = "") -> Iterator[str]:
    yield (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escaped(title)}</title>\n<style>{_STYLE}{style}</style>\n</head>\n<body>\n"
    )
    yield from body
    yield "</body>\n</html>\n"
