"""A concept's links, and the class numbers that its mappings to the CLC amount to."""

import re
from collections.abc import Iterator

from analyzers.clc.notation import is_clc, normalize
from analyzers.folding import HANZI
from authority.formats.rdf import vocabulary
from authority.formats.rdf.concept_ids import AssignedId, ConceptIds
from authority.formats.rdf.exported_ids import parse_urn
from authority.formats.rdf.graph import RdfGraph, RdfNode
from authority.formats.rdf.labels import clean, labels_of, name_of
from authority.formats.rdf.schemes import split_iri
from authority.formats.rdf.statements import RESOURCE, iri_of, is_blank
from authority.formats.schedule import NAMES_CLC
from authority.model import CLC, URN_PREFIX, ClassNumber, Link, Relation

CLASS_KIND_OF_MATCH = {"close": "main", "related": "secondary"}
"""§11.1.2: the mappings that state a term's main and secondary class numbers."""

_DIRECT = frozenset(
    term
    for term, (relation, _) in vocabulary.LINKS.items()
    if relation in (Relation.BROADER, Relation.NARROWER)
)
_ROOT_CLASSES = (vocabulary.expand("owl:Thing"), vocabulary.expand("rdfs:Resource"))
_CAPTION = re.compile(rf"(?<![-\s])[-\s]*+[{HANZI}].*")  # §1.5.2 allows …#TQ572-原材料及辅助物料.


class LinkReader:
    def __init__(self, graph: RdfGraph, ids: ConceptIds) -> None:
        self._graph, self._ids = graph, ids
        self._table = vocabulary.LINKS
        if _DIRECT.isdisjoint(graph.properties):
            self._table = vocabulary.LINKS | vocabulary.TRANSITIVE

    def links_of(
        self, node: RdfNode, assigned: AssignedId
    ) -> tuple[tuple[Link, ...], tuple[ClassNumber, ...]]:
        links, classes = [], list(self._literal_classes(node))
        # An export also gives a number as it is printed, if that is not how its class is named.
        printed = {
            normalize(number.notation): index
            for index, number in enumerate(classes)
            if number.system == CLC and number.notation != normalize(number.notation)
        }
        for link in self._links(node, assigned):
            if (
                link.relation is Relation.MAPPED
                and assigned.scheme != CLC
                and (number := _clc_number(link))
            ):
                if not assigned.is_class or link.kind in CLASS_KIND_OF_MATCH:
                    kind = CLASS_KIND_OF_MATCH.get(link.kind, "main")
                    if (index := printed.get(number)) is None:
                        classes.append(ClassNumber(number, kind=kind))
                    else:
                        classes[index] = ClassNumber(classes[index].notation, kind=kind)
                # This is how an export states a class number, which was no link before.
                is_exported = not link.uri or split_iri(link.uri)[0].endswith(f"{CLC}:")
                if link.kind in CLASS_KIND_OF_MATCH and is_exported:
                    continue
            links.append(link)
        return tuple(dict.fromkeys(links)), tuple(dict.fromkeys(classes))

    def _links(self, node: RdfNode, assigned: AssignedId) -> Iterator[Link]:
        for term, values in node.values.items():
            if not (found := self._table.get(term)):
                continue
            relation, kind = found
            for value, tag in values:
                if tag != RESOURCE:  # Not SKOS, but a spreadsheet's converter writes it.
                    if text := clean(value):
                        yield _literal_link(relation, kind, text)
                    continue
                targets = [value]
                if term == "skos:memberList":
                    targets = list(self._graph.items(value))
                for target in targets:
                    if link := self._link(relation, kind, target, assigned):
                        yield link
        if "rdfs:subClassOf" in node.values:
            yield from self._superclasses(node, assigned)

    def _superclasses(self, node: RdfNode, assigned: AssignedId) -> Iterator[Link]:
        """A blank one is a restriction on a property."""
        for parent in node.resources("rdfs:subClassOf"):
            if is_blank(parent) or parent in _ROOT_CLASSES or self._graph.is_schema_term(parent):
                continue
            if link := self._link(Relation.BROADER, "", parent, assigned):
                yield link

    def _link(self, relation: Relation, kind: str, target: str, source: AssignedId) -> Link | None:
        uri = iri_of(target)
        if assigned := self._ids.get(target):
            scheme = "" if assigned.scheme == source.scheme else assigned.scheme
            if assigned.is_exported and uri.startswith(URN_PREFIX):
                uri = ""
            return Link(relation, assigned.local_id, uri, scheme=scheme, kind=kind)
        node = self._graph.node(target)
        scheme, local_id = parse_urn(uri)
        if local_id and not node.statements:  # It may be loaded in another run.
            if exported := self._ids.schemes.exported.get(scheme):
                scheme = exported.id
            scheme = "" if scheme == source.scheme else scheme
            return Link(relation, local_id, uri, scheme=scheme, kind=kind)
        # A download of one concept often gives the labels of its neighbours.
        if node.statements and (labels := labels_of(self._graph, node)):
            return Link(relation, uri=uri, label=labels[0].text, kind=kind)
        if uri:
            return Link(relation, uri=uri, kind=kind)
        return None

    def _literal_classes(self, node: RdfNode) -> Iterator[ClassNumber]:
        for term, values in node.values.items():
            if term in vocabulary.CLASS_SYSTEMS or term == "dct:subject":
                for value, tag in values:
                    name = term
                    if term == "dct:subject" and tag.startswith("^^"):
                        name = self._graph.meaning(tag[2:])
                    system = vocabulary.CLASS_SYSTEMS.get(name)
                    if system and tag == RESOURCE:  # MADS gives the number a node of its own.
                        number = name_of(self._graph.node(value), ("skos:notation",))
                    else:
                        number = clean(value)
                    if system and number:
                        yield ClassNumber(number, system)


def _literal_link(relation: Relation, kind: str, text: str) -> Link:
    if text.startswith(("http://", "https://", "urn:")):
        return Link(relation, uri=text, kind=kind)
    return Link(relation, label=text, kind=kind)


def _clc_number(link: Link) -> str:
    if link.id:
        number, in_clc = link.id, link.scheme == CLC
    else:
        namespace, name = split_iri(link.uri)
        number, in_clc = _CAPTION.sub("", name), bool(NAMES_CLC.search(namespace))
    return number if in_clc and is_clc(number) else ""
