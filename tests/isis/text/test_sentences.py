import re
from datetime import date
from string import Formatter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import isis
from isis.text.locale_forms import day_text, read_day
from isis.text.messages import _, catalogue, translations, use_language
from isis.text.sentences import retold
from tests.isis.text.sources import gesp_terms, sentences

CODES = ["fr", "es", "pt"]
COMMAND = re.compile(r"(^|\s)--[a-z]|\b(isis|gesp) [a-z]")
# What these say goes to commands, programs or files, never to the menus.
MODULES_OFF_SCREEN = (
    "gesp/__init__",
    "gesp/exchange/kbart",
    "gesp/exchange/marc/",
    "gesp/exchange/translator",
    "gesp/serials/issue",
    "gesp/tasks/arguments",
    "isis/__init__",
    "isis/applications",
    "isis/exchange/marc_draft",
    "isis/migration/mapping_file",
)
# How the other sentences start that no screen can cause, or that have no words to translate.
OFF_SCREEN = (
    "A document can be",
    "A file of kind {0} cannot go to standard output",
    "A PDF needs a file",
    "A subfield code is one character",
    "An export needs a binary stream",
    "An incomplete one goes with",
    "An issue can be marked as",
    "An unexpected one is named",
    "Choose among:",
    "Costs can be grouped",
    "Give only one way",
    "Name a file",
    "Name the issue with",
    "Name the title that the issue",
    "Name the volume with",
    "Open it with mode",
    "Published {0}, {1}, in runs of",
    "The argument {0} must be",
    "The language must be one of",
    "The mode must be",
    "The reply must be",
    "The style must be",
    "There is no list {0}",
    "To end it and keep their record",
    "To remove it all the same",
    "a database cannot be converted inside a batch",
    "a field must be a number and a text",
    "isis index {0}",
    "isis recode {0}",
    "isis shapes",
    "line 1: {0}",
    "line {0}: {1}",
    "name the database first",
    "row {0}: {1}",
    "the fields must be a list",
    "this needs the database",
    "{0} has issues that were checked in",
)
# Too short to tell from a user's own words.
FRAGMENTS = {
    "and",
    "Use {0}",
    "its ",
    "{0} file",
    "{0} supl",
    "{0} lacks {1}",
    "{0} left {1}",
    "{0} to {1}, for {2} ({3})",
}


@pytest.fixture(autouse=True)
def _english():
    yield
    use_language("en")


@pytest.fixture(scope="module")
def on_screen():
    return {
        sentence
        for module, sentence, is_whole in sentences()
        if (is_whole or COMMAND.search(sentence))
        and not (module.startswith(MODULES_OFF_SCREEN) or sentence.startswith(OFF_SCREEN) or sentence in FRAGMENTS)
    }


def values_in(text):
    return [value for _words, value, _spec, _conversion in Formatter().parse(text) if value]


@pytest.mark.parametrize("code", CODES)
def test_no_sentence_or_term_is_missing(code, on_screen):
    """Add what is listed to isis/text/locales/sentences or terms, or to OFF_SCREEN if no screen can show it."""
    assert sorted(on_screen - set(translations(code, "sentences"))) == []
    assert set(translations(code, "sentences")) == set(translations("fr", "sentences"))
    assert [text for text in gesp_terms() if text not in translations(code, "terms")] == []


@pytest.mark.parametrize("code", ["en", *CODES])
def test_no_remedy_names_a_command_or_a_flag(code, on_screen):
    said = {entry.msgid: entry.msgstr for entry in catalogue(code, "sentences")}
    assert [sentence for sentence in on_screen if COMMAND.search(said.get(sentence, sentence))] == []


@pytest.mark.parametrize("code", ["en", *CODES])
def test_each_sentence_is_recognised_as_itself(code):
    use_language(code)
    values = ["11", "22", "33", "44", "55"]
    for entry in catalogue(code, "sentences"):
        assert set(values_in(entry.msgstr)) <= set(values_in(entry.msgid))
        assert retold(f"A.MST: {entry.msgid.format(*values)}").endswith(entry.msgstr.format(*values)[-12:])
        assert retold(entry.msgid.format(*values)) == entry.msgstr.format(*values)
        # A first value takes in whatever stands before it, so it must stay first.
        assert entry.msgstr.startswith("{0}") or not entry.msgid.startswith("{0}")


def test_a_place_a_cause_and_a_remedy_are_each_retold():
    message = "My books/A.MST: record 17 ends past the end of the file. Salvage the rest with: isis repair 'My b' NEW"
    assert retold(message).endswith("end of the file. Salvage the rest with: R in ISISUTL")
    use_language("fr")
    assert retold(message) == (
        "My books/A.MST: la notice 17 dépasse la fin du fichier. Récupérez le reste par R dans ISISUTL"
    )


def test_a_program_gets_english_and_the_users_text_stays():
    use_language("es")
    with pytest.raises(isis.FormatError) as raised:
        isis.Format("'x, the file is empty, y', vv")
    assert "unknown word" in str(raised.value)
    place, excerpt, _caret = retold(str(raised.value)).split("\n")
    assert "línea 1, columna 28: palabra desconocida" in place
    assert "the file is empty" in excerpt
    assert retold("'a, the file is empty, b' is not a year.") == "'a, the file is empty, b' no es un año."
    assert retold("record keeping, line dancing") == "record keeping, line dancing"


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("if p(v1) then v2", "il faut une commande ou 'fi'"),
        ("f(v1)", "il faut ici un nombre, et non un texte (val() lit un nombre dans un texte)"),
        ("f(1", "il faut ')', ',' ou un opérateur"),
    ],
)
def test_a_cause_made_of_parts_is_retold_whole(source, cause):
    use_language("fr")
    with pytest.raises(isis.FormatError) as raised:
        isis.Format(source)
    assert retold(str(raised.value)).split("\n")[0].endswith(cause)


def test_dates_and_thousands_follow_the_language():
    assert _("received {day}", day=date(1995, 3, 1)) == "received 1995-03-01"
    use_language("pt")
    assert _("received {day}", day=date(1995, 3, 1)).endswith(" 01/03/1995")
    assert retold("v. 8 is due on 1995-03-01.") == "v. 8 é esperado em 01/03/1995."
    assert retold("1,200 changed records") == "1.200 registros alterados"


@settings(max_examples=50)
@given(st.dates(date(1000, 1, 1)), st.sampled_from(["en", *CODES]))
def test_a_day_reads_back_as_it_is_shown(day, code):
    assert read_day(day_text(day, code), code) == read_day(day.isoformat(), code) == day
