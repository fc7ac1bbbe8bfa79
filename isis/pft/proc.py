"""`proc()`: change the record that the format sees. The stored record is never touched.

d10  d10/2  d*        delete a field, one occurrence, or everything
d.                    delete the record, in a global change
a10#text#             add a field; any character may stand for #
h10 4 text            add a field of a given length
<10>text</10>         add a field
s                     sort the fields by tag
=7                    take another MFN
gsplit[/clean]=10=;   split a field at a character, or into words, letters or numbers
"""

import re
from collections.abc import Callable, Iterator

from isis.pft.limits import MAX_FIELDS, RunError
from isis.record import Field

_COMMAND = re.compile(
    r"""\s*(?:
      d\s*(?:(?P<all>\*)|(?P<record>\.)|(?P<delete>\d{1,5})(?:/(?P<occurrence>\d{1,5}))?)
    | a\s*(?P<add>\d{1,5})\s*(?P<mark>[^\d\s])(?P<text>.*?)(?P=mark)
    | <0*(?P<element>\d{1,5})(?:\ [\d ]*)?>(?P<content>.*?)</0*(?P=element)>
    | h\s*(?P<sized>\d{1,5})\ (?P<size>\d{1,9})\x20
    | gsplit(?P<clean>/clean)?=(?P<split>\d{1,5})(?:=(?P<separator>words|letters|numbers|.))?
    | (?P<sort>s)
    | =(?P<mfn>\d{1,9})
    )""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL | re.ASCII,
)


def apply(
    script: str, mfn: int, fields: list[Field], words: Callable[[str], list[str]], step: Callable[[], None]
) -> tuple[int, list[Field]]:
    """`step` is called for each command, and may end the run."""
    fields = list(fields)
    for command, sized_text in _commands(script):
        step()
        if tag := command["add"] or command["sized"]:
            fields.append((int(tag), command["text"] or sized_text))
        elif command["content"]:
            fields.append((int(command["element"]), command["content"]))
        elif command["all"]:
            fields = []
        elif command["delete"]:
            fields = _without(fields, int(command["delete"]), int(command["occurrence"] or 0))
        elif command["split"]:
            fields = _split(fields, command, words)
        elif command["sort"]:
            fields.sort(key=lambda field: field[0])
        elif command["mfn"]:
            mfn = int(command["mfn"])
        if len(fields) > MAX_FIELDS:
            raise RunError(f"proc() made more than the limit of {MAX_FIELDS:,} fields")
    return mfn, fields


def deletes_record(script: str) -> bool:
    return any(command["record"] for command, _text in _commands(script))


def _commands(script: str) -> Iterator[tuple[re.Match[str], str]]:
    position, end = 0, len(script.rstrip())
    while position < end:
        command = _COMMAND.match(script, position)
        if command is None:
            rest = script[position:].strip()
            if rest[0] in "gGrRwWxX":
                raise RunError(f"proc() may not load or write anything: {rest[:30]!r}")
            raise RunError(f"proc() expected a command such as d10 or a10#text#, not {rest[:30]!r}")
        position = command.end() + int(command["size"] or 0)
        yield command, script[command.end() : position]


def _without(fields: list[Field], tag: int, occurrence: int) -> list[Field]:
    if not occurrence:
        return [field for field in fields if field[0] != tag]
    places = [place for place, field in enumerate(fields) if field[0] == tag]
    return [field for place, field in enumerate(fields) if place not in places[occurrence - 1 : occurrence]]


def _split(fields: list[Field], command: re.Match[str], words: Callable[[str], list[str]]) -> list[Field]:
    tag, separator = int(command["split"]), command["separator"] or ";"

    def pieces(text: str) -> list[str]:
        if separator.lower() in ("words", "letters"):
            return words(text)
        return re.findall("[0-9]+", text) if separator.lower() == "numbers" else text.split(separator)

    parts = [piece for field in fields if field[0] == tag for piece in pieces(field[1])]
    cleaned = map(str.strip, parts) if command["clean"] else parts
    return [*_without(fields, tag, 0), *((tag, part) for part in cleaned if part)]
