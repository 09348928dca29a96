"""Adds to an export those of a concept's original statements that the model does not hold."""

from itertools import chain

from pyoxigraph import RdfFormat, parse

from authority.formats.rdf import vocabulary
from authority.formats.rdf.statements import (
    RESOURCE,
    Statement,
    escape_iri,
    is_blank,
    node_of,
    statement_of,
)
from authority.formats.rdf.vocabulary import expand, known

Nodes = dict[str, list[Statement]]

# §10.3: these are related terms, but not symmetrical, as the model's are.
_ONE_WAY = ("ckos:referenceClassEntry", "ckos:imitateClassEntry")
_MODELLED = frozenset(
    {*vocabulary.LABELS, *vocabulary.LINKS, *vocabulary.NOTES, *vocabulary.ATTRIBUTES}
    | {*vocabulary.CONCEPT_CLASSES, *vocabulary.COLLECTION_CLASSES, *vocabulary.CLASS_SYSTEMS}
    | {"skos:inScheme", "skos:topConceptOf", "skos:notation", "ckos:notationSpan"}
    | {"dct:source", "dct:identifier"}
)


def restore(
    subject: str, statements: list[Statement], original: str, mark: str
) -> tuple[Nodes, int]:
    """The concept's node, the blank nodes it needs, and how many statements have no place.

    Blank nodes get `mark` in their names, to tell them from those of other concepts.
    """
    nodes: Nodes = {}
    try:
        for quad in parse(original, RdfFormat.TURTLE, lenient=True):
            predicate, value, tag = statement_of(quad)
            if tag == RESOURCE:
                value = _marked(value, mark)
            nodes.setdefault(_marked(node_of(quad.subject), mark), []).append(
                (predicate, value, tag)
            )
    except SyntaxError:
        return {subject: statements}, original.count("\n    ")
    stated = nodes.pop(next(iter(nodes))) if nodes else []
    terms = {known(expand(predicate)) for predicate, _, _ in stated}
    statements = [
        statement
        for statement in statements
        if statement[0] not in _ONE_WAY or _is_stated(statement, stated, terms)
    ]
    statements += [statement for statement in stated if _is_unmodelled(statement)]
    restored = {subject: statements}
    waiting = [statements]
    while waiting:
        for _, value, tag in waiting.pop():
            if tag == RESOURCE and is_blank(value) and value in nodes:
                restored[value] = nodes.pop(value)
                waiting.append(restored[value])
    carried = ("rdf:type", "rdf:value", "rdf:first", "rdf:rest", "skosxl:literalForm")
    lost = [predicate for predicate, _, _ in chain(*nodes.values()) if predicate not in carried]
    return restored, len(lost)


def _marked(node: str, mark: str) -> str:
    return f"{node}{mark}" if is_blank(node) else node


def _is_stated(statement: Statement, stated: list[Statement], terms: set[str]) -> bool:
    term, target, _ = statement
    return term in terms and any(
        value == escape_iri(target) and known(expand(predicate)) == term
        for predicate, value, _ in stated
    )


def _is_unmodelled(statement: Statement) -> bool:
    predicate, value, _ = statement
    if predicate == "rdf:type":
        return known(value) not in _MODELLED
    return known(expand(predicate)) not in _MODELLED
