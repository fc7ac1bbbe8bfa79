"""The centre's working lists: by kind of acquisition, exchange partners, and purchases."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from decimal import Decimal

from gesp import tags
from gesp.counts import titles_counted
from gesp.prices import parse_price
from gesp.rules.model import rules
from gesp.titles import is_dropped, supplier_of, title_of
from isis import Database, Record
from isis.applications import Progress, _, no_progress, reporting, term
from isis.report.extension import Document, Heading, Item, Part, Reference, filing_form, paragraph


def _grouped(records: Iterable[Record], key: Callable[[Record], str]) -> list[tuple[str, list[Record]]]:
    groups = defaultdict(list)
    for record in sorted(records, key=lambda record: filing_form(record.get(tags.TITLE))):
        groups[key(record)].append(record)
    return sorted(groups.items(), key=lambda group: (not group[0], filing_form(group[0])))


def _label(record: Record, tag: int) -> str:
    return term(rules()[tag].codes.get(record.get(tag).upper(), ""))


def _acquisitions(records: list[Record]) -> list[Item]:
    items: list[Item] = []
    for kind, group in _grouped(records, lambda record: _label(record, tags.ACQUISITION)):
        items.append(Heading(f"{kind or _('Not stated')} ({titles_counted(len(group))})"))
        items += (Reference(title_of(record), value=record.get(tags.COVERAGE)) for record in group)
    return items


def _exchanges(records: list[Record]) -> list[Item]:
    items: list[Item] = []
    for partner, group in _grouped(records, lambda record: supplier_of(record).name):
        items.append(Heading(partner or _("Partner not stated")))
        if address := next(filter(None, (supplier_of(record).address for record in group)), None):
            items.append(paragraph(", ".join(address)))
        for record in group:
            details = "; ".join(filter(None, [_label(record, tags.EXCHANGE_TYPE), record.get(tags.EXCHANGE_REFERENCE)]))
            items.append(paragraph(f"{title_of(record)}\n     {details}".rstrip(), titled=True))
    return items


def _currency(record: Record) -> str:
    price = parse_price(record.get(tags.PRICE))
    return price.currency if price else ""


def _purchases(records: list[Record]) -> list[Item]:
    items: list[Item] = []
    for name, group in _grouped(records, _currency):
        items.append(Heading(_("In {currency}", currency=name) if name else _("Without a price that can be added up")))
        total = Decimal()
        for record in group:
            price, situation = parse_price(record.get(tags.PRICE)), record.get(tags.SITUATION)
            # What is no longer received is no longer paid for.
            paid = not situation.endswith("suspended")
            total += price.amount if price and paid else 0
            value = f"{price.amount:.2f} {name}" if price else record.get(tags.PRICE)
            items.append(
                Reference(title_of(record), value=value)
                if paid
                else Reference(
                    f"{title_of(record)} ({term(situation).lower()}; {_('not counted')})", value=f"({value})"
                )
            )
        if name:
            items.append(Reference(_("Total in {currency}", currency=name), value=f"{total:.2f} {name}", strong=True))
    return items


# The title of each, and the code in field 29 that it is limited to.
LISTS = {
    "acquisitions": ("Periodicals by kind of acquisition", "", _acquisitions),
    "exchanges": ("Exchange partners", "E", _exchanges),
    "purchases": ("Purchased periodicals", "P", _purchases),
}


def working_list(db: Database, name: str, progress: Progress = no_progress) -> tuple[Document, int]:
    """With the number of titles in it."""
    title, code, items_of = LISTS[name]
    records = [
        r
        for r in reporting(db, len(db), progress)
        if not is_dropped(r) and code in ("", r.get(tags.ACQUISITION).upper())
    ]
    items = items_of(records) or [paragraph(_("There are no such titles."))]
    return Document([db.path.stem], [Part(term(title), items, "list")]), len(records)
