"""The long lists of a page. A template takes several times as long over their hundreds of small values."""

import html
from urllib.parse import quote

from flask import request
from markupsafe import Markup

from isis.opac.facets import Facet
from isis.opac.search.dictionary import Term
from isis.opac.views.summaries import Summary
from isis.opac.words.marks import Piece
from isis.text.plain import printable
from isis.web.addresses import Addresses
from isis.web.language import number


def hit_items(summaries: list[Summary], addresses: Addresses) -> Markup:
    """Each hit with its title, its details and year, and its excerpt."""
    lines = []
    for mfn, title, details, year, excerpt in summaries:
        lines.append(f'<li><h2 dir="auto"><a href="{_text(addresses.record(mfn))}">{_marked(title)}</a></h2>')
        if details or year:
            dated = f' <span class="year">{_text(year)}</span>' if year else ""
            lines.append(f'<p dir="auto">{_marked(details)}{dated}</p>')
        if excerpt:
            lines.append(f'<p class="quiet" dir="auto">{_marked(excerpt)}</p>')
        lines.append("</li>")
    return Markup("\n".join(lines))


def facet_values(facet: Facet, counts: list[tuple[str, int]], addresses: Addresses) -> Markup:
    """Each value leads to the hits that have it."""
    items = [
        _counted_link(addresses.narrowed(facet.name, value), facet.shown(value), count, ' rel="nofollow"')
        for value, count in counts
    ]
    return Markup(f'<ul class="values">{"".join(items)}</ul>')


def term_list(terms: list[Term]) -> Markup:
    """Each term leads to its records."""
    root = request.script_root
    items = [_counted_link(f"{root}/search?q={quote(query)}", text, records) for text, records, query in terms]
    return Markup(f'<ul class="terms">{"".join(items)}</ul>')


def _counted_link(address: str, text: str, count: int, attributes: str = "") -> str:
    link = f'<a href="{_text(address)}"{attributes} dir="auto">{_text(text)}</a>'
    return f'<li>{link} <span class="count">{number(count)}</span></li>\n'


def _marked(pieces: list[Piece]) -> str:
    return "".join([f"<mark>{_text(text)}</mark>" if matched else _text(text) for text, matched in pieces])


def _text(text: str) -> str:
    return html.escape(text if text.isprintable() else printable(text))
