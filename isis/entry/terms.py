"""The dictionary: pages of it in both directions, listings, and terms made fit for a search or a field."""

import re
from collections import deque
from collections.abc import Iterator
from itertools import islice, takewhile
from pathlib import Path

from isis import disk
from isis.database import Database, core_of
from isis.progress import Progress, reporting
from isis.wording import one_line

Term = tuple[str, int]
_PREFIX = re.compile(r"\A[A-Z]{1,5}[=_](?=.)")


def terms_from(db: Database, start: str, count: int) -> list[Term]:
    return list(islice(db.terms(start), count))


def terms_before(db: Database, term: str, count: int, progress: Progress) -> list[Term]:
    """The index reads only forwards, so start ever earlier until enough terms come before this one."""
    encode = core_of(db).charset.encode
    end = encode(term)
    prefixes = [term[:length] for length in range(len(term) - 1, 0, -1)]
    initials = [chr(code) for code in range(min(ord(term[0]) - 1, ord("Z")), ord(" "), -1)]
    for start in (*prefixes, *initials, ""):
        earlier = takewhile(lambda entry: encode(entry[0]) < end, reporting(db.terms(start), 0, progress))
        if len(found := deque(earlier, maxlen=count)) == count:
            break
    return list(found)


def quoted(term: str) -> str:
    """As a search must spell it."""
    is_plain = re.fullmatch(r"\w[\w=-]*", term) and term.upper() not in ("AND", "OR", "NOT", "ANY")
    return term if is_plain else '"' + term.replace('"', '""') + '"'


def without_prefix(term: str) -> str:
    """An FST's `JT=` is no part of the field."""
    return _PREFIX.sub("", term)


def write_dictionary(db: Database, path: Path, with_postings: bool, progress: Progress) -> None:
    def lines() -> Iterator[str]:
        for term, count in reporting(db.terms(), 0, progress):
            yield f"{count:8}  {one_line(term)}\n"
            if with_postings:
                yield from ("{:18} {:5} {:3} {:5}\n".format(*posting) for posting in db.postings(term))

    with disk.replacing(path) as stream:
        stream.writelines(line.encode() for line in lines())
