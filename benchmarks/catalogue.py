"""A seeded catalogue shaped like UNESCO's CDS sample: about 350 bytes a record, with Zipf-distributed words."""

import random
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path

import isis

FST = """\
24 4 mhl,v24
44 4 mhl,(v44|%|)
69 2 v69
70 0 mhl,(v70|%|)
70 4 mhl,(v70|%|)
26 1 v26
71 4 mhl,(v71|%|)
"""
FORMAT = """\
mfn(6),' - ',mdl,v12,v24,(|(|v76^z|: |,v76^*|) |),v70+|; |,v25,v26,v30,|(|v44|) |,v50/
|// |v71/|// |v72/|// |v74/"Subjects: "v69(10,10)/##
"""
_SYLLABLES = [
    start + end for start in "b c d f g l m n p r s t ch st tr".split() for end in "a e i o u an er ol".split()
]
_WORDS, _NAMES, _SUBJECTS = 40_000, 30_000, 3_000


class Catalogue:
    """The same seed gives the same records."""

    fst, format, share_with_an_accent = FST, FORMAT, 0.02

    def __init__(self, seed: int = 1995) -> None:
        self._random = random.Random(seed)
        self.words = sorted(self._vocabulary(_WORDS), key=lambda word: len(word) + 14 * self._random.random())
        self._weights = list(accumulate(1 / rank for rank in range(1, _WORDS + 1)))
        self._names = [f"{name.title()}, {name[-2].upper()}." for name in self._vocabulary(_NAMES)]
        self._subjects = [self._phrase(1, 2) for _ in range(_SUBJECTS)]
        self._places = [word.title() for word in self._vocabulary(200)]

    def records(self, count: int) -> Iterator[list[tuple[int, str]]]:
        chance, number, choice = self._random.random, self._random.randint, self._random.choice
        for _ in range(count):
            fields = [(24, self._phrase(8, 22).capitalize())]
            fields += [(26, f"^a{choice(self._places)}^b{choice(self._places)}^c{number(1950, 1995)}")]
            fields += [(30, f"^a{number(8, 600)} p.^billus.")]
            fields += [(44, self._phrase(6, 12).capitalize())] * (chance() < 0.5)
            fields += [(50, "Incl. bibl.")] * (chance() < 0.7)
            fields += [(69, "".join(f"<{choice(self._subjects)}>" for _ in range(number(4, 11))))]
            fields += [(70, choice(self._names)) for _ in range(number(1, 3))]
            fields += [(71, self._phrase(2, 4).title())] * (chance() < 0.3)
            fields += [(76, f"{self._phrase(4, 8).capitalize()}^zfre")] * (chance() < 0.1)
            yield fields

    def write(self, path: Path, count: int) -> None:
        """In the layout of CISIS on Linux, with no index yet."""
        with isis.create(path, layout="linux", encoding="cp850") as db, db.batch():
            for fields in self.records(count):
                db.add(fields)
        path.with_suffix(".fst").write_text(self.fst)
        path.with_suffix(".pft").write_text(self.format)

    def _vocabulary(self, size: int) -> list[str]:
        words: dict[str, None] = {}
        while len(words) < size:
            word = "".join(self._random.choices(_SYLLABLES, k=self._random.randint(1, 5)))
            words[self._accented(word) if self._random.random() < self.share_with_an_accent else word] = None
        return list(words)

    def _accented(self, word: str) -> str:
        return word.replace("e", "é", 1)

    def _phrase(self, fewest: int, most: int) -> str:
        count = self._random.randint(fewest, most)
        return " ".join(self._random.choices(self.words, cum_weights=self._weights, k=count))
