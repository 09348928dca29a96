"""Decides which of a graph's subjects are concepts, and gives each a scheme and a local ID."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from analyzers.clc.notation import is_clc, normalize
from authority.formats.rdf import vocabulary
from authority.formats.rdf.graph import RdfGraph, RdfNode
from authority.formats.rdf.labels import clean, labels_of, name_of
from authority.formats.rdf.schemes import NAMES_CLC, ConceptSchemes, split_iri
from authority.formats.rdf.statements import is_blank
from authority.model import CLC

MAX_LOCAL_ID = 80
"""Past so many characters, the end of an IRI is cut short and given a hash."""

_HEADINGS = frozenset({"skos:prefLabel", "skosxl:prefLabel"})
# By the domains of SKOS's properties, what has these is a concept even if untyped.
_OF_CONCEPTS = frozenset(
    {"skos:inScheme", "skos:topConceptOf", "skos:notation", "skos:altLabel", *vocabulary.LINKS}
) - {"owl:sameAs"}
_OF_CLASSES = frozenset(
    {"ckos:notationSpan", "ckos:classEntryType", "ckos:altClassEntryOf", "ckos:combineFrom"}
    | {term for term in (*vocabulary.NOTES, *vocabulary.LINKS) if term.endswith("ClassEntry")}
    | {term for term in vocabulary.NOTES if term.startswith("ckos:")}
)


class AssignedId(NamedTuple):
    scheme: str
    local_id: str
    is_class: bool


def notation_of(node: RdfNode) -> str:
    numbers = node.literals("ckos:notationSpan") or node.literals("skos:notation")
    if numbers:
        return clean(numbers[0][0])
    ends = node.literals("ckos:notationBegin")[:1] + node.literals("ckos:notationEnd")[:1]
    return "/".join(clean(number) for number, _ in ends)


def schemes_of(node: RdfNode) -> list[str]:
    return node.resources("skos:inScheme") + node.resources("skos:topConceptOf")


def is_collection(node: RdfNode, classes: list[str]) -> bool:
    if not vocabulary.COLLECTION_CLASSES.isdisjoint(classes):
        return True
    has_members = "skos:member" in node.values or "skos:memberList" in node.values
    return has_members and vocabulary.CONCEPT_CLASSES.keys().isdisjoint(classes)


class ConceptIds:
    def __init__(self, graph: RdfGraph, scheme: str) -> None:
        self._graph, self._own, self._database = graph, scheme, graph.database
        self._scheme_nodes: list[RdfNode] = []
        self._ontologies: list[RdfNode] = []
        self._sizes: Counter[str] = Counter()
        self._is_classification = not _OF_CLASSES.isdisjoint(graph.properties)
        self._database.executescript("""
            CREATE TABLE found (subject, namespace, name, notation, schemes);
            CREATE TABLE ids (subject PRIMARY KEY, scheme, local_id, is_class, namespace)
                WITHOUT ROWID;
        """)
        self._database.executemany("INSERT INTO found VALUES (?, ?, ?, ?, ?)", self._survey())
        # A scheme that concepts name is one, whether or not the file describes it.
        described = {node.subject for node in self._scheme_nodes}
        named = [graph.node(iri) for iri in self._sizes if iri not in described]
        nodes = self._scheme_nodes + named or self._ontologies
        self.schemes = ConceptSchemes(graph, scheme, nodes, self._sizes)
        self.counts: Counter[str] = Counter()
        """How many concepts go to each scheme."""
        self._database.executemany("INSERT INTO ids VALUES (?, ?, ?, ?, ?)", self._assigned_rows())
        self.collisions = self._resolve_collisions()
        """How many concepts had a hash added to their IDs, and the first of them."""

    def get(self, subject: str) -> AssignedId | None:
        query = "SELECT scheme, local_id, is_class FROM ids WHERE subject = ?"
        row = self._database.execute(query, (subject,)).fetchone()
        return AssignedId(*row) if row else None

    def _survey(self) -> Iterator[tuple[str, str, str, str, str]]:
        for node in self._graph.nodes():
            classes = self._graph.classes(node)
            if _is_concept(node, classes):
                schemes = dict.fromkeys(schemes_of(node))
                for iri in schemes:
                    self._sizes[iri] += 1
                notation = "" if is_collection(node, classes) else notation_of(node)
                yield node.subject, *self._name(node), notation, "\n".join(schemes)
            elif any(
                rdf_class in vocabulary.SCHEME_CLASSES or rdf_class in vocabulary.SCHEME_KINDS
                for rdf_class in classes
            ):
                self._scheme_nodes.append(node)
            elif "owl:Ontology" in classes:
                self._ontologies.append(node)

    def _name(self, node: RdfNode) -> tuple[str, str]:
        if not is_blank(node.subject):
            return split_iri(node.subject)
        # A blank node's own name changes from one parse to the next.
        labels = labels_of(self._graph, node)
        parts = (name_of(self._graph.node(part)) for part in node.resources("ckos:coordinationOf"))
        if labels:
            return "", labels[0].text
        return "", "+".join(parts)

    def _assigned_rows(self) -> Iterator[tuple[str, str, str, bool, str]]:
        rows = self._database.execute("SELECT * FROM found")
        for subject, namespace, name, notation, joined in rows:
            schemes = joined.split("\n") if joined else []
            assigned = self._choose(namespace, name, normalize(notation), schemes)
            self.counts[assigned.scheme] += 1
            yield subject, *assigned, namespace

    def _choose(self, namespace: str, name: str, number: str, schemes: list[str]) -> AssignedId:
        tables, clc = self.schemes.tables, self.schemes.clc
        table = next((tables[iri].id for iri in schemes if iri in tables), "")
        if 0 < len(number) <= MAX_LOCAL_ID:
            if table:
                if name and namespace.removesuffix(":") in tables:  # An export's own ID.
                    return AssignedId(table, name, is_class=True)
                return AssignedId(table, number, is_class=True)
            # §4.4 advises leaving out skos:inScheme in the main table.
            if schemes:
                in_clc = any(iri in clc for iri in schemes)
            else:
                in_clc = bool(clc or NAMES_CLC.search(namespace))
            if (in_clc and is_clc(number)) or self._own == CLC:
                return AssignedId(CLC, number, is_class=True)
        name = " ".join(clean(name).split())
        if not 0 < len(name) <= MAX_LOCAL_ID:
            name = f"{name[: MAX_LOCAL_ID // 2]}~{_hash(namespace + name)}"
        return AssignedId(table or self._own, name, bool(number) and self._has_classes(schemes))

    def _has_classes(self, schemes: list[str]) -> bool:
        kinds = {self.schemes.kinds.get(iri) for iri in schemes or [self.schemes.main]}
        return "classification" in kinds or (self._is_classification and "thesaurus" not in kinds)

    def _resolve_collisions(self) -> tuple[int, str]:
        """Of concepts that would share an ID, one in the commonest namespace keeps it."""
        self._database.create_function("hash", 1, _hash, deterministic=True)
        self._database.executescript("""
            CREATE TABLE clashes AS
                SELECT scheme, local_id FROM ids GROUP BY 1, 2 HAVING count(*) > 1;
            CREATE TABLE sizes AS
                SELECT namespace, count(*) AS size FROM ids
                WHERE EXISTS (SELECT * FROM clashes) GROUP BY 1;
            CREATE TABLE losers AS
                SELECT subject, turn FROM (
                    SELECT subject, row_number() OVER (
                        PARTITION BY scheme, local_id ORDER BY size DESC, subject) AS turn
                    FROM clashes JOIN ids USING (scheme, local_id) JOIN sizes USING (namespace))
                WHERE turn > 1;
            UPDATE ids
                SET local_id = local_id || '~' ||
                    iif(substr(ids.subject, 1, 2) = '_:', turn, hash(ids.subject))
                FROM losers WHERE losers.subject = ids.subject;
        """)
        count, first = self._database.execute(
            "SELECT count(*), min(subject) FROM losers"
        ).fetchone()
        return count, first or ""


def _is_concept(node: RdfNode, classes: list[str]) -> bool:
    if any(rdf_class in vocabulary.CONCEPT_CLASSES for rdf_class in classes):
        return True
    if any(
        rdf_class in vocabulary.SCHEME_CLASSES or rdf_class == "owl:Ontology"
        for rdf_class in classes
    ):
        return False
    is_named = not _HEADINGS.isdisjoint(node.values)
    if is_collection(node, classes):
        return is_named or not is_blank(node.subject)
    return is_named and not _OF_CONCEPTS.isdisjoint(node.values)


def _hash(text: str) -> str:
    return hashlib.blake2s(text.encode(), digest_size=6).hexdigest()
