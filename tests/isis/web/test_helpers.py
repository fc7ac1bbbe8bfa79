"""A server whose visitors are shared among processes."""

import os
import re
import signal
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from http.client import HTTPConnection

import pytest

import isis

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has helper processes")
PROGRAM = """
import signal
from isis.opac.catalogue import Catalogue
from isis.cli.main import main
Catalogue.process_count = lambda self: 2
# Tests that are run as a shell's background job inherit an ignored Ctrl-C.
signal.signal(signal.SIGINT, signal.default_int_handler)
main()
"""
# The first process only keeps the cache, so every page is the helper's.
IDLE_FIRST = """
import os, time, waitress.server
first, run = os.getpid(), waitress.server.BaseWSGIServer.run
waitress.server.BaseWSGIServer.run = lambda self: time.sleep(600) if os.getpid() == first else run(self)
"""


@contextmanager
def serving(books):
    command = [sys.executable, "-c", IDLE_FIRST + PROGRAM, "serve", books, "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            port = int(re.search(r":(\d+)/", server.stderr.readline())[1])
            yield server, lambda address: page_at(port, address)
        finally:
            server.kill()


def page_at(port, address):
    for _ in range(300):
        with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
            connection.request("GET", address)
            text = connection.getresponse().read().decode()
        if "being prepared" not in text:
            return text
        time.sleep(0.1)
    raise AssertionError("the cache was never ready")


def test_a_helper_follows_edits_deletions_and_what_is_public(books):
    with isis.open(books, "r+") as db, serving(books) as (_, get):
        assert "/record/" not in get("/search?q=zebra")
        mfn = db.add([(24, "Zebra crossings"), (70, "Okapi, Z.")])
        assert f'"/record/{mfn}"' in get("/search?q=zebra")
        assert "author=Okapi" in get("/search?q=okapi")

        with books.with_suffix(".toml").open("a") as settings:
            settings.write("\n[public]\nfields = [24]\n")
        assert "Okapi" not in get("/search?q=zebra")
        assert "/record/" not in get("/search?q=okapi")

        db.delete(mfn)
        assert "No records" in get("/search?q=zebra")


def test_a_helper_outlives_the_loss_of_the_cache(books):
    with serving(books) as (_, get):
        assert "Narrow the search" in get("/search?q=water")
        subprocess.run(["rm", "-r", os.environ["ISIS_CACHE"]], check=True)
        assert "Narrow the search" in get("/search?q=water")


def test_a_helper_says_why_it_is_limited_in_the_visitors_language(books, monkeypatch):
    monkeypatch.setenv("ISIS_CACHE", str(books / "cache"))
    with serving(books) as (_, get):
        assert "cannot write its cache folder" in get("/search?q=water")
        assert "cannot write" not in (french := get("/search?q=water&lang=fr"))
        assert 'class="note"' in french


@pytest.mark.parametrize("ending", ["SIGINT", "SIGKILL"])
def test_helpers_end_with_the_server(books, ending):
    with serving(books) as (server, get):
        assert "Help" in get("/help")
        server.send_signal(getattr(signal, ending))
        # The pipe ends only when the helper, which shares it, has gone too.
        assert "Traceback" not in server.communicate(timeout=60)[1]
