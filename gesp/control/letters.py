"""The wording of claims and reminders, from the templates in `serials/letters`."""

from collections import Counter
from datetime import date
from pathlib import Path
from string import Template

from gesp import tags
from gesp.control.claims import Letter
from gesp.control.folder import FOLDER
from gesp.control.model import Claim, Line
from gesp.definition import shipped
from gesp.serials.vocabulary import month_name
from gesp.titles import commonest
from isis import IsisError
from isis.applications import find_file, read_text

_ORDER = {"eng": "order", "fre": "commande", "spa": "pedido", "por": "encomenda"}
_SUBJECTS = {
    "claim": {"eng": "Claim", "fre": "Réclamation", "spa": "Reclamación", "por": "Reclamação"},
    "reminder": {"eng": "Reminder", "fre": "Relance", "spa": "Recordatorio", "por": "Lembrete"},
}


def subject_of(letter: Letter) -> str:
    return _SUBJECTS[letter.claim.kind][letter.language]


def text_of(letter: Letter, folder: Path) -> str:
    """`folder` is the ledger's."""
    language, name = letter.language, f"{letter.claim.kind}-{letter.language}.txt"
    path = find_file(folder / "letters", name) or shipped(f"{FOLDER}/letters/{name}")
    claims = sorted((claim.day, claim.reference) for claim in (_claim_behind(letter, line) for line in letter.lines))
    values = {
        "library": commonest(Counter(line.record.get(tags.CENTRE).strip() for line in letter.lines)),
        "supplier": letter.supplier.name,
        "address": "\n".join(letter.supplier.address),
        "date": _long_date(letter.claim.day, language),
        "reference": letter.claim.reference,
        "claim_date": _long_date(claims[0][0], language),
        "claim_reference": ", ".join(dict.fromkeys(reference for _, reference in claims)),
        "issues": _issue_list(letter.lines, language),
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


def _claim_behind(letter: Letter, line: Line) -> Claim:
    return line.item.open_claims[0] if letter.claim.kind == "reminder" else letter.claim


def _issue_list(lines: list[Line], language: str) -> str:
    """The order stands here, so that templates which know nothing of it quote it too."""
    titles: dict[str, list[str]] = {}
    for record, subscription, item in lines:
        parts = [subscription.name(record)]
        if numbers := [text for text in record.get_all(tags.ISSN) if subscription.edition in text or "(" not in text]:
            parts.append(f"ISSN {numbers[0][:9]}")
        if order := record.get(tags.ORDER).strip():
            parts.append(f"{_ORDER[language]} {order}")
        titles.setdefault(", ".join(parts), []).append(item.description)
    return "\n".join(
        f"    {name}" + "".join(f"\n        {issue}" for issue in issues) for name, issues in sorted(titles.items())
    )


def _long_date(day: date, language: str) -> str:
    month = month_name(day.month, language)
    if language in ("spa", "por"):
        return f"{day.day} de {month} de {day.year}"
    return f"{'1er' if (language, day.day) == ('fre', 1) else day.day} {month} {day.year}"
