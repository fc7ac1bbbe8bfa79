"""The pick lists of the worksheet."""

from gesp import annexes
from gesp.rules.model import rules
from isis.applications import Choice, fold

_RETENTIONS = ("Permanent", "Current 10 years", "Current 5 years", "Current 2 years", "Current year only")


def choices(tag: int) -> list[Choice]:
    rule = rules().get(tag)
    if rule is None or not (rule.codes or rule.choices):
        return []
    return [Choice(*pair) for pair in (rule.codes if rule.codes else _list(rule.choices or "")).items()]


def _list(name: str) -> dict[str, str]:
    languages = annexes.table("languages")
    match name:
        case "places":
            return annexes.table("regions") | _list("countries")
        case "countries":
            return all_countries()
        case "languages":
            return dict(sorted((language, code) for code, language in languages.items()))
        case "language codes":
            return languages
        case "language suffixes":
            return {f"({code})": language for code, language in languages.items()}
        case "frequencies":
            return dict.fromkeys(annexes.table(name), "")
        case "retention":
            return dict.fromkeys(_RETENTIONS, "")
    return annexes.table(name)


def all_countries() -> dict[str, str]:
    """Those of annex 3, and those whose code it lacks."""
    listed = annexes.table("countries")
    newer = {code: name for name, code in annexes.countries_today().items() if code not in listed.values()}
    return dict(
        sorted([*listed.items(), *((name, code) for code, name in newer.items())], key=lambda row: fold(row[0]))
    )
