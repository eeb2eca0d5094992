"""Whole processes, timed and weighed."""

from __future__ import annotations

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

LPTEACH = str(Path(sys.executable).with_name("lpteach"))
# A child's peak memory counts its parent's at the moment it starts, so a small process starts it and reports.
_STARTER = (
    "import os, sys, time; began = time.perf_counter(); child = os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ);"
    " _, status, usage = os.wait4(child, 0); print(time.perf_counter() - began, usage.ru_maxrss,"
    " os.waitstatus_to_exitcode(status), file=sys.stderr)"
)


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    out: str


def once(*command: object, code: int = 0) -> Cost:
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as out:
        starter = [sys.executable, "-S", "-c", _STARTER, *map(str, command)]
        err = subprocess.run(starter, stdout=out, stderr=subprocess.PIPE, text=True, check=True).stderr
        seconds, kilobytes, status = err.split()[-3:]
        if int(status) != code:
            raise SystemExit(f"{command} ended with {status}: {err}")
        out.seek(0)
        return Cost(float(seconds), int(kilobytes) / 1024, out.read(20_000_000))


def medians(repeats: int, *commands: list[object]) -> list[float]:
    """The commands take turns, so that a busy moment slows them all."""
    rounds = [[once(*command).seconds for command in commands] for _ in range(repeats + 1)]
    return [statistics.median(times) for times in zip(*rounds[1:])]


def seconds_until(words: bytes, *command: object) -> float:
    began = time.perf_counter()
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE) as child:
        assert child.stdout is not None
        next(line for line in child.stdout if words in line)
        child.kill()
    return time.perf_counter() - began
