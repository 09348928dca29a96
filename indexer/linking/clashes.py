"""Labels that two concepts of one scheme share."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from analyzers.messages import Message, short_list
from authority.model import GROUPINGS, Role, Status
from authority.stored_message import packed
from indexer.linking.graph import DirtySet, LinkGraph
from indexer.linking.label_lookup import CANDIDATE_COLUMNS, Candidate, label_key
from indexer.sqlite import scheme_of

DUPLICATE_HEADING = "duplicate-heading"
VARIANT_IS_HEADING = "variant-is-heading"


def find_clashes(graph: LinkGraph) -> None:
    codes = f"('{DUPLICATE_HEADING}', '{VARIANT_IS_HEADING}')"
    with graph.replacing("link_findings", f"topic IN {DirtySet.KEYS} AND code IN {codes}"):
        rows = graph.db.execute(
            f"""SELECT n.key, {CANDIDATE_COLUMNS} FROM (
                SELECT key FROM labels WHERE {graph.among("key", DirtySet.KEYS)}
                GROUP BY key HAVING min(concept) != max(concept)
            ) CROSS JOIN labels n USING (key) CROSS JOIN concepts c ON c.id = n.concept
            WHERE n.role IN ('{Role.PREFERRED}', '{Role.VARIANT}')
            AND c.status != '{Status.DEPRECATED}' ORDER BY n.key, n.concept, n.position"""
        )
        for (key, _), group in groupby(rows, lambda row: (row[0], scheme_of(row[1]))):
            candidates = [Candidate(*row[1:]) for row in group]
            # Namesakes share the key of their core, which is no clash.
            terms = [
                term
                for term in candidates
                if term.type not in GROUPINGS and label_key(term.text) == key
            ]
            clashes = dict.fromkeys(_clashes(terms))
            found = [(key, concept, code, packed(message)) for concept, code, message in clashes]
            graph.insert("link_findings", found)
    graph.mark(DirtySet.CONCEPTS, "SELECT concept FROM link_findings_changes")


def _clashes(terms: list[Candidate]) -> Iterator[tuple[str, str, str]]:
    """The concept, code and message of each finding."""
    headings = {term.id: term for term in terms if not term.is_variant}
    alike: dict[tuple[str, str], list[Candidate]] = defaultdict(list)
    for term in headings.values():
        if term.status != Status.REFERENCED:
            alike[term.type, term.lang].append(term)
    for first, *others in alike.values():
        for other in others:
            message = Message(
                "Its heading “{heading}” is also that of {other}.",
                heading=other.text,
                other=first.id,
            )
            yield other.id, DUPLICATE_HEADING, message
    owners = short_list(list(headings))
    for term in terms:
        if headings and term.id not in headings:
            message = Message(
                "Its variant “{variant}” is the heading of {owners}.",
                variant=term.text,
                owners=owners,
            )
            yield term.id, VARIANT_IS_HEADING, message
