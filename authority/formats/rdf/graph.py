"""A run's statements, gathered by subject in a temporary database, whatever their order."""

import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, groupby
from operator import itemgetter
from urllib.parse import quote, unquote

from msgspec import msgpack

from authority.errors import SourceError
from authority.formats.rdf.file_groups import joined_parts
from authority.formats.rdf.parsing import BASE, StatementRun
from authority.formats.rdf.related_vocabularies import understood
from authority.formats.rdf.statements import RESOURCE, Statement, is_blank
from authority.formats.rdf.vocabulary import CONCEPT_CLASSES, LINKS, expand
from authority.model import URN_PREFIX, Relation

_CACHE_KIB = 32 * 1024
_MAX_INHERITANCE = 20
_encode = msgpack.Encoder().encode
_decode = msgpack.Decoder(list[Statement]).decode
_MAPPINGS = frozenset(term for term, (relation, _) in LINKS.items() if relation is Relation.MAPPED)
_HEADINGS = ("skos:prefLabel", "skosxl:prefLabel")
_COLUMNS = "subject, file, line, statements"

_Row = tuple[str, int, int | None, bytes]


class RdfNode:
    """A subject, with its statements both as stated and by what their properties mean."""

    __slots__ = ("file", "line", "statements", "subject", "values")

    def __init__(self, subject: str, file: int, line: int, statements: list[Statement]) -> None:
        self.subject, self.line, self.statements = subject, line, statements
        self.file = file
        """The number of the file that says most of it."""
        self.values: dict[str, list[tuple[str, str]]] = {}

    def resources(self, term: str) -> list[str]:
        return [value for value, tag in self.values.get(term, ()) if tag == RESOURCE]

    def literals(self, term: str) -> list[tuple[str, str]]:
        return [(value, tag) for value, tag in self.values.get(term, ()) if tag != RESOURCE]


class RdfGraph:
    """It has a part for each scheme that files are read as. Questions are about one at a time."""

    def __init__(self) -> None:
        self._parts: dict[str, int] = {}
        self._predicates: list[dict[str, str]] = []
        """For each part, the properties that it uses, and what they mean at first sight."""
        self._part, self._scheme = 0, ""
        self._meanings: dict[str, str] = {}
        self._described: dict[str, bool] = {}
        self.properties: set[str] = set()
        """The known properties that the selected part uses."""
        self.tables: set[str] = set()
        """What `ckos:combineFrom` points to."""
        # With no name, SQLite makes a private file and removes it, even after a crash.
        self.database = sqlite3.connect("", check_same_thread=False)
        self.database.executescript(f"""
            PRAGMA journal_mode = OFF;
            PRAGMA cache_size = -{_CACHE_KIB};
            CREATE TABLE runs (part, is_concept, subject TEXT, file, line, statements BLOB);
            CREATE TABLE mapped (subject TEXT, file);
            CREATE TABLE parents (child TEXT PRIMARY KEY, parent TEXT) WITHOUT ROWID;
        """)

    def close(self) -> None:
        self.database.close()

    def load(self, runs: Iterable[StatementRun], scheme: str, file: int) -> set[str]:
        """Adds a file, or nothing of it if it fails. Returns the properties that it uses."""
        self._part, self._scheme = self._parts.setdefault(scheme, len(self._parts)), scheme
        if self._part == len(self._predicates):
            self._predicates.append({})
        predicates: dict[str, str] = {}
        (before,) = self.database.execute("SELECT coalesce(max(rowid), 0) FROM runs").fetchone()
        try:
            rows = self._rows(runs, file, predicates)
            self.database.executemany(f"INSERT INTO runs VALUES ({self._part}, ?,?,?,?,?)", rows)
        except SourceError:
            self.database.execute("DELETE FROM runs WHERE rowid > ?", (before,))
            raise
        self._predicates[self._part] |= predicates
        return set(predicates)

    def finish_loading(self) -> dict[str, str]:
        """Joins the parts that describe the same concepts. Returns where each scheme's went."""
        schemes = list(self._parts)
        joined = joined_parts(self.database) if len(schemes) > 1 else {}
        if joined:
            self.database.create_function("joined", 1, lambda part: joined.get(part, part))
            self.database.execute("UPDATE runs SET part = joined(part)")
        for part, head in joined.items():
            self._predicates[head] |= self._predicates[part]
        self.database.execute("CREATE INDEX by_subject ON runs (part, subject)")
        self.database.execute("CREATE INDEX by_target ON mapped (subject, file)")
        return {scheme: schemes[joined.get(part, part)] for scheme, part in self._parts.items()}

    def select(self, scheme: str) -> None:
        self._part, self._scheme = self._parts[scheme], scheme
        self._described.clear()
        self.properties = {self.meaning(predicate) for predicate in self._predicates[self._part]}

    def _rows(
        self, runs: Iterable[StatementRun], file: int, predicates: dict[str, str]
    ) -> Iterator[tuple[bool, str, int, int | None, bytes]]:
        for subject, line, statements in runs:
            subject = self._absolute(subject, file)
            kept, is_concept = [], False
            for predicate, value, tag in statements:
                if (term := predicates.get(predicate)) is None:
                    term = predicates[predicate] = understood(expand(predicate))
                if tag == RESOURCE:
                    value = self._absolute(value, file)
                    if term == "skos:hasTopConcept":  # A scheme may have millions.
                        inverse = _encode([("skos:topConceptOf", subject, RESOURCE)])
                        yield False, value, file, None, inverse
                        continue
                    if term == "rdf:type":
                        is_concept = is_concept or understood(value) in CONCEPT_CLASSES
                    elif term in _MAPPINGS:
                        self.database.execute("INSERT INTO mapped VALUES (?, ?)", (value, file))
                    elif term in ("rdfs:subClassOf", "rdfs:subPropertyOf"):
                        self._inherit(subject, value)
                    elif term == "ckos:combineFrom":
                        self.tables.add(value)
                is_concept = is_concept or term in _HEADINGS
                kept.append((predicate, value, tag))
            yield is_concept, subject, file, line, _encode(kept)

    def _inherit(self, child: str, parent: str) -> None:
        conflict = "REPLACE" if understood(parent) else "IGNORE"
        self.database.execute(f"INSERT OR {conflict} INTO parents VALUES (?, ?)", (child, parent))

    def _absolute(self, node: str, file: int = 0) -> str:
        """A relative IRI (§5.5) becomes the one that an export would give the concept."""
        if not node.startswith((BASE, "_:")):
            return node
        if is_blank(node):  # Its name holds only within its file.
            return f"{node}/{file}"
        name = unquote(node.removeprefix(BASE).removeprefix("#"))
        return f"{URN_PREFIX}{self._scheme}:{quote(name, safe='')}"

    def meaning(self, term: str) -> str:
        """The known class or property that a compacted one is, or is declared to specialise."""
        if term not in self._meanings:
            self._meanings[term] = self._known_ancestor(self._absolute(expand(term)))
        return self._meanings[term]

    def is_schema_term(self, iri: str) -> bool:
        """Whether a class is one of SKOS's and the like, or specialises one."""
        term = self._known_ancestor(iri)
        return bool(term) and not term.startswith("*:")

    def is_described(self, scheme: str) -> bool:
        if scheme not in self._described:
            self._described[scheme] = bool(self.node(scheme).statements)
        return self._described[scheme]

    def _known_ancestor(self, iri: str) -> str:
        for _ in range(_MAX_INHERITANCE):
            if term := understood(iri):
                return term
            rows = self.database.execute("SELECT parent FROM parents WHERE child = ?", (iri,))
            if not (row := rows.fetchone()):
                break
            (iri,) = row
        return ""

    def classes(self, node: RdfNode) -> list[str]:
        return [self.meaning(f"<{iri}>") for iri in node.resources("rdf:type")]

    def nodes(self) -> Iterator[RdfNode]:
        query = f"SELECT {_COLUMNS} FROM runs WHERE part = ? ORDER BY subject"
        rows = self.database.execute(query, (self._part,))
        for subject, group in groupby(rows, itemgetter(0)):
            yield self._node(subject, list(group))

    def node(self, subject: str) -> RdfNode:
        query = f"SELECT {_COLUMNS} FROM runs WHERE part = ? AND subject = ?"
        rows = self.database.execute(query, (self._part, subject))
        return self._node(subject, rows.fetchall())

    def items(self, head: str) -> Iterator[str]:
        """The members of an `rdf:List`, which ends where it breaks off or loops."""
        seen = set()
        while head and head not in seen:
            seen.add(head)
            cell = self.node(head)
            yield from cell.resources("rdf:first")
            head = next(iter(cell.resources("rdf:rest")), "")

    def _node(self, subject: str, rows: list[_Row]) -> RdfNode:
        stated = dict.fromkeys(chain.from_iterable([_decode(row[3]) for row in rows]))
        node = RdfNode(subject, *_place(rows), sorted(stated, key=_order))
        values, meanings = node.values, self._meanings
        for predicate, value, tag in node.statements:
            if term := meanings.get(predicate) or self.meaning(predicate):
                values.setdefault(term, []).append((value, tag))
        return node


def _place(rows: list[_Row]) -> tuple[int, int]:
    """The file that says most of a subject, and the first line on which it does."""
    if len(rows) == 1:
        return rows[0][1], rows[0][2] or 0
    sizes: Counter[int] = Counter()
    for _, file, _, statements in rows:
        sizes[file] += len(statements)
    home = max(sizes, key=sizes.__getitem__, default=0)
    return home, min([line for _, file, line, _ in rows if line and file == home], default=0)


def _order(statement: Statement) -> Statement:
    """One order for every serialisation. A parser's names for blank nodes are random."""
    predicate, value, tag = statement
    if predicate == "ckos:coordinationOf" or (tag == RESOURCE and is_blank(value)):
        value = ""  # Left in the order stated, the only hint of the order of a compound's parts.
    if predicate == "rdf:type":
        predicate = ""  # Sorts first.
    return predicate, tag, value
