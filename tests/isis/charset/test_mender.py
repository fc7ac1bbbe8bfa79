import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from isis.charset.codec import codec_named
from isis.charset.mender import Mender
from tests.isis.charset.titles import ARABIC, FRENCH, POLISH, PORTUGUESE, RUSSIAN, SAMPLES, SPANISH

STRAYS = [
    "25°C ± 2",
    "£ 5 or 50¢",
    "¿Qué pasa? ¡Ya!",
    "«Œuvres»",
    "“Soil” – a study…",
    "nº 3, 5 µm",
    "Møller",
    "Bh¯arata",
]


def mender_for(page, fields):
    codec = codec_named(page)
    mender, texts = Mender(codec, fields), [codec.decode(data) for data in fields]
    mender.survey(texts)
    return mender, texts


def mended(page, fields):
    mender, texts = mender_for(page, fields)
    return [fault.mended if (fault := mender.examine(text)) else text for text in texts]


@pytest.mark.parametrize(("page", "titles"), SAMPLES, ids=[f"{page}-{n}" for n, (page, _) in enumerate(SAMPLES)])
def test_sound_text_has_no_fault(page, titles):
    for name, texts in ((page, titles), ("utf-8", [*titles, *STRAYS])):
        mender, decoded = mender_for(name, [codec_named(name).encode(text) for text in texts])
        assert list(filter(None, map(mender.examine, decoded))) == []


@pytest.mark.parametrize(
    ("titles", "page", "other"),
    [
        (PORTUGUESE, "cp850", "cp1252"),
        (SPANISH, "cp1252", "cp850"),
        (FRENCH, "cp850", "utf-8"),
        (FRENCH, "utf-8", "cp1252"),
        (POLISH, "cp852", "cp1250"),
        (RUSSIAN, "cp866", "cp1251"),
        (RUSSIAN, "utf-8", "cp1251"),
        (ARABIC, "cp720", "cp1256"),
    ],
)
def test_fields_typed_in_another_encoding_are_mended(titles, page, other):
    fields = [title.encode(page) for title in titles[:6]] + [title.encode(other) for title in titles[6:]]
    assert mended(page, fields) == titles


@pytest.mark.parametrize(
    ("titles", "really", "taken_for"),
    [
        (SPANISH, "cp850", "latin-1"),
        (PORTUGUESE, "cp1252", "cp850"),
        (FRENCH, "utf-8", "latin-1"),
        (RUSSIAN, "cp1251", "cp1252"),
        (RUSSIAN, "utf-8", "cp1251"),
        (ARABIC, "cp1256", "cp1252"),
    ],
)
def test_a_database_that_was_converted_wrongly_is_mended(titles, really, taken_for):
    assert mended("utf-8", [title.encode(really).decode(taken_for).encode() for title in titles]) == titles


def test_three_conversions_are_undone_and_subfield_codes_stay():
    text = "^aÉtudes^bforêt"
    thrice = text.encode().decode("latin-1").encode().decode("latin-1")
    assert mended("utf-8", [thrice.encode()]) == [text]


def test_only_the_wrong_words_of_an_edited_field_change():
    field = "Navegação fluvial. ".encode("cp850") + "Populações e situação".encode("cp1252")
    fields = [*(title.encode("cp850") for title in PORTUGUESE), field]
    assert mended("cp850", fields)[-1] == "Navegação fluvial. Populações e situação"


def test_what_could_be_either_is_told_and_left():
    mender, texts = mender_for("utf-8", [b"Ni\xf1o \x81\x81", "été".encode()])
    assert "not UTF-8" in mender.examine(texts[0]).problem
    mender, texts = mender_for("cp1252", [*(title.encode("cp850") for title in SPANISH), "Madrid…".encode("cp1252")])
    fault = mender.examine(texts[-1])
    assert fault is None or fault.mended is None


@settings(max_examples=60, deadline=None)
@given(st.sampled_from(["cp850", "cp1251", "utf-8", "gbk"]), st.binary(max_size=20))
def test_mending_any_bytes_keeps_their_subfields_and_lines(page, data):
    mender, (text,) = mender_for(page, [data])
    fault = mender.examine(text)
    if fault and fault.mended:
        assert [c for c in fault.mended if c in "^\n <>/"] == [c for c in text if c in "^\n <>/"]
    assert fault is None or fault.problem.isprintable()


def test_what_is_plainly_sound_needs_no_examining():
    codec = codec_named("cp850")
    mender = Mender(codec, [codec.encode("Études générales à côté des régions polaires, déjà très âgées")])
    sound = {codec.decode(bytes([byte])) for byte in range(128, 256) if mender.is_plainly_sound(bytes([byte]))}
    assert {"é", "à"} <= sound
    assert not {"Ú", "├", "É"} & sound
    assert not any(mender.examine(f"r{first}{second}s") for first in sound for second in sound)
