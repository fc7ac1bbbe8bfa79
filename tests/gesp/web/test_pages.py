import re

import pytest

import gesp
import isis
from tests.visitors import facet_counts, hits, link, text_of


@pytest.fixture
def get(demo, visitor):
    return visitor(demo)


def test_browsing_and_searching(get):
    assert (len(hits(get("/countries"))), len(hits(get("/titles")))) == (24, 24)
    assert (get.finds("gc=France"), get.finds("0952-8733"), get.finds("ISSN=0952-8733")) == ([9, 16], [1], [1])
    assert {9, 16} <= set(get.finds("france"))
    assert get("/catalogue.pdf").startswith("%PDF")
    assert "Catalogue semestriel" in get("/catalogue?lang=fr")


def test_facets(get, change):
    before = facet_counts(get("/"))
    assert before[("country", "France")] == 2
    assert {name for name, _ in before} == {"country", "frequency", "received", "author", "year", "language"}
    change(9, {7: "Reception suspended"})
    change(16, {7: "Late"})
    assert hits(get(link(get("/search", country="France"), "Still received"))) == [16]
    assert hits(get(link(get("/search", country="France", lang="fr"), "N'est plus reçu"))) == [9]


def test_a_record_says_what_is_held(get):
    page = get("/record/1")
    assert '<del class="cell missing" title="Missing">3</del>' in page
    assert "Latest issue received" in page
    assert "Publisher's address 120 Pentonville Road" in text_of(page)


def test_prices_contacts_and_claims_stay_private_whatever_the_settings_say(demo, visitor):
    with isis.open(demo, "r+") as db:
        db.replace(24, [*db[24].fields, (28, "Secret, Sam"), (45, "CLAIM-7")])
        db.update_index()
    (demo / "BIBLIO.PFT").write_text("v10/v28,v33,v45")
    with (demo / "GESP.toml").open("a") as settings:
        settings.write('[public]\nformats = ["LONG", "CONT"]\nfields = [5, 6, 8, 10, 28, 33, 42, 43, 45, 49]\n')
    get = visitor(demo)
    addresses = [
        *("/record/24", "/record/24?format=CONT", "/catalogue.txt", "/catalogue.html", "/dictionary?from=CN"),
        *("/download.csv?q=change", "/search?q=change", "/oai?verb=ListRecords&metadataPrefix=marc21"),
    ]
    assert not re.search(r"secret|claim-7|84 US", "".join(map(get, addresses)), re.IGNORECASE)
    assert get.finds("cn=secret$") == get.finds("secret") == []


def test_is_this_issue_here_and_where(demo, get):
    with gesp.open(demo, "r+") as centre:
        centre.amend("s1", shelf="Reading room, bay 3")
    assert "Shelf: Reading room, bay 3" in get("/record/1")
    answer = text_of(get("/record/1", year=1994, number=4))
    assert re.search("Yes, it is here.*1994.*GESP · Reading room, bay 3", answer)
    assert "does not list that issue" in get("/record/1", year=1994, number=3)
    assert "cannot be read" in get("/record/1", year="<soon>")


def test_private_holdings_do_not_show_through_check_in(demo, get):
    with (demo / "GESP.toml").open("a") as settings:
        settings.write("[public]\nfields = [10]\n")
    assert not re.search("1995|Latest issue|Is this issue", get("/record/1", year=1995).partition("<main")[2])
    assert "Higher education policy" in get("/catalogue.txt")
