"""The trees of texts that were parsed before. Loading the grammar of formats takes longer than most commands do.

The cache is a fixed number of files in the user's folder, each with the last text whose checksum led there. One that is
missing, damaged or about anything else only means that the text is parsed again.
"""

import marshal
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any
from zlib import crc32

import lark
from lark import Token, Tree

from isis.text.grammars import cache_folder, grammar_of

_FILES, _LONGEST_TEXT, _CHECKSUM_BYTES = 1024, 32_000, 4
# Children come before their parent: None, a token as (type, text, position), or a rule as (name, number of children).
_Flat = list[Any]


def parsed(package: str, start: str, text: str, parse: Callable[[str, str], Tree[Token]]) -> Tree[Token]:
    """What `parse` gives for this text and start in a package's grammar. Of places, a token keeps only `start_pos`."""
    folder = cache_folder("parsed")
    if folder is None or len(text) > _LONGEST_TEXT:
        return parse(text, start)
    key = ascii((sys.implementation.cache_tag, lark.__version__, crc32(grammar_of(package).encode()), start, text))
    path = folder / str(crc32(key.encode()) % _FILES)
    with suppress(OSError):
        content = path.read_bytes()
        data = content[_CHECKSUM_BYTES:]
        if content == _sealed(data) and data.startswith(key.encode()):
            return _tree(marshal.loads(data[len(key) :]))
    tree = parse(text, start)
    with suppress(OSError):
        path.write_bytes(_sealed(key.encode() + marshal.dumps(_flat(tree))))
    return tree


def _sealed(data: bytes) -> bytes:
    return crc32(data).to_bytes(_CHECKSUM_BYTES) + data


def _flat(tree: Tree[Token]) -> _Flat:
    flat: _Flat = []
    waiting: list[Tree[Token] | Token | None] = [tree]
    while waiting:
        match waiting.pop():
            case Tree(data=name, children=children):
                flat.append((str(name), len(children)))
                waiting += children
            case Token() as token:
                flat.append((token.type, str(token), token.start_pos))
            case None:
                flat.append(None)
    return flat[::-1]


def _tree(flat: _Flat) -> Tree[Token]:
    made: list[Any] = []
    for item in flat:
        match item:
            case name, count:
                first = len(made) - count
                made[first:] = [Tree(name, made[first:])]
            case kind, text, position:
                made.append(Token(kind, text, position))
            case None:
                made.append(None)
    root: Tree[Token] = made[0]
    return root
