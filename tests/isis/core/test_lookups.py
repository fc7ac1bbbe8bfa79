import isis
from isis.core.handle import core_of
from isis.core.selection import Selection
from isis.core.shared_work import shared_text

FIRST_TITLE = isis.Format("ref(1,v24)")


def test_a_job_reads_a_referenced_record_once(db, monkeypatch):
    core, read = core_of(db), []
    original = core.read
    monkeypatch.setattr(core, "read", lambda mfn: read.append(mfn) or original(mfn))
    titles = b"".join(shared_text(core, Selection(), lambda record: FIRST_TITLE.render(record, db)))
    assert read == [1]
    assert titles.decode() == db[1].get(24) * len(db)


def test_a_job_sees_its_own_changes(db):
    with core_of(db).keeping_lookups():
        assert FIRST_TITLE.render(db[2], db) == db[1].get(24)
        db.replace(1, [(24, "Changed")])
        assert FIRST_TITLE.render(db[2], db) == "Changed"


def test_after_a_job_the_changes_of_another_program_are_seen(db, books):
    list(shared_text(core_of(db), Selection(), lambda record: FIRST_TITLE.render(record, db)))
    with isis.open(books, "r+") as other:
        other.replace(1, [(24, "Changed")])
    assert FIRST_TITLE.render(db[2], db) == "Changed"
