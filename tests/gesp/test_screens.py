from datetime import date

import isis
from tests.isis.menu.driver import drive


def field(demo, mfn, tag):
    with isis.open(demo) as db:
        return db[mfn].get(tag)


def test_one_key_receives_the_next_issue_and_one_undoes_it(demo):
    before = field(demo, 16, 42)

    @drive(demo)
    async def _(user):
        await user.type("gcfmonde<enter><enter>")
        assert user.reads("received.")
        assert field(demo, 16, 42) != before
        assert field(demo, 16, 3) == date.today().strftime("%Y%m%d")
        await user.type("u")
        assert field(demo, 16, 42) == before
        await user.type("pnever<enter>")
        assert "Enter a date" in user.screen
        await user.type("<f2>2999-01-01<enter>")
        assert "postponed" in user.screen


def test_late_issues_are_listed_and_claimed(demo):
    @drive(demo)
    async def _(user):
        await user.type("gt")
        assert "days late" in user.screen
        await user.type("xwap<f2>claims.txt<enter>")
        assert user.reads("Nothing was sent")

    assert field(demo, 16, 45) in (demo / "claims.txt").read_text(encoding="utf-8")
    assert field(demo, 16, 45)


def test_a_subscription_is_taken_out_renewed_changed_and_located(demo):
    @drive(demo)
    async def _(user):
        await user.type("gn2<enter>v. 40 no. 1, January 2001<enter><f2>Quarterly<pagedown>")
        assert user.reads("2001-04-01 v. 40:no. 2(2001:Apr.)")
        await user.type("s")
        assert user.reads("4 issues expected")
        await user.type("<enter>ss5<enter>r")
        assert user.reads("8 issues expected")
        await user.type("<enter>ss5<enter>pMensuel V_N_A_M<enter>2002-01-01<pagedown>")
        assert user.reads("16 issues expected")
        await user.type("<enter>ot1<enter>1995<enter>8<enter>1<enter>")
        assert "spa" in user.screen


def test_the_status_line_shows_the_budget(demo):
    (demo / "GESP.toml").write_text('profile = "ps2"\n' + (demo / "GESP.toml").read_text())

    @drive(demo)
    async def _(user):
        assert "/ 4.6 MB  Room: ~" in user.screen


def test_corrections_a_routing_slip_and_binding(demo):
    @drive(demo)
    async def _(user):
        await user.type("gss4<enter>oDiallo; Silva<enter>")
        assert user.reads("2. Silva")
        await user.type("<enter>cfmonde<enter>mt<f2>4<enter><f2>slip.txt<enter>")
        assert user.reads("229/232")
        await user.type("mm223<enter>l")
        assert user.reads("lost.")
        await user.type("xbsmonde<enter>y")
        assert user.reads("at the binder since")

    assert "Silva" in (demo / "slip.txt").read_text(encoding="utf-8")
    assert field(demo, 16, 42) == "1995 (222,224-228,229/232)"


def test_the_catalogue_holdings_lists_rules_and_year_end(demo):
    @drive(demo)
    async def _(user):
        await user.type("gp<f2>1995-2<enter><f2>catalogue.txt<enter><enter>hmonde<enter>")
        assert user.reads("Gaps: none")
        await user.type("xic")
        assert user.reads("Total 1995 290.00 FF")
        await user.type("xv")
        assert user.reads("Records: 25.")
        await user.type("xy<f2>1995<enter><f8>n")
        assert user.reads("1995 is closed")

    assert "Second semester 1995" in (demo / "catalogue.txt").read_text(encoding="utf-8")
    assert field(demo, 16, 42) == ""
