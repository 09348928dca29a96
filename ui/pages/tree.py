"""The hierarchy, a level at a time."""

from fastapi import APIRouter, Request, Response

from search_api.core.index import Index
from search_api.http.dependencies import CurrentIndex
from search_api.operations.schemes import SchemeDetail, schemes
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
    scheme = ""
    if not parent:
        scheme = here.get("scheme", _deepest(listed))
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
    terms = None
    if level.parent and level.parent.terms and not of_terms:
        terms = tree(index, parent=parent, terms=True, limit=_NODES_A_PAGE, lang=here.lang)
    families: tuple[FacetValue, ...] = ()
    if level.next and not parent:
        families = _families(index, scheme, here.lang)
    values = {
        "schemes": listed,
        "scheme": level.parent.scheme if level.parent else scheme,
        "level": level,
        "of_terms": of_terms,
        "terms": terms,
        "families": families,
        "siblings": _siblings(index, level, here.lang),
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


def _siblings(index: Index, level: TreeLevel, lang: str) -> tuple[TreeNode, ...]:
    """The open concept's level on its first path, or the concept alone if that level is long."""
    if level.parent is None:
        return ()
    *above, _ = level.paths[0]
    if above:
        beside = tree(index, parent=above[-1].id, limit=_SIBLINGS_SHOWN, lang=lang)
    else:
        beside = tree(index, scheme=level.parent.scheme, limit=_SIBLINGS_SHOWN, lang=lang)
    if level.parent in beside.items and not beside.next:
        return beside.items
    return (level.parent,)
