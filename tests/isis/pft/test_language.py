"""One small case for each rule of the formatting language."""

import re

import pytest

import isis
from tests.samples import make

RECORD = isis.Record(
    7,
    [
        (1, "1995"),
        (2, "-3.5 and 4; 1e2"),
        (10, "<The> Sea^sa study"),
        (11, "<20=twenty> <a><b>"),
        (15, "^aFrench^bDutch"),
        (15, "^aGreek"),
        (22, "One"),
        (22, "Two."),
        (22, "Three"),
        (26, "lead^aRome^Bx^cy^zq"),
        (30, "aaa bbbb cc dddddd e"),
        (31, "été"),
        (32, ""),
    ],
)

CASES = {
    "fields": {
        "v1,V22,v99": "1995OneTwo.Three",
        "v26^a,v26^b,v26^*,v15^*": "RomexleadFrenchGreek",
        "v1*1,v1.2,v1*1.2,v1*9": "9951999",
        "v22[2],v22[last],v22[2..],v15[2]^a,v15^a[1..1]": "Two.ThreeTwo.ThreeGreekFrench",
        "v22[1+1],v1*(size(v1)-1).(1)": "Two.5",
        "mfn,'-',mfn(2)": "000007-07",
        "/* a note */v1": "1995",
        "v1\n0,m\nhl,'a\nb'": "<The> Sea^sa studyab",
        "if a(v1) then 'x' else\nv1 fi\nv1\x1a junk": "19951995",
    },
    "modes": {
        "mhl,v10,'/',v11,'/',v26": "The Sea. a study/20 a; b/lead; Rome, x, y. q",
        "mdl,v22": "One.  Two.  Three.  ",
        'mdl,v22+|; |,v1""': "One; Two.; Three.  1995",
        "mpu,'a',v31,mpl,v31": "AETEété",
        "mhu,left(v10,5),s(v10).3": "<The>THE",
        "if p(v1) then mpu fi,v31,(v22.1,mpl)": "ETEOTT",
        "(v22.2,mpu)": "OnTWTH",
    },
    "literals": {
        '"["v22"]","x"v99"y","z"v32': "[OneTwo.Three]",
        "|<|v22.1|>|,|;|+v22.1,v22.1+|,|": "<O><T><T>O;T;TO,T,T",
        '"has"d1,"lacks"n99,"no"d99,"no"n1': "haslacks",
        "|*|d22,|!|n99": "***!",
        "'a',\"b\"/v99,'c',\"d\"/v1": "acd\n1995",
        "\"lost\",'a',`b'`": "ab'",
        "!/E/": "\x1bE",
    },
    "spacing": {
        "/'a'//'b'##'c'": "a\nb\n\nc",
        "'a'###%'b'": "a\nb",
        "##%'a'": "a",
        "'a',x2,'b',c7,'c',c3,'d'": "a  b  c\n  d",
        "newline('<br>'),v1/v1#": "1995<br>1995<br>",
    },
    "groups": {
        "(v22.1,'-',v15^a/)": "O-French\nT-Greek\nT-\n",
        '("<"v22.1+|,|">")': "<O,T,T>",
        "('x')(v99,'y')": "xy",
        "(if iocc=3 then break fi,f(iocc,1,0),v22.1),'.'": "1O2T.",
        "(if iocc=1 then continue else v22 fi)": "Two.Three",
        "(v1[1],v22.1)": "1995O1995T1995T",
        "v1,break,v1": "1995",
    },
    "conditions": {
        "if p(v15^b) and not a(v1) or 1=2 then 'y' else 'n' fi": "y",
        "if not (p(v1) and p(v99)) then 'y' fi": "y",
        "if v1>'199' and v1<>'x' and v10:'Sea' and not v10:'sea' then 'y' fi": "y",
        "if p(v32) then 'y' else if val(v1)>=1995 then 'z' fi fi": "z",
        "select nocc(v22) case 1: 'a', case 3: 'b' elsecase 'c' endsel": "b",
        "select v1 case 'x': 'a' elsecase 'c' endsel": "c",
        "e1:=3,while e1>0 (f(e1,1,0),s1:=(s1,'x'),e1:=e1-1),s1": "321xxx",
    },
    "numbers": {
        "f(7/2,1,1),f(-3,3,0),f(2+3*4,1,0),f(-(1-3),1,0)": "3.5 -3142",
        "f(1.5),'|',f(1234.5,8)": "1.5000000000E+00| 1.23E+03",
        "f(val(v2),1,1),f(rsum(v2),6,1),f(rmin(v2),5,1),f(rmax(v2),4,0),f(ravr('1 2'),4,1)": "-3.5 100.5 -3.5 100 1.5",
        "f(size(v22),1,0),f(instr(v10,'S'),2,0),f(nocc(v15^b),2,0)": "12 7 1",
        "f(type(2,v31),1,0),f(type(3,v31),1,0),f(type('99X9',v1),1,0),f(type(5,'-1e2'),1,0)": "1011",
        "f(seconds('20010103')-seconds('20010102 120000'),1,0),s(datex(seconds('20010203 040506'))).15": (
            "4320020010203 040506"
        ),
        "f((seconds('19700105')-seconds('19690105'))/86400,1,0)": "365",
    },
    "text": {
        "left(v1,2),right(v1,1),mid(v1,2,2),ss(4,9,v1),left(v1,-1),right(v1,0)": "195995",
        "replace(v22,'T','t'),replace(v1,'','x')": "Onetwo.three1995",
        "proc('d22/2 d1 a1#new# h5 2 hi<6>x</6>'),v22,v1,v5,v6": "OneThreenewhix",
        "proc('gsplit/clean=2=;'),(v2,'|'),proc('d*'),v1": "-3.5 and 4|1e2|",
        "putenv('A=b'),getenv('A')": "b",
    },
    "winisis": {
        "fonts((swiss,Arial)),cols((0,0,0)),f1,fs20,cl2,m(1,-1),qc,box,{b,i,ul,v1},pict('x.bmp')": "1995",
        "\"Year:\",tab(900),v1,np,link(('see'),'OPENFILE x')": "Year: 1995\nsee",
    },
}


@pytest.mark.parametrize(("text", "expected"), [case for cases in CASES.values() for case in cases.items()])
def test_rule(text, expected):
    assert isis.Format(text).render(RECORD) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("v30", "aaa bbbb \ncc dddddd \ne"),
        ("v30(2,4)", "  aaa \n    bbbb \n    cc \n    dddddd\n     e"),
        ("'12345678',v1(3,1)", "12345678\n   1995"),
        ("'1234567890123'", "1234567890\n123"),
        ("'a',x8,'b',c11,'c'", "a\nbc"),
        ("lw(0),v30", "aaa bbbb cc dddddd e"),
        ("v30(99,99)", "aaa bbbb \ncc dddddd \ne"),
        ("'1',mdl,v1(0,2)|;  |,'x'", "11995;  \n  x"),
    ],
)
def test_wrapping_at_ten_columns(text, expected):
    assert isis.Format(text).render(RECORD, width=10) == expected


def test_dates():
    text = isis.Format("date,'|',date(DATEONLY)").render(RECORD)
    assert re.fullmatch(r"\d{8} \d{6} \d [ \d]{3}\|\d\d/\d\d/\d\d", text)


def test_proc_leaves_the_record_alone():
    before = list(RECORD.fields)
    isis.Format("proc('d1 a2#x# s')").render(RECORD)
    assert RECORD.fields == before


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ref(mfn+1,mfn(1),v24.6),ref(99,'-',v24),ref(0,'x')", "2Plants-"),
        ("ref(l('deserts'),v70),f(npost('water'),2,0),f(l('absent'),2,0)", "Brun, Léo 4 0"),
        ("(v70.1,ref(2,(v70.2)))", "ZBrBBr"),
        ("mstname,f(maxmfn,2,0)", "books 5"),
        ("ref(['MAPS']l(['maps']'nile'),v1,mstname),ref->maps(1,v1),f(npost->maps('nile'),1,0)", "NilemapsNile1"),
        ("'<',@part.pft,@PART\n,cat('note.txt'),cat('absent')", "<ZolaZolaé"),
        ("if v70>'Zz' or 'é'>'â' then 'wrong' else 'by cp850' fi", "by cp850"),
    ],
)
def test_rules_that_need_the_database(db, text, expected):
    with isis.open(make(db.path.with_name("maps"), [[(1, "Nile")]]), "r+") as maps:
        maps.reindex(fst="1 0 v1")
    db.path.with_name("part.pft").write_text("v70[1].4\r\n")
    db.path.with_name("note.txt").write_bytes("é".encode("cp850"))
    assert isis.Format(text).render(db[1], db=db) == expected


def test_styles_in_html():
    text = "cols((0,0,0),(255,0,0)),qc,{b,cl1,'<a>'},{fs24,v10.5},'&'"
    assert isis.Format(text).render_html(RECORD) == (
        '<div style="text-align:center"><span style="font-weight:bold;color:#ff0000">&lt;a&gt;</span>'
        '<span style="font-size:12pt">&lt;The&gt;</span>&amp;</div>'
    )


def test_after_a_suffix_in_data_mode_a_line_may_run_one_over_as_in_cisis():
    record = isis.Record(1, [(1, "L"), (1, "abc d")])
    assert isis.Format("mdl,'xxxxxxxxxxxxx ',v1+|; |").render(record, None, 20) == "xxxxxxxxxxxxx L; abc \nd.  "


def test_a_group_may_count_many_occurrences_on_every_pass():
    record = isis.Record(1, [(70, "a")] * 30_000)
    assert isis.Format("(v70,if iocc<nocc(v70) then ';' fi)").render(record, width=0) == ";".join("a" * 30_000)


def test_a_count_follows_proc():
    counts = isis.Format("f(nocc(v1),1,0),proc('a1#b#'),f(nocc(v1),1,0)")
    assert counts.render(isis.Record(1, [(1, "a")])) == "12"
