"""Twenty readers on the public catalogue, once its cache is built. Memory is read from Linux's /proc."""

import os
import re
import shlex
import statistics
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

import click

import isis
from benchmarks.catalogue import Catalogue

READERS, REQUESTS = 20, 1000
HEADINGS = ["Cache ready", f"A page, with {READERS} readers", "The commonest word", "An edit shows", "Peak memory"]
# Older versions refuse these words in a million records, so they are timed apart.
_TOO_COMMON = 10
_PAGES = ("/search?q={0}", "/search?q={0}+{1}", "/dictionary?from={0}", "/record/{2}")


class _Page(NamedTuple):
    status: int
    text: str
    seconds: float


def _fetch(port: int, address: str) -> _Page:
    start = time.perf_counter()
    with closing(HTTPConnection("127.0.0.1", port)) as connection:
        connection.request("GET", address)
        response = connection.getresponse()
        return _Page(response.status, response.read().decode(), time.perf_counter() - start)


def _until_ready(port: int, address: str) -> tuple[_Page, float]:
    start = time.perf_counter()
    while "being prepared" in (page := _fetch(port, address)).text:
        time.sleep(0.5)
    return page, time.perf_counter() - start


def _crowd(port: int, catalogue: Catalogue) -> str:
    words = [word for word in catalogue.words[_TOO_COMMON : REQUESTS * 2] if word.isascii()]
    addresses = [_PAGES[n % len(_PAGES)].format(words[n], words[n // 10], n + 1) for n in range(REQUESTS)]

    def seconds_for(address: str) -> float:
        page = _fetch(port, address)
        if page.status != 200 or "being prepared" in page.text:
            raise click.ClickException(f"{address} answered {page.status}, or without the cache")
        return page.seconds

    with ThreadPoolExecutor(READERS) as readers:
        times = list(readers.map(seconds_for, addresses))
    return f"{statistics.median(times):#.2g} s, worst {max(times):.1f} s"


def _edit(port: int, path: Path) -> str:
    """The ISIS index is left as it is, so only a cache that follows the records can find the new word."""
    word = f"unheard{os.urandom(4).hex()}"
    with isis.open(path, "r+") as db:
        mfn = db.add([(24, word)])
    page, seconds = _until_ready(port, f"/search?q={word}")
    return f"{seconds:.1f} s" if f'"/record/{mfn}"' in page.text else "no"


def _peak_kilobytes(process: int) -> int:
    """With those of its helpers, although they share some pages with it."""
    own = int(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{process}/status").read_text())[0])
    helpers = subprocess.run(["pgrep", "--parent", str(process)], capture_output=True, check=False).stdout.split()
    return own + sum(map(_peak_kilobytes, map(int, helpers)))


def cells(catalogue: Catalogue, path: Path, command: str = "isis") -> list[str]:
    """One for each of `HEADINGS`."""
    arguments = [*shlex.split(command), "serve", str(path), "--port", "0"]
    with (
        tempfile.TemporaryDirectory() as cache,
        subprocess.Popen(
            arguments, stderr=subprocess.PIPE, text=True, env=os.environ | {"ISIS_CACHE": cache}
        ) as server,
    ):
        try:
            port = int(re.findall(r":(\d+)/", server.stderr.readline() if server.stderr else "")[0])
            _, ready = _until_ready(port, "/search?q=unheard")
            crowd = _crowd(port, catalogue)
            commonest = _fetch(port, f"/search?q={quote(catalogue.words[0])}")
            edit = _edit(port, path)
            kilobytes = _peak_kilobytes(server.pid)
        finally:
            server.terminate()
    answered = f"{commonest.seconds:.2f} s" if "/record/" in commonest.text else "refused"
    return [f"{ready:.0f} s", crowd, answered, edit, f"{kilobytes // 1024} MB"]
