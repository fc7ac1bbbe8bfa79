import pytest
from hypothesis import given
from hypothesis import strategies as st

import isis


def database(path, records, encoding="cp850", fst="24 4 v24\n70 0 (v70/)"):
    with isis.create(path, encoding=encoding, force=True) as db:
        for fields in records:
            db.add(fields)
        if fst:
            path.with_suffix(".fst").write_text(fst)
            db.reindex()
    return path


def table(folder, *records, encoding="cp850"):
    return database(folder / "table", records, encoding, fst=None)


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def db(tmp_path):
    records = [[(24, "Water"), (70, "Brun")], [(24, "Soil #2"), (70, "Léo"), (70, "Ott")], [(24, "Water too")]]
    with isis.open(database(tmp_path / "b", records), "r+") as opened:
        yield opened


def test_a_proc_changes_the_chosen_records_and_their_index(db):
    done = db.change(proc="'d70',(|a71#|v70|#|),'a70#New#'", query="water", mfn="1-2")
    assert (done.examined, done.changed) == (1, 1)
    assert db[1].fields == [(24, "Water"), (71, "Brun"), (70, "New")]
    assert (db.search("new"), db.search("brun"), db.search("ott")) == ([1], [], [2])
    assert db.check().sound


def test_a_stale_index_may_not_choose_the_records(db):
    db.replace(1, [(24, "Fire")])
    with pytest.raises(isis.IsisError, match="The index is stale"):
        db.change(proc="'d.'", query="water")
    assert db.change(proc="'d.'", query="? v24='Water too'").deleted == 1
    assert [record.mfn for record in db] == [1, 2]


def test_overlapping_ranges_change_a_record_once(db):
    db.change(proc="'a9#x#'", mfn="2-3,1-2,2")
    assert [record.get_all(9) for record in db] == [["x"]] * 3


def test_an_inner_proc_counts_and_a_record_can_be_deleted(db):
    done = db.change(proc="proc('d70'), if mfn=3 then 'd.' fi")
    assert (done.changed, done.deleted, db.search("water"), db[2].get_all(70)) == (2, 1, [1], [])
    db.undelete(3)
    assert db[3].fields == [(24, "Water too")]


@pytest.mark.parametrize("dry_run", [False, True])
@pytest.mark.parametrize(
    ("proc", "message"),
    [
        ("'a9#',v24,'#'", "in record 2, proc.. expected a command"),
        ("'a9#x#', if mfn=3 then 'd*' fi", "record 3 would be left without a field"),
        ("'a9#x#', if mfn=3 then '=9' fi", "in record 3, a global change cannot give a record another MFN"),
        ("'a9#x#', if mfn=3 then 'a9#œ#' fi", "record 3 was not saved.*cp850 lacks"),
        ("'a9#x#', if mfn=3 then 'a0#x#' fi", "record 3 was not saved.*field 0"),
        ("'a9#',f(1/(3-mfn),1,0),'#'", "in record 3, division by zero"),
        ("'Gtable'", "may not load or write"),
    ],
)
def test_a_fault_in_any_record_changes_none(db, tmp_path, proc, message, dry_run):
    before = [record.fields for record in db]
    with pytest.raises(isis.IsisError, match=message):
        db.change(proc=proc, dry_run=dry_run)
    assert [record.fields for record in db] == before


def test_a_faulty_fst_changes_nothing(db, tmp_path):
    (tmp_path / "b.fst").write_text("24 0 f(1/(3-mfn),1,0)")
    with pytest.raises(isis.IsisError, match="division by zero"):
        db.change(proc="'a9#x#'")
    assert not any(record.get(9) for record in db)


def test_a_dry_run_shows_before_and_after_and_touches_no_file(db, tmp_path, cli):
    (tmp_path / "fix.pft").write_text("if mfn=1 then 'd.' else 'd70/2','a9#\x1b#' fi")
    before = files(tmp_path)
    result = cli("change", "b", "--proc", "@fix", "--mfn", "1-2", "--dry-run")
    assert [" ".join(line.split()) for line in result.stdout.splitlines()] == [
        *("MFN 1, deleted", "- 24 Water", "- 70 Brun"),
        *("MFN 2", "- 70 Ott", "+ 9 \\x1b"),
    ]
    assert result.stderr == "This would change 1 of 2 records, and delete 1.\n"
    assert files(tmp_path) == before
    assert "either" in cli("change", "b", status=2).stderr


def replaced(text, pairs):
    """The rule, a character at a time."""
    if not text:
        return ""
    for find, new in sorted(pairs, key=lambda pair: -len(pair[0])):
        if text.startswith(find):
            return new + replaced(text[len(find) :], pairs)
    return text[0] + replaced(text[1:], pairs)


pieces = st.text("ab]^\\-é", max_size=3)


@given(st.lists(st.tuples(pieces.filter(bool), pieces), min_size=1, max_size=4), st.text("ab]^\\-é", min_size=1))
def test_a_gizmo_takes_the_longest_match_then_the_first_and_scans_once(tmp_path_factory, pairs, text):
    folder = tmp_path_factory.getbasetemp()
    table(folder, *([(1, find), (2, new)] for find, new in pairs))
    with isis.open(database(folder / "gizmoed", [[(24, text), (70, text)]], fst=None), "r+") as db:
        db.change(gizmo="table,24")
        assert db[1].fields == [field for field in [(24, replaced(text, pairs)), (70, text)] if field[1]]


def test_a_gizmo_may_be_written_in_byte_codes(db, tmp_path):
    path = table(tmp_path, [(1, "20"), (11, "hex"), (2, "095095"), (21, "asc")], [(1, "130"), (11, "ASC")])
    db.change(gizmo=path)
    assert db[2].fields == [(24, "Soil__#2"), (70, "Lo"), (70, "Ott")]


@pytest.mark.parametrize(
    ("record", "message"),
    [
        ([(1, "2g"), (11, "hex")], "record 1, field 1: expected byte codes"),
        ([(1, "a"), (2, "300"), (21, "asc")], "record 1, field 2: expected byte codes"),
        ([(2, "x")], "record 1 has no field 1"),
        ([(1, "a"), (2, "œ")], "cp850, lacks 'œ'"),
    ],
)
def test_a_faulty_table_is_refused(db, tmp_path, record, message):
    with pytest.raises(isis.IsisError, match=message):
        db.change(gizmo=table(tmp_path, record, encoding="utf-8"))


def test_a_table_with_a_recorded_encoding_matches_by_text(db, tmp_path):
    db.change(gizmo=table(tmp_path, [(1, "é"), (2, "è")], encoding="utf-8"))
    assert db[2].get(70) == "Lèo"


def test_a_table_of_bytes_never_breaks_utf8(tmp_path):
    with isis.open(database(tmp_path / "u", [[(24, "é")]], "utf-8"), "r+") as db:
        with pytest.raises(isis.IsisError, match="bytes that are not utf-8"):
            db.change(gizmo=table(tmp_path, [(1, "169"), (11, "asc"), (2, "c")]))
        assert db[1].get(24) == "é"


def to_windows(tmp_path):
    codes = [(letter.encode("cp850").hex(), letter.encode("cp1252").hex()) for letter in "àâäçéèêëîïôöùûüÿÉÇñÑáíóú"]
    return table(tmp_path, *([(1, old), (11, "hex"), (2, new), (21, "hex")] for old, new in codes))


def test_a_table_that_converts_the_code_page_takes_the_setting_and_the_index_along(db, tmp_path):
    path = to_windows(tmp_path)
    with pytest.raises(isis.IsisError, match="two encodings"):
        db.change(gizmo=path, mfn=2)
    assert [one.lines() for one in db.change(gizmo=path).differences] == [["=    70  Léo"]]
    with isis.open(tmp_path / "b") as again:
        assert (again.encoding, again[2].get(70), again.search("leo")) == ("cp1252", "Léo", [2])


@pytest.mark.parametrize("step", ["isis.indexing.indexer.generate", "isis.storage.transaction.Transaction.commit"])
def test_a_conversion_that_fails_late_leaves_the_records_and_their_encoding(db, tmp_path, monkeypatch, step):
    path, master = to_windows(tmp_path), db.path.read_bytes()

    def fail(*arguments):
        raise isis.IsisError("the disk is full")

    monkeypatch.setattr(step, fail)
    with pytest.raises(isis.IsisError, match="disk is full"):
        db.change(gizmo=path)
    assert (db.path.read_bytes(), db.encoding, db[2].get(70)) == (master, "cp850", "Léo")
    assert 'encoding = "cp850"' in (tmp_path / "b.toml").read_text()
    assert db.search("léo") == [2]


@pytest.mark.parametrize(("encoding", "doubts"), [("cp1252", 1), ("utf-8", 1), ("cp850", 0)])
def test_a_table_typed_in_another_encoding_is_told(db, tmp_path, encoding, doubts):
    path = table(tmp_path, [(1, "Léo"), (2, "Léon Genève")], encoding=encoding)
    assert db.change(gizmo=path, dry_run=True).notices == []
    path.with_suffix(".toml").unlink()
    notices = db.change(gizmo=path, dry_run=True).notices
    assert [f"seems to be in {encoding}" in notice for notice in notices] == [True] * doubts
