"""A file's statements, gathered by subject in a temporary database, whatever their order."""

import sqlite3
from collections.abc import Iterable, Iterator
from itertools import chain, groupby
from operator import itemgetter
from urllib.parse import quote, unquote

from msgspec import msgpack

from authority.formats.rdf.parsing import BASE, StatementRun
from authority.formats.rdf.statements import RESOURCE, Statement, is_blank
from authority.formats.rdf.vocabulary import expand, known
from authority.model import URN_PREFIX

_CACHE_KIB = 128 * 1024
_MAX_INHERITANCE = 20
_encode = msgpack.Encoder().encode
_decode = msgpack.Decoder(list[Statement]).decode


class RdfNode:
    """A subject, with its statements both as stated and by what their properties mean."""

    __slots__ = ("line", "statements", "subject", "values")

    def __init__(self, subject: str, line: int, statements: list[Statement]) -> None:
        self.subject, self.line, self.statements = subject, line, statements
        self.values: dict[str, list[tuple[str, str]]] = {}

    def resources(self, term: str) -> list[str]:
        return [value for value, tag in self.values.get(term, ()) if tag == RESOURCE]

    def literals(self, term: str) -> list[tuple[str, str]]:
        return [(value, tag) for value, tag in self.values.get(term, ()) if tag != RESOURCE]


class RdfGraph:
    def __init__(self, scheme: str) -> None:
        self._scheme = scheme
        self._parents: dict[str, str] = {}
        self._meanings: dict[str, str] = {}
        self.properties: set[str] = set()
        """The known properties that the file uses."""
        self.tables: set[str] = set()
        """What `ckos:combineFrom` points to."""
        # With no name, SQLite makes a private file and removes it, even after a crash.
        self.database = sqlite3.connect("", check_same_thread=False)
        self.database.executescript(f"""
            PRAGMA journal_mode = OFF;
            PRAGMA cache_size = -{_CACHE_KIB};
            CREATE TABLE runs (subject TEXT, line INTEGER, statements BLOB);
        """)

    def close(self) -> None:
        self.database.close()

    def load(self, runs: Iterable[StatementRun]) -> None:
        predicates: dict[str, str] = {}
        self.database.executemany("INSERT INTO runs VALUES (?, ?, ?)", self._rows(runs, predicates))
        self.database.execute("CREATE INDEX by_subject ON runs (subject)")
        self.properties = {self.meaning(predicate) for predicate in predicates}

    def _rows(
        self, runs: Iterable[StatementRun], predicates: dict[str, str]
    ) -> Iterator[tuple[str, int | None, bytes]]:
        for subject, line, statements in runs:
            subject = self._absolute(subject)
            kept = []
            for predicate, value, tag in statements:
                if (term := predicates.get(predicate)) is None:
                    term = predicates[predicate] = known(expand(predicate))
                if tag == RESOURCE:
                    value = self._absolute(value)
                    if term == "skos:hasTopConcept":  # A scheme may have millions.
                        yield value, None, _encode([("skos:topConceptOf", subject, RESOURCE)])
                        continue
                    if term in ("rdfs:subClassOf", "rdfs:subPropertyOf"):
                        self._inherit(subject, value)
                    elif term == "ckos:combineFrom":
                        self.tables.add(value)
                kept.append((predicate, value, tag))
            yield subject, line, _encode(kept)

    def _inherit(self, child: str, parent: str) -> None:
        if child not in self._parents or known(parent):
            self._parents[child] = parent

    def _absolute(self, node: str) -> str:
        """A relative IRI (§5.5) becomes the one that an export would give the concept."""
        if not node.startswith(BASE):
            return node
        name = unquote(node.removeprefix(BASE).removeprefix("#"))
        return f"{URN_PREFIX}{self._scheme}:{quote(name, safe='')}"

    def meaning(self, term: str) -> str:
        """The known class or property that a compacted one is, or is declared to specialise."""
        if term not in self._meanings:
            self._meanings[term] = self._known_ancestor(self._absolute(expand(term)))
        return self._meanings[term]

    def _known_ancestor(self, iri: str) -> str:
        for _ in range(_MAX_INHERITANCE):
            if term := known(iri):
                return term
            iri = self._parents.get(iri, "")
            if not iri:
                break
        return ""

    def classes(self, node: RdfNode) -> list[str]:
        return [self.meaning(f"<{iri}>") for iri in node.resources("rdf:type")]

    def nodes(self) -> Iterator[RdfNode]:
        rows = self.database.execute("SELECT * FROM runs ORDER BY subject")
        for subject, group in groupby(rows, itemgetter(0)):
            yield self._node(subject, list(group))

    def node(self, subject: str) -> RdfNode:
        rows = self.database.execute("SELECT * FROM runs WHERE subject = ?", (subject,))
        return self._node(subject, rows.fetchall())

    def items(self, head: str) -> Iterator[str]:
        """The members of an `rdf:List`, which ends where it breaks off or loops."""
        seen = set()
        while head and head not in seen:
            seen.add(head)
            cell = self.node(head)
            yield from cell.resources("rdf:first")
            head = next(iter(cell.resources("rdf:rest")), "")

    def _node(self, subject: str, rows: list[tuple[str, int | None, bytes]]) -> RdfNode:
        stated = dict.fromkeys(chain.from_iterable([_decode(row[2]) for row in rows]))
        line = min([row[1] for row in rows if row[1]], default=0)
        node = RdfNode(subject, line, sorted(stated, key=_order))
        values, meanings = node.values, self._meanings
        for predicate, value, tag in node.statements:
            if term := meanings.get(predicate) or self.meaning(predicate):
                values.setdefault(term, []).append((value, tag))
        return node


def _order(statement: Statement) -> Statement:
    """One order for every serialisation. A parser's names for blank nodes are random."""
    predicate, value, tag = statement
    if predicate == "ckos:coordinationOf" or (tag == RESOURCE and is_blank(value)):
        value = ""  # Left in the order stated, the only hint of the order of a compound's parts.
    if predicate == "rdf:type":
        predicate = ""  # Sorts first.
    return predicate, tag, value
