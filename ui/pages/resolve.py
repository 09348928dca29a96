"""A pasted list of headings, each with its resolution."""

from collections import Counter

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse
from starlette.concurrency import run_in_threadpool

from analyzers.messages import as_message
from authority.errors import RequestError
from search_api.core.index import Index
from search_api.core.limits import MAX_HEADINGS
from search_api.http.dependencies import CurrentIndex
from search_api.http.downloads import csv_download
from search_api.operations.examples import examples
from search_api.operations.resolve import HeadingStatus, Resolution, resolve
from search_api.operations.schemes import schemes
from ui.rendering import render
from ui.urls import URL
from ui.wording import Translator

_LONGEST_URL = 4_000
"""Proxies commonly refuse a request line of over 8 KB, and the URL returns as the referrer."""
_MOST_FIELDS = 20
_COLUMNS = ("given", "result", "preferred", "id", "candidates")

router = APIRouter()


@router.get("/resolve")
def by_url(request: Request, index: CurrentIndex) -> Response:
    return _answer(URL.of(request), index)


@router.post("/resolve")
async def by_form(request: Request, index: CurrentIndex) -> Response:
    return await run_in_threadpool(_answer_form, request, await request.body(), index)


def _answer_form(request: Request, body: bytes, index: Index) -> Response:
    """A list that fits in a URL is given one, so that it can be kept and returned to."""
    here = URL.of(request).posted(body, _MOST_FIELDS)
    if len(body) <= 3 * _LONGEST_URL and len(str(here)) <= _LONGEST_URL:
        return RedirectResponse(str(here), 303)
    return _answer(here, index)


def _answer(here: URL, index: Index) -> Response:
    text = here.get("headings")
    headings = [line.strip() for line in text.splitlines() if line.strip()]
    resolutions: tuple[Resolution, ...] = ()
    refusal = ""
    try:
        resolutions = resolve(index, headings, scheme=here.all("scheme")).items
    except RequestError as error:  # shown with the form, so that the pasted list is not lost
        refusal = as_message(error)
    if resolutions and here.get("format") == "csv":
        t = Translator(here.lang)
        header = [t(f"column.{name}") for name in _COLUMNS]
        rows = [_row(resolution, t) for resolution in resolutions]
        return csv_download("guifan-resolve", [header, *rows])
    counts = Counter(resolution.status for resolution in resolutions)
    values = {
        "text": text,
        "refusal": refusal,
        "resolutions": resolutions,
        "counts": {status: counts[status] for status in HeadingStatus if counts[status]},
        "schemes": schemes(index, lang=here.lang).items,
        "examples": examples(index),
        "most": MAX_HEADINGS,
    }
    if len(str(here)) > _LONGEST_URL:
        here = here.changed(headings=None)
    return render(here, "resolve.html", values, 400 if refusal else 200)


def _row(resolution: Resolution, t: Translator) -> list[str]:
    candidates = "; ".join(hit.label for hit in resolution.use or resolution.candidates)
    status = t.code("heading_status", resolution.status)
    return [resolution.heading, status, resolution.preferred, resolution.id, candidates]
