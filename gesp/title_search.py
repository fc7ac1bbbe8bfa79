"""Find the title that a user names, or those like a given one. The index saves reading every record."""

import re
from collections.abc import Iterable

from gesp import tags
from gesp.titles import shown_title, title_of
from isis import Database, IsisError, Record
from isis.applications import is_indexed_by, records_under
from isis.report.extension import filing_form

_NAMES = (tags.TITLE, tags.PARALLEL_TITLE, tags.OTHER_VERSION_TITLE)
_ISSN = re.compile(r"([0-9]{4})-?([0-9]{3}[0-9Xx])")
# Shorter words are often stopwords or articles, which an index may lack.
_LONG_WORD = re.compile(r"[^\W\d_]{4,}")


def find_title(db: Database, given: str) -> Record:
    """By MFN, ISSN, the whole title, or words that only one title holds."""
    if re.fullmatch("[0-9]{1,7}", given.strip()):
        return db[int(given)]
    wanted = filing_form(given)
    likely = _indexed(db, [] if _ISSN.fullmatch(wanted) else [wanted], [wanted])
    found = _best_matches(likely or (), wanted, inside_words=False) or _best_matches(db, wanted, inside_words=True)
    if not found:
        raise IsisError(f"{db.path}: no title matches {given!r}.")
    if len(found) > 1:
        listed = "".join(f"\n  {record.mfn:4}  {title_of(record)}" for record in found[:10])
        raise IsisError(f"{db.path}: {len(found)} titles match {given!r}. Name one by its MFN:{listed}")
    return found[0]


def possible_twins(db: Database, record: Record) -> Iterable[Record]:
    """At least the records that have the same title or ISSN."""
    likely = _indexed(db, map(filing_form, record.get_all(tags.TITLE)), record.get_all(tags.ISSN))
    return db if likely is None else likely


def _best_matches(records: Iterable[Record], wanted: str, inside_words: bool) -> list[Record]:
    """Whole titles come before words that begin words of a title, and those before words inside others."""
    exact, beginning, inside = [], [], []
    words = wanted.split()
    starts = [re.compile(rf"(?<!\w){re.escape(word)}") for word in words]
    for record in records:
        titles = [text for tag in _NAMES for text in record.get_all(tag)]
        forms = [filing_form(form) for text in titles for form in (text, text.partition("^")[0], shown_title(text))]
        if wanted in forms or any(issn[:9].upper() == wanted for issn in record.get_all(tags.ISSN)):
            exact.append(record)
        elif any(all(start.search(form) for start in starts) for form in forms):
            beginning.append(record)
        elif inside_words and any(all(word in form for word in words) for form in forms):
            inside.append(record)
    return exact or beginning or inside


def _indexed(db: Database, titles: Iterable[str], numbers: Iterable[str]) -> list[Record] | None:
    """The records with the words of one of these titles, or with one of these ISSNs. None if the index cannot tell."""
    if not is_indexed_by(db, "jt="):
        return None
    mfns: set[int] = set()
    for title in titles:
        words = _LONG_WORD.findall(title)
        if not words:
            return None
        mfns |= set.intersection(*(records_under(db, word, truncated=True) for word in words))
    for found in filter(None, map(_ISSN.search, numbers)):
        for spelling in (f"{found[1]}-{found[2]}", found[1] + found[2]):
            mfns |= records_under(db, f"ISSN={spelling}", truncated=True)
    return [db[mfn] for mfn in sorted(mfns) if mfn in db]
