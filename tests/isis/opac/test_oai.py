from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from isis.opac import limits
from isis.opac.cache import update
from isis.opac.protocols.oai_request import Harvest, harvest_of

DAY = 24 * 3600
FIRST = "oai:catalogue.invalid:books/1"


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(time=lambda: clock.now, now=DAY)
    monkeypatch.setattr(update, "time", clock)
    return clock


@pytest.fixture
def get(books, visitor, clock):
    return visitor(books)


def headers(get, **arguments):
    response = get.xml("/oai", verb="ListIdentifiers", metadataPrefix="oai_dc", **arguments)
    return [
        (int(header[0].text.rpartition("/")[2]), header[1].text[:10], header.get("status"))
        for header in response.findall(".//{*}header")
    ]


def test_dates_move_only_with_public_changes_and_deletions_stay(books, get, db, clock):
    with books.with_suffix(".toml").open("a") as settings:
        settings.write('[public]\nfields = [24]\nemail = "desk@example.org"\n')
    db.delete(4)
    assert headers(get)[2:] == [(3, "1970-01-02", None), (4, "1970-01-02", "deleted")]
    clock.now = 2 * DAY
    db.replace(1, [*db[1].fields, (90, "private")])
    db.replace(2, [(24, "Plants without rain")])
    db.delete(3)
    db.compact()
    assert headers(get, **{"from": "1970-01-03"}) == [(2, "1970-01-03", None), (3, "1970-01-03", "deleted")]
    assert [mfn for mfn, *_ in headers(get, until="1970-01-02T23:59:59Z")] == [1, 4]
    identity = get.xml("/oai", verb="Identify")
    assert identity.findtext(".//{*}earliestDatestamp") == "1970-01-02T00:00:00Z"
    assert identity.findtext(".//{*}adminEmail") == "desk@example.org"
    deleted = get.xml("/oai", verb="GetRecord", metadataPrefix="marc21", identifier=FIRST[:-1] + "3")
    assert (deleted.find(".//{*}header").get("status"), deleted.find(".//{*}metadata")) == ("deleted", None)


def test_a_list_resumes_across_an_edit(get, db, monkeypatch):
    monkeypatch.setattr(limits, "OAI_PAGE", 3)
    token = get.xml("/oai", verb="ListRecords", metadataPrefix="oai_dc").find(".//{*}resumptionToken")
    assert token.attrib == {"completeListSize": "4", "cursor": "0"}
    db.delete(1)
    rest = get.xml("/oai", verb="ListRecords", resumptionToken=token.text)
    assert [title.text for title in rest.findall(".//{*}title")] == ["Soil and water, water and soil"]
    assert (rest.find(".//{*}resumptionToken").text, rest.find(".//{*}resumptionToken").get("cursor")) == (None, "3")


def test_errors(get):
    listed = "verb=ListRecords&metadataPrefix=oai_dc"
    expected = {
        "": "badVerb",
        "verb=Identify&verb=Identify": "badVerb",
        "verb=Identify&x%00=1": "badArgument",
        "verb=ListRecords": "badArgument",
        f"{listed}&metadataPrefix=oai_dc": "badArgument",
        f"{listed}&resumptionToken=x": "badArgument",
        f"{listed}&from=2024-02-30": "badArgument",
        f"{listed}&from=2024-02-02&until=2024-02-01": "badArgument",
        f"{listed}&from=2024-02-02&until=2025-02-01T00:00:00Z": "badArgument",
        f"{listed}&until=0001-01-01": "noRecordsMatch",
        f"{listed}&from=9999-12-31": "noRecordsMatch",
        f"{listed}&set=books": "noSetHierarchy",
        "verb=ListSets": "noSetHierarchy",
        "verb=ListIdentifiers&resumptionToken=%00%22<": "badResumptionToken",
        "verb=ListIdentifiers&resumptionToken=oai_dc.9.1.999999999999.0": "noRecordsMatch",
        f"verb=GetRecord&metadataPrefix=mods&identifier={FIRST}": "cannotDisseminateFormat",
        f"verb=GetRecord&metadataPrefix=oai_dc&identifier={FIRST}0": "idDoesNotExist",
        "verb=ListMetadataFormats&identifier=x": "idDoesNotExist",
    }
    for query, code in expected.items():
        response = get.xml(f"/oai?{query}")
        assert (query, response.find("{*}error").get("code")) == (query, code)
        assert bool(response.find("{*}request").attrib) == (code not in ("badVerb", "badArgument"))


@given(st.builds(Harvest, st.sampled_from(["oai_dc", "marc21"]), *[st.integers(0, 10**12 - 1)] * 4))
def test_a_token_is_read_back(harvest):
    assert harvest_of({"resumptionToken": harvest.token}) == harvest
