"""Reading concepts back with their links resolved, whichever end states them."""

import sqlite3
from collections.abc import Sequence

import msgspec
from msgspec import Struct, field
from msgspec.structs import replace

from authority.model import INVERSE, Concept, Link, Relation
from authority.records import Origin, Original
from authority.stored_message import unpacked
from indexer.linking.link_rows import decode_concept
from indexer.linking.resolution import MatchMethod
from indexer.sqlite import listed

decode_origin = msgspec.json.Decoder(Origin).decode
_decode_original = msgspec.json.Decoder(Original | None).decode

_RELATIONS = {relation.value: relation for relation in Relation}

_INVERSE_KINDS = {
    "exact": "exact",
    "close": "close",
    "related": "related",
    "broad": "narrow",
    "narrow": "broad",
    "earlier-name": "later-name",
    "later-name": "earlier-name",
    "real-name": "pen-name",
    "pen-name": "real-name",
}
_SYMMETRIC = (Relation.RELATED, Relation.MAPPED)


class Neighbour(Struct, gc=False):
    """The other end of a link. If there is no concept there, `id` is empty."""

    relation: Relation
    kind: str
    id: str
    heading: str
    type: str
    status: str
    uri: str
    numbers: str
    """JSON: the class numbers that it passes on to its members."""
    position: int | None = None
    """Of the link in the concept's own record; `None` if only the other end states it."""
    method: str = MatchMethod.EXACT
    rivals: str | bytes = ""
    """As `packed` gives it."""


class HierarchyNode(Struct, frozen=True, gc=False):
    level: int
    cycle: str
    """The least ID on the cycle that the concept lies on, if it lies on one."""
    cycle_size: int
    root: bool


class LinkedConcept(Struct):
    concept: Concept
    provenance: str
    origin: Origin
    original: Original | None
    works: int
    branch: HierarchyNode | None
    """Only a concept with narrower terms has one."""
    neighbours: list[Neighbour] = field(default_factory=list)
    """Those that its record states, in its order; then the others by ID."""
    findings: list[tuple[str, str]] = field(default_factory=list)
    """The code and message of each finding that linking made on it."""

    def ends(self, relation: Relation) -> list[Neighbour]:
        """The concepts that it is linked to by this relation."""
        return [end for end in self.neighbours if end.relation is relation and end.id]


def read_linked(db: sqlite3.Connection, ids: Sequence[str]) -> dict[str, LinkedConcept]:
    """Those of a batch of concepts that exist."""
    among = listed(ids)
    rows = db.execute(
        f"""SELECT c.id, c.provenance, coalesce(r.concept, c.supplied),
            coalesce(r.origin, '{{}}'), coalesce(r.original, 'null'),
            (SELECT count(DISTINCT work) FROM uses WHERE concept = c.id),
            b.level, b.cycle, b.cycle_size, b.root
        FROM concepts c LEFT JOIN store.records r USING (id) LEFT JOIN branches b USING (id)
        WHERE c.id IN {among}""",
        ids,
    )
    found = {}
    for key, provenance, concept, origin, original, works, level, cycle, cycle_size, root in rows:
        found[key] = LinkedConcept(
            concept=decode_concept(concept),
            provenance=provenance,
            origin=decode_origin(origin),
            original=_decode_original(original),
            works=works,
            branch=HierarchyNode(level, cycle, cycle_size, root) if level else None,
        )
    _add_neighbours(db, ids, found)
    query = f"""SELECT concept, code, message FROM link_findings
        WHERE concept IN {among} ORDER BY 1, 2, 3"""
    for key, code, message in db.execute(query, ids):
        found[key].findings.append((code, unpacked(message)))
    return found


def _add_neighbours(
    db: sqlite3.Connection, ids: Sequence[str], found: dict[str, LinkedConcept]
) -> None:
    columns = "c.id, c.heading, c.type, c.status, c.uri, c.numbers"
    seen: set[tuple[str, Relation, str]] = set()
    for row in db.execute(
        f"""SELECT e.source, e.relation, e.kind, {columns}, e.position, e.method, e.rivals
        FROM edges e LEFT JOIN concepts c ON c.id = e.target
        WHERE e.source IN {listed(ids)} ORDER BY e.source, e.position""",
        ids,
    ):
        linked, neighbour = found[row[0]], Neighbour(_RELATIONS[row[1]], *row[2:])
        if not neighbour.id:
            neighbour = _unresolved(neighbour, linked.concept.links[row[-3]])
        else:
            pair = (row[0], neighbour.relation, neighbour.id)
            if pair in seen:
                continue
            seen.add(pair)
        linked.neighbours.append(neighbour)
    for row in db.execute(
        f"""SELECT e.target, e.relation, e.kind, {columns}
        FROM edges e CROSS JOIN concepts c ON c.id = e.source
        WHERE e.target IN {listed(ids)} ORDER BY e.target, e.relation, e.source, e.position""",
        ids,
    ):
        target, stated_relation, kind, source = row[:4]
        relation = INVERSE[stated_relation]
        pair = (target, relation, source)
        if pair in seen:
            continue
        seen.add(pair)
        if relation in _SYMMETRIC:
            # 老师 or 创始人 describes one end only; `partitive` describes the link itself.
            kind = _INVERSE_KINDS.get(kind, "")
        found[target].neighbours.append(Neighbour(relation, kind, *row[3:]))


def _unresolved(edge: Neighbour, link: Link) -> Neighbour:
    """The end of a link that found no concept, as the link itself describes it."""
    heading = link.label
    if not heading and not link.uri:
        heading = link.id
    return replace(edge, id="", heading=heading, type="", status="", uri=link.uri, numbers="")
