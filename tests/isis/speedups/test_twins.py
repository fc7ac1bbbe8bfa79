"""Each C twin gives what its Python definition gives, on sound input and on damaged."""

import struct
import sys
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from isis.charset.codec import KEEP_BYTES, CharacterMap, codec_named, translated
from isis.charset.letters import Folding, LetterRules
from isis.core.hits import bitmap_of, bits_set_in
from isis.exchange import iso_plain
from isis.exchange.iso2709 import pack_iso
from isis.indexing.piece_table import PieceTable, sorted_postings
from isis.pft import fields
from isis.pft.limits import MAX_CHARACTERS, RunError
from isis.pft.writer import Writer
from isis.record import first_subfield, subfield
from isis.speedups import DEFINITIONS, EXTENSION
from isis.storage import records, sound_records
from isis.storage.flaws import has_filler
from isis.storage.layouts import BLOCK, MasterLayout
from isis.storage.postings import mfns_in_fields, to_bytes
from isis.storage.records import StoredRecord, joined, pack_record, packed_length
from isis.storage.xrf_blocks import blocks_with_bits, highest_if_all_active
from isis.text.json_text import json_text, plain_json
from isis.text.plain import has_controls, trimmed_lines
from tests.mutations import chance_for, mutated, rounds

pytestmark = pytest.mark.skipif(EXTENSION is None, reason="the C extension is not in use")
LAYOUTS = [MasterLayout(*traits) for traits in product([False, True], repeat=3)]
# Of each width that Python stores, with a byte-order mark, a kept byte and the halves of a surrogate pair.
ODD_CHARACTERS = "\0éÿж\ufeff\udc81\ud83d\ude00😀"
FOLDINGS = [
    Folding(codec_named("cp850")),
    Folding(codec_named("cp1251")),
    Folding(codec_named("utf-8")),
    Folding(codec_named("utf-8"), LetterRules(letters=b"ab1%", drops_joiners=True)),
    Folding(codec_named("cp850"), LetterRules(letters=b"a\n")),
]


def same(twin, *arguments):
    result = twin(*arguments)
    # Unlike ==, repr tells True from 1 and a named tuple from a plain one.
    assert repr(result) == repr(DEFINITIONS[twin.__name__](*arguments)), arguments
    return result


def some_text(chance, alphabet, longest=24):
    if chance.random() < 0.3:
        alphabet += ODD_CHARACTERS
    return "".join(chance.choices(alphabet, k=chance.randint(0, longest)))


def some_fields(chance):
    def data():
        alphabet = b"ab #0\x82" if chance.random() < 0.9 else b"a\0\1\3\r\n\x1a\x1d\x1f"
        return bytes(chance.choices(alphabet, k=chance.choice([0, 1, 5, 20, 53, 54, 300])))

    return [(chance.choice([0, 1, 24, 70, 256, 700, 998]), data()) for _ in range(chance.randint(0, 4))]


def test_every_definition_has_a_twin_and_every_twin_a_definition():
    """That of `follow_steps` is the code that a format is compiled to."""
    assert {name for name in vars(EXTENSION) if not name.startswith("_")} == {*DEFINITIONS, "follow_steps"}


def some_master(chance, layout):
    """A window that starts at the second block, and the words of its records from MFN 5."""
    window, words = b"", []
    for mfn in range(5, 9):
        offset, some = BLOCK + len(window), some_fields(chance)
        words.append(chance.choice([(offset // BLOCK + 1) * 2048 + offset % BLOCK] * 8 + [0, -2048, 2048, 1 << 40]))
        deleted, previous = chance.random() < 0.05, chance.choice([0, 64, 70_000])
        window += pack_record(layout, mfn, joined(some), packed_length(layout, 0, some), deleted, previous)
    return window, words


@pytest.mark.parametrize("layout", LAYOUTS, ids=str)
def test_sound_records(layout):
    chance, found = chance_for(str(layout)), 0
    for turn in rounds(400):
        window, words = some_master(chance, layout)
        if turn % 4:
            window = mutated(window, chance)
        start = chance.choice([5, 5, 6, 9])
        found += len(same(sound_records.sound_records, StoredRecord, layout, window, BLOCK, words, 5, start))
    assert found > 100


@pytest.mark.parametrize("layout", LAYOUTS, ids=str)
def test_a_locked_record_is_sound(layout):
    window = records.pack_leader(layout, 1, -layout.leader.size, 0, False, 0)
    (record,) = same(sound_records.sound_records, StoredRecord, layout, window, BLOCK, [2 * 2048], 1, 1)
    assert record.locked


@pytest.mark.parametrize("layout", LAYOUTS, ids=str)
def test_packed_without_mfn(layout):
    chance = chance_for(str(layout))
    for _ in rounds(100):
        unit, longest = chance.choice([2, 8, 512]), chance.choice([40, 400, layout.max_record])
        same(records.packed_without_mfn, layout, unit, longest, *joined(some_fields(chance)))


@given(st.lists(st.integers(0, 30) | st.just(2**31 // 8 - 1), max_size=13), st.binary() | st.text("aéж😀"))
def test_cut_fields(directory, data):
    same(records.cut_fields, directory, data)
    same(records.utf8_fields, directory, data.encode() if isinstance(data, str) else data, KEEP_BYTES)


@given(st.lists(st.integers(0, 30), max_size=13), st.binary(), st.sampled_from(["cp850", "cp437", "cp1252"]))
def test_latin_fields(directory, data, encoding):
    same(records.latin_fields, directory, data, codec_named(encoding).latin_table)


def test_plain_json():
    chance, plain = chance_for("json"), 0
    awkward = [[(1, f"a{chr(code)}")] for code in [*range(0x100), *range(0x2020, 0x2070), 0xD7FF, 0xD800, 0xDFFF]]
    random = ([(tag, some_text(chance, "ab ", 5)) for tag, _ in some_fields(chance)] for _ in rounds(500))
    for some in [*awkward, *random]:
        if text := same(plain_json, some):
            assert text == json_text(some)
            plain += 1
    assert plain > 300


@pytest.mark.parametrize("order", "<>")
def test_blocks_of_the_xrf(order):
    chance, all_active = chance_for(order), 0
    for _ in rounds(300):
        words = [3, *[2048] * 127, -4, *[4096] * 127]
        for _ in range(chance.randint(0, 3)):
            words[chance.choice([0, 1, 127, 128, 129, 255])] = chance.choice([0, -2048, 3072, 2**31 - 1, -(2**31), 4])
        blocks, count = struct.pack(f"{order}256i", *words), chance.choice([0, 1, 127, 128, 254])
        same(blocks_with_bits, blocks, order == ">", chance.choice([0, 1024, 1536 | 2**31]))
        all_active += same(highest_if_all_active, blocks, order == ">", 3, count) > 0
    assert all_active > 50


@given(st.lists(st.integers(0, 9000)), st.integers(0, 1200), st.integers(0, 1700))
def test_bitmaps(mfns, start, end):
    same(bits_set_in, bytes(same(bitmap_of, mfns)), start, end)


@given(st.lists(st.integers(0, 2**64 - 1) | st.sampled_from([24 << 24, 7 << 40 | 300 << 24])))
def test_mfns_in_fields(numbers):
    for identifiers in (None, frozenset({24}), {0, 300, 0xFFFF}):
        same(mfns_in_fields, to_bytes(numbers), identifiers)


def test_has_filler():
    chance, answers = chance_for("filler"), set()
    for _ in rounds(2000):
        runs = (bytes([chance.choice(b"a\0\xe5\xf6\xff")]) * chance.randint(0, 8) for _ in range(4))
        answers.add(same(has_filler, b"".join(runs)))
    assert answers == {True, False}


def test_plain_iso():
    chance = chance_for("export")
    for _ in rounds(1000):
        directory, data = joined(some_fields(chance))
        first_entry_last = directory[3:] + directory[:3]
        same(iso_plain.plain_iso, chance.choice([directory, first_entry_last]), data)


@pytest.mark.parametrize(
    ("some", "is_plain"),
    [
        ([(999, b"")], False),
        ([(1, b"a" * 9998)], True),
        ([(1, b"a" * 9999)], False),
        ([(1, b"a" * 9984)] * 10, True),
        ([(1, b"a" * 9984)] * 9 + [(1, b"a" * 9987)], True),
        ([(1, b"a" * 9984)] * 9 + [(1, b"a" * 9988)], False),
    ],
    ids=lambda value: None if isinstance(value, bool) else str(sum(len(data) for _, data in value)),
)
def test_plain_iso_at_its_limits(some, is_plain):
    assert (same(iso_plain.plain_iso, *joined(some)) is not None) == is_plain


def test_the_twin_of_plain_iso_never_reads_outside_the_data():
    assert iso_plain.plain_iso([1, 2, 3], b"abcd") is None


def test_plain_records():
    chance, accepted = chance_for("import"), 0
    for turn in rounds(3000):
        data = b"".join(pack_iso(*joined(some_fields(chance))) for _ in range(chance.randint(1, 2)))
        if turn % 3 == 1:
            data = mutated(data, chance)
        elif turn % 3 == 2:
            at = chance.randrange(min(len(data), 70))
            data = data[:at] + chance.choice([b"0", b"1", b"2", b"9", b"#", b"A", b"999"]) + data[at + 1 :]
        accepted += same(iso_plain.plain_records, data) is not None
    assert accepted > 500


def test_headings_sentences_and_subfields():
    chance = chance_for("modes")
    for _ in rounds(5000):
        text = some_text(chance, "<<>>=^^aAbiIjz .!", 12)
        same(fields.heading, text)
        same(fields.sentence, text)
        same(subfield, text, "^a", "^A")
        same(first_subfield, text)


@given(st.lists(st.tuples(st.integers(0, 3), st.text("ab", max_size=2))))
def test_group_by_tag(some):
    same(fields.group_by_tag, some)
    same(fields.group_by_tag, list(map(list, some)))


def both_writers(*arguments):
    methods = {name: method for name, method in vars(Writer).items() if not name.startswith("__")}
    return Writer(*arguments), type("PythonWriter", (DEFINITIONS["Lines"],), methods)(*arguments)


def some_command(chance):
    text, first, rest = some_text(chance, "ab   .\n", 30), chance.choice([0, 0, 2, 9]), chance.choice([0, 0, 3, 9])
    return chance.choice(
        [
            ("put", text),
            ("put_indented", text, first, rest),
            ("put_field", text, first, rest, True),
            ("put_field", text, first, rest, False),
            ("start_line",),
            ("end_line",),
            ("drop_blank_lines",),
            ("skip", first),
            ("move_to", rest),
            ("set_width", chance.randint(0, 12)),
            ("__setattr__", "newline", chance.choice(["\n", "", "b ", ".\n"])),
        ]
    )


def outcome(writer, name, *arguments):
    try:
        getattr(writer, name)(*arguments)
    except RunError as error:
        return str(error)
    return writer.parts, writer.text(), writer.column, writer.spent


def test_lines():
    chance, refused = chance_for("lines"), 0
    for _ in rounds(1500):
        spent = chance.choice([0, 0, MAX_CHARACTERS - 40])
        twin, definition = both_writers(chance.choice([1, 2, 3, 9, 10, 20, MAX_CHARACTERS]), "\n", spent)
        for _ in range(6):
            command = some_command(chance)
            result = outcome(twin, *command)
            assert result == outcome(definition, *command), command
            refused += isinstance(result, str)
    assert refused


def gathered(kind, *arguments):
    """It is used again after a piece has been taken out."""
    table, base = kind(), 0xFFFFFF_7FFF << 24
    steps = [table.gather(*arguments, base), table.pop(), table.gather(*arguments, 0)]
    return steps + list(iter(table.pop, None))


@pytest.mark.parametrize("technique", range(5))
def test_piece_table(technique):
    chance = chance_for(str(technique))
    outputs = [some_text(chance, "aab1 \n%^^<>//\u200c") for _ in rounds(1000)]
    many = "".join(f"<{word}>/{word}/\n" for word in map("".join, product("ab", repeat=10)))
    for output in [*outputs, many, "<a>/a/%" * 300, "<a>/a/\n" * 66_000]:
        arguments = output, technique, chance.choice(FOLDINGS)
        assert gathered(PieceTable, *arguments) == gathered(DEFINITIONS["PieceTable"], *arguments), arguments


@given(st.lists(st.integers(0, 2**64 - 1)))
def test_sorted_postings(numbers):
    assert same(sorted_postings, to_bytes(numbers)) == to_bytes(sorted(numbers))


def test_has_controls():
    for code in [*range(0x2100), *range(0xD7F0, 0xE010), 0xFFFF, 0x10FFFF]:
        same(has_controls, f"a{chr(code)}")


def test_trimmed_lines():
    same(trimmed_lines, "".join(f"a{chr(code)}\n" for code in range(0x10000)))
    chance = chance_for("trimmed")
    for _ in rounds(2000):
        same(trimmed_lines, some_text(chance, "a  \n\n\t\xa0\u2003", 8))


def test_translated():
    chance = chance_for("characters")
    table = CharacterMap(lambda character: {"-": "", "z": "\0", "q": "😀"}.get(character, character.upper()))
    for _ in rounds(2000):
        same(translated, some_text(chance, chance.choice(["abzq", "aß-", "a\u06ff\u0700"])), table)


def sound_calls():
    layout, body = LAYOUTS[0], joined([(300, b"a <b>")])
    window = pack_record(layout, 1, body, 30)
    return [
        (sound_records.sound_records, StoredRecord, layout, window, BLOCK, [2 * 2048], 1, 1),
        (records.packed_without_mfn, layout, 2, 100, *body),
        (records.cut_fields, *body),
        (records.utf8_fields, *body, KEEP_BYTES),
        (records.latin_fields, *body, codec_named("cp850").latin_table),
        (plain_json, [(300, "é")]),
        (blocks_with_bits, b"\1" * BLOCK, False, 1),
        (highest_if_all_active, b"\1" * BLOCK, False, 0x01010101, 5),
        (bitmap_of, [300, 9000]),
        (bits_set_in, b"\3" * 50, 40, 60),
        (lambda data: mfns_in_fields(data, {300}), to_bytes([300 << 40 | 300 << 24, 1])),
        (has_filler, window),
        (has_controls, "a"),
        (trimmed_lines, "ab \né\xa0\n"),
        (iso_plain.plain_iso, *body),
        (iso_plain.plain_records, pack_iso(*body)),
        (fields.heading, "<ж>^a"),
        (fields.sentence, "<é>^a"),
        (subfield, "^Aab^bc", "^a", "^A"),
        (first_subfield, "^aab^bc"),
        (fields.group_by_tag, [(300, "a"), (300, "b")]),
        (lambda *arguments: gathered(PieceTable, *arguments), "ab жж", 4, FOLDINGS[2]),
        (sorted_postings, to_bytes([2, 1])),
        (translated, "é中", CharacterMap(str.upper)),
        (lambda *arguments: Writer(4).put_field(*arguments), "ab cd ef", 1, 1, True),
    ]


def test_a_wrong_argument_is_an_exception_and_never_a_crash():
    for twin, *arguments in sound_calls():
        with pytest.raises(TypeError):
            twin(*arguments[1:])
        for place, wrong in product(
            range(len(arguments)), [None, -1, 1 << 70, 1.5, [None] * 3, [-1, "a", 1], object()]
        ):
            is_only_a_flag = arguments[place] is True
            if not is_only_a_flag:
                with pytest.raises((TypeError, ValueError, OverflowError, AttributeError)):
                    twin(*arguments[:place], wrong, *arguments[place + 1 :])


def test_no_twin_keeps_memory():
    def blocks_after(calls):
        for twin, *arguments in sound_calls():
            for _ in range(calls):
                twin(*arguments)
        return sys.getallocatedblocks()

    before = blocks_after(300)
    assert blocks_after(1000) - before < 500
