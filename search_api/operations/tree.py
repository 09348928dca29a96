"""The hierarchy of a thesaurus or a classification, one level at a time."""

from collections.abc import Mapping
from dataclasses import dataclass

from analyzers.clc.notation import AUXILIARY_TABLES
from analyzers.messages import Message
from authority.errors import RequestError
from authority.formats.schedule import TABLES
from authority.model import CLC, ConceptType, Status
from engines.payloads import ConceptSummary
from engines.protocol import FacetRequest, Search
from engines.query import Query, Term, Terms, all_of, any_of
from engines.schema import Table, lineage_term
from search_api.core.cursors import Cursor, parse_cursor
from search_api.core.fetching import count, count_facets
from search_api.core.hits import label_of
from search_api.core.index import Index, decode_summary
from search_api.core.limits import MAX_PAGE_SIZE
from search_api.core.parameters import TERMS, Values, check_page, scope
from search_api.graph.paths import ConceptPath, ancestry, paths_to
from search_api.matching.exact import find_concept


@dataclass(frozen=True, slots=True)
class TreeNode:
    id: str
    label: str
    scheme: str
    type: ConceptType
    status: Status
    notation: str
    children: int
    """How many concepts lie directly below it."""
    terms: int
    """For a class, how many terms are assigned directly to it."""
    works: int


@dataclass(frozen=True, slots=True)
class TreeLevel:
    total: int
    items: tuple[TreeNode, ...]
    """Terms in pinyin order, classes in schedule order."""
    next: str | None
    """The `cursor` of the next page, if there is one. It reaches further than `offset` can."""
    parent: TreeNode | None
    paths: tuple[ConceptPath, ...]
    """Every path from a top concept down to `parent`."""


def tree(
    index: Index,
    *,
    scheme: Values = (),
    parent: str = "",
    terms: bool = False,
    offset: int = 0,
    limit: int = 100,
    cursor: str = "",
    lang: str = "",
) -> TreeLevel:
    """The top concepts, or those directly below `parent`; with `terms`, a class's terms."""
    check_page(offset, limit)
    above = find_concept(index, parent) if parent.strip() else None
    level = all_of(_level(index, above, terms), scope(index, scheme))
    rest = level
    if cursor:
        rest = all_of(level, parse_cursor(cursor, ">").range)
    page = index.snapshot.search(
        Search(Table.CONCEPTS, rest, order="filing", offset=offset, limit=limit, count=True)
    )
    remaining = page.total or 0
    concepts = [decode_summary(found.payload) for found in page.found]
    total = remaining
    if cursor:
        total = count(index, Table.CONCEPTS, level)
    next_cursor = None
    if concepts and offset + limit < remaining:
        next_cursor = Cursor(">", page.last).token

    assigned = _terms_in(index, [*concepts, above] if above else concepts)
    parent_node = None
    paths: tuple[ConceptPath, ...] = ()
    if above:
        parent_node = _node(above, assigned, lang)
        paths, _ = paths_to(above, ancestry(index, [above]), lang)
    return TreeLevel(
        total=total,
        items=tuple(_node(concept, assigned, lang) for concept in concepts),
        next=next_cursor,
        parent=parent_node,
        paths=paths,
    )


def auxiliary_tables(index: Index, *, lang: str = "") -> TreeLevel:
    """The CLC's auxiliary tables, whether a source puts them under a class or on their own."""
    under_a_class = Terms("id", tuple(f"{CLC}:{mark}" for mark in AUXILIARY_TABLES))
    query = any_of(Term("root", TABLES), under_a_class)
    page = index.snapshot.search(Search(Table.CONCEPTS, query, order="filing", limit=MAX_PAGE_SIZE))
    tables = tuple(_node(decode_summary(found.payload), {}, lang) for found in page.found)
    return TreeLevel(total=len(tables), items=tables, next=None, parent=None, paths=())


def _level(index: Index, above: ConceptSummary | None, terms: bool) -> Query:
    if above is None:
        if terms:
            raise RequestError(Message("To list a class's terms, give the class as parent."))
        return Terms("root", tuple(summary.scheme.id for summary in index.manifest.schemes))
    if terms:
        return all_of(Term("classed", above.id), TERMS)
    return Term("lineage", lineage_term(above.id, 1))


def _terms_in(index: Index, concepts: list[ConceptSummary]) -> dict[str, int]:
    classes = tuple(concept.id for concept in concepts if concept.type is ConceptType.CLASS)
    if not classes:
        return {}
    query = all_of(Terms("classed", classes), TERMS)
    request = FacetRequest(Table.CONCEPTS, "classed", query, limit=len(classes), among=classes)
    (counts,) = count_facets(index, [request])
    return dict(counts)


def _node(concept: ConceptSummary, assigned: Mapping[str, int], lang: str) -> TreeNode:
    return TreeNode(
        id=concept.id,
        label=label_of(concept, lang),
        scheme=concept.scheme,
        type=concept.type,
        status=concept.status,
        notation=concept.notation,
        children=concept.children,
        terms=assigned.get(concept.id, 0),
        works=concept.works,
    )
