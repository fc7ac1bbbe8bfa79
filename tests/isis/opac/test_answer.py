"""How a query is read, and what a reader's words find."""

import pytest

import isis
from tests.samples import FDT, make
from tests.visitors import hits, link, text_of


@pytest.fixture
def get(books, visitor):
    return visitor(books)


@pytest.mark.parametrize(
    ("query", "mfns", "reading"),
    [
        ("water ^ plants", [4], "Read in the ISIS"),
        ("plant$/(69)", [2, 3], "Read in the ISIS"),
        ("soil* water", [4], "Read in the ISIS"),
        ('"plant life"', [2, 3], "Read in the ISIS"),
        ("soil or deserts", [2, 4], "Read in the ISIS"),
        ("water * unesco", [], "Read in the ISIS"),
        ("unesc$", [], "Read in the ISIS"),
        ('"water balance"', [1], "so it was read as words"),
        ('"The water bal*" zola', [1], "so it was read as words"),
        ('"balance water"', [], "same words in any order"),
        ('"water balance', [1], "so it was read as words"),
        ("veget*", [3], "so it was read as words"),
        ("unesco or paris", [1], "so it was read as words"),
        ("plants WATER", [1, 2], "Read it in the ISIS"),
        ("etudes, végétation!", [3], "Read it in the ISIS"),
        ("Brun, Léo", [1, 2], "Read it in the ISIS"),
        ("Les études sur la vegetation", [3], "Read it in the ISIS"),
        ("geneve", [3], "Read it in the ISIS"),
    ],
)
def test_the_signs_decide_the_reading(get, query, mfns, reading):
    page = get("/search", q=query)
    assert sorted(hits(page)) == mfns
    assert reading in page


def test_a_mode_forces_a_reading_and_the_page_links_to_the_other(get):
    page = get("/search", q="plant* water", mode="words")
    assert sorted(hits(page)) == [1, 2]
    page = get(link(page, "Read it in the ISIS search language"))
    assert hits(page) == []
    assert sorted(hits(get(link(page, "Read it as words")))) == [1, 2]
    assert get.finds("unesco", mode="isis") == []
    get("/search", 400, q="veget*", mode="isis")


def test_words_also_find_what_only_the_fst_indexes(books, db, visitor):
    books.with_suffix(".fst").write_text("24 4 v24\n26 0 if p(v26) then 'published' fi\n70 0 (|AU=|v70/)\n")
    db.add([(24, "Published and perished")])
    db.reindex()
    get = visitor(books)
    assert get.finds("published") == [5, 1, 3]
    assert "lack your words" in get("/search", q="published")
    assert "lack your words" not in get("/search", q="perished")
    assert (get.finds("au=Zola, Ada"), get.finds("au=Zola")) == ([1], [])


SHELF = [
    [(24, "Notes on irrigation and its cost to farmers"), (69, "<liberal education>")],
    [(24, "A history of liberal thought in education and beyond")],
    [(24, "<The> Liberal education: a defence"), (50, "ISSN 0952-8733 12 issues")],
    [(24, "Essays"), (70, "Liberal, Ann"), (50, "On education. ISBN 92-64-13585-5")],
    [(24, "Liberal education in the colonies"), (50, "1013-851X(eng)")],
    [(24, "中国高等教育的政策研究"), (70, "王明")],
    [(24, "教育と高等学校のガイド")],
    [(24, "การศึกษาในประเทศไทย")],
    [(24, "الْمَكْتَبَة الوطنية")],
    [(24, "Straße, œuvre et l'éco-physiologie de Łódź")],
    [(24, "भारत में शिक्षा"), (70, "Достоевский, Фёдор")],
]


@pytest.fixture
def shelf(tmp_path, visitor):
    (tmp_path / "shelf.fdt").write_text(FDT + "Notes                                             50 200 0 0\n")
    return visitor(make(tmp_path / "shelf", SHELF, encoding="utf-8"))


def test_the_best_hit_comes_first(shelf):
    found = shelf.finds("liberal education")
    assert (found[:3], sorted(found[3:])) == ([3, 5, 2], [1, 4])
    assert shelf.finds("The liberal education in the colonies") == [5]


@pytest.mark.parametrize("year", ["١٩٦٥", "۱۹۶۵", "१९६५", "１９６５"])
def test_the_digits_of_any_script_are_found_and_give_a_year(tmp_path, visitor, year):
    (tmp_path / "dated.fdt").write_text(FDT)
    records = [[(24, "Soil"), (26, f"^aCairo^bMisr^c{year}")], [(24, "Rain in 1965")]]
    get = visitor(make(tmp_path / "dated", records, encoding="utf-8"))
    assert sorted(get.finds("1965")) == sorted(get.finds(year)) == [1, 2]
    assert hits(get("/search", year="1965")) == [1]


def test_remembered_facets_belong_to_one_search_and_follow_edits(tmp_path, visitor):
    (tmp_path / "rain.fdt").write_text(FDT)
    path = make(tmp_path / "rain", [[(24, "Rain"), (70, "Ames, Ann")], [(24, "Rain and soil"), (70, "Bell, Bo")]])
    get = visitor(path)

    def authors(**arguments):
        side = get("/search", **arguments).partition('id="narrow"')[2]
        return [name for name in ("Ames", "Bell") if f"{name}, " in side]

    assert authors(q="rain") == authors(q="rain", sort="title") == ["Ames", "Bell"]
    assert (authors(q="soil"), authors(q="rain", author="Ames, Ann")) == (["Bell"], ["Ames"])
    with isis.open(path, "r+") as db:
        db.delete(1)
    assert authors(q="rain") == ["Bell"]


def test_numbers_and_scripts(shelf):
    expected = {
        3: ["ISSN 0952-8733", "09528733", "issn:0952 8733", "0952–8733", "eISSN 09528733 defence"],
        5: ["1013851x", "1013-851X"],
        4: ["9264135855", "ISBN 92 64 13585 5", "978-92-64-13585-7", "ISBN-13: 9789264135857"],
        6: ["高等教育", "政策", "王明", "中国 研究"],
        7: ["ガイド", "ｶﾞｲﾄﾞ"],
        8: ["ประเทศไทย"],
        9: ["مكتبة", "المكتبة وطنية"],
        10: ["STRASSE oeuvre", "lodz", "éco physiologie", "L’Eco-Physiologie"],
        11: ["शिक्षा", "федор достоевский"],
    }
    for mfn, queries in expected.items():
        for query in queries:
            page = shelf("/search", q=query)
            assert (query, hits(page), "<mark>" in page, "No record has" in page) == (query, [mfn], True, False)


@pytest.mark.parametrize(
    ("query", "first", "said"),
    [
        ("irigation", [1], "Searched for “irrigation” instead of “irigation”."),
        ("histroy liberal thougt", [2], "instead of “histroy”. Searched for “thought” instead of “thougt”."),
        ("irigatoin farmers", [1], "instead of “irigatoin”"),
        ("ecophysiologie", [10], "Searched for “eco physiologie”"),
        ('"liberal thougt"', [2], "Searched for “liberal thought”"),
        ("colonies zebra education", [5], "Searched without: zebra."),
        ("essays of liberal", [4], "Searched without: of."),
        ("history thought beyond farmers", [2], "These records have 3 of the 4 words."),
        ("高等教育政策", [6], "Searched without: 育政."),
        ("the zebra of", [], "No records"),
        ("0952-8734", [], "No records"),
    ],
)
def test_when_nothing_has_every_word(shelf, query, first, said):
    page = shelf("/search", q=query)
    assert hits(page)[:1] == first
    assert said in text_of(page)


def test_a_slip_that_is_itself_a_word(shelf, tmp_path):
    with isis.open(tmp_path / "shelf", "r+") as db:
        db.add([(24, "Tall ships and the lost coast")])
    page = shelf("/search", q="irrigation coast farmers")
    assert (hits(page), "“cost” instead of “coast”" in page) == ([1], True)
