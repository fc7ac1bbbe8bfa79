"""A second workload: many accents, abstracts, repeated subfields, every FST technique, and a format with `ref`."""

from collections.abc import Iterator

from benchmarks.catalogue import Catalogue

FST = """\
1 0 "ID="v1
24 4 mhu,v24
26 5 '/PL=/',v26
60 3 v60
60 7 '/KW=/',v60
69 2 v69
69 6 '/SU=/',v69
70 0 mhu,(v70^a,|, |v70^b|%|)
70 8 '/AU=/',mhu,(v70^a|%|)
71 1 (v71|%|)
83 4 mhu,v83
"""
FORMAT = """\
mfn(6),' - ',mhu,v24(0,9)/mhl,
if p(v70) then (v70^a(4,6),|, |v70^b,if v70^r='ed' then ' (ed.)' fi/) else c5,'Anonymous'/ fi,
if p(v90) then c5,'In: ',ref(val(v90),mhl,v24.40)/ fi,
mdl,v26(4,4),v30/mhl,(|* |v71(4,6)/),"Abstract: "v83(4,4)/"Subjects: "v69(10,10)/#
"""
_ACCENTS = str.maketrans("aeiouc", "áéíóüç")
_SERIES = 500


class VariedCatalogue(Catalogue):
    """About 500 bytes a record. One in five has an abstract, and one in four names the record of its series."""

    fst, format, share_with_an_accent = FST, FORMAT, 0.3

    def records(self, count: int) -> Iterator[list[tuple[int, str]]]:
        chance, number, choice = self._random.random, self._random.randint, self._random.choice
        for mfn in range(1, count + 1):
            fields = [(1, f"B{mfn:07}"), (24, self._phrase(4, 16).capitalize())]
            fields += [(26, f"^a{choice(self._places)}^b{choice(self._places)}^c{number(1950, 1995)}")]
            fields += [(30, f"^a{number(8, 600)} p.^billus.")]
            fields += [(60, " ".join(f"/{choice(self._subjects)}/" for _ in range(number(1, 3))))]
            fields += [(69, "".join(f"<{choice(self._subjects)}>" for _ in range(number(2, 6))))]
            for _ in range(number(0, 4)):
                surname, initial = choice(self._names).split(", ")
                fields.append((70, f"^a{surname}^b{initial}^r{choice(['au', 'au', 'ed'])}"))
            fields += [(71, f"^a{choice(self._subjects)}^b{choice(self._places)}") for _ in range(number(0, 2))]
            if chance() < 0.2:
                fields.append((83, self._phrase(40, 200).capitalize()))
            if chance() < 0.25:
                fields.append((90, str(number(1, min(mfn, _SERIES)))))
            yield fields

    def _accented(self, word: str) -> str:
        return word[:2].translate(_ACCENTS) + word[2:]
