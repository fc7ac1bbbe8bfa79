import pymarc
import pytest


def read_marc(path):
    with path.open("rb") as file:
        return list(pymarc.MARCReader(file))


def test_a_mapping_beside_the_database_drives_the_export(books, cli):
    books.with_suffix(".marc.toml").write_text(
        'leader = "nam"\n[[field]]\ntag = "001"\ndata = "mfn"\n'
        '[[field]]\ntag = "700"\neach = 70\nindicators = "1 "\nsubfields.a = "v70"\n'
        '[[field]]\ntag = "653"\nsubfields.a = "(v69/)"\n'
    )
    cli("export", "books", "x.mrc")
    first = read_marc(books.with_name("x.mrc"))[0]
    assert (str(first.leader)[5:12], str(first.leader)[20:]) == ("nam a22", "4500")
    assert list(map(str, first.fields)) == ["=001  000001", "=700  1\\$aZola, Ada", "=700  1\\$aBrun, Léo"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("leader = ", "not valid TOML"),
        ('leader = "x"', "leader must be"),
        ('[[field]]\ntag = "24x"', "field 1: tag must be"),
        ('[[field]]\ntag = "245"\nsubfield = 1', "the keys of a field"),
        ('[[field]]\ntag = "245"\nsubfields.a = "vv"', "field 1, subfield a, line 1"),
    ],
)
def test_a_bad_mapping_names_the_place(books, cli, text, message):
    books.with_name("m.toml").write_text(text)
    assert message in cli("export", "books", "x.mrc", "--mapping", "m.toml", status=1).stderr
    assert not books.with_name("x.mrc").exists()


def test_a_mapping_includes_the_formats_beside_it_and_reads_nothing_else_there(books, cli, tmp_path_factory):
    folder = tmp_path_factory.mktemp("downloads")
    (folder / "part.pft").write_text("cat('notes.txt')")
    (folder / "notes.txt").write_text("my diary")
    (folder / "m.toml").write_text('[[field]]\ntag = "245"\nsubfields.a = "@part,"')
    refusal = cli("export", "books", "x.mrc", "--mapping", folder / "m.toml", status=1).stderr
    assert "part.pft, line 1" in refusal
    assert "'notes.txt' lies outside the database's folder" in refusal


def test_gesps_mapping_makes_serial_records(gesp, cli, tmp_path):
    gesp("init", "demo", "--sample")
    cli("export", "demo", "koha.mrc")
    records = read_marc(tmp_path / "koha.mrc")
    assert {(record.leader[7], len(record["008"].data)) for record in records} == {("s", 40)}
    assert [field["a"] for field in records[0].get_fields("022")] == ["0952-8733", "1015-7042"]
    assert str(records[15]["245"]) == "=245  03$aLe Monde de l'éducation"
    assert records[3]["008"].data[6:15] + records[3]["008"].data[35:38] == "d19901994eng"
