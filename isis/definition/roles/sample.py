"""What some of a database's records show of its fields."""

import re
from collections import Counter
from collections.abc import Iterable

from isis.definition.roles.selector import LEAD, subfields_of
from isis.record import Record


class Sample:
    """The texts of each tag in some records."""

    def __init__(self, records: Iterable[Record]) -> None:
        self.size = 0
        self.texts: dict[int, list[str]] = {}
        self._holders: dict[int, set[int]] = {}
        for record in records:
            self.size += 1
            for tag, text in record.fields:
                self.texts.setdefault(tag, []).append(text)
                self._holders.setdefault(tag, set()).add(self.size)

    def coverage(self, *tags: int) -> float:
        """The share of the records that have one of these fields."""
        holders: set[int] = set().union(*(self._holders.get(tag, ()) for tag in tags))
        return len(holders) / max(1, self.size)

    def mostly(self, tag: int, pattern: str) -> bool:
        """Whether the field is used, and the pattern is found in most of its texts."""
        return share(self.texts.get(tag, []), pattern) > 0.6

    def repeats(self, tag: int) -> bool:
        """Whether any record has the field twice."""
        return len(self.texts.get(tag, ())) > len(self._holders.get(tag, ()))

    def opening_codes(self, tag: int) -> set[str]:
        """The subfields that start the field more often than not."""
        balance: Counter[str] = Counter()
        for text in self.texts.get(tag, ()):
            codes = [code for code, _ in subfields_of(text)]
            balance.update(codes[:1])
            balance.subtract(set(codes[1:]).difference(codes[:1]))
        return {code for code, count in balance.items() if count > 0}

    def subfields(self, tag: int) -> dict[str, list[str]]:
        """The texts of each subfield, in the order in which the subfields usually stand.

        Where some records have ^a and others leave the mark out, both count as ^a.
        """
        texts: dict[str, list[str]] = {}
        positions: Counter[str] = Counter()
        fields = list(map(subfields_of, self.texts.get(tag, ())))
        lead_code = "a" if "a" in self.opening_codes(tag) else LEAD
        for subfields in fields:
            for position, (typed, value) in enumerate(subfields):
                code = lead_code if typed == LEAD else typed
                texts.setdefault(code, []).append(value)
                positions[code] += (position + 1) * 100 // (len(subfields) + 1)
        return dict(sorted(texts.items(), key=lambda item: (positions[item[0]] / len(item[1]), item[0])))


def share(texts: list[str], pattern: str) -> float:
    """The share of the texts in whose start the pattern is found, in any letter case."""
    search = re.compile(pattern, re.IGNORECASE).search
    return sum(1 for text in texts if search(text[:500])) / max(1, len(texts))
