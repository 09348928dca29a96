"""Makes a run's `Summary` from its edit of the store and the generation that it published."""

import time
from collections.abc import Sequence

import msgspec

from authority.records import Finding, Severity
from engines.protocol import FacetRequest, Page, Search, Snapshot
from engines.query import Query, Term, Terms, all_of
from engines.schema import Table
from indexer.flattening.checks import AMBIGUOUS_REFERENCE, INEXACT_REFERENCE
from indexer.linking import subjects
from indexer.store.edit import Edit
from indexer.store.loading import Load
from indexer.store.store import RecordKind
from indexer.summary import MAX_NAMED_FINDINGS, Summary

_GUESSES = {
    RecordKind.RECORDS: (AMBIGUOUS_REFERENCE, INEXACT_REFERENCE),
    RecordKind.WORKS: (subjects.AMBIGUOUS,),
}


def _first_findings(snapshot: Snapshot, code: str, schemes: Sequence[str]) -> Page:
    query: Query = Term("code", code)
    if schemes:
        query = all_of(query, Terms("scheme", tuple(schemes)))
    return snapshot.search(
        Search(Table.FINDINGS, query, order="filing", limit=MAX_NAMED_FINDINGS, count=True)
    )


def summarise(
    snapshot: Snapshot,
    started: float,
    edit: Edit | None = None,
    *,
    load: Load | None = None,
    schemes: Sequence[str] = (),
) -> Summary:
    reasons: dict[str, int] = {}
    guesses: dict[str, int] = {}
    findings: list[Finding] = []
    if load:
        reasons.update(load.reasons)
        guesses.update(load.guesses)
        findings += load.findings
        for code in _GUESSES[load.kind]:
            page = _first_findings(snapshot, code, schemes)
            if page.total:
                guesses[code] = page.total
                findings += [msgspec.json.decode(hit.payload, type=Finding) for hit in page.found]
    manifest = snapshot.manifest
    severities = dict(snapshot.count_facets([FacetRequest(Table.FINDINGS, "severity")])[0])
    counts = edit.counts if edit else {}
    return Summary(
        schemes=tuple(schemes),
        added=counts.get("added", 0),
        updated=counts.get("updated", 0),
        unchanged=counts.get("unchanged", 0),
        removed=counts.get("removed", 0),
        skipped=sum(reasons.values()),
        reasons=reasons,
        guesses=guesses,
        findings=tuple(findings),
        layouts=tuple(load.layouts.values()) if load else (),
        concepts=sum(summary.statistics.concepts for summary in manifest.schemes),
        referenced=sum(summary.statistics.referenced for summary in manifest.schemes),
        works=manifest.works,
        linked_works=manifest.linked_works,
        errors=severities.get(Severity.ERROR, 0),
        warnings=severities.get(Severity.WARNING, 0),
        generation=snapshot.generation,
        seconds=round(time.monotonic() - started, 2),
    )
