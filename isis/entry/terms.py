"""The dictionary: pages of it in both directions, listings, and terms made fit for a search or a field."""

import re
from collections import deque
from collections.abc import Iterator
from itertools import islice, takewhile
from pathlib import Path

from isis.core.handle import core_of
from isis.database import Database
from isis.system import disk
from isis.system.progress import Progress, reporting
from isis.text.plain import one_line

Term = tuple[str, int]
_WORTH_READING = 1000
_PREFIX = re.compile(r"\A[A-Z]{1,5}[=_](?=.)")


def terms_from(db: Database, start: str, count: int) -> list[Term]:
    return list(islice(db.terms(start), count))


def terms_before(db: Database, term: str, count: int, progress: Progress) -> list[Term]:
    """The index reads only forwards, so start ever earlier until enough terms come before this one."""
    encode = core_of(db).charset.encode
    end = encode(term)

    def earlier(start: str) -> Iterator[Term]:
        return takewhile(lambda entry: encode(entry[0]) < end, reporting(db.terms(start), 0, progress))

    found: list[Term] = []
    for length in reversed(range(len(term))):
        prefix = term[:length]
        found = list(islice(earlier(prefix), _WORTH_READING + count))
        if len(found) == _WORTH_READING + count:
            # Too many terms share this prefix, so try those that also share a next letter.
            letters = map(chr, range(min(ord(term[length]) - 1, ord("Z")), ord(" "), -1))
            tails = (deque(earlier(prefix + letter), maxlen=count) for letter in (*letters, ""))
            return list(next(tail for tail in tails if len(tail) == count))
        if len(found) >= count:
            break
    return found[-count:]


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
