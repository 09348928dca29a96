"""Search, its facets, and a concept in full."""

from typing import Annotated

from fastapi import APIRouter, Path, Query, Request
from starlette.concurrency import run_in_threadpool

from search_api.core.limits import MAX_PAGE_SIZE
from search_api.http.dependencies import CurrentIndex, house_style, live_index
from search_api.http.limits_middleware import API_PREFIX
from search_api.http.parameters import (
    DisplayLanguage,
    FacetNames,
    Limit,
    Offset,
    SearchTerms,
    number,
    text,
)
from search_api.http.quick_route import QuickRoute
from search_api.http.responses import Json
from search_api.operations.concepts import ConceptDetail, concept
from search_api.operations.search import Results, Sort, search
from search_api.operations.search.facet_values import FacetPage, facet_values
from search_api.operations.search.facets import FACETS

router = APIRouter(prefix=API_PREFIX, tags=["Find"])


async def get_search(
    request: Request,
    terms: SearchTerms,
    sort: Annotated[Sort, Query(description="`filing` is pinyin order.")] = "relevance",
    offset: Offset = 0,
    limit: Limit = 20,
    facets: FacetNames = None,
    facet_limit: Annotated[int, number("How many values of each facet.", 1, MAX_PAGE_SIZE)] = 10,
    lang: DisplayLanguage = "",
) -> Json:
    """Searches labels, class numbers and notes; quotes make a phrase.

    A filter's repeated values are alternatives, and all filters must hold.
    """

    def answer() -> Results:
        return search(
            live_index(request).current(),
            **terms,
            sort=sort,
            offset=offset,
            limit=limit,
            facets=facets,
            facet_limit=facet_limit,
            lang=lang,
        )

    return Json(await run_in_threadpool(answer))


router.add_api_route(
    "/search",
    get_search,
    response_model=Results,
    summary="Search, with facets",
    route_class_override=QuickRoute,
)


@router.get("/facets/{name}", response_model=FacetPage, summary="Page through or search one facet")
def get_facet_values(
    index: CurrentIndex,
    name: Annotated[
        str, Path(description="The facet.", examples=["top"], json_schema_extra={"enum": [*FACETS]})
    ],
    terms: SearchTerms,
    find: Annotated[str, text("Only values whose labels hold this, in hanzi or pinyin.")] = "",
    offset: Offset = 0,
    limit: Limit = 50,
    lang: DisplayLanguage = "",
) -> Json:
    """The values that one facet has in a search, the commonest first."""
    return Json(
        facet_values(index, name, **terms, find=find, offset=offset, limit=limit, lang=lang)
    )


@router.get("/concepts/{id:path}", response_model=ConceptDetail, summary="One concept in full")
def get_concept(
    request: Request,
    index: CurrentIndex,
    id: Annotated[
        str,
        Path(description="An ID, slashes and all; a URI; a class number.", examples=["clc:TP18"]),
    ],
    lang: DisplayLanguage = "",
) -> Json:
    """Its labels, links, hierarchy paths, classes and notes, and the MARC fields to copy."""
    return Json(concept(index, id, lang=lang, style=house_style(request)))
