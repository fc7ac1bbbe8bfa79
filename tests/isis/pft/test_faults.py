"""Formats that are wrong, and formats from strangers."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import isis
from isis.pft import runtime
from tests.format_generator import FormatGenerator, random_records
from tests.samples import link

RECORD = isis.Record(3, [(1, "abc"), (1, "def")])


@pytest.mark.parametrize(
    ("text", "line", "column", "message"),
    [
        ("if p(v1) then v1", 1, 17, "ends too soon: expected a command or 'fi'"),
        ("v1,\r\nif p(v1) v1 fi", 2, 10, "unexpected 'v': expected 'then'"),
        ("v1 fi", 1, 4, "unexpected 'fi'"),
        ("(v1,\n (v2))", 2, 2, "cannot stand inside another"),
        ("v", 1, 2, "expected a number"),
        ("v1,titel", 1, 4, "unknown word 'titel'"),
        ("v1,|open", 1, 4, "never closed"),
        ("f(v1,1,0)", 1, 3, "expected a number here, not text"),
        ("if val(v1)='a' then fi", 1, 12, "expected a number here"),
        ("if v1 then fi", 1, 4, "expected a condition"),
        ("nocc(v1)", 1, 1, r"f\(\) writes a number"),
        ("left(v1)", 1, 1, r"expected left\(text, a number\)"),
        ("|a|/v1", 1, 1, "expected a field"),
        ("{b,v1", 1, 1, "never closed"),
        ("v99999", 1, 2, "at most 65,535"),
        ("x" + "9" * 5000, 1, 2, "at most 32,767"),
        ("e10:=1", 1, 2, "at most 9"),
    ],
)
def test_a_syntax_error_gives_the_place_and_what_was_expected(text, line, column, message):
    with pytest.raises(isis.FormatError, match=message) as caught:
        isis.Format(text)
    assert (caught.value.line, caught.value.column) == (line, column)
    assert str(caught.value).split("\n")[-1] == " " * (column + 1) + "^"


def test_a_fault_while_running_names_the_record_and_the_place():
    with pytest.raises(isis.FormatError, match="in record 3, division by zero") as caught:
        isis.Format("v1,\n s(f(1/0,1,0))").render(RECORD)
    assert (caught.value.line, caught.value.column) == (2, 4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("while 1=1 (e1:=1)", "200,000 steps"),
        ("while 1=1 (x30000)", "16,000,000 characters"),
        ("s1:=('ab'),while 1=1 (s1:=(s1,s1))", "16,000,000 characters"),
        ("replace(s(x9000),' ',s(x9000))", "16,000,000 characters"),
        ("newline(x9000),while 1=1 (#)", "16,000,000 characters"),
        ("(v1,proc('a1#x#'))", "limit"),
        ("left(v1,1e400)", "too large"),
        ("datex(1e300)", "too large"),
        ("s(" * 200 + ")" * 200, "deeper than the limit"),
        ("if " + "not " * 5000 + "p(v1) then fi", "deeper than the limit"),
        ("system('echo')", "never runs a command"),
        ("proc('Gdump=out.txt')", "may not load or write"),
        ("proc('Xcopy')", "may not load or write"),
        ("ref(1,v1)", "needs the database"),
    ],
    ids=lambda value: value[:30],
)
def test_limits(text, message, monkeypatch):
    monkeypatch.setattr(runtime, "MAX_SECONDS", 0.3 if "proc" in text else 60)
    with pytest.raises(isis.FormatError, match=message):
        isis.Format(text).render(RECORD, width=0)


def test_deep_and_long_formats_within_the_limits_run():
    chain = "".join(f"if mfn={n} then '{n}' else " for n in range(200, 0, -1)) + " fi" * 200
    loops = "".join(f"while e1<{n} (" for n in range(40, 0, -1)) + "e1:=99,v1" + ")" * 40
    assert [isis.Format(text).render(RECORD) for text in (chain, loops)] == ["3", "abcdef"]


def test_the_environment_is_out_of_reach(monkeypatch):
    monkeypatch.setenv("SECRET", "x")
    assert isis.Format("getenv('SECRET')").render(RECORD) == ""


@pytest.mark.parametrize("form", ["cat('{}')", "@{},", "ref(['{}']1,v1)"])
@pytest.mark.parametrize("name", ["../outside.mst", "..\\outside.mst", "absolute", "link.mst"])
def test_files_outside_the_folder_are_out_of_reach(tmp_path, form, name):
    outside = tmp_path / "outside.mst"
    outside.write_text("'secret'")
    with isis.create(tmp_path / "inner" / "db") as db:
        if name == "link.mst":
            link(outside, tmp_path / "inner" / name)
        with pytest.raises(isis.FormatError, match="lies outside"):
            isis.Format(form.format(outside if name == "absolute" else name)).render(RECORD, db=db)


def test_a_named_folder_is_within_reach(tmp_path):
    (tmp_path / "part.pft").write_text("v1")
    assert isis.Format("@part,", folders=[tmp_path]).render(RECORD) == "abcdef"


def test_faults_in_includes(tmp_path):
    files = {"loop": "@again", "again": "@loop", "bad": "v1,\nv", "wide": "@leaf," * 600, "leaf": "v1"}
    for name, text in files.items():
        (tmp_path / f"{name}.pft").write_text(text)
    messages = {"loop": "includes itself", "bad": r"bad\.pft, line 2", "wide": "limit of 500", "absent": "no format"}
    for name, message in messages.items():
        with pytest.raises(isis.FormatError, match=message):
            isis.Format(f"@{name}", folders=[tmp_path]).render(RECORD)


@given(st.text(st.characters(exclude_characters="`\r\n\x1a\ufeff\0"), max_size=20) | st.just("'+str(run)+'\\"))
def test_a_literal_stays_text(text):
    assert isis.Format(f"`{text}`").render(RECORD, width=0) == text


@given(st.integers(), st.integers(12, 60))
def test_no_line_is_wider_than_asked(seed, width):
    chance = random.Random(seed)
    compiled = isis.Format(",".join(FormatGenerator(chance).field() for _ in range(5)))
    for fields in random_records(chance, 3):
        assert max(map(len, compiled.render(isis.Record(1, fields), width=width).split("\n"))) <= width


@pytest.mark.parametrize(
    ("text", "shown"), [("v1,'</td>", "a</td>"), ('v1"x,|.|v2,', "ax,|.|v2,"), ("v1,'b\r\nc", "abc")]
)
def test_the_end_of_a_format_closes_a_literal(text, shown):
    assert isis.Format(text).render(isis.Record(1, [(1, "a")]), width=0) == shown


def test_a_long_format_keeps_its_mode_its_groups_and_the_places_of_its_faults():
    filler = "if p(v9) then v9 fi," * 1100
    record = isis.Record(1, [(1, "a"), (1, "b")])
    assert isis.Format(f"mpu,{filler}(v1,{filler}'-')").render(record, width=0) == isis.Format("mpu,(v1,'-')").render(
        record, width=0
    )
    with pytest.raises(isis.FormatError, match="line 2, column 1: in record 1, division by zero"):
        isis.Format(f"{filler}{filler}\nf(1/0,1,0)").render(record)


def test_a_format_may_be_long_but_not_endless():
    assert isis.Format(f"/*{'x' * 300_000}*/ v1").render(isis.Record(1, [(1, "a")]), width=0) == "a"
    with pytest.raises(isis.FormatError, match="longer than the limit of 2,097,152"):
        isis.Format(" " * 2_100_000)
