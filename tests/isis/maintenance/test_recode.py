import pytest

import isis
from tests.isis.charset.titles import PORTUGUESE, RUSSIAN, SPANISH
from tests.samples import BOOKS, make, overwrite, records_of, snapshot, state_of


def legacy(path, fields):
    """A master with these bytes, and no note of its encoding."""
    make(path, [[(24, data.decode("cp850"))] for data in fields]).with_suffix(".toml").unlink()
    path.with_suffix(".fst").write_text("24 4 v24\n")
    return path


def titles_of(path):
    return [fields[0][1] for fields in records_of(path).values()]


def test_records_hits_deletions_and_settings_survive(books):
    books.with_suffix(".pft").write_bytes("'Série: 'v24".encode("cp850"))
    settings = books.with_suffix(".toml")
    settings.write_text(settings.read_text() + "[public]\nfields = [24]\n")
    with isis.open(books, "r+") as db:
        db.delete(2)
        db.reindex()
        before = state_of(books)
        done = db.recode()
        assert (done.source_encoding, done.encoding, done.records, db.encoding) == ("cp850", "utf-8", 3, "utf-8")
        assert state_of(books) == before
        db.undelete(2)
        assert (db[2].fields, db.add([(24, "Новая")])) == (BOOKS[1], 5)
    assert "Léo".encode() in books.read_bytes()
    assert books.with_suffix(".pft").read_text(encoding="utf-8") == "'Série: 'v24"
    assert "fields = [" in settings.read_text()


def test_a_dry_run_shows_the_mends_and_changes_nothing(tmp_path, cli):
    path = legacy(tmp_path / "db", [title.encode("cp850") for title in PORTUGUESE] + ["São João".encode("cp1252")])
    before = snapshot(tmp_path)
    shown = cli("recode", "db", "--encoding", "utf-8", "--mend", "--dry-run").stdout
    assert "would be mended: record 11, field 24 looks like cp1252, not cp850: 'JoÒo' should read 'João'" in shown
    assert "would read: Populações ribeirinhas" in shown
    assert snapshot(tmp_path) == before
    assert "isis recode db --mend" in cli("check", "db", status=1).stderr
    cli("recode", "db", "--mend")
    assert titles_of(path) == [*PORTUGUESE, "São João"]
    assert "cp850" in path.with_suffix(".toml").read_text()
    cli("check", "db")


def test_what_was_converted_unmended_can_be_mended_later(tmp_path, cli):
    path = legacy(tmp_path / "db", [t.encode("cp866") for t in RUSSIAN[:7]] + [t.encode("cp1251") for t in RUSSIAN[7:]])
    assert "isis recode db --mend" in cli("recode", "db").stderr
    cli("recode", "db", "--mend")
    assert titles_of(path) == RUSSIAN


def test_a_doubtful_reading_is_told(tmp_path):
    with isis.open(legacy(tmp_path / "db", [b"caf\x82"]), "r+") as db:
        assert any("only 1 accented word" in notice and "café" in notice for notice in db.recode().notices)


def test_a_sound_database_is_left_alone(tmp_path):
    path = make(tmp_path / "db", [[(1, title)] for title in SPANISH], encoding="utf-8")
    before = path.stat().st_ino, snapshot(tmp_path)
    with isis.open(path, "r+") as db:
        assert not db.recode(mend=True).changed
        assert len(db) == len(SPANISH)
    assert (path.stat().st_ino, snapshot(tmp_path)) == before


@pytest.mark.parametrize(
    ("spoil", "options", "message"),
    [
        (lambda path: None, {"encoding": "cp1251"}, "record 1: field 70 has the character 'é'"),
        (lambda path: None, {"encoding": "utf-16"}, "cannot use utf-16"),
        (lambda path: path.with_suffix(".fst").write_text("24 4 v24\n1 0 (v1"), {}, "books.fst, line 2"),
        (lambda path: path.with_suffix(".fst").unlink(), {}, "no FST"),
        (lambda path: overwrite(path.with_suffix(".xrf"), 8, bytes(4)), {}, "isis repair"),
    ],
)
def test_nothing_is_replaced_if_something_would_be_lost(books, spoil, options, message):
    spoil(books)
    before = snapshot(books.parent)
    with isis.open(books, "r+") as db:
        with pytest.raises(isis.IsisError, match=message):
            db.recode(**options)
        assert db[1].fields == BOOKS[0]
    assert snapshot(books.parent) == before


def test_it_needs_a_database_open_for_writing_and_no_batch(books):
    with isis.open(books) as db, pytest.raises(isis.IsisError, match="reading only"):
        db.recode()
    with isis.open(books, "r+") as db, db.batch(), pytest.raises(isis.IsisError, match="inside a batch"):
        db.recode()


def test_other_writers_wait_so_that_no_change_is_lost(books, monkeypatch):
    def write(*_):
        with isis.open(books, "r+") as other, pytest.raises(isis.BusyError):
            other.add([(24, "Meanwhile")])
        return ["tried"]

    monkeypatch.setattr("isis.storage.locks.PATIENCE_SECONDS", 0.05)
    monkeypatch.setattr("isis.maintenance.recode._leave_out_what_stays", write)
    with isis.open(books, "r+") as db:
        assert "tried" in db.recode().notices


def test_files_that_another_database_shares_stay(tmp_path):
    path = legacy(tmp_path / "db", [title.encode("cp850") for title in [*SPANISH, "año", "ano"]])
    make(tmp_path / "other", BOOKS)
    upper = bytearray(bytes(range(256)).upper())
    upper[164] = 165
    (tmp_path / "isisuc.tab").write_text(" ".join(map(str, upper)))
    (tmp_path / "label.pft").write_bytes("'Año'".encode("cp850"))
    before = snapshot(tmp_path)
    with isis.open(path, "r+") as db:
        assert any("label.pft" in notice for notice in db.recode().notices)
        assert (db.search("año"), db.search("ano")) == ([11], [12])
    after = snapshot(tmp_path)
    assert all(after[name] == content for name, content in before.items() if not name.startswith("db."))


def test_a_wrong_sign_outside_words_is_only_a_note_but_is_mended(tmp_path):
    with isis.open(make(tmp_path / "db", [[(1, "Â© 1990")]], encoding="utf-8"), "r+") as db:
        assert [finding.fault for finding in db.check().listed if finding.part == "text"] == [False]
        db.recode(mend=True)
        assert db[1].fields == [(1, "© 1990")]


def test_a_damaged_record_is_sent_to_repair(tmp_path):
    path = make(tmp_path / "db", [[(24, "é" + "title " * 300)] for _ in range(3)])
    overwrite(path, 1024, bytes(512))
    with isis.open(path, "r+") as db, pytest.raises(isis.DamagedError, match=r"record 1.*isis repair"):
        db.recode()
