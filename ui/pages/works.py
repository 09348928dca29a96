"""The catalogue's works, as a reader searches them."""

from fastapi import APIRouter, Request, Response

from search_api.http.dependencies import CurrentIndex
from search_api.http.parameters import Subjects, WorkFilters
from search_api.operations.works import works
from ui.paging import Paging
from ui.rendering import render
from ui.urls import URL

_WORKS_A_PAGE = 20

router = APIRouter()


@router.get("/works")
def catalogue(
    request: Request, index: CurrentIndex, subjects: Subjects, filters: WorkFilters
) -> Response:
    here = URL.of(request)
    paging = Paging(here.number("page"), _WORKS_A_PAGE)
    found = works(
        index, **subjects, **filters, offset=paging.offset, limit=paging.size, lang=here.lang
    )
    values = {
        "q": here.get("q").strip(),
        "found": found,
        "paging": paging,
        "has_works": bool(index.manifest.works),
        "is_filtered": any(filters["filters"].values()),
    }
    return render(here, "works.html", values)
