import io
from contextlib import suppress
from xml.etree import ElementTree

import pymarc
import pytest
from hypothesis import given
from hypothesis import strategies as st

from isis.opac.protocols.cql import Clause, Combined, parse_cql
from isis.opac.protocols.diagnostics import DiagnosticError


@pytest.fixture
def get(books, visitor):
    return visitor(books)


def search(get, query, **arguments):
    return get.xml("/sru", **{"operation": "searchRetrieve", "version": "1.2", "query": query} | arguments)


def mfns(response):
    return [int(element.text.rpartition("/")[2]) for element in response.findall(".//{*}identifier")]


def test_cql(get):
    expected = {
        "water": [1, 2, 4],
        '"plants water"': [1, 2],
        'dc.title="plants water"': [],
        'title = "water balance"': [1],
        'dc.title all "plants water"': [1, 2],
        'dc.title ANY "soil etudes"': [3, 4],
        'dc.title=="water balance of plants"': [1],
        "dc.title=plant*": [1, 2],
        "dc.title=brun": [],
        "dc.creator=leo not dc.subject=deserts": [1],
        "soil or balance and zola": [1],
        "soil or (balance and zola)": [1, 4],
        'dc.date within "1960 1970" or dc.date<0': [1],
        "dc.date>1965": [],
        "rec.id>=3": [3, 4],
        "cql.allRecords=1": [1, 2, 3, 4],
        '>x="info:srw/cql-context-set/1/dc-v1.1" x.publisher =/relevant unesco': [1],
        r'"soil\?"': [4],
        "watre": [],
    }
    assert {query: sorted(mfns(search(get, query))) for query in expected} == expected
    assert mfns(search(get, "water sortBy dc.title/sort.ascending")) == [2, 4, 1]


def test_paging_schemas_and_packing(get):
    response = search(get, "water sortby rec.id", startRecord=2, maximumRecords=1)
    numbers = [
        response.findtext(f".//{{*}}{name}") for name in ("numberOfRecords", "recordPosition", "nextRecordPosition")
    ]
    assert (numbers, mfns(response)) == (["3", "2", "3"], [2])
    assert search(get, "water", maximumRecords=0).find("{*}records") is None
    packed = search(get, "balance", recordSchema="marcxml", recordPacking="string").findtext(".//{*}recordData")
    [record] = pymarc.parse_xml_to_array(io.BytesIO(packed.encode()), strict=True)
    assert record["245"]["a"].startswith("The Water balance of plants")
    assert b"Brun" in get.client.post("/sru", data={"query": "balance"}).data
    assert "title" in [name.text for name in get.xml("/sru").findall(".//{*}map/{*}name")]


def test_diagnostics(get):
    queries = {
        10: "(water",
        12: "x" * 301,
        15: "marc.245=water",
        16: "dc.rights=free",
        19: "dc.title<water",
        20: "dc.title=/stem water",
        27: 'dc.title=""',
        28: "wa?er",
        31: '"^water"',
        36: "dc.date=soon",
        39: "water prox soil",
        46: "water and/near soil",
        47: "a* or b* or c* or d* or e* or f* or g*",
        80: "water sortby dc.subject",
        7: "",
    }
    arguments = {
        4: "operation",
        5: "version",
        6: "maximumRecords",
        8: "colour",
        66: "recordSchema",
        71: "recordPacking",
    }
    responses = {number: search(get, query) for number, query in queries.items()}
    responses |= {number: search(get, "water", **{name: "-1\x00"}) for number, name in arguments.items()}
    responses[61] = search(get, "water", startRecord=4)
    for number, response in responses.items():
        assert response.findtext(".//{*}uri") == f"info:srw/diagnostic/1/{number}"


def test_record_text_stays_text(get, db):
    db.add([(24, "Odd ]]> & < x > \x01\udc81 text")])
    for schema in ("dc", "marcxml"):
        assert "Odd ]]> & < x >" in "".join(search(get, "odd", recordSchema=schema).itertext())
    assert ElementTree.fromstring(search(get, "odd", recordPacking="string").findtext(".//{*}recordData"))


CLAUSES = st.builds(
    Clause, st.sampled_from(["dc.title", "x"]), st.sampled_from(["=", "==", "<>", "all"]), st.text("and or(=/ é")
)
TREES = st.recursive(
    CLAUSES, lambda tree: st.builds(Combined, tree, st.sampled_from(["and", "not"]), tree), max_leaves=4
)


def written(node):
    if isinstance(node, Clause):
        return f'{node.index} {node.relation} "{node.term[:20]}"'
    return f"{written(node.left)} {node.operator} ({written(node.right)})"


@given(TREES)
def test_a_written_query_is_read_back(tree):
    assert written(parse_cql(written(tree)).root) == written(tree)


@given(st.lists(st.sampled_from([*'()=<>/"\\ a', " and ", " sortby ", "dc."])).map("".join))
def test_any_text_is_parsed_or_diagnosed(text):
    with suppress(DiagnosticError):
        assert isinstance(parse_cql(text).root, Clause | Combined)
