import json

import pytest
from click.testing import CliRunner

from gesp.cli.main import main
from tests.gesp.serials.runs import schedule


def gesp(*arguments):
    return CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False)


def test_predict_from_a_template_in_the_other_style():
    options = "--from a=7,i=2020,j=12 --count 2 --style rvbi --language fre".split()
    done = gesp("predict", "--template", "Mensuel N_A_M", *options)
    assert done.stdout == "2020-12-01  2020 no 7 déc.\n2021-01-01  2021 no 8 janv.\n"


def test_predict_keeps_warnings_out_of_its_json():
    done = gesp("predict", "--marc", "$i (year) $w a $y", "--from", "i=2020", "--count", 1, "--json")
    assert json.loads(done.stdout) == [{"levels": {"i": "2020"}, "date": "2020-01-01", "description": "(2020)"}]
    assert "empty $y" in done.stderr


def test_predict_from_a_schedule():
    done = gesp(
        "predict", "--aleph", schedule(), "--date", "2021-01-01", "--mask", "$I, $N", "--texts", "A,B", "--count", 2
    )
    assert done.stdout == "2021-01-01  1, A\n2021-04-01  2, B\n"


def test_templates_and_explanations():
    sentence = "Published once a year; not numbered; dated by year."
    assert gesp("predict", "--template", "annuel a", "--explain").stdout == sentence + "\n"
    assert any(
        line.startswith("Annuel A") and sentence in line for line in gesp("predict", "--templates").stdout.split("\n")
    )


def test_describe():
    done = gesp("describe", "--language", "spa", "Lima, Vol. IV, núm. 2, mayo de 1987")
    assert (done.stdout, done.stderr) == ("1987 v. 4 no. 2 mayo\nLevels: a=4,b=2,i=1987,j=05\n", "Not placed: Lima\n")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_check_proposes_the_standard_form(tmp_path, encoding):
    path = tmp_path / "list.txt"
    path.write_bytes("1990 índice v. 1/9\r\n\r\n1991 v.5 número 2 março\r\nperdido\r\n".encode(encoding))
    done = gesp("describe", "--language", "por", "--check", path, "--json")
    assert done.exit_code == 1
    assert [(row["line"], row["proposed"]) for row in json.loads(done.stdout)] == [
        (3, "1991 v. 5 n. 2 mar."),
        (4, None),
    ]


def test_check_passes_a_standard_list(tmp_path):
    (tmp_path / "list.txt").write_text("1991 v. 5 n. 2 mar.\n")
    done = gesp("describe", "--language", "por", "--check", tmp_path / "list.txt")
    assert (done.exit_code, done.stdout) == (0, "")


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["predict"], 2, "Give one of"),
        (["predict", "--marc", "$a no. $w m", "--mask", "$I"], 2, "go with --aleph"),
        (["predict", "--marc", "$a no. $w x"], 1, "cannot be predicted"),
        (["describe", "--language", "por"], 2, "Give a STATEMENT"),
        (["describe", "--language", "por", "--frequency", "often", "1990"], 2, "not a frequency"),
        (["describe", "--language", "por", "--check", "missing.txt"], 1, "missing.txt"),
    ],
)
def test_refusals(arguments, status, message):
    done = gesp(*arguments)
    assert (done.exit_code, done.stdout) == (status, "")
    assert message in done.stderr
