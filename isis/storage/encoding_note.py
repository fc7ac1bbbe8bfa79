"""The name of a backup's encoding, kept in the half of its control record that ISIS leaves unused.

The settings beside a backup describe the database as it is today, which may have been converted since.
"""

import re

from isis.storage.layouts import CONTROL_SIZE
from isis.storage.store import Store

OFFSET = CONTROL_SIZE // 2
_NOTE = re.compile(rb"encoding=([\w-]+)\0")


def encoding_note(encoding: str) -> bytes:
    note = f"encoding={encoding}\0".encode()
    return note if OFFSET + len(note) <= CONTROL_SIZE else b""


def noted_encoding(store: Store) -> str | None:
    found = _NOTE.match(store.read("mst", OFFSET, CONTROL_SIZE - OFFSET))
    return found[1].decode() if found and store.paths.is_backup else None
