"""Which letters are due: claims for late issues, and reminders."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import count

from gesp import tags
from gesp.control.model import Claim, Delivery, Item, Line
from gesp.titles import Supplier, stamp, title_of
from isis.applications import counted, fold

DAYS_BEFORE_REMINDER = 30
_LANGUAGES = {"english": "eng", "french": "fre", "spanish": "spa", "portuguese": "por"}


@dataclass
class Letter:
    claim: Claim
    supplier: Supplier
    lines: list[Line]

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
        issues = counted(len(self.lines), "issue")
        return f"{self.claim.reference}: {self.claim.kind} to {to}, for {issues} ({self.language})."

    def items(self, unfinished: str) -> list[Item]:
        """Its issues, with the letter in their history."""
        return [replace(item, claims=self._history(item), unfinished=unfinished) for _, _, item in self.lines]

    def _history(self, item: Item) -> list[Claim]:
        own = next((claim for claim in item.claims if claim.reference == self.claim.reference), None)
        if own is None:
            return [*item.claims, self.claim._replace(answer="", answered=None)]
        # Each issue keeps the answer that it has had.
        updated = own._replace(delivery=self.claim.delivery, message_id=self.claim.message_id)
        return [updated if claim is own else claim for claim in item.claims]


def letters_due(
    lines: list[Line], today: date, wait: int, taken: set[str], is_chosen: Callable[[Line], bool], insist: bool
) -> list[Letter]:
    """With those already written today or left unfinished, so that repeating the command gives them again.

    `lines` are the expected issues, and `taken` holds references in use. With `insist`, every chosen
    issue is claimed, though it be within its grace days or claimed lately.
    """
    taken = taken | {claim.reference for line in lines for claim in line.item.claims}
    references = {kind: _references(kind, today, taken) for kind in ("claim", "reminder")}
    letters: dict[tuple[str, ...], Letter] = {}
    # An issue that another command left unfinished waits for that command.
    for line in (line for line in lines if line.item.unfinished in ("", "claim")):
        claim = _written_already(line.item, today)
        if claim is None and is_chosen(line):
            kind = "claim" if insist else _kind_due(line, today, wait)
            claim = Claim(kind, "", today) if kind else None
        if claim is None:
            continue
        supplier = line.subscription.supplied_by(line.record)
        key = (claim.kind, claim.reference or fold(supplier.name) or f"title {line.record.mfn}")
        if key not in letters:
            reference = claim.reference or next(references[claim.kind])
            letters[key] = Letter(claim._replace(reference=reference), supplier, [])
        letter = letters[key]
        letter.lines.append(line)
        if supplier.email and not letter.supplier.email:
            letter.supplier = letter.supplier._replace(email=supplier.email)
    chosen = (letter for letter in letters.values() if any(map(is_chosen, letter.lines)))
    return sorted(chosen, key=lambda letter: (fold(letter.supplier.name), letter.claim.kind))


def letter_named(lines: Iterable[Line], reference: str) -> Letter | None:
    """The latest letter about some issues that are still expected."""
    own = [line for line in lines if line.item.open_claims and line.item.open_claims[-1].reference == reference]
    if not own:
        return None
    suppliers = [line.subscription.supplied_by(line.record) for line in own]
    supplier = next((supplier for supplier in suppliers if supplier.email), suppliers[0])
    return Letter(own[0].item.open_claims[-1], supplier, own)


def in_doubt(lines: Iterable[Line]) -> list[str]:
    """The references of the e-mails that may or may not have gone."""
    latest = (line.item.open_claims[-1] for line in lines if line.item.open_claims)
    return sorted({claim.reference for claim in latest if claim.delivery is Delivery.UNKNOWN and not claim.answer})


def _references(kind: str, today: date, taken: set[str]) -> Iterator[str]:
    numbered = (f"{kind[0].upper()}{stamp(today)}-{number}" for number in count(1))
    return (reference for reference in numbered if reference not in taken)


def _written_already(item: Item, today: date) -> Claim | None:
    last = item.open_claims[-1] if item.open_claims else None
    return last if last and (last.day == today or item.unfinished == "claim") else None


def _kind_due(line: Line, today: date, wait: int) -> str:
    """Nothing if no letter is due."""
    item = line.item
    if not line.days_late(today):
        return ""
    if not item.open_claims:
        return "claim"
    last = item.open_claims[-1]
    if last.answer == "Y":
        # Answers were once stored without their date.
        return "claim" if (today - (last.answered or last.day)).days >= wait else ""
    return "reminder" if last.kind == "claim" and (today - last.day).days >= wait else ""
