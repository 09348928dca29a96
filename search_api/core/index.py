"""One published generation, as the operations see it."""

from collections.abc import Iterable
from functools import lru_cache

from msgspec.json import Decoder

from analyzers.analyzer import Analyzer, analyzer_for
from engines.payloads import ConceptSummary, FullRecord, LinkedWork, Manifest
from engines.protocol import Snapshot
from engines.schema import Table
from search_api.core.abandonment import stop_if_abandoned

decode_summary = lru_cache(4_096)(Decoder(ConceptSummary).decode)
"""The summaries last met are kept, as each keystroke finds many of them again."""
decode_work = Decoder(LinkedWork).decode
_decode_record = Decoder(FullRecord).decode


class Index:
    """A snapshot with the analyser that made it. A request uses one from start to end."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self.manifest: Manifest = snapshot.manifest
        self.analyzer: Analyzer = analyzer_for(self.manifest.lexicon)

    @property
    def snapshot(self) -> Snapshot:
        stop_if_abandoned()
        return self._snapshot

    def summaries(self, ids: Iterable[str]) -> dict[str, ConceptSummary]:
        """Those of the concepts that exist, in the order asked for."""
        return {key: decode_summary(text) for key, text in self._get(Table.CONCEPTS, ids)}

    def records(self, ids: Iterable[str]) -> dict[str, FullRecord]:
        return {key: _decode_record(text) for key, text in self._get(Table.RECORDS, ids)}

    def _get(self, table: Table, ids: Iterable[str]) -> list[tuple[str, str]]:
        wanted = list(dict.fromkeys(ids))
        if not wanted:
            return []
        payloads = self.snapshot.get(table, wanted)
        return [(key, payloads[key]) for key in wanted if key in payloads]
