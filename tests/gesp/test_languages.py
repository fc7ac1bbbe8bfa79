import re

import pytest

import gesp
import isis
from isis.menu.widgets.field_box import FieldBox
from isis.menu.widgets.sheet import SheetView
from isis.text.messages import translations, use_language
from tests.isis.menu.driver import drive


@pytest.fixture(autouse=True)
def _english():
    yield
    use_language("en")


def words(text):
    return set(re.findall(r"[^\W\d_]{3,}", re.sub(r"\{\w*\}", "", text).lower()))


def english_words():
    """Those of the messages that no French one uses."""
    messages = translations("fr") | translations("fr", "sentences") | translations("fr", "terms")
    return words(" ".join(messages)) - words(" ".join(messages.values()))


def test_from_first_start_to_the_catalogue_in_french(tmp_path):
    screens = []
    steps = [
        ("lf", "Essayer"),
        ("t<enter>", "Notices : "),
        ("en", "(10)TITRE:"),
        ("<f1>", "Essentiel."),
        ("<enter><f7>", "Ce champ est essentiel. Remplissez-le."),
        ("<escape><escape>cxg", "Bulletiner les fascicules"),
        ("n2<enter>", "Premier fascicule"),
        ("vol. 40, no 1, janvier 2001<enter><f2>Trimestrl<pagedown>", "F4 donne la liste"),
        ("<f2><f4>", "Hebdomadaire"),
        ("trimestriel<enter><pagedown>", "Paraît tous les trois mois"),
        ("s", "31/12/2001. 4 fascicules attendus, à partir de v. 40:no. 1(2001:janv.)"),
        ("<enter>cu", "Erreur"),
        ("<enter>fmonde<enter><enter>", "reçu"),
        ("xt", "jours de retard"),
        ("xw", "fournisseur"),
        ("ap", ".pdf"),
        ("<f2>lettres.txt<enter>", "Rien n'a été envoyé"),
        ("<enter>p", "Semestre"),
        ("<enter><f2>catalogue.doc<enter>", "le nom doit finir par"),
        ("<enter>p<enter><f2>catalogue.txt<enter>", "catalogue.txt"),
    ]

    @drive(tmp_path)
    async def _(user):
        for keys, expected in steps:
            await user.type(keys)
            assert user.reads(expected), user.screen
            screens.append(user.screen)

    folder = tmp_path / "gesp-sample"
    with isis.open(folder / "GESP") as db, isis.open(folder / "serials/ISSUES") as issues:
        own = " ".join(text for base in (db, issues) for record in base for _tag, text in record.fields)
        assert db[2].get(7) == "Late"
    english = english_words() - words(f"{own} {folder}")
    assert {"essential", "supplier", "frequency"} <= english
    for screen in screens:
        assert not words(screen) & english, screen
    catalogue = (folder / "catalogue.txt").read_text(encoding="utf-8")
    assert all(
        heading in catalogue.lower()
        for heading in ("catalogue des périodiques", "index des titres", "moyen-orient", "trimestriel")
    )
    assert "Holdings:" not in catalogue
    assert (folder / "lettres.txt").stat().st_size


@pytest.mark.parametrize("language", "fsp")
def test_menus_and_the_worksheet_fit_80_by_25(demo, language):
    def shows_its_commands(user):
        return all(command.label in user.screen for command in user.app.screen.commands())

    @drive(demo)
    async def _(user):
        await user.type(f"l{language}")
        for letter in "espidmuag":
            await user.type(letter)
            assert all(line.label in user.screen for line in user.app.screen.all_lines()), user.screen
            await user.type("x")
        await user.type("gc")
        assert shows_its_commands(user), user.screen
        await user.type("xxee1<enter>")
        for _page in range(4):
            editor = user.app.screen
            assert all(str(label.content) in user.screen for label in editor.query_one(SheetView).labels), user.screen
            items = [item for item in editor.sheet.page[editor.page_number].field if item.tag]
            for item, box in zip(items, editor.query(FieldBox), strict=True):
                assert box.region.right <= 80
                assert box.size.width >= (item.width or 12), item.label
            assert shows_its_commands(user), user.screen
            await user.type("<pagedown>")


def test_a_librarys_own_format_gets_the_codes_as_stored(demo):
    (demo / "BIBLIO.PFT").write_text("""if v6='Quarterly' then "Holdings: "v6 fi/""")
    use_language("es")
    with gesp.open(demo) as centre:
        centre.catalogue(demo / "catalogue.txt")
    assert "Holdings: Quarterly" in (demo / "catalogue.txt").read_text(encoding="utf-8")
