"""A copy in another encoding gives the same hits, and says what it could not keep."""

import pytest

import isis
from isis.exchange.import_job import ImportOptions
from isis.tasks.imports import load
from tests.isis.charset.titles import PORTUGUESE
from tests.samples import make, records_of

SUBJECTS = ["Народное образование -- Урал", "Народное образование -- Крым", "Народное образование"]
THAI = ["การจัดการทรัพยากรธรรมชาติป่า", "การจัดการทรัพยากรธรรมชาติดิน"]


def source(tmp_path, texts, encoding, fst="1 0 v1\n", **options):
    path = make(tmp_path / "old/db", [[(1, text)] for text in texts], encoding=encoding, **options)
    if fst:
        path.with_suffix(".fst").write_text(fst)
    return path


def hits(path, queries):
    with isis.open(path) as db:
        return [db.search(f'"{query}"') for query in queries]


def layout_of(path):
    return path.with_suffix(".toml").read_text().partition('layout = "')[2].partition('"')[0]


@pytest.mark.parametrize("padding", [0, 60])
@pytest.mark.parametrize("layout", ["dos", "linux"])
def test_keys_widen_when_utf8_would_merge_terms(tmp_path, layout, padding):
    old = source(tmp_path, ["plain"] * padding + SUBJECTS, "cp1251", layout=layout)
    done = isis.import_file(old, tmp_path / "new/db", encoding="utf-8")
    assert layout_of(done.path) == f"{layout}-1660"
    assert hits(done.path, SUBJECTS) == [[padding + 1], [padding + 2], [padding + 3]]
    assert not any("merged" in notice for notice in done.notices)
    with isis.open(done.path) as db:
        assert not db.check().listed


def test_keys_stay_when_they_hold_the_same(tmp_path):
    old = source(tmp_path, [f"{title}, e outros estudos de {n}" for n in (1, 2) for title in PORTUGUESE], "cp850")
    done = isis.import_file(old, tmp_path / "new/db", encoding="utf-8")
    assert (layout_of(done.path), done.notices) == ("dos", ["The source was read as cp850."])


@pytest.mark.parametrize(
    ("texts", "encoding", "old_layout", "layout"),
    [
        (SUBJECTS, "cp1251", "dos", "dos"),
        (THAI, "cp874", "dos", None),
        (["a" * 40 + "b", "a" * 40 + "c"], "utf-8", "dos-1660", "dos"),
    ],
)
def test_what_merged_is_told(tmp_path, texts, encoding, old_layout, layout):
    old = source(tmp_path, texts, encoding, layout=old_layout)
    done = isis.import_file(old, tmp_path / "new/db", encoding="utf-8", layout=layout)
    (notice,) = [notice for notice in done.notices if "merged" in notice]
    assert all(repr(text.upper()) in notice for text in texts)


def test_a_copy_that_is_indexed_later_has_room_too(tmp_path):
    old = source(tmp_path, SUBJECTS, "cp1251")
    with isis.open(old, "r+") as db:
        db.reindex()
        db.export(tmp_path / "copy/db.mst", to_encoding="utf-8")
        db.export(tmp_path / "all.iso")
    assert layout_of(tmp_path / "copy/db") == "dos-1660"
    assert layout_of(isis.import_file(tmp_path / "all.iso", tmp_path / "iso/db", encoding="utf-8").path) == "dos-1660"


@pytest.mark.parametrize("target", ["new/db", "old/copy"])
def test_an_upper_case_table_goes_with_the_records(tmp_path, target):
    old = source(tmp_path, ["año", "ano"], "cp850", "1 4 v1\n")
    upper = bytearray(bytes(range(256)).upper())
    upper[164] = 165
    (old.parent / "ISISUC.TAB").write_text(" ".join(map(str, upper)))
    done = isis.import_file(old, tmp_path / target, encoding="utf-8")
    assert hits(done.path, ["AÑO", "ano"]) == [[1], [2]]
    back = isis.import_file(done.path, tmp_path / "back/db", encoding="cp1252")
    assert hits(back.path, ["AÑO", "ano"]) == [[1], [2]]


@pytest.mark.parametrize("line", ["2 0 if p(v1) then v1", "2 9 v1", "nonsense", "2 0 f(1/val(v9),1,0)"])
def test_a_bad_fst_line_is_told_and_the_rest_is_indexed(tmp_path, cli, line):
    source(tmp_path, ["Soil and rain"], "cp850", f"1 4 v1\n{line}\n")
    for command, target in (("import", "new/db"), ("repair", "saved/db")):
        assert f"{target}.fst, line 2" in cli(command, "old/db", target, status=1).stderr.replace("\\", "/")
        assert hits(tmp_path / target, ["soil"]) == [[1]]
    assert "line 2" in cli("index", "new/db", "--full", status=1).stderr


def test_fields_in_another_encoding_are_told_or_mended(tmp_path):
    stray = PORTUGUESE[0].encode("cp1252").decode("cp850")
    old = source(tmp_path, [*PORTUGUESE, stray], "cp850")
    told = isis.import_file(old, tmp_path / "told/db", encoding="utf-8")
    assert [(doubt.mfn, doubt.tag, doubt.mended) for doubt in told.text_doubts] == [(11, 1, False)]
    assert any("--mend" in notice for notice in told.notices)
    assert records_of(told.path)[11] == [(1, stray)]
    mended = load(old, tmp_path / "mended/db", ImportOptions(encoding="utf-8", mend=True))
    assert [(doubt.mfn, doubt.mended) for doubt in mended.text_doubts] == [(11, True)]
    assert records_of(mended.path)[11] == [(1, PORTUGUESE[0])]


@pytest.mark.parametrize(
    ("name", "is_told"), [("out.csv", True), ("out.jsonl", True), ("out.mrc", True), ("out.iso", False)]
)
def test_an_export_that_converts_tells_of_fields_in_another_encoding(tmp_path, name, is_told):
    stray = "São Paulo : Edições Atlântico".encode("cp1252").decode("cp850")
    with isis.open(source(tmp_path, [*PORTUGUESE, stray], "cp850")) as db:
        assert any("--mend" in notice for notice in db.export(tmp_path / name).notices) == is_told
        sound = db.export(tmp_path / name, mfn=f"1-{len(PORTUGUESE)}", force=True)
        assert not any("--mend" in notice for notice in sound.notices)
