"""The description in a MARC record as GESP's fields: the way back through `GESP.marc.toml`."""

import re
from collections.abc import Iterator
from datetime import date
from itertools import zip_longest

from gesp import annexes, tags
from gesp.exchange.marc import notes
from gesp.exchange.marc.records import MarcField, MarcRecord
from gesp.serials.frequencies import annex_name, is_annex_name, known_issues_a_year
from gesp.titles import CONTINUED_BY
from isis.applications import Field

# Those that are read, here or as holdings.
TAKEN = frozenset(
    {
        20,
        22,
        110,
        245,
        246,
        260,
        264,
        310,
        362,
        500,
        510,
        546,
        599,
        651,
        710,
        775,
        780,
        785,
        *range(852, 856),
        *range(863, 869),
    }
)
_EDITIONS, _INDEXED_IN = 14, 19


def title_fields(marc: MarcRecord, today: date) -> list[Field]:
    fields = [*_numbers(marc), *_names(marc), *_history(marc, today), *_languages(marc)]
    fields += [(tags.COVERAGE, _clean(marc, field.get("a"))) for field in marc.tagged(651)[:1]]
    fields += [(_INDEXED_IN, _clean(marc, field.get("a"))) for field in marc.tagged(510)]
    frequency, remark = _frequency(marc)
    remarks = [*(field.get("a") for field in marc.tagged(500)), remark]
    later = [_clean(marc, field.get("t") or field.get("a")) for field in marc.tagged(785)]
    remarks.append("; ".join(CONTINUED_BY + title for title in later if CONTINUED_BY + title not in " ".join(remarks)))
    fields += [(tags.FREQUENCY, frequency), (tags.NOTES, " ".join(filter(None, remarks)))]
    for location in marc.tagged(852)[:1]:
        fields.append((tags.CENTRE, location.get("a")))
        fields += [(tags.RETENTION, rule) for rule in notes.values_of(location.all("z"), notes.RETENTION)[:1]]
    return [field for field in fields if field[1]]


def _clean(marc: MarcRecord, text: str) -> str:
    """Without the punctuation that ISBD puts between elements. GESP's own export adds none."""
    if marc.own_mfn:
        return text
    return re.sub(r"(?<=[^\W\d_]{2}|\w[)\]])\.$", "", re.sub(r"\s*[/:;=,]\s*$", "", text))


def _numbers(marc: MarcRecord) -> Iterator[Field]:
    yield from ((tags.ISSN, issn) for field in marc.tagged(22) for issn in field.all("a"))
    yield from ((tags.ISBN, isbn) for field in marc.tagged(20) for isbn in field.all("a"))


def _names(marc: MarcRecord) -> Iterator[Field]:
    for field in marc.tagged(245)[:1]:
        yield tags.TITLE, _title(marc, field, field.indicators[1])
    yield from ((tags.PARALLEL_TITLE, _title(marc, field)) for field in marc.tagged(246))
    yield from ((tags.OTHER_VERSION_TITLE, _clean(marc, field.get("t"))) for field in marc.tagged(775))
    yield tags.FORMER_TITLE, "; ".join(_clean(marc, field.get("t") or field.get("a")) for field in marc.tagged(780))
    yield from ((tags.BODY, _clean(marc, " ".join(field.all("ab")))) for field in marc.tagged(110, 710))
    for field in marc.tagged(260, 264):
        if field.tag == 260 or field.indicators[1] == "1":
            place, name = _clean(marc, field.get("a")), _clean(marc, field.get("b"))
            yield tags.PUBLISHER, (place and f"^a{place}") + (name and f"^b{name}")


def _title(marc: MarcRecord, field: MarcField, unfiled: str = "0") -> str:
    """A leading article goes in angle brackets."""
    title, subtitle = _clean(marc, " ".join(field.all("anp"))), _clean(marc, field.get("b"))
    length = int(unfiled) if unfiled in "123456789" else 0
    article = title[:length].rstrip()
    if article and length < len(title):
        title = f"<{article}>{title[len(article) :]}"
    return f"{title}^s{subtitle}" if subtitle else title


def _frequency(marc: MarcRecord) -> tuple[str, str]:
    """As field 6 has it, and the record's own words if that does not say them."""
    stated = next((_clean(marc, field.get("a")) for field in marc.tagged(310)), "")
    if is_annex_name(stated) or marc.own_mfn:
        return stated, ""
    issues = known_issues_a_year(stated) if stated else None
    codes = [marc.control(8)[18:19], *(field.get("w") for field in reversed(marc.tagged(853)))]
    counts = (count for code in codes if code.strip() and (count := known_issues_a_year(code)) is not None)
    issues = next(counts, None) if issues is None else issues
    if issues is None:
        return stated, ""
    is_same = not stated or (known_issues_a_year(stated) or 0) > 1
    return annex_name(issues), "" if is_same else f"Frequency: {stated}."


def _history(marc: MarcRecord, today: date) -> Iterator[Field]:
    fixed = marc.control(8).ljust(40)
    if re.fullmatch("[0-9]{2}(0[1-9]|1[0-2])[0-3][0-9]", fixed[:6]):
        year = today.year - (today.year - int(fixed[:2])) % 100
        yield tags.ENTERED, f"{year}{fixed[2:6]}"
    words = " ".join(field.get("a") for field in marc.tagged(362))
    for tag, coded, verb in ((tags.FIRST_YEAR, fixed[7:11], "Began"), (tags.LAST_YEAR, fixed[11:15], "Ceased")):
        said = re.search(f"{verb} (?:in|with).*?([12][0-9]{{3}})", words)
        if re.fullmatch("[12][0-9]{3}", coded):
            yield tag, coded
        elif said:
            yield tag, said[1]
    if fixed[6] in "cd":
        yield tags.SITUATION, "Publication suspended" if fixed[6] == "d" else "Currently received"


def _languages(marc: MarcRecord) -> Iterator[Field]:
    code, words = marc.control(8)[35:38], " ".join(field.get("a") for field in marc.tagged(546))
    said = (re.search(rf"{opening} in ([^.]+)", words) for opening in ("Text", "Abstracts"))
    texts, abstracts = (re.split(", | and ", found[1]) if found else [] for found in said)
    if not texts and code != "mul" and (name := annexes.table("languages").get(code)):
        texts = [name]
    for text, abstract in zip_longest(texts, abstracts, fillvalue=""):
        yield tags.LANGUAGE, (text and f"^a{text}") + (abstract and f"^b{abstract}")
    if code == "mul":
        yield _EDITIONS, "MUL"
    elif texts:
        yield _EDITIONS, "UNI" if len(texts) == 1 else "PLU"
