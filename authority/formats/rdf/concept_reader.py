"""From a subject's statements to a record."""

import re
from collections.abc import Iterator
from itertools import islice

from authority.formats.rdf import vocabulary
from authority.formats.rdf.concept_ids import AssignedId, ConceptIds, notation_of
from authority.formats.rdf.concept_nodes import is_collection, schemes_of
from authority.formats.rdf.graph import RdfGraph, RdfNode
from authority.formats.rdf.labels import PINYIN, clean, labels_of, language_of
from authority.formats.rdf.links import LinkReader
from authority.formats.rdf.related_vocabularies import TYPES
from authority.formats.rdf.statements import RESOURCE, Statement, as_turtle, iri_of, is_blank
from authority.model import (
    CLC,
    SUBDIVISION_SEPARATOR,
    URN_PREFIX,
    Attribute,
    Concept,
    ConceptType,
    Identifier,
    Label,
    Note,
    Relation,
    Status,
)
from authority.records import Original

MAX_SOURCE_NAME = 40
"""A longer `dct:source` is a citation, kept as a note rather than as a value of the facet."""
MAX_DEPENDENT_NODES = 10_000
"""How many blank nodes, labels and notes are kept with one concept's own statements."""

_ENTRY_TYPES = {
    spelling: name
    for name, (code, word) in vocabulary.ENTRY_TYPES.items()
    for spelling in (code, word[:2])
}
_IDENTIFIER = re.compile(r"\(([a-z][a-z0-9-]*)\)(.+)")
_DEPRECATED_CLASSES = {"*:DeprecatedConcept", "*:DeprecatedClass", "mads:DeprecatedAuthority"}
_NOTE_BODY = ("rdf:value", "skosxl:literalForm", "rdfs:label", "rdfs:comment")


class ConceptReader:
    def __init__(self, graph: RdfGraph, ids: ConceptIds) -> None:
        self._graph, self._schemes = graph, ids.schemes
        self._link_reader = LinkReader(graph, ids)

    def concept(self, node: RdfNode, assigned: AssignedId) -> Concept:
        classes = self._graph.classes(node)
        links, numbers = self._link_reader.links_of(node, assigned)
        attributes = tuple(dict.fromkeys(_attributes(node, classes)))
        entry_type = next(
            (attribute.value for attribute in attributes if attribute.name == "entry-type"), ""
        )
        has_successor = any(
            link.relation is Relation.SUCCESSOR and link.kind != "alternative-class"
            for link in links
        )
        notation = notation_of(node)
        marks = vocabulary.PRINT_MARKS.get(entry_type)
        if notation and marks and notation[0] != marks[0]:
            notation = marks[0] + notation + marks[1]
        status = _status(node, classes, has_successor)
        if entry_type == "discontinued":
            status = Status.DEPRECATED
        uri = iri_of(node.subject)
        if assigned.is_exported and uri.startswith(URN_PREFIX):
            uri = ""
        return Concept(
            scheme=assigned.scheme,
            local_id=assigned.local_id,
            labels=labels_of(self._graph, node) or self._compound_heading(node),
            type=_type(self._graph, node, classes, assigned),
            status=status,
            uri=uri,
            notation=notation,
            top="skos:topConceptOf" in node.values,
            links=links,
            classes=numbers,
            notes=tuple(dict.fromkeys(self._notes(node))),
            sources=tuple(dict.fromkeys(self._sources(node))),
            identifiers=tuple(dict.fromkeys(_identifiers(node))),
            attributes=attributes,
        )

    def original(self, node: RdfNode) -> Original:
        """The concept's statements, and those of the nodes that exist only to describe it."""
        nodes: dict[str, list[Statement]] = {node.subject: node.statements}
        waiting = [node]
        while waiting and len(nodes) <= MAX_DEPENDENT_NODES:
            for predicate, value, tag in waiting.pop().statements:
                if tag != RESOURCE or value in nodes:
                    continue
                term = self._graph.meaning(predicate)
                if is_blank(value) or term in vocabulary.LABELS or term in vocabulary.NOTES:
                    dependent = self._graph.node(value)
                    if dependent.statements:
                        nodes[value] = dependent.statements
                        waiting.append(dependent)
        return Original("rdf", as_turtle(nodes))

    def _compound_heading(self, node: RdfNode) -> tuple[Label, ...]:
        """§11.4 has compound concepts with parts but no label."""
        parts = [
            labels_of(self._graph, self._graph.node(part))
            for part in node.resources("ckos:coordinationOf")
        ]
        if not parts or not all(parts):
            return ()
        text = SUBDIVISION_SEPARATOR.join(labels[0].text for labels in parts)
        return (Label(text, lang=parts[0][0].lang),)

    def _notes(self, node: RdfNode) -> Iterator[Note]:
        for term, values in node.values.items():
            kind = "source" if term == "dct:source" else vocabulary.NOTES.get(term)
            if not kind:
                continue
            for value, tag in values:
                if term == "dct:source" and _is_source_name(value, tag):
                    continue
                for raw, language in self._note_texts(value, tag):
                    lang, _ = language_of(language)
                    if lang == PINYIN:
                        lang = "zh"
                    if text := clean(raw):
                        yield Note(text, kind, lang)

    def _note_texts(self, value: str, tag: str) -> list[tuple[str, str]]:
        """A note is a literal, a resource that holds one, or a document (SKOS Primer §4.2)."""
        if tag != RESOURCE:
            return [(value, tag)]
        body = self._graph.node(value)
        for term in _NOTE_BODY:
            if texts := body.literals(term):
                return texts
        if is_blank(value):
            return []
        return [(value, "")]

    def _sources(self, node: RdfNode) -> Iterator[str]:
        for value, tag in node.values.get("dct:source", ()):
            if _is_source_name(value, tag) and (name := clean(value)):
                yield name
        # The file's other concept schemes are all loaded as one, so the facet tells them apart.
        for iri in schemes_of(node):
            if not self._schemes.is_kept_apart(iri) and (title := self._schemes.titles.get(iri)):
                yield title


def _is_source_name(value: str, tag: str) -> bool:
    return tag != RESOURCE and len(value) <= MAX_SOURCE_NAME


def _type(graph: RdfGraph, node: RdfNode, classes: list[str], assigned: AssignedId) -> ConceptType:
    if is_collection(node, classes):
        return ConceptType.COLLECTION
    if assigned.scheme != CLC:
        for name in classes:
            if stated := vocabulary.CONCEPT_CLASSES.get(name, (None, ""))[0]:
                return stated
    if assigned.is_class:
        return ConceptType.CLASS
    stated_by = schemes_of(node) + node.resources("rdf:type")
    for components in node.resources("mads:componentList"):  # The main heading comes first.
        for main in islice(graph.items(components), 1):
            stated_by += graph.node(main).resources("rdf:type")
    return next((TYPES[iri] for iri in stated_by if iri in TYPES), ConceptType.TOPIC)


def _status(node: RdfNode, classes: list[str], has_successor: bool) -> Status:
    flags = [value.strip().lower() for value, _ in node.literals("*:deprecated")]
    if {"true", "1"}.intersection(flags) or _DEPRECATED_CLASSES.intersection(classes):
        return Status.DEPRECATED
    for word, _ in node.literals("vs:term_status") + node.literals("*:hasStatus"):
        if status := vocabulary.STATUSES.get(word.strip().lower()):
            return status
    if has_successor and not flags:
        return Status.DEPRECATED
    return Status.ESTABLISHED


def _attributes(node: RdfNode, classes: list[str]) -> Iterator[Attribute]:
    for name in classes:
        if word := vocabulary.CONCEPT_CLASSES.get(name, (None, ""))[1]:
            yield Attribute(vocabulary.CONCEPT_CLASS, word)
    for term, values in node.values.items():
        if attribute := vocabulary.ATTRIBUTES.get(term):
            for value, _ in values:
                text = clean(value)
                if attribute == "entry-type":
                    text = _ENTRY_TYPES.get(text[:2].lower(), text)
                if text and not is_blank(text):
                    yield Attribute(attribute, text)
    if "ckos:altClassEntryOf" in node.values and "ckos:classEntryType" not in node.values:
        yield Attribute("entry-type", "alternative")


def _identifiers(node: RdfNode) -> Iterator[Identifier]:
    for value, _ in node.literals("dct:identifier"):
        if found := _IDENTIFIER.fullmatch(text := clean(value)):
            yield Identifier(found[1], found[2])
        elif text:
            yield Identifier("system", text)
    numbers = node.literals("skos:notation")
    if "ckos:notationSpan" not in node.values:
        numbers = numbers[1:]  # The first is the concept's own notation.
    for value, _ in numbers:
        if text := clean(value):
            yield Identifier("notation", text)
