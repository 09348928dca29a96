"""A job's page: its progress, and then its preview or its result."""

from dataclasses import replace

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from authority.model import Scheme
from indexer.jobs.job import Job
from indexer.jobs.tasks import LoadFile
from search_api.http.responses import Json
from search_api.operations.schemes import title_of
from ui.manage.access import SignedInRoute
from ui.manage.choices import choices_from
from ui.manage.dependencies import CurrentManager, Form, options_of
from ui.manage.preview import form_values, grouped_findings
from ui.rendering import render
from ui.urls import URL
from ui.wording import Translator

_STAGES = ("reading", "linking", "indexing", "publishing")

router = APIRouter(route_class=SignedInRoute)


def job_url(here: URL, job: Job) -> URL:
    return here.to(f"/manage/jobs/{job.id}")


def to_job(request: Request, job: Job) -> Response:
    return RedirectResponse(str(job_url(URL.of(request), job)), 303)


@router.get("/manage/jobs/{id}")
def job_page(request: Request, id: str, manager: CurrentManager) -> Response:
    here = URL.of(request)
    t = Translator(here.lang)
    job = manager.job(id)
    outcome = job.outcome
    stored = job.before.schemes | manager.workplace.contents().schemes
    values: dict[str, object] = {
        "options": options_of(request),
        "job": job,
        "kind": type(job.task).__name__,
        "title_of": lambda id: title_of(stored.get(id, Scheme(id)), here.lang),
    }
    if outcome is None:
        values |= {"stages": _STAGES, "progress": _progress(job, t)}
        return render(here, "manage_progress.html", values)
    values["outcome"] = outcome
    values["findings"] = grouped_findings(outcome.summary) if outcome.summary else []
    if isinstance(job.task, LoadFile) and (job.dry_run or outcome.error):
        return render(here, "manage_preview.html", values | form_values(outcome, t))
    return render(here, "manage_result.html", values)


@router.get("/manage/jobs/{id}/progress")
async def progress(request: Request, id: str, manager: CurrentManager) -> Response:
    return Json(_progress(manager.job(id), Translator(URL.of(request).lang)))


@router.post("/manage/jobs/{id}")
def go_on(request: Request, id: str, form: Form, manager: CurrentManager) -> Response:
    """From a preview to another, to the change itself, or away."""
    job = manager.job(id)
    task = job.task
    if form.get("action") == "cancel":
        manager.cancel(job)
        return RedirectResponse(str(URL.of(request).to("/manage")), 303)
    if job.outcome is None or not (job.dry_run or isinstance(task, LoadFile)):
        return to_job(request, job)
    if isinstance(task, LoadFile):
        task = replace(task, choices=choices_from(form, job.outcome), title=form.get("title"))
    if form.get("action") == "confirm":
        return to_job(request, manager.confirm(job, task))
    return to_job(request, manager.start(task, dry_run=True))


def _progress(job: Job, t: Translator) -> dict[str, object]:
    stage, done, total = job.step
    text = t.code("stage", stage)
    if total:
        text = t("manage.done_of", stage=text, done=done, total=total)
    elif done:
        text = t("manage.done", stage=text, done=done)
    finished = job.outcome is not None
    return {"finished": finished, "stage": stage, "done": done, "total": total, "text": text}
