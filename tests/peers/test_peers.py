"""The old programs read what we write. `MX` names CISIS's mx for 10/30 keys, with its siblings beside it."""

import os
import random
import shutil
import subprocess
from pathlib import Path

import pytest

import isis
from tests.format_generator import FormatGenerator, random_records
from tests.isis.indexing.test_updates import WORD_FST, churn, expected_index, long_lists
from tests.samples import BOOKS, index_of, make, records_of

MX = os.environ.get("MX")
needs_mx = pytest.mark.skipif(not MX, reason="set MX to the path of CISIS's mx")
BUILDS = {"linux": "isis", "linux-1660": "isis1660", "ffi": "ffi1660"}


def run(*command, folder=None):
    done = subprocess.run(
        list(map(str, command)), capture_output=True, check=True, cwd=folder, stdin=subprocess.DEVNULL
    )
    assert not done.stderr
    return done.stdout.decode("cp850")


def mx_for(layout, folder):
    program = Path(MX) if layout == "linux" else Path(MX).parents[1] / BUILDS[layout] / "mx"
    if not program.exists():
        pytest.skip(f"there is no {program}")
    return lambda *arguments: run(program, *arguments, "now", folder=folder)


def hits(mx, query):
    return [int(line[1:]) for line in mx("db", f"bool={query}", "pft='@'mfn/").splitlines() if line.startswith("@")]


@needs_mx
@pytest.mark.parametrize("layout", BUILDS)
def test_mx_agrees_after_a_run_of_edits(tmp_path, layout):
    mx = mx_for(layout, tmp_path)
    with long_lists(tmp_path / "db", layout=layout) as db:
        model = churn(db, random.Random(5), 60)
        index = index_of(db)
    listed = "".join(f"{mfn} {fields[0][1]}@{fields[1][1]}\n" for mfn, fields in sorted(model.items()))
    assert mx("db", "lw=0", "pft=mfn(1),' ',v1+|@|#") == listed
    for term in [*list(index)[::9], "COMMON", "FREQUENTLYLONGWORD", "SAME"]:
        assert hits(mx, term) == sorted({posting[0] for posting in index[term]})
    mx("db", "fst=@", "fullinv=db", "-all")
    with isis.open(tmp_path / "db") as db:
        assert index_of(db) == index == expected_index(model)


@needs_mx
def test_mx_and_we_take_turns_at_one_database(tmp_path):
    """Its segments are chained above 32,767 postings."""
    mx = mx_for("linux", tmp_path)
    path = make(tmp_path / "db", [[(1, "all " * 60 + chr(97 + n % 26) * (n % 17))] for n in range(600)], layout="linux")
    path.with_suffix(".fst").write_text(WORD_FST)
    with isis.open(path, "r+") as db:
        db.reindex()
        assert len(hits(mx, "ALL")) == 600
        mx("db", "from=300", "count=40", "proc='d1a1#all from cisis',mfn(1),'#'", "copy=db", "-all")
        db.add([(1, "all from us")])
        db.update_index()
        assert len(hits(mx, "ALL * FROM")) == 41
        db.replace(5, [(1, "all cut")])
        db.update_index()
        mx("db", "from=2", "count=60", "proc='a1#all again#'", "copy=db", "fst=@", "ifupd=db", "-all")
        assert len(hits(mx, "ALL * AGAIN")) == 60
        updated = index_of(db)
        db.reindex()
        assert index_of(db) == updated


@needs_mx
def test_mx_loads_our_iso_and_we_load_its(books, cli):
    mx = mx_for("linux", books.parent)
    cli("export", "books", "ours.iso")
    mx("iso=ours.iso", "create=theirs", "-all")
    mx("theirs", "iso=theirs.iso", "-all")
    assert list(records_of(books.with_name("theirs"), encoding="cp850").values()) == BOOKS
    assert books.with_name("theirs.iso").read_bytes() == books.with_name("ours.iso").read_bytes()


@pytest.mark.skipif(not (MX and os.environ.get("MX_PRELOAD")), reason="set MX, and MX_PRELOAD to a safe strcpy")
def test_random_formats_agree_with_mx(tmp_path, monkeypatch):
    """A few differ, where mx prints stale memory."""
    monkeypatch.setenv("LD_PRELOAD", os.environ["MX_PRELOAD"])
    chance, mx = random.Random(1), mx_for("linux", tmp_path)
    differing = []
    with isis.open(make(tmp_path / "db", random_records(chance, 8), layout="linux")) as db:
        for _ in range(200):
            text, width = FormatGenerator(chance).format(1), chance.choice((0, 30, 45))
            (tmp_path / "f.pft").write_text(text)
            if mx("db", f"lw={width}", "pft=@f.pft") != "".join(isis.Format(text).render(r, db, width) for r in db):
                differing.append(text)
    assert len(differing) <= 3, differing


@pytest.mark.skipif(
    not shutil.which("perl") or subprocess.run(["perl", "-MBiblio::Isis", "-e1"], capture_output=True).returncode,
    reason="install Biblio::Isis (Debian: libbiblio-isis-perl)",
)
def test_biblio_isis_reads_the_dos_layout(tmp_path):
    records = [[(24, f"Été {n} " * (n % 50 + 1)), (70, "a"), (70, "b")] for n in range(300)]
    with isis.open(make(tmp_path / "db", records), "r+") as db:
        db.reindex(fst="24 4 v24")
        db.replace(2, [(24, "Changed"), (70, "c")])
        db.delete(3)
        expected = "".join(f"{r.mfn}|{r.get(24)}|{' '.join(r.get_all(70))}\n" for r in db)
    script = """my $db = Biblio::Isis->new(isisdb => 'db');
        for my $mfn (1 .. $db->count) { my $r = $db->fetch($mfn) or next; print "$mfn|$r->{24}[0]|@{$r->{70}}\\n" }"""
    assert run("perl", "-MBiblio::Isis", "-e", script, folder=tmp_path) == expected


@pytest.mark.skipif(not shutil.which("yaz-marcdump"), reason="install yaz")
@pytest.mark.parametrize(("database", "count"), [("demo", 25), ("books", 4)])
@pytest.mark.parametrize(("name", "form"), [("x.mrc", "marc"), ("x.xml", "marcxml")])
def test_yaz_accepts_our_marc(books, gesp, cli, database, count, name, form):
    gesp("init", "demo", "--sample")
    cli("export", database, name)
    assert run("yaz-marcdump", "-n", "-i", form, name) == ""
    assert run("yaz-marcdump", "-i", form, "-o", "marcxml", name).count("<leader>") == count
