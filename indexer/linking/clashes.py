"""Labels that two concepts of one scheme share."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from authority.model import GROUPINGS, Role, Status
from indexer.linking.graph import DirtySet, Graph
from indexer.linking.names import CANDIDATE_COLUMNS, CORE_MARK, Candidate, listing
from indexer.sqlite import scheme_of

DUPLICATE_HEADING = "duplicate-heading"
VARIANT_IS_HEADING = "variant-is-heading"


def find_clashes(graph: Graph) -> None:
    codes = f"('{DUPLICATE_HEADING}', '{VARIANT_IS_HEADING}')"
    with graph.replacing("remarks", f"topic IN {DirtySet.KEYS} AND code IN {codes}"):
        rows = graph.db.execute(
            f"""SELECT n.key, {CANDIDATE_COLUMNS} FROM (
                SELECT key FROM names WHERE {graph.among("key", DirtySet.KEYS)}
                GROUP BY key HAVING min(concept) != max(concept) AND key NOT GLOB '{CORE_MARK}*'
            ) CROSS JOIN names n USING (key) CROSS JOIN concepts c ON c.id = n.concept
            WHERE n.role IN ('{Role.PREFERRED}', '{Role.VARIANT}')
            AND c.status != '{Status.DEPRECATED}' ORDER BY n.key, n.concept, n.position"""
        )
        for (key, _), group in groupby(rows, lambda row: (row[0], scheme_of(row[1]))):
            bearers = [Candidate(*row[1:]) for row in group if row[2] not in GROUPINGS]
            graph.insert("remarks", [(key, *remark) for remark in dict.fromkeys(_clashes(bearers))])
    graph.mark(DirtySet.CONCEPTS, "SELECT concept FROM remarks_changes")


def _clashes(bearers: list[Candidate]) -> Iterator[tuple[str, str, str]]:
    headings = {one.id: one for one in bearers if not one.is_variant}
    alike: dict[tuple[str, str], list[Candidate]] = defaultdict(list)
    for one in headings.values():
        if one.status != Status.REFERENCED:
            alike[one.type, one.lang].append(one)
    for first, *others in alike.values():
        for one in others:
            message = f"Its heading “{one.text}” is also that of {first.id}."
            yield one.id, DUPLICATE_HEADING, message
    owners = listing(list(headings))
    for one in bearers:
        if headings and one.id not in headings:
            yield (
                one.id,
                VARIANT_IS_HEADING,
                f"Its variant “{one.text}” is the heading of {owners}.",
            )
