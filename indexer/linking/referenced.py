"""Making a concept of each heading that links name and no record describes."""

from collections.abc import Iterator

from analyzers.messages import Message, coded, counted, sentences
from authority.model import Concept, ConceptType, Label, Status
from authority.stored_message import packed
from indexer.linking.graph import DirtySet, LinkGraph
from indexer.linking.label_lookup import Provenance
from indexer.linking.link_rows import supply
from indexer.linking.resolution import MatchMethod, UnresolvedLink

BLIND_REFERENCE = "blind-reference"


def supply_referenced(graph: LinkGraph) -> None:
    recorded = f"SELECT 1 FROM concepts WHERE id = w.id AND provenance != '{Provenance.REFERENCE}'"
    vacant = graph.values(f"SELECT id FROM {DirtySet.WANTED} w WHERE NOT EXISTS ({recorded})")
    with graph.replacing(
        "link_findings", f"topic IN {DirtySet.WANTED} AND code = '{BLIND_REFERENCE}'"
    ):
        supply(graph, Provenance.REFERENCE, _referenced(graph), vacant)
    graph.mark(DirtySet.CONCEPTS, "SELECT concept FROM link_findings_changes")


def _referenced(graph: LinkGraph) -> Iterator[Concept]:
    """Each wanted term as the first link to it describes it, with one finding on that link."""
    # Beside one `min`, SQLite takes the other columns from the row that has the minimum.
    rows = graph.db.execute(
        f"""SELECT l.*, s.type, s.lang, first.target, first.links FROM (
            SELECT target, source, position, count(*) AS links,
                min(source || printf(' %09d', position))
            FROM edges WHERE method = '{MatchMethod.REFERENCE}'
            AND {graph.among("target", DirtySet.WANTED)}
            GROUP BY target
        ) AS first
        CROSS JOIN links l USING (source, position) CROSS JOIN concepts s ON s.id = l.source"""
    )
    for *columns, lang, target, links in rows:
        link = UnresolvedLink(*columns)
        message = Message(
            "Its {relation} link names “{label}”, which has no record.",
            relation=coded("relation", link.relation),
            label=link.label,
        )
        if links > 1:
            others = counted(links - 1, "other link")
            message = sentences(message, Message("The same goes for {others}.", others=others))
        graph.insert("link_findings", [(target, link.source, BLIND_REFERENCE, packed(message))])
        scheme, _, local_id = target.partition(":")
        yield Concept(
            scheme=scheme,
            local_id=local_id,
            labels=(Label(link.label, lang=lang),),
            type=ConceptType(link.expected_type),
            status=Status.REFERENCED,
            uri=link.uri,
            notation=link.id if link.is_numbered else "",
        )
