"""Real servers and programs that some tests need."""

import os
import shutil
import signal
import socket
import subprocess
import time
from contextlib import contextmanager, suppress

import pytest


def require(available, what):
    """Skip for want of `what`; in CI, where everything must be present, fail."""
    if available:
        return
    if os.environ.get("CI"):
        pytest.fail(f"CI needs {what}", pytrace=False)
    pytest.skip(f"needs {what}")


def free_port():
    """For a program that cannot say which port it took."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def listening(command, port, folder, **environment):
    """Run a program in `folder` until the block ends, which starts once its port is open."""
    require(shutil.which(command[0]), command[0])
    log = folder / "server.log"
    with (
        log.open("wb") as out,
        subprocess.Popen(
            command,
            cwd=folder,
            env=os.environ | environment,
            stdout=out,
            stderr=out,
            start_new_session=True,
        ) as process,
    ):
        try:
            deadline = time.monotonic() + 180
            while not _is_open(port):
                assert process.poll() is None, log.read_text(errors="replace")
                assert time.monotonic() < deadline, f"{command[0]} did not start"
                time.sleep(0.2)
            yield
        finally:
            # The whole group, since OpenRefine's script leaves Java running when it is stopped.
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGTERM)


def _is_open(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
