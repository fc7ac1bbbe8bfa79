"""MarcEdit's `.mrk` text: a line such as `=245  10$aTitle` for each field, after `=LDR` and the leader.

A backslash is a blank in the leader, control fields and indicators. A name in braces is a character.
"""

import html.entities
import re
import unicodedata
from collections.abc import Iterator
from typing import BinaryIO

import pymarc
from pymarc.marc8_mapping import CODESETS

from isis.charset.detector import Guess, detect_encoding
from isis.exchange.export_job import Outgoing
from isis.exchange.iso2709 import LEADER_SIZE
from isis.exchange.marc import ToMarc
from isis.exchange.marc_fields import MarcText, isis_fields, leader_of, notices_for
from isis.exchange.marc_leader import PLAIN_LEADER
from isis.exchange.source import Incoming, UnfitError
from isis.exchange.textfiles import TextSource, accented_lines, without_padding
from isis.record import Record

_LEADER_TAGS = ("LDR", "000")
_FIELD = re.compile(r"=([0-9A-Za-z]{3})(?:  ?|\t|\Z)")
_RESERVED = {"$": "dollar", "\\": "bsol", "{": "lcub", "}": "rcub"}
_ESCAPES = str.maketrans({character: f"{{{name}}}" for character, name in (_RESERVED | {"\n": "0A"}).items()})
_ANSEL = CODESETS[0x45]
# The names of MARC-8's own characters, with their bytes. Accented letters are named as in HTML.
_ANSEL_NAMES = """
    Lstrok A1 Ostrok A2 Dstrok A3 softsign A7 flat A9 plusmn AB Ohorn AC Uhorn AD mlrhring AE mllhring B0
    lstrok B1 ostrok B2 dstrok B3 hardsign B7 inodot B8 ohorn BC uhorn BD scriptl C1 phono C2 sharp C4
    hooka E0 grave E1 acute E2 circ E3 tilde E4 macr E5 breve E6 dot E7 uml E8 caron E9 ring EA llig EB rlig EC
    rcommaa ED dblac EE candra EF cedil F0 ogon F1 dotb F2 dbldotb F3 ringb F4 dblunder F5 under F6 commab F7
    rcedil F8 breveb F9 ldbltil FA rdbltil FB commaa FE
"""
_NAMED = {
    **{name: chr(code) for name, code in html.entities.name2codepoint.items()},
    **{name: chr(_ANSEL[int(byte, 16)][0]) for name, byte in re.findall(r"(\w+) (\w+)", _ANSEL_NAMES)},
    **{name: character for character, name in _RESERVED.items()},
}
_MNEMONIC = re.compile(r"\{([0-9A-Za-z+]{2,10})\}")
# Some names, and the letter that the accents among them belong on.
_MNEMONICS = re.compile(r"((?:\{[0-9A-Za-z+]{2,10}\})+)([^{\x1f]?)")


def write_mrk(job: Outgoing, stream: BinaryIO, convert: ToMarc) -> None:
    """In UTF-8, with the line ends of Windows."""

    def write(record: Record) -> None:
        marc = convert(record)
        lines = [f"=LDR  {marc.leader}", *(f"={field.tag}  {_written(field)}" for field in marc.fields)]
        stream.write(("\r\n".join(lines) + "\r\n\r\n").encode())

    job.write_each(write)


def _written(field: pymarc.Field) -> str:
    if field.is_control_field():
        return (field.data or "").translate(_ESCAPES).replace(" ", "\\")
    indicators = f"{field.indicator1}{field.indicator2}".replace(" ", "\\")
    return indicators + "".join(f"${code}{value.translate(_ESCAPES)}" for code, value in field.subfields)


class Mrk(TextSource):
    """Reads what MarcEdit and MARCBreaker write."""

    any_tag = True
    rejects_suffix = ".mrk"

    def open(self) -> None:
        """Settles the encoding."""
        self._open_text()
        self._unknown_names: set[str] = set()

    def _detected(self, stream: BinaryIO) -> Guess:
        # The detector knows that the letter after ^ is no part of a word.
        lines = (line.replace(b"$", b"^") for line in accented_lines(stream))
        return detect_encoding(lines, self.options.target_encoding)

    def __iter__(self) -> Iterator[Incoming]:
        for start, lines in self._paragraphs(_starts_record):
            incoming = Incoming(f"the record at line {start}", [], raw="\r\n".join(lines) + "\r\n\r\n")
            try:
                incoming.fields = isis_fields(*self._record(lines))
            except UnfitError as error:
                incoming.cause = str(error)
            yield incoming
        if self._unknown_names:
            names = ", ".join(sorted(self._unknown_names))
            self.notices.append(f"{self.path}: these name no known character, and were kept as text: {names}.")

    def _record(self, lines: list[str]) -> tuple[str, list[MarcText]]:
        leader = leader_of(PLAIN_LEADER)
        if _tag_of(lines[0]) in _LEADER_TAGS:
            first, *lines = without_padding(lines)
            leader = first[4:].strip().replace("\\", " ").ljust(LEADER_SIZE)
            if len(leader) > LEADER_SIZE:
                raise UnfitError(f"its leader has {len(leader)} characters, not {LEADER_SIZE}")
        texts = [(tag, self._field_text(tag, text)) for tag, text in _unwrapped(lines)]
        for notice in notices_for(texts):
            self._note(notice)
        return leader, texts

    def _field_text(self, tag: str, text: str) -> str:
        if tag < "010" or (not tag.isdigit() and "$" not in text):
            text = text.replace("\\", " ")
        else:
            text = text[:2].replace("\\", " ") + text[2:]
            text = text.replace("$", "\x1f")
        return _MNEMONICS.sub(self._characters, text)

    def _characters(self, found: re.Match[str]) -> str:
        """An accent is named before its letter, and Unicode puts it after."""
        text = accents = ""
        for character in [*map(self._character, _MNEMONIC.findall(found[1])), found[2]]:
            if len(character) == 1 and unicodedata.combining(character):
                accents += character
            else:
                text += unicodedata.normalize("NFC", character + accents) if accents else character
                accents = ""
        return text + accents

    def _character(self, name: str) -> str:
        if character := _NAMED.get(name) or html.entities.html5.get(f"{name};"):
            return character
        if re.fullmatch("[0-9A-F]{2}", name):
            byte = int(name, 16)
            if byte < 0x80:
                return chr(byte)
            if byte in _ANSEL:
                return chr(_ANSEL[byte][0])
        if len(self._unknown_names) < 10:
            self._unknown_names.add(f"{{{name}}}")
        return f"{{{name}}}"


def _tag_of(line: str) -> str:
    found = _FIELD.match(line)
    return found[1].upper() if found else ""


def _starts_record(line: str, before: list[str], after_blank: bool) -> bool:
    """A stray blank line does not part a record that has a leader, so long as its tags go on rising."""
    tag = _tag_of(line)
    if tag in _LEADER_TAGS:
        return True
    if not (after_blank and tag):
        return False
    has_leader, last = _tag_of(before[0]) in _LEADER_TAGS, _tag_of(before[-1])
    return not has_leader or (last.isdigit() and tag < last)


def _unwrapped(lines: list[str]) -> list[MarcText]:
    """A line without `=` continues the field before it."""
    fields: list[tuple[str, list[str]]] = []
    for line in lines:
        if mark := _FIELD.match(line):
            fields.append((mark[1], [line[mark.end() :]]))
        elif fields and not line.startswith("="):
            parts = fields[-1][1]
            parts.append(line if parts[-1].endswith(" ") or line.startswith((" ", "$")) else " " + line)
        else:
            raise UnfitError(f"expected a field such as =245  10$aTitle, not {line[:30]!r}")
    return [(tag, "".join(parts)) for tag, parts in fields]
