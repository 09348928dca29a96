"""One concept: what identifies it, where it stands, and what a cataloguer copies."""

from dataclasses import replace

from fastapi import Request, Response

from analyzers.clc.explanation import NumberProblem
from search_api.core.index import Index
from search_api.core.limits import MAX_PAGE_SIZE
from search_api.operations.changes import changes
from search_api.operations.concepts import ConceptDetail, concept
from search_api.operations.findings import findings
from search_api.operations.schemes import scheme
from search_api.operations.tree import TreeNode, tree
from search_api.operations.works import works
from search_api.operations.works.usage import usage
from ui.hierarchy import place_of
from ui.rendering import render
from ui.styles import style_of
from ui.urls import URL

_WORKS_SHOWN = 8
_BELOW_SHOWN = 15
_TERMS_SHOWN = 60
_FINDINGS_SHOWN = 200


def concept_page(request: Request, index: Index, id: str) -> Response:
    """The page of the concept with this ID, URI or class number. It blocks on the engine."""
    here = URL.of(request)
    style = style_of(request, here)
    detail = concept(index, id, lang=here.lang, style=style)
    place = None
    below: tuple[TreeNode, ...] = ()
    if detail.broader or detail.narrower:
        level = tree(index, parent=detail.id, limit=MAX_PAGE_SIZE, lang=here.lang)
        place, below = place_of(index, level, here.lang), level.items
    values = {
        "concept": _in_filing_order(detail, below),
        "number_problem": NumberProblem.of,
        "place": place,
        "below": below[:_BELOW_SHOWN],
        "style": style,
        "heading": index.summaries([detail.id])[detail.id].label,
        "scheme": scheme(index, detail.scheme, lang=here.lang),
        "terms": tree(index, parent=detail.id, terms=True, limit=_TERMS_SHOWN, lang=here.lang),
        "works": works(index, id=detail.id, narrower=0, limit=_WORKS_SHOWN, lang=here.lang),
        "usage": usage(index, detail.id),
        "findings": findings(
            index, record=detail.id, limit=_FINDINGS_SHOWN, lang=here.message_lang
        ),
        "history": changes(index, id=detail.id),
    }
    return render(here, "concept.html", values)


def _in_filing_order(detail: ConceptDetail, below: tuple[TreeNode, ...]) -> ConceptDetail:
    """A long list of narrower terms can be scanned only if it files as the tree does."""
    place = {node.id: position for position, node in enumerate(below)}
    narrower = sorted(detail.narrower, key=lambda link: place.get(link.id, len(place)))
    return replace(detail, narrower=tuple(narrower))
