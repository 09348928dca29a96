"""The manage page itself: what is loaded, and the forms that start jobs."""

from fastapi import APIRouter, Request, Response
from fastapi.responses import FileResponse
from starlette.concurrency import run_in_threadpool

from analyzers.messages import Message
from authority.errors import NotFoundError, NotIndexedError, RequestError
from indexer.jobs.manager import Manager
from indexer.jobs.tasks import Rebuild, Remove, SetTitle, Undo
from indexer.jobs.uploads import MEGABYTE
from indexer.status import State
from search_api.core.index import Index
from search_api.http.dependencies import live_index
from search_api.http.responses import Json
from search_api.operations.schemes import schemes
from ui.manage.access import SignedInRoute
from ui.manage.dependencies import CurrentManager, Form, options_of
from ui.manage.jobs import job_url, to_job
from ui.rendering import render
from ui.urls import URL
from ui.wording import Translator

PRACTICE_FILES = {"terms": "tea.xlsx", "revised": "tea-revised.xlsx", "books": "tea-books.xlsx"}
_REBUILDABLE = (State.BEHIND, State.NO_INDEX)

router = APIRouter(route_class=SignedInRoute)


@router.get("/manage")
def overview(request: Request, manager: CurrentManager) -> Response:
    here = URL.of(request)
    options = options_of(request)
    running = manager.running()
    index = _index(request)
    values = {
        "options": options,
        "running": running and job_url(here, running),
        "state": _state(manager, index),
        "rebuildable": _REBUILDABLE,
        "schemes": index and schemes(index, lang=here.lang),
        "revisions": index.manifest.revisions if index else (),
        "megabytes": options.max_upload // MEGABYTE,
        "practice_files": PRACTICE_FILES,
    }
    return render(here, "manage.html", values)


@router.get("/manage/practice/{key}")
def practice_file(request: Request, key: str) -> Response:
    if key not in PRACTICE_FILES:
        raise NotFoundError(Message("There is no such practice file."))
    name = Translator(URL.of(request).lang)(f"practice.{key}")
    path = options_of(request).practice_files / PRACTICE_FILES[key]
    return FileResponse(path, filename=f"{name}.xlsx")


@router.post("/manage/uploads")
def begin_upload(request: Request, form: Form, manager: CurrentManager) -> Response:
    """A file comes in pieces, each within the limit on any request's body."""
    manager.require_idle()
    id = manager.uploads.begin(form.get("name"), _byte_count(form.get("size")))
    return Json({"upload": str(URL.of(request).to(f"/manage/uploads/{id}"))})


@router.post("/manage/uploads/{id}")
async def add_piece(request: Request, id: str, manager: CurrentManager) -> Response:
    here = URL.of(request)
    offset = _byte_count(here.get("offset"))
    file = await run_in_threadpool(manager.uploads.append, id, offset, await request.body())
    if file is None:
        return Json({})
    job = await run_in_threadpool(manager.preview_upload, file)
    return Json({"preview": str(job_url(here, job))})


@router.post("/manage/title")
def set_title(request: Request, form: Form, manager: CurrentManager) -> Response:
    return to_job(request, manager.start(SetTitle(form.get("scheme"), form.get("title"))))


@router.post("/manage/remove")
def preview_removal(request: Request, form: Form, manager: CurrentManager) -> Response:
    return to_job(request, manager.start(Remove(form.get("scheme")), dry_run=True))


@router.post("/manage/undo")
def undo(request: Request, form: Form, manager: CurrentManager) -> Response:
    return to_job(request, manager.start(Undo(form.number("revision", 0))))


@router.post("/manage/rebuild")
def rebuild(request: Request, manager: CurrentManager) -> Response:
    # Above all, an index that another data folder made must not be replaced.
    if _state(manager, _index(request)) not in _REBUILDABLE:
        raise RequestError(Message("The index does not need rebuilding from this data folder."))
    return to_job(request, manager.start(Rebuild()))


def _index(request: Request) -> Index | None:
    try:
        return live_index(request).current()
    except NotIndexedError:
        return None


def _state(manager: Manager, index: Index | None) -> State:
    return manager.workplace.state(index.manifest if index else None)


def _byte_count(text: str) -> int:
    if not (text.isdecimal() and len(text) < 20):
        raise RequestError(Message("{text!r} is not a number of bytes.", text=text[:40]))
    return int(text)
