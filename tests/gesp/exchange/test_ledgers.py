import pytest

import gesp as application
import isis
from isis.entry.upkeep import Shape, reinitialise
from tests.samples import make, overwrite, snapshot


def subscribed(folder):
    with application.open(folder) as centre:
        assert all(item.title in centre.db for item in centre.ledger().items())
        return {s.mfn: centre.db[s.title].get(10) for s in centre.ledger().subscriptions()}


def test_each_subscription_follows_its_title_or_is_set_aside(gesp, cli, demo):
    before = subscribed(demo)
    cli("export", "demo", "part.iso", "--mfn", "5-25")
    said = gesp("import", "part.iso", "demo", "--force").stderr
    assert subscribed(demo) == {3: before[3], 4: before[4]}
    assert "2 subscriptions (s1, s2)" in said
    assert cli("export", "demo/serials-replaced/SUBS", "-").stdout.count("\n") == 4


def test_the_engines_import_takes_them_along_too(cli, demo):
    before = subscribed(demo)
    cli("export", "demo", "part.iso", "--mfn", "5-25")
    for _ in range(2):
        cli("import", "part.iso", "demo/OTHER", "--force")
    assert subscribed(demo / "GESP") == before
    cli("import", "part.iso", "demo/GESP", "--force")
    assert subscribed(demo / "GESP") == {3: before[3], 4: before[4]}


def export_onto(other, master):
    with isis.open(other) as db:
        return db.export(master, force=True)


def restore_onto(other, master):
    with isis.open(other) as db:
        return isis.restore(master, db.backup().path, force=True)


REPLACEMENTS = {
    "export": export_onto,
    "restore": restore_onto,
    "repair": lambda other, master: isis.repair(other, master, force=True),
    "migrate": lambda other, master: isis.migrate(other, master.parent, force=True).databases[0],
}


@pytest.mark.parametrize("task", REPLACEMENTS)
def test_every_replacement_takes_them_along(demo, tmp_path, task):
    before = subscribed(demo)
    with isis.open(demo) as db:
        other = make(tmp_path / "other" / "GESP", [db[mfn].fields for mfn in range(25, 4, -1)])
    done = REPLACEMENTS[task](other, demo / "GESP.MST")
    assert subscribed(demo) == {3: before[3], 4: before[4]}
    assert "2 subscriptions (s1, s2)" in " ".join(done.notices)


def test_an_emptied_database_does_not_pass_them_to_new_titles(cli, demo, caplog):
    cli("create", "demo/GESP", "--force")
    assert "serials-replaced" in caplog.text
    assert subscribed(demo) == {}
    assert cli("export", "demo/serials-replaced/SUBS", "-").stdout.count("\n") == 4


def test_reinitialising_says_where_they_went(demo):
    with isis.open(demo) as db:
        shape = Shape.of(db)
    assert "serials-replaced" in reinitialise(shape)[-1]
    assert subscribed(demo) == {}


@pytest.mark.parametrize("mishap", ["zeroed", "no XRF", "deleted", "retitled"])
def test_restoring_its_own_backup_keeps_them_all(demo, mishap):
    before = subscribed(demo)
    with application.open(demo, "r+") as centre:
        centre.db.backup()
        record = centre.db[centre.ledger().subscriptions()[0].title]
        if mishap == "deleted":
            centre.db.delete(record.mfn)
        elif mishap == "retitled":
            centre.db.replace(record.mfn, [(tag, "Typo" if tag == 10 else text) for tag, text in record.fields])
    if mishap == "zeroed":
        overwrite(demo / "GESP.MST", 512, bytes(4096))
    elif mishap == "no XRF":
        (demo / "GESP.XRF").unlink()
    isis.restore(demo, force=True)
    assert subscribed(demo) == before
    assert not (demo / "serials-replaced").exists()


@pytest.mark.parametrize("task", [isis.repair, isis.import_file])
def test_the_titles_never_land_on_their_own_ledger(demo, task):
    before = snapshot(demo / "serials")
    with pytest.raises(isis.IsisError, match="uses this database"):
        task(demo / "GESP.MST", demo / "serials" / "ISSUES", force=True)
    assert snapshot(demo / "serials") == before


def test_a_master_brings_its_own_ledger(gesp, demo, tmp_path):
    gesp("init", "other", "--sample")
    gesp("subscribe", "other", "2", "--pattern", "Trimestriel V_N_A_M", "--from", "a=40,b=1,i=1996,j=01")
    gesp("import", "demo/GESP.MST", "other", "--force")
    assert subscribed(tmp_path / "other") == subscribed(demo)
    assert (tmp_path / "other" / "serials-replaced" / "SUBS.MST").exists()


def test_own_marc_over_itself_and_appended(gesp, demo):
    before = subscribed(demo)
    gesp("export", "demo", "out.xml")
    gesp("import", "out.xml", "demo", "--force")
    assert subscribed(demo) == before
    gesp("import", "out.xml", "demo", "--append")
    assert list(subscribed(demo).values()) == [*before.values()] * 2
