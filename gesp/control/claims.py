"""Letters that claim late issues, and reminders. They are written for the library to send."""

from collections import Counter
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass, replace
from datetime import date
from itertools import count
from string import Template

from gesp import tags
from gesp.control.desk import Desk
from gesp.control.ledger import FOLDER, Ledger, Line
from gesp.control.model import Item
from gesp.definition import shipped
from gesp.titles import Supplier, commonest, stamp, supplier_of, title_of
from isis import IsisError
from isis.applications import counted, find_file, fold, read_text
from isis.report.extension import Document, Layout, Part, paragraph

DAYS_BEFORE_REMINDER = 30
_LANGUAGES = {"english": "eng", "french": "fre", "spanish": "spa", "portuguese": "por"}
_MONTHS = {
    "eng": "January February March April May June July August September October November December",
    "fre": "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "spa": "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "por": "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
}


@dataclass
class Letter:
    # "claim" or "reminder"
    kind: str
    supplier: Supplier
    lines: list[Line]
    reference: str
    day: date

    @property
    def language(self) -> str:
        """The one that most of its titles correspond in, and English if none is known."""
        named = (
            [_LANGUAGES.get(text.strip().lower()) for text in line.record.get_all(tags.CORRESPONDENCE_LANGUAGE)]
            for line in self.lines
        )
        votes = Counter(next(filter(None, codes)) for codes in named if any(codes))
        return max(votes, key=votes.__getitem__, default="eng")

    @property
    def summary(self) -> str:
        to = self.supplier.name or f"the supplier of {title_of(self.lines[0].record)}, whom the record does not name"
        return f"{self.reference}: {self.kind} to {to}, for {counted(len(self.lines), 'issue')} ({self.language})."


def supplier_for(line: Line) -> Supplier:
    usual, named = supplier_of(line.record), line.subscription.supplier
    if not named or fold(named) == fold(usual.name):
        return usual
    name, *address = (part.strip() for part in named.split(";"))
    return Supplier(name, address)


def letters_due(ledger: Ledger, today: date, wait: int = DAYS_BEFORE_REMINDER) -> list[Letter]:
    """With those already written today or left unfinished, so that repeating the command gives them again."""
    lines = ledger.lines()
    taken = {reference for line in lines for reference in (line.item.claim, line.item.reminder)}
    letters: dict[tuple[str, str], Letter] = {}
    for line in lines:
        if step := _step(line, today, wait):
            (kind, reference, day), supplier = step, supplier_for(line)
            key = (kind, reference or fold(supplier.name) or f"title {line.record.mfn}")
            if key not in letters:
                numbered = (f"{kind[0].upper()}{stamp(today)}-{number}" for number in count(1))
                reference = reference or next(name for name in numbered if name not in taken)
                taken.add(reference)
                letters[key] = Letter(kind, supplier, [], reference, day)
            letters[key].lines.append(line)
    return sorted(letters.values(), key=lambda letter: (fold(letter.supplier.name), letter.kind))


def _step(line: Line, today: date, wait: int) -> tuple[str, str, date] | None:
    """The kind of letter that an issue belongs in, with the reference and date of one that exists."""
    item = line.item
    if not item.days_late(line.subscription, today) or item.unfinished not in ("", "claim"):
        return None
    if item.claimed is None:
        return "claim", "", today
    if (item.reminded or item.claimed) == today or item.unfinished == "claim":
        return ("reminder", item.reminder, item.reminded) if item.reminded else ("claim", item.claim, item.claimed)
    unanswered = item.claim_answer != "Y" and not item.reminder
    return ("reminder", "", today) if unanswered and (today - item.claimed).days >= wait else None


def write_letters(
    desk: Desk, deliver: Callable[[Document], None], wait: int = DAYS_BEFORE_REMINDER, dry_run: bool = False
) -> list[Letter]:
    """They are recorded before they are delivered, so that none can exist that the database does not know of."""
    with nullcontext() if dry_run else desk.ledger.turn():
        letters = letters_due(desk.ledger, desk.today, wait)
        parts = [Part("", [paragraph(_text(desk.ledger, letter))]) for letter in letters]
        items = [] if dry_run else _claimed(letters)
        if items:
            desk.ledger.save_items(items)
            desk.follow(items)
        if letters:
            deliver(Document(["Claims"], parts, layout=Layout(numbered=False)))
        if items:
            desk.finish(items)
    return letters


def _claimed(letters: list[Letter]) -> list[Item]:
    return [
        replace(line.item, claim=letter.reference, claimed=letter.day, unfinished="claim")
        if letter.kind == "claim"
        else replace(line.item, claim_answer="N", reminder=letter.reference, reminded=letter.day, unfinished="claim")
        for letter in letters
        for line in letter.lines
    ]


def _text(ledger: Ledger, letter: Letter) -> str:
    name = f"{letter.kind}-{letter.language}.txt"
    path = find_file(ledger.folder / "letters", name) or shipped(f"{FOLDER}/letters/{name}")
    claims = sorted({(line.item.claimed or letter.day, line.item.claim) for line in letter.lines})
    values = {
        "library": commonest(Counter(line.record.get(tags.CENTRE).strip() for line in letter.lines)),
        "supplier": letter.supplier.name,
        "address": "\n".join(letter.supplier.address),
        "date": _long_date(letter.day, letter.language),
        "reference": letter.reference,
        "claim_date": _long_date(claims[0][0], letter.language),
        "claim_reference": ", ".join(dict.fromkeys(reference for _, reference in claims)),
        "issues": _issue_list(letter.lines),
    }
    template = Template(read_text(path))
    try:
        text = template.substitute(values).rstrip()
    except KeyError as error:
        raise IsisError(f"{path}: there is no ${error.args[0]}. Use: {' '.join(f'${key}' for key in values)}") from None
    except ValueError as error:
        raise IsisError(f"{path}: {str(error).lower()}. Write $$ for a dollar sign.") from None
    if "issues" not in template.get_identifiers():
        raise IsisError(f"{path}: the letter does not say what is claimed. Put $issues where the list should go.")
    return text


def _issue_list(lines: list[Line]) -> str:
    titles: dict[str, list[str]] = {}
    for record, subscription, item in lines:
        numbers = [text for text in record.get_all(tags.ISSN) if subscription.edition in text or "(" not in text]
        name = subscription.name(record) + (f", ISSN {numbers[0][:9]}" if numbers else "")
        titles.setdefault(name, []).append(item.description)
    return "\n".join(
        f"    {name}" + "".join(f"\n        {issue}" for issue in issues) for name, issues in sorted(titles.items())
    )


def _long_date(day: date, language: str) -> str:
    month = _MONTHS[language].split()[day.month - 1]
    if language in ("spa", "por"):
        return f"{day.day} de {month} de {day.year}"
    return f"{'1er' if (language, day.day) == ('fre', 1) else day.day} {month} {day.year}"
