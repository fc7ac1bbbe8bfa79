import gesp as application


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
