"""Makes a run's `Summary` from its edit of the store and the generation that it published."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby, islice

import msgspec

from authority.history import Change
from authority.records import Finding, Severity
from engines.protocol import FacetRequest, Page, Search, Snapshot
from engines.query import Query, Term, Terms, all_of
from engines.schema import Table
from indexer.changes.versions import Turnover
from indexer.flattening.checks import AMBIGUOUS_REFERENCE, INEXACT_REFERENCE
from indexer.linking import subjects
from indexer.store.edit import Edit
from indexer.store.history import change_range, decode_change
from indexer.store.loading import Load
from indexer.store.store import RecordKind
from indexer.summary import MAX_NAMED_FINDINGS, LargeRemoval, Summary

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


def summarise_edit(edit: Edit, load: Load | None = None, schemes: Sequence[str] = ()) -> Summary:
    summary = Summary(
        schemes=tuple(schemes),
        added=edit.counts["added"],
        updated=edit.counts["updated"],
        unchanged=edit.counts["unchanged"],
        removed=edit.counts["removed"],
    )
    if load is None:
        return summary
    return replace(
        summary,
        skipped=load.reasons.total(),
        reasons=dict(load.reasons),
        guesses=dict(load.guesses),
        findings=tuple(load.findings),
        layouts=tuple(load.layouts.values()),
        unread_files=tuple(load.unread_files),
        withheld=load.withheld,
    )


def first_changes(edit: Edit, most: int | None) -> tuple[Change, ...]:
    """Up to so many of each kind, from the edit's revision."""
    rows = edit.store.db.execute(
        "SELECT change FROM changes WHERE id > ? AND id < ? ORDER BY id", change_range(edit.number)
    )
    every_change = (decode_change(encoded) for (encoded,) in rows)
    changes: list[Change] = []
    for _, of_kind in groupby(every_change, lambda change: change.kinds[0]):
        changes += islice(of_kind, most)
    return tuple(changes)


def large_removals(turnovers: Mapping[str, Turnover]) -> tuple[LargeRemoval, ...]:
    return tuple(
        LargeRemoval(scheme, turnover.removed, turnover.before)
        for scheme, turnover in turnovers.items()
        if turnover.removed * 2 > turnover.before
    )


def with_index(summary: Summary, snapshot: Snapshot, load: Load | None = None) -> Summary:
    """The summary with the index's totals, and with what linking had to guess."""
    guesses, findings = dict(summary.guesses), list(summary.findings)
    for code in _GUESSES[load.kind] if load else ():
        page = _first_findings(snapshot, code, summary.schemes)
        if page.total:
            guesses[code] = page.total
            findings += [msgspec.json.decode(hit.payload, type=Finding) for hit in page.found]
    manifest = snapshot.manifest
    severities = dict(snapshot.count_facets([FacetRequest(Table.FINDINGS, "severity")])[0])
    return replace(
        summary,
        guesses=guesses,
        findings=tuple(findings),
        concepts=sum(scheme.statistics.concepts for scheme in manifest.schemes),
        referenced=sum(scheme.statistics.referenced for scheme in manifest.schemes),
        works=manifest.works,
        linked_works=manifest.linked_works,
        errors=severities.get(Severity.ERROR, 0),
        warnings=severities.get(Severity.WARNING, 0),
        generation=snapshot.generation,
    )
