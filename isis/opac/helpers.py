"""More processes for the visitors of a large catalogue, since Python runs only one thread at a time.

They are forked, so only Linux has them. All take connections from the same socket, and they end with the first process.
"""

import logging
import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe

from isis.errors import IsisError
from isis.opac import errors
from isis.opac.cache.follower import Follower
from isis.opac.catalogue import Catalogue
from isis.text.messages import request_language

log = logging.getLogger("isis.catalogue")


def start_helpers(catalogue: Catalogue, serve: Callable[[], None]) -> None:
    """Each calls `serve`. No thread may have been started yet."""
    count = catalogue.process_count() - 1
    if sys.platform != "linux" or not count:
        return
    # Nothing is ever written to it. It closes when this process ends, however that happens.
    lifeline = os.pipe()
    connections = []
    # If the system has no process to spare, fewer will do.
    with suppress(OSError):
        for _ in range(count):
            ours, theirs = Pipe()
            if os.fork() == 0:
                _help(catalogue, serve, theirs, *lifeline)
            theirs.close()
            connections.append(ours)
    for connection in connections:
        threading.Thread(target=_answer, args=(catalogue, connection), name="helper's questions", daemon=True).start()


def _help(catalogue: Catalogue, serve: Callable[[], None], connection: Connection, held: int, let_go: int) -> None:
    def end_with_the_first() -> None:
        os.read(held, 1)
        os._exit(0)

    try:
        os.close(let_go)
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        threading.Thread(target=end_with_the_first, name="lifeline", daemon=True).start()
        catalogue.follow(Follower(connection))
        serve()
    finally:
        os._exit(1)


def _answer(catalogue: Catalogue, connection: Connection) -> None:
    with suppress(EOFError, OSError):
        while True:
            request_language.set(connection.recv())
            try:
                connection.send(catalogue.offer())
            except errors.NoWordIndexError as reason:
                connection.send(reason)
            except IsisError:
                # The helper meets the same fault in the database, and logs it.
                connection.send(errors.cannot_be_read())
    log.warning("A helper process has ended. The others go on serving.")
