"""Resolving the links of the concepts that need it."""

from indexer.linking.graph import DirtySet, LinkGraph
from indexer.linking.label_lookup import LabelLookup, Provenance
from indexer.linking.resolution import LinkResolver, MatchMethod, UnresolvedLink
from indexer.sqlite import batches
from indexer.store.store import RecordKind


def resolve_links(graph: LinkGraph) -> None:
    graph.index("labels", "key")
    records = f"record_kind = '{RecordKind.RECORDS}'"
    graph.mark(
        DirtySet.RELINK, f"SELECT owner FROM lookups WHERE key IN {DirtySet.KEYS} AND +{records}"
    )
    graph.forget("lookups", f"{records} AND owner IN {DirtySet.RELINK}")
    with graph.replacing("edges", f"source IN {DirtySet.RELINK}"):
        _resolve_ids(graph)
        _resolve_rest(graph)
    graph.index("edges", "target", "relation")
    graph.index("lookups", "key")
    graph.mark(DirtySet.CONCEPTS, "SELECT source FROM edges_changes")
    graph.mark(DirtySet.CONCEPTS, "SELECT target FROM edges_changes WHERE target != ''")
    # A link that keeps its target may still describe it differently, if its record changed.
    changed_edges = f"(SELECT * FROM edges WHERE source IN {DirtySet.CHANGED_RECORDS})"
    for edges in ("edges_changes", changed_edges):
        graph.mark(
            DirtySet.WANTED, f"SELECT target FROM {edges} WHERE method = '{MatchMethod.REFERENCE}'"
        )


def _resolve_ids(graph: LinkGraph) -> None:
    """The first thing that `resolve` tries, for all links at once: most need nothing more."""
    scheme = "coalesce(nullif(l.scheme, ''), substr(l.source, 1, instr(l.source, ':') - 1))"
    graph.db.execute(
        f"""INSERT INTO edges SELECT l.source, l.position, l.relation, l.kind, c.id, '', ''
        FROM links l CROSS JOIN concepts c ON c.id = {scheme} || ':' || l.id
        WHERE {graph.among("l.source", DirtySet.RELINK)} AND l.id != ''
        AND c.provenance != '{Provenance.REFERENCE}' AND c.id != l.source"""
    )


def _resolve_rest(graph: LinkGraph) -> None:
    wholes = {scheme.id: scheme.part_of for scheme in graph.schemes()}
    resolve = LinkResolver(LabelLookup(graph.db), wholes).resolve
    rows = graph.db.execute(
        f"""SELECT l.*, s.type FROM links l CROSS JOIN concepts s ON s.id = l.source
        WHERE {graph.among("l.source", DirtySet.RELINK)}
        AND NOT EXISTS (SELECT 1 FROM edges e WHERE (e.source, e.position) = (l.source, l.position))
        """
    )
    kind = str(RecordKind.RECORDS)
    for links in batches(map(UnresolvedLink._make, rows)):
        graph.insert("edges", [(*link[:4], *resolve(link)) for link in links])
        graph.insert("lookups", [(kind, link.source, key) for link in links for key in link.keys])
