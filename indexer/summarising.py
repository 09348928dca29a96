"""Summing up a run, from its edit of the store and the generation that it published."""

import time
from collections.abc import Sequence

import msgspec

from authority.records import Finding, Severity
from engines.protocol import FacetRequest, Search, Snapshot
from engines.query import Term, Terms, all_of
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


def summarise(
    snapshot: Snapshot,
    started: float,
    edit: Edit | None = None,
    load: Load | None = None,
    schemes: Sequence[str] = (),
) -> Summary:
    guesses, findings = (dict(load.guesses), list(load.findings)) if load else ({}, [])
    for code in _GUESSES[load.kind] if load else ():
        query = all_of(Term("code", code), *([Terms("scheme", tuple(schemes))] if schemes else []))
        page = snapshot.search(
            Search(Table.FINDINGS, query, order="filing", limit=MAX_NAMED_FINDINGS, count=True)
        )
        if page.total:
            guesses[code] = page.total
            findings += [msgspec.json.decode(one.payload, type=Finding) for one in page.found]
    manifest = snapshot.manifest
    severities = dict(snapshot.count_facets([FacetRequest(Table.FINDINGS, "severity")])[0])
    counts = edit.counts if edit else {}
    return Summary(
        schemes=tuple(schemes),
        added=counts.get("added", 0),
        updated=counts.get("updated", 0),
        unchanged=counts.get("unchanged", 0),
        removed=counts.get("removed", 0),
        skipped=load.reasons.total() if load else 0,
        reasons=dict(load.reasons) if load else {},
        guesses=guesses,
        findings=tuple(findings),
        concepts=sum(one.statistics.concepts for one in manifest.schemes),
        referenced=sum(one.statistics.referenced for one in manifest.schemes),
        works=manifest.works,
        linked_works=manifest.linked_works,
        errors=severities.get(Severity.ERROR, 0),
        warnings=severities.get(Severity.WARNING, 0),
        generation=snapshot.generation,
        seconds=round(time.monotonic() - started, 2),
    )
