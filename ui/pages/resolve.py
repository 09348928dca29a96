"""A pasted list of headings, each with its verdict."""

from collections import Counter
from dataclasses import replace
from urllib.parse import parse_qsl

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse
from starlette.concurrency import run_in_threadpool

from authority.errors import RequestError
from search_api.core.index import Index
from search_api.core.limits import MAX_HEADINGS
from search_api.http.dependencies import CurrentIndex
from search_api.operations.resolve import HeadingStatus, Resolution, resolve
from search_api.operations.schemes import schemes
from ui.downloads import csv_download
from ui.examples import examples
from ui.rendering import render
from ui.urls import Address
from ui.wording import Words

_LONGEST_ADDRESS = 4_000
"""Proxies commonly refuse a request line of over 8 KB, and the address returns as the referrer."""
_MOST_FIELDS = 20
_COLUMNS = ("given", "verdict", "preferred", "id", "candidates")

router = APIRouter()


@router.get("/resolve")
def by_address(request: Request, index: CurrentIndex) -> Response:
    return _answer(Address.of(request), index)


@router.post("/resolve")
async def by_form(request: Request, index: CurrentIndex) -> Response:
    """A list that fits in an address is given one, so that it can be kept and returned to."""
    try:
        form = (await request.body()).decode()
        fields = parse_qsl(form, errors="strict", max_num_fields=_MOST_FIELDS)
    except ValueError:
        raise RequestError("The form is not URL-encoded UTF-8, or has too many fields.") from None
    here = replace(Address.of(request), query=tuple(fields))
    if len(str(here)) <= _LONGEST_ADDRESS:
        return RedirectResponse(str(here), 303)
    return await run_in_threadpool(_answer, here, index)


def _answer(here: Address, index: Index) -> Response:
    text = here.get("headings")
    headings = [line.strip() for line in text.splitlines() if line.strip()]
    verdicts: tuple[Resolution, ...] = ()
    refusal = ""
    try:
        verdicts = resolve(index, headings, scheme=here.all("scheme")).items
    except RequestError as error:  # shown with the form, so that the pasted list is not lost
        refusal = str(error)
    if verdicts and here.get("format") == "csv":
        t = Words(here.lang)
        header = [t(f"column.{name}") for name in _COLUMNS]
        return csv_download("guifan-resolve", [header, *(_row(one, t) for one in verdicts)])
    counts = Counter(one.status for one in verdicts)
    values = {
        "text": text,
        "refusal": refusal,
        "verdicts": verdicts,
        "counts": {status: counts[status] for status in HeadingStatus if counts[status]},
        "schemes": schemes(index, lang=here.lang).items,
        "examples": examples(index),
        "most": MAX_HEADINGS,
    }
    if len(str(here)) > _LONGEST_ADDRESS:
        here = here.changed(headings=None)
    return render(here, "resolve.html", values, 400 if refusal else 200)


def _row(verdict: Resolution, t: Words) -> list[str]:
    candidates = "; ".join(hit.label for hit in verdict.use or verdict.candidates)
    status = t.code("verdict", verdict.status)
    return [verdict.heading, status, verdict.preferred, verdict.id, candidates]
