"""A task in a process of its own, so that the server's searches need not wait for it."""

import logging
import multiprocessing
import secrets
import signal
import threading
import traceback
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import NamedTuple

from analyzers.messages import Message
from authority.errors import GuifanError
from indexer.jobs.tasks import Outcome, Task, Workplace

_STOP_SECONDS = 0.5
"""How long a process has to remove its temporary files before it is killed."""

_log = logging.getLogger("guifan.jobs")


class Step(NamedTuple):
    """The last report of the progress callback."""

    stage: str
    done: int = 0
    total: int | None = None


class Job:
    def __init__(self, task: Task, workplace: Workplace, *, dry_run: bool) -> None:
        self.id = secrets.token_hex(8)
        self.task = task
        self.dry_run = dry_run
        self.is_second_look = False
        """Whether it is a preview that took the place of a change."""
        self.before = workplace.contents()
        self.step = Step("starting")
        self.outcome: Outcome | None = None
        """None while it runs."""
        self._was_stopped = False
        context = multiprocessing.get_context("spawn")
        self._reports, sender = context.Pipe(duplex=False)
        self._process = context.Process(
            target=_work, args=(task, workplace, dry_run, sender), daemon=True
        )
        with sender:
            self._process.start()
        self._listener = threading.Thread(target=self._listen, name="guifan-job", daemon=True)
        self._listener.start()

    def wait(self, seconds: float) -> None:
        self._listener.join(seconds)

    def stop(self) -> None:
        """The store keeps all of a change or none of it, and the index likewise."""
        if self.outcome is None:
            self._was_stopped = True
            self._process.terminate()
            self.wait(_STOP_SECONDS)
            self._process.kill()
            self.wait(_STOP_SECONDS)

    def _listen(self) -> None:
        outcome = None
        with self._reports, suppress(EOFError, OSError):
            while outcome is None:
                report = self._reports.recv()
                if isinstance(report, Step):
                    self.step = report
                elif isinstance(report, Outcome):
                    outcome = report
                else:
                    _log.error("A job failed: %s", report)
        self.outcome = outcome or Outcome(error=GuifanError(self._cause_of_end()))
        self._process.join()

    def _cause_of_end(self) -> str:
        if self._was_stopped:
            return Message("The job was stopped.")
        return Message(
            "The job ended unexpectedly. The server may be short of memory; if not, its log has "
            "the cause."
        )


def _work(task: Task, workplace: Workplace, dry_run: bool, reports: Connection) -> None:
    """Sends steps, and then an outcome or a traceback. It ends if the server has gone."""
    # Ctrl-C reaches every process on the terminal, and it is for the server to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt, BrokenPipeError):
        from indexer.jobs.performing import perform

        def progress(stage: str, done: int, total: int | None) -> None:
            reports.send(Step(stage, done, total))

        try:
            reports.send(perform(task, workplace, progress, dry_run=dry_run))
        except GuifanError as error:
            reports.send(Outcome(error=error))
        except Exception:
            reports.send(traceback.format_exc())
