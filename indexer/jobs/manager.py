"""The jobs of one server: one at a time, each a preview or a change."""

import logging
import threading

from analyzers.messages import Message
from authority.errors import NotFoundError, RequestError
from authority.formats.sources import NamedFile
from indexer.jobs.job import Job
from indexer.jobs.tasks import Header, LoadChoices, LoadFile, Outcome, Task, Workplace, header_of
from indexer.jobs.uploads import Uploads, upload_gone

_KEPT_JOBS = 20

_log = logging.getLogger("guifan.jobs")


class Manager:
    def __init__(self, workplace: Workplace, max_upload: int) -> None:
        self.workplace = workplace
        self.uploads = Uploads(max_upload)
        self._jobs: list[Job] = []
        self._corrections: dict[Header, LoadChoices] = {}
        self._lock = threading.Lock()

    def running(self) -> Job | None:
        return next((job for job in self._jobs if job.outcome is None), None)

    def job(self, id: str) -> Job:
        for job in self._jobs:
            if job.id == id:
                return job
        raise NotFoundError(Message("The server no longer has that job. Start it again."))

    def require_idle(self) -> None:
        """A preview gives way to another job, but a change does not."""
        running = self.running()
        if running and not running.dry_run:
            raise RequestError(Message("A change is under way. Try again when it has finished."))

    def start(self, task: Task, *, dry_run: bool = False) -> Job:
        if isinstance(task, LoadFile) and not task.file.path.exists():
            raise upload_gone()
        with self._lock:
            running = self.running()
            if running and not running.dry_run and running.task == task:
                return running  # The button was pressed twice.
            self.require_idle()
            if running:
                running.stop()
            job = Job(task, self.workplace, dry_run=dry_run)
            self._jobs = [job, *self._jobs][:_KEPT_JOBS]
        return job

    def preview_upload(self, file: NamedFile) -> Job:
        return self.start(LoadFile(file, corrections=dict(self._corrections)), dry_run=True)

    def confirm(self, preview: Job, task: Task) -> Job:
        """Make the change if it is the one that was previewed, and otherwise preview it."""
        outcome = preview.outcome
        if not (outcome and self._has_shown(preview, outcome, task)):
            job = self.start(task, dry_run=True)
            job.is_second_look = True
            return job
        job = self.start(task)
        if outcome.choices.columns:
            for header in filter(None, map(header_of, outcome.layouts)):
                self._corrections[header] = outcome.choices
        return job

    def cancel(self, job: Job) -> None:
        """Stop a preview, and forget its file. A change runs to its end, and can be undone."""
        if job.dry_run:
            job.stop()
            if isinstance(job.task, LoadFile):
                self.uploads.discard(job.task.file)

    def close(self) -> None:
        if job := self.running():
            job.stop()
            if not job.dry_run:
                _log.warning("A change was stopped. The manage page shows whether it was kept.")
        self.uploads.close()

    def _has_shown(self, preview: Job, outcome: Outcome, task: Task) -> bool:
        if not (preview.dry_run and outcome.summary):
            return False
        if isinstance(task, LoadFile) and task.choices != outcome.choices:
            return False
        return preview.before.revision == self.workplace.contents().revision
