"""UTF-8 that goes into a UTF-8 database unconverted."""

import pytest

import isis
from isis.charset.mender import Mender
from isis.core import shared_work
from isis.exchange.iso import IsisIso
from tests.isis.exchange.iso_files import iso_record

FRENCH = ["Études sur la végétation", "La forêt et l’été : «\xa0CAFÉ\xa0»", "Économie générale, 2ᵉ édition ©"]
RUSSIAN = ["Леса и почвы России", "Водные ресурсы «СССР»", "История развития науки"]
OTHERS = ["Політика «Відродження»", "Łódź i Śląsk", "AÇÃO, IRMÃ” nº 3", "Þjóðfélag", "Tiếng Việt", "5µm", "中国，历史"]


@pytest.fixture(params=["careful", "quick"])
def load(request, tmp_path, monkeypatch):
    if request.param == "quick":
        monkeypatch.setattr(shared_work, "WORTH_SHARING", 0)
        monkeypatch.setattr(shared_work, "PIECE", 512)
        monkeypatch.setattr(IsisIso, "_fields", lambda *_: pytest.fail("The quick way was left."))

    def load(titles):
        records = (iso_record([(1, "x"), (24, title)], "utf-8") for title in titles)
        (tmp_path / "x.iso").write_bytes(b"".join(records))
        done = isis.import_file(tmp_path / "x.iso", tmp_path / "new", source_encoding="utf-8")
        with isis.open(done.path) as db:
            assert [record.get(24) for record in db] == titles
        return done

    return load


@pytest.mark.parametrize(
    ("titles", "really", "taken_for"),
    [
        (FRENCH, "utf-8", "cp1252"),
        (FRENCH, "utf-8", "latin-1"),
        (FRENCH, "utf-8", "cp850"),
        (FRENCH, "cp850", "latin-1"),
        (RUSSIAN, "utf-8", "cp1251"),
        (RUSSIAN, "cp1251", "cp1252"),
    ],
)
def test_it_is_told_with_its_remedy(load, titles, really, taken_for):
    done = load([*titles * 7, titles[0].encode(really).decode(taken_for), *titles])
    assert [(doubt.mfn, doubt.tag) for doubt in done.text_doubts] == [(22, 24)]
    (notice,) = [notice for notice in done.notices if "record 22, field 24" in notice]
    assert notice.endswith(f"Mend them with: isis recode {done.path.with_suffix('')} --mend")


def test_sound_text_gets_no_notice(load):
    done = load([*FRENCH * 3, *RUSSIAN, *OTHERS])
    assert (done.text_doubts, [notice for notice in done.notices if "--mend" in notice]) == ([], [])


def test_text_without_a_sign_is_not_weighed(load, monkeypatch):
    monkeypatch.setattr(Mender, "__init__", lambda *_: pytest.fail("The text was weighed."))
    assert load([FRENCH[0], RUSSIAN[0], *OTHERS[:2]]).complete


def test_a_table_that_is_appended(tmp_path):
    (tmp_path / "x.csv").write_text("24\nLa forÃªt en Ã©tÃ©\n", encoding="utf-8")
    isis.import_file(tmp_path / "x.csv", tmp_path / "new")
    done = isis.import_file(tmp_path / "x.csv", tmp_path / "new", append=True)
    assert [doubt.mfn for doubt in done.text_doubts] == [2]
