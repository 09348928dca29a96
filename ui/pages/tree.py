"""The hierarchy, a level at a time."""

from fastapi import APIRouter, Request, Response

from search_api.core.index import Index
from search_api.http.dependencies import CurrentIndex
from search_api.operations.schemes import schemes
from search_api.operations.search.facet_values import facet_values
from search_api.operations.search.facets import FacetValue
from search_api.operations.tree import TreeLevel, TreeNode, tree
from ui.rendering import render
from ui.urls import URL

_NODES_A_PAGE = 150
_SIBLINGS_SHOWN = 40
_FAMILIES_SHOWN = 36

router = APIRouter()


@router.get("/tree")
def hierarchy(request: Request, index: CurrentIndex) -> Response:
    here = URL.of(request)
    listed = schemes(index, lang=here.lang).items
    parent = here.get("parent")
    deepest = max(listed, key=lambda one: one.statistics.levels, default=None)
    scheme = "" if parent else here.get("scheme", deepest.id if deepest else "")
    of_terms = bool(parent) and here.flag("terms")
    level = tree(
        index,
        scheme=scheme,
        parent=parent,
        terms=of_terms,
        cursor=here.get("cursor"),
        limit=_NODES_A_PAGE,
        lang=here.lang,
    )
    has_terms = level.parent and level.parent.terms and not of_terms
    values = {
        "schemes": listed,
        "scheme": level.parent.scheme if level.parent else scheme,
        "level": level,
        "of_terms": of_terms,
        "terms": tree(index, parent=parent, terms=True, limit=_NODES_A_PAGE, lang=here.lang)
        if has_terms
        else None,
        "families": _families(index, scheme, here.lang) if level.next and not parent else (),
        "siblings": _siblings(index, level, here.lang),
    }
    return render(here, "tree.html", values)


def _families(index: Index, scheme: str, lang: str) -> tuple[FacetValue, ...]:
    """The top terms with most below them, which a long list of lone terms would bury."""
    filters = {"scheme": scheme}
    return facet_values(index, "top", filters=filters, limit=_FAMILIES_SHOWN, lang=lang).items


def _siblings(index: Index, level: TreeLevel, lang: str) -> tuple[TreeNode, ...]:
    """The open concept's level on its first path, or the concept alone if that level is long."""
    if level.parent is None:
        return ()
    *above, _ = level.paths[0]
    beside = tree(
        index,
        scheme=() if above else level.parent.scheme,
        parent=above[-1].id if above else "",
        limit=_SIBLINGS_SHOWN,
        lang=lang,
    )
    return beside.items if level.parent in beside.items and not beside.next else (level.parent,)
