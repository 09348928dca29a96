"""Decides which of a graph's subjects are concepts."""

from enum import IntEnum

from authority.formats.rdf import vocabulary
from authority.formats.rdf.graph import RdfGraph, RdfNode
from authority.formats.rdf.related_vocabularies import MADS, MADS_TYPES, TYPES
from authority.formats.rdf.statements import is_blank

_HEADINGS = frozenset({"skos:prefLabel", "skosxl:prefLabel"})
# By the domains of SKOS's properties, what has these is a concept even if untyped.
_OF_CONCEPTS = frozenset(
    {"skos:inScheme", "skos:topConceptOf", "skos:notation", "skos:altLabel", *vocabulary.LINKS}
) - {"owl:sameAs"}
_OF_RECORDS = frozenset(
    {"skos:topConceptOf", "skos:notation", "ckos:notationSpan", *vocabulary.LINKS}
)


class Standing(IntEnum):
    CONCEPT = 0
    BARE = 1
    """A concept with no number or link, which may be there only to label another's mapping."""
    CLASS = 2
    """An OWL class with a preferred label."""
    PLAIN_CLASS = 3
    """An OWL class with an `rdfs:label`, which may be only a part of the file's own schema."""


def standing_of(graph: RdfGraph, node: RdfNode, classes: list[str]) -> Standing | None:
    """`None` for what is no concept."""
    is_class = "owl:Class" in classes and not is_blank(node.subject)
    if _is_concept(node, classes):
        if is_class:
            return Standing.CLASS
        is_bare = _OF_RECORDS.isdisjoint(node.values) and not any(
            graph.is_described(scheme) for scheme in schemes_of(node)
        )
        return Standing.BARE if is_bare else Standing.CONCEPT
    if not is_class or graph.is_schema_term(node.subject):
        return None
    if not _HEADINGS.isdisjoint(node.values):
        return Standing.CLASS
    return Standing.PLAIN_CLASS if node.literals("rdfs:label") else None


def schemes_of(node: RdfNode) -> list[str]:
    return node.resources("skos:inScheme") + node.resources("skos:topConceptOf")


def is_collection(node: RdfNode, classes: list[str]) -> bool:
    if not vocabulary.COLLECTION_CLASSES.isdisjoint(classes):
        return True
    has_members = "skos:member" in node.values or "skos:memberList" in node.values
    return has_members and vocabulary.CONCEPT_CLASSES.keys().isdisjoint(classes)


def _is_concept(node: RdfNode, classes: list[str]) -> bool:
    types = node.resources("rdf:type")
    if is_blank(node.subject) and any(iri.startswith(MADS) for iri in types):
        return False  # A variant, or a part of a subdivided heading.
    if any(rdf_class in vocabulary.CONCEPT_CLASSES for rdf_class in classes):
        return True
    if "mads:DeprecatedAuthority" in classes:
        return True
    if any(
        rdf_class in vocabulary.SCHEME_CLASSES or rdf_class == "owl:Ontology"
        for rdf_class in classes
    ):
        return False
    is_named = not _HEADINGS.isdisjoint(node.values)
    if is_collection(node, classes):
        return is_named or not is_blank(node.subject)
    if not is_named:  # FAST's obsolete headings have only a plain label.
        return "rdfs:label" in node.values and any(iri in TYPES for iri in schemes_of(node))
    return not _OF_CONCEPTS.isdisjoint(node.values) or any(iri in MADS_TYPES for iri in types)
