"""Results with their facets, all the values of one facet, and the results as CSV."""

from collections.abc import Iterator
from typing import cast

from fastapi import APIRouter, Request, Response

from engines.protocol import MAX_WINDOW
from search_api.core.hits import Hit
from search_api.core.index import Index
from search_api.core.limits import MAX_PAGE_SIZE
from search_api.http.dependencies import CurrentIndex
from search_api.http.downloads import csv_download
from search_api.http.parameters import SearchTerms
from search_api.operations.examples import examples
from search_api.operations.schemes import schemes
from search_api.operations.search import Results, Sort, search
from search_api.operations.search.facet_values import facet_values
from ui.filter_links import FilterLinks
from ui.paging import Paging
from ui.rendering import render
from ui.urls import URL
from ui.wording import Translator

_HITS_A_PAGE = 20
_VALUES_A_FACET = 6
_VALUES_A_PAGE = 90
_COLUMNS = ("id", "heading", "notation", "scheme", "type", "status", "context", "matched", "via")

router = APIRouter()


@router.get("/search")
def results(request: Request, index: CurrentIndex, terms: SearchTerms) -> Response:
    here = URL.of(request)
    paging = Paging(here.number("page"), _HITS_A_PAGE)
    found = search(
        index,
        **terms,
        sort=_sort(here),
        offset=paging.offset,
        limit=paging.size,
        facet_limit=_VALUES_A_FACET,
        terms_only_facets=True,
        lang=here.lang,
    )
    values = {
        "scheme_titles": {
            listed.id: listed.title for listed in schemes(index, lang=here.lang).items
        },
        "q": terms["q"].strip(),
        "found": found,
        "paging": paging,
        "filter_links": FilterLinks.of(here, found),
        "headings": _authorised_headings(index, found, here),
        "examples": () if found.total else examples(index),
        "most_rows": MAX_WINDOW,
    }
    return render(here, "search.html", values)


def _authorised_headings(index: Index, found: Results, here: URL) -> dict[str, str]:
    """What is copied, where the page shows translations."""
    translated = index.summaries(hit.id for hit in found.items if here.lang)
    return {key: concept.label for key, concept in translated.items()}


@router.get("/search/{name}")
def facet(request: Request, index: CurrentIndex, terms: SearchTerms, name: str) -> Response:
    here = URL.of(request)
    paging = Paging(here.number("page"), _VALUES_A_PAGE)
    found = facet_values(
        index,
        name,
        **terms,
        find=here.get("find"),
        terms_only_facets=True,
        offset=paging.offset,
        limit=paging.size,
        lang=here.lang,
    )
    values = {
        "facet": name,
        "found": found,
        "paging": paging,
        "results": here.at("/search").changed(find=None),
    }
    return render(here, "facet.html", values)


@router.get("/search.csv")
def download(request: Request, index: CurrentIndex, terms: SearchTerms) -> Response:
    here = URL.of(request)
    t = Translator(here.lang)

    def rows() -> Iterator[list[str]]:
        yield [t(f"column.{name}") for name in _COLUMNS]
        for offset in range(0, MAX_WINDOW, MAX_PAGE_SIZE):
            found = search(
                index,
                **terms,
                sort=_sort(here),
                offset=offset,
                limit=MAX_PAGE_SIZE,
                facets=(),
                lang=here.lang,
            )
            for hit in found.items:
                yield _row(hit, t)
            if offset + MAX_PAGE_SIZE >= found.total:
                return

    return csv_download("guifan-search", rows())


def _row(hit: Hit, t: Translator) -> list[str]:
    matched = via = ""
    if hit.match:
        matched = hit.match.label
    if hit.via:
        via = t(f"via.{hit.via.relation}", label=hit.via.label)
    type_name, status = t.code("type", hit.type), t.code("status", hit.status)
    return [
        hit.id,
        hit.label,
        hit.notation,
        hit.scheme,
        type_name,
        status,
        hit.context,
        matched,
        via,
    ]


def _sort(here: URL) -> Sort:
    """`search` refuses any other value."""
    return cast(Sort, here.get("sort", "relevance"))
