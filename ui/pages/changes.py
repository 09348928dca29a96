"""What each load changed."""

from itertools import chain

from fastapi import APIRouter, Request, Response

from search_api.http.dependencies import CurrentIndex
from search_api.http.downloads import csv_download
from search_api.operations.changes import CSV_COLUMNS, all_changes, changes, csv_row
from ui.paging import Paging
from ui.rendering import render
from ui.urls import URL

_LOADS_A_PAGE = 10
_CHANGES_A_PAGE = 100

router = APIRouter()


@router.get("/changes")
def changes_page(request: Request, index: CurrentIndex) -> Response:
    here = URL.of(request)
    revision = here.number("revision") if here.get("revision") else None
    paging = Paging(here.number("page"), _CHANGES_A_PAGE if revision else _LOADS_A_PAGE)
    filters = {name: here.all(name) for name in ("scheme", "kind", "id")}
    history = changes(index, revision=revision, offset=paging.offset, limit=paging.size, **filters)
    if here.get("format") == "csv":
        rows = (
            csv_row(load, change)
            for load in history.items
            for change in all_changes(index, load.revision, **filters)
        )
        name = f"changes-{revision}" if revision else "changes"
        return csv_download(name, chain([CSV_COLUMNS], rows))
    values = {"history": history, "revision": revision, "paging": paging}
    return render(here, "changes.html", values)
