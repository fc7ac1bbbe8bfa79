"""Time a whole process."""

import subprocess
import sys
from pathlib import Path

import click


def timed(command: str) -> tuple[float, int]:
    """Seconds, and the peak memory of the largest process in MB.

    A process starts with its parent's peak, so a bare interpreter stands between this one and the command.
    """
    figures = Path("figures.txt")
    done = subprocess.run(
        [sys.executable, "-S", "-c", _WAITER, command, figures], stdin=subprocess.DEVNULL, capture_output=True
    )
    if done.returncode:
        raise click.ClickException(f"{command} failed: {done.stderr.decode(errors='replace')}")
    seconds, kilobytes = figures.read_text().split()
    return float(seconds), int(kilobytes) // 1024


_WAITER = """
import os, resource, sys, time
start = time.perf_counter()
status = os.system(sys.argv[1])
seconds = time.perf_counter() - start
with open(sys.argv[2], "w") as file:
    print(seconds, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=file)
sys.exit(bool(status))
"""
