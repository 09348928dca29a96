"""The hierarchy, a level at a time."""

from fastapi import APIRouter, Request, Response

from authority.formats.schedule import TABLES
from search_api.core.index import Index
from search_api.http.dependencies import CurrentIndex
from search_api.operations.schemes import SchemeDetail, schemes
from search_api.operations.search.facet_values import facet_values
from search_api.operations.search.facets import FacetValue
from search_api.operations.tree import auxiliary_tables, tree
from ui.hierarchy import place_of
from ui.rendering import render
from ui.urls import URL

_NODES_A_PAGE = 150
_FAMILIES_SHOWN = 36

router = APIRouter()


@router.get("/tree")
def hierarchy(request: Request, index: CurrentIndex) -> Response:
    here = URL.of(request)
    listed = schemes(index, lang=here.lang).items
    parent = here.get("parent")
    scheme = ""
    if not parent:
        scheme = here.get("scheme", _deepest(listed))
    of_terms = bool(parent) and here.flag("terms")
    tables = auxiliary_tables(index, lang=here.lang)
    if scheme == TABLES and tables.items:
        level = tables
    else:
        level = tree(
            index,
            scheme=scheme,
            parent=parent,
            terms=of_terms,
            cursor=here.get("cursor"),
            limit=_NODES_A_PAGE,
            lang=here.lang,
        )
    place = place_of(index, level, here.lang)
    terms = None
    if level.parent and level.parent.terms and not of_terms:
        terms = tree(index, parent=parent, terms=True, limit=_NODES_A_PAGE, lang=here.lang)
    families: tuple[FacetValue, ...] = ()
    if level.next and not parent:
        families = _families(index, scheme, here.lang)
    values = {
        "schemes": listed,
        "scheme": place.scheme if place else scheme,
        "tables": TABLES if tables.items else "",
        "level": level,
        "of_terms": of_terms,
        "terms": terms,
        "families": families,
        "place": place,
    }
    return render(here, "tree.html", values)


def _deepest(listed: tuple[SchemeDetail, ...]) -> str:
    """The ID of the scheme with the most levels, if there is any scheme."""
    if not listed:
        return ""
    return max(listed, key=lambda scheme: scheme.statistics.levels).id


def _families(index: Index, scheme: str, lang: str) -> tuple[FacetValue, ...]:
    """The top terms with most below them, which a long list of lone terms would bury."""
    filters = {"scheme": scheme}
    return facet_values(index, "top", filters=filters, limit=_FAMILIES_SHOWN, lang=lang).items
