"""Runs guifan's commands in subprocesses, and measures their time and memory."""

import os
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

import psutil

from benchmarks.wire import Connection, get

_PATIENCE = 120


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of resident memory, summed over the process and its children."""


def run(*arguments: object, checkout: Path | None = None) -> Cost:
    """Run a command of the installed guifan, or of the one in `checkout`."""
    return run_python("-m", "guifan", *arguments, checkout=checkout)


def run_python(*arguments: object, checkout: Path | None = None) -> Cost:
    start = time.perf_counter()
    peak = 0
    command = [sys.executable, *map(str, arguments)]
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, **_running_in(checkout))
    while process.poll() is None:
        with suppress(psutil.Error, subprocess.TimeoutExpired):
            family = (process, *process.children(recursive=True))
            resident = sum(member.memory_info().rss for member in family)
            peak = max(peak, resident)
        elapsed = time.perf_counter() - start
        time.sleep(min(0.25, 0.002 + elapsed / 50))
    if process.returncode:
        raise RuntimeError(f"{command} failed")
    return Cost(time.perf_counter() - start, peak / 2**20)


class Server(NamedTuple):
    port: int
    seconds_to_ready: float


@contextmanager
def serving(*arguments: object, checkout: Path | None = None) -> Iterator[Server]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "guifan", "serve", "--port", str(port), *map(str, arguments)]
    start = time.perf_counter()
    with subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, **_running_in(checkout)
    ) as process:
        try:
            while not _ready(port):
                if process.poll() is not None or time.perf_counter() - start > _PATIENCE:
                    raise RuntimeError("guifan serve did not become ready")
                time.sleep(0.02)
            yield Server(port, time.perf_counter() - start)
        finally:
            process.terminate()


def _running_in(checkout: Path | None) -> dict[str, Any]:
    if checkout is None:
        return {}
    return {"cwd": checkout, "env": {**os.environ, "PYTHONPATH": str(checkout)}}


def _ready(port: int) -> bool:
    with suppress(OSError), Connection(port) as connection:
        status, _ = connection.send(get("/readyz"))
        return status == 200
    return False
