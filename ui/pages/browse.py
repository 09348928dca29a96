"""The A–Z list."""

from fastapi import APIRouter, Request, Response

from search_api.http.dependencies import CurrentIndex
from search_api.operations.browse import browse
from search_api.operations.schemes import schemes
from ui.rendering import render
from ui.urls import URL

_LINES_A_PAGE = 50
_LINES_ABOVE_ANCHOR = 3

router = APIRouter()


@router.get("/browse")
def filing_order(request: Request, index: CurrentIndex) -> Response:
    here = URL.of(request)
    anchor = here.get("from").strip()
    is_letter = len(anchor) == 1 and anchor.isascii()
    lines = browse(
        index,
        anchor,
        cursor=here.get("cursor"),
        before=0 if is_letter else _LINES_ABOVE_ANCHOR,
        scheme=here.all("scheme"),
        type=here.all("type"),
        limit=_LINES_A_PAGE,
        lang=here.lang,
    )
    values = {
        "schemes": schemes(index, lang=here.lang).items,
        "lines": lines,
        "anchor": None if is_letter else lines.anchor,
    }
    return render(here, "browse.html", values)
