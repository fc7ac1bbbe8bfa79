import csv
import io
import json
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from isis import Record
from isis.definition.roles import FieldRoles
from isis.definition.roles.field_roles import parse_roles
from isis.opac import limits
from isis.opac.views.citations import Citation
from isis.opac.views.downloads import DOWNLOADS
from tests.visitors import link

TAGS = {"title": 1, "author": 2, "corporate_author": 3, "journal": 4, "pages": 5, "date": 6, "url": 7, "abstract": 8}
ROLES = FieldRoles(parse_roles(TAGS, "the test"))


@pytest.fixture
def get(books, visitor):
    return visitor(books)


def mfns_in(lines):
    return [json.loads(line)["mfn"] for line in lines.splitlines()]


def cited(fields):
    return Citation(7, ROLES.describe(Record(7, fields)), "Untitled")


def test_without_a_mode_the_isis_index_answers_in_the_order_of_mfns(get):
    assert mfns_in(get("/download.jsonl", q="water")) == [1, 2, 4]
    assert get("/download.jsonl", q="unesco") == ""
    assert get("/download.csv", q="balance").startswith("\ufeffmfn,24,26,70,70")
    assert get("/download.ris", q="unesco").count("ER  - ") == 1


def test_the_pages_links_give_the_pages_hits_in_its_order(get):
    assert mfns_in(get(link(get("/search", q="water", sort="title"), "JSON Lines"))) == [2, 4, 1]
    assert mfns_in(get(link(get("/search", q="water$", year=1965), "JSON Lines"))) == [1]
    rows = list(csv.reader(io.StringIO(get(link(get("/search", q="unesko"), "CSV")))))
    assert rows == [
        ["\ufeffmfn", "Title [24]", "Imprint [26]", "Author [70]", "Author [70]"],
        ["1", "The Water balance of plants", "Paris, Unesco, 1965", "Zola, Ada", "Brun, Léo"],
    ]


def test_every_kind_and_the_limit(get, db, monkeypatch):
    db.add([(24, "=many things")])
    db.update_index()
    assert all("=many things" in get(f"/download.{kind}", q="many") for kind in DOWNLOADS)
    assert all("'=many" in get("/download.csv", q="many", names=names) for names in "01")
    monkeypatch.setattr(limits, "MAX_DOWNLOAD", 2)
    assert all("Narrow the search" in get(f"/download.{kind}", 400, q="water") for kind in DOWNLOADS)


def test_an_article():
    fields = [(1, "R&D at 50%"), (2, "Gale, J."), (3, "Food and Water"), (4, "Nature"), (5, "p. 12-19"), (6, "1965")]
    assert cited(fields).ris().split("\r\n") == [
        *("TY  - JOUR", "TI  - R&D at 50%", "AU  - Gale, J.", "AU  - Food and Water", "T2  - Nature", "PY  - 1965"),
        *("SP  - 12", "EP  - 19", "ID  - 7", "ER  - ", "", ""),
    ]
    assert cited(fields).bibtex() == (
        "@article{gale1965-7,\n  author = {Gale, J. and {Food and Water}},\n  title = {R\\&D at 50\\%},\n"
        "  journal = {Nature},\n  year = {1965},\n  pages = {12--19},\n}\n\n"
    )
    assert "rft.atitle=R%26D+at+50%25&rft.jtitle=Nature" in cited(fields).context_object()


PIECES = [*'{}\\%$#_~@,="\n\r\u2028\x85é ', "ER  - ", "TY  - ", "\\input{x}", " and ", "http://", "@book{", "\udc81"]
FIELDS = st.lists(st.tuples(st.integers(1, 8), st.lists(st.sampled_from(PIECES), max_size=8).map("".join)), max_size=8)


@given(FIELDS)
def test_record_text_stays_text(fields):
    citation = cited([*fields, *((7, f"http://x/{text}") for _, text in fields[:1])])
    tags = [re.fullmatch("([A-Z][A-Z0-9])  - .*", line)[1] for line in citation.ris().splitlines()[:-1]]
    assert (tags[0], tags[-1], tags.count("TY"), tags.count("ER")) == ("TY", "ER", 1, 1)
    head, *lines, end, _ = citation.bibtex().splitlines()
    assert (bool(re.fullmatch(r"@[a-z]+\{[a-z0-9-]+,", head)), end) == (True, "}")
    for line in lines:
        name, value = re.fullmatch(r"  ([a-z]+) = \{(.*)\},", line).groups()
        bare = re.sub(r"\\[#$%&_]|\\text(backslash|braceleft|braceright|asciitilde|asciicircum)\{\}", "", value)
        if name == "author":
            bare = re.sub(r"\{([^{}]*)\}", r"\1", bare)
        assert not re.search(r"[\\{}]" if name == "url" else r"[\\{}#$%&_~^]", bare)
