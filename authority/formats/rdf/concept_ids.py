"""Finds a graph's concepts, and gives each a scheme and a local ID."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from analyzers.clc.notation import is_clc, normalize
from authority.formats.rdf import vocabulary
from authority.formats.rdf.concept_nodes import Standing, is_collection, schemes_of, standing_of
from authority.formats.rdf.exported_ids import exported_ids, parse_urn, urn
from authority.formats.rdf.graph import RdfGraph, RdfNode
from authority.formats.rdf.labels import clean, labels_of, name_of
from authority.formats.rdf.schemes import AUXILIARY, ConceptSchemes, split_iri
from authority.formats.rdf.statements import is_blank
from authority.formats.schedule import NAMES_CLC
from authority.model import CLC

MAX_LOCAL_ID = 80
"""Past so many characters, the end of an IRI is cut short and given a hash."""

_OF_CLASSES = frozenset(
    {"ckos:notationSpan", "ckos:classEntryType", "ckos:altClassEntryOf", "ckos:combineFrom"}
    | {term for term in (*vocabulary.NOTES, *vocabulary.LINKS) if term.endswith("ClassEntry")}
    | {term for term in vocabulary.NOTES if term.startswith("ckos:")}
)


class AssignedId(NamedTuple):
    scheme: str
    local_id: str
    is_class: bool
    is_exported: bool = False
    """Whether this is the ID that one of guifan's exports states."""


def notation_of(node: RdfNode) -> str:
    numbers = node.literals("ckos:notationSpan") or node.literals("skos:notation")
    if numbers:
        return clean(numbers[0][0])
    ends = node.literals("ckos:notationBegin")[:1] + node.literals("ckos:notationEnd")[:1]
    return "/".join(clean(number) for number, _ in ends)


class ConceptIds:
    def __init__(self, graph: RdfGraph, scheme: str) -> None:
        self._graph, self._own, self._database = graph, scheme, graph.database
        self._scheme_nodes: list[RdfNode] = []
        self._ontologies: list[RdfNode] = []
        self._is_classification = not _OF_CLASSES.isdisjoint(graph.properties)
        for table in ("found", "ids", "clashes", "sizes", "losers"):  # Of the scheme before.
            self._database.execute(f"DROP TABLE IF EXISTS {table}")
        self._database.executescript("""
            CREATE TABLE found (subject, file, standing, namespace, name, notation, schemes, urn);
            CREATE TABLE ids (
                subject PRIMARY KEY, scheme, local_id, is_class, is_exported, namespace
            ) WITHOUT ROWID;
        """)
        self._database.executemany("INSERT INTO found VALUES (?,?,?,?,?,?,?,?)", self._survey())
        self._drop_mapping_targets()
        self._drop_schema_classes()
        self._sizes: Counter[str] = Counter()
        for joined, count in self._database.execute(
            "SELECT schemes, count(*) FROM found WHERE schemes != '' GROUP BY 1 ORDER BY min(rowid)"
        ):
            self._sizes.update(dict.fromkeys(joined.split("\n"), count))
        # A scheme that concepts name is one, whether or not the file describes it.
        described = {node.subject for node in self._scheme_nodes}
        named = [graph.node(iri) for iri in self._sizes if iri not in described]
        nodes = self._scheme_nodes + named or self._ontologies
        self.schemes = ConceptSchemes(graph, scheme, nodes, self._sizes)
        self.counts: Counter[str] = Counter()
        """How many concepts go to each scheme."""
        self._database.executemany("INSERT INTO ids VALUES (?,?,?,?,?,?)", self._assigned_rows())
        self.collisions = self._resolve_collisions()
        """How many concepts had a hash added to their IDs, and the first of them."""

    def get(self, subject: str) -> AssignedId | None:
        query = "SELECT scheme, local_id, is_class, is_exported FROM ids WHERE subject = ?"
        row = self._database.execute(query, (subject,)).fetchone()
        return AssignedId(*row) if row else None

    def _survey(self) -> Iterator[tuple[str | int, ...]]:
        for node in self._graph.nodes():
            classes = self._graph.classes(node)
            standing = standing_of(self._graph, node, classes)
            if standing is not None:
                schemes = "\n".join(dict.fromkeys(schemes_of(node)))
                notation = "" if is_collection(node, classes) else notation_of(node)
                exported = next((urn(*stated) for stated in exported_ids(node)), "")
                name = self._name(node)
                yield node.subject, node.file, standing.value, *name, notation, schemes, exported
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

    def _drop_mapping_targets(self) -> None:
        """A namespace that is here only as the bare targets of mappings is another vocabulary's."""
        is_target = f"""standing = {Standing.BARE:d} AND EXISTS (
            SELECT * FROM mapped WHERE subject = found.subject AND file = found.file)"""
        self._database.execute(f"""
            DELETE FROM found WHERE {is_target}
            AND namespace NOT IN (SELECT namespace FROM found WHERE NOT ({is_target}))
        """)

    def _drop_schema_classes(self) -> None:
        """A few classes among many concepts only describe how those are modelled."""
        query = "SELECT standing, count(*) FROM found GROUP BY 1"
        counts = Counter(dict(self._database.execute(query)))
        classes = counts[Standing.CLASS] + counts[Standing.PLAIN_CLASS]
        if counts[Standing.PLAIN_CLASS] and 2 * classes <= counts.total():
            self._database.execute(f"DELETE FROM found WHERE standing = {Standing.PLAIN_CLASS:d}")

    def _assigned_rows(self) -> Iterator[tuple[str, str, str, bool, bool, str]]:
        query = "SELECT subject, namespace, name, notation, schemes, urn FROM found"
        for subject, namespace, name, notation, joined, stated in self._database.execute(query):
            schemes = joined.split("\n") if joined else []
            assigned = self._as_exported(stated, notation) if stated else None
            assigned = assigned or self._choose(namespace, name, normalize(notation), schemes)
            self.counts[assigned.scheme] += 1
            yield subject, *assigned, namespace

    def _as_exported(self, stated: str, notation: str) -> AssignedId | None:
        old, local_id = parse_urn(stated)
        scheme = self.schemes.exported.get(old)
        if not scheme or not local_id:
            return None
        has_classes = scheme.id == CLC or scheme.kind in ("classification", AUXILIARY)
        is_class = has_classes and bool(notation or scheme.part_of or scheme.id == CLC)
        return AssignedId(scheme.id, local_id, is_class, is_exported=True)

    def _choose(self, namespace: str, name: str, number: str, schemes: list[str]) -> AssignedId:
        tables, clc = self.schemes.tables, self.schemes.clc
        table = next((tables[iri].id for iri in schemes if iri in tables), "")
        if 0 < len(number) <= MAX_LOCAL_ID:
            if table:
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


def _hash(text: str) -> str:
    return hashlib.blake2s(text.encode(), digest_size=6).hexdigest()
