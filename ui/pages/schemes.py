"""The vocabularies, and what is wrong in each."""

from fastapi import APIRouter, Request, Response

from search_api.core.index import Index
from search_api.http.dependencies import CurrentIndex
from search_api.operations.findings import findings
from search_api.operations.schemes import scheme, schemes
from ui.paging import Paging
from ui.rendering import render
from ui.urls import URL

_FINDINGS_A_PAGE = 25

router = APIRouter()


@router.get("/schemes")
def every_scheme(request: Request, index: CurrentIndex) -> Response:
    here = URL.of(request)
    values = {"schemes": schemes(index, lang=here.lang), **_quality(here, index, "")}
    return render(here, "schemes.html", values)


def scheme_page(request: Request, index: Index, id: str) -> Response:
    here = URL.of(request)
    values = {
        "scheme": scheme(index, id, lang=here.lang),
        "schemes": schemes(index, lang=here.lang),
        **_quality(here, index, id),
    }
    return render(here, "scheme.html", values)


def _quality(here: URL, index: Index, scheme_id: str) -> dict[str, object]:
    paging = Paging(here.number("page"), _FINDINGS_A_PAGE)
    found = findings(
        index,
        scheme=scheme_id,
        code=here.all("code"),
        severity=here.all("severity"),
        offset=paging.offset,
        limit=paging.size,
        lang=here.message_lang,
    )
    concerned = index.summaries(finding.record for finding in found.items if finding.record)
    return {"findings": found, "paging": paging, "concerned": concerned}
