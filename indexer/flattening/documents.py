"""Makes the engine's documents for concepts, works and findings."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import msgspec

from authority.records import Finding, Severity
from engines.payloads import Statistics
from engines.protocol import Fields
from engines.schema import Table
from indexer.linking.referenced import BLIND_REFERENCE

_encode = msgspec.json.Encoder().encode

TableDocument = tuple[Table, Fields]


class Flattened(NamedTuple):
    """The documents of one concept, work or finding, and its share of the statistics."""

    documents: list[TableDocument]
    statistics: Statistics
    linked_works: int = 0


def document(table: Table, key: str, payload: object, fields: dict[str, object]) -> TableDocument:
    """Empty fields are left out: the engines treat them as absent, and every byte is copied."""
    body = {name: value for name, value in fields.items() if value or value == 0}
    body["id"], body["payload"] = key, _encode(payload).decode()
    return table, body


def finding_documents(
    owner: str, scheme: str, findings: Sequence[Finding]
) -> Iterator[TableDocument]:
    """`owner` must differ between all that own findings."""
    for number, finding in enumerate(findings):
        key = f"{owner}\x01{number:06}"
        order = _filing_group(finding)
        fields: dict[str, object] = {
            "scheme": scheme,
            "code": finding.code,
            "severity": finding.severity,
            "record": finding.record,
            "filing": f"{order}{finding.code}\x01{finding.record}\x01{key}",
        }
        yield document(Table.FINDINGS, key, finding, fields)


def _filing_group(finding: Finding) -> int:
    if finding.severity is Severity.ERROR:
        return 0
    # A thesaurus may have thousands of blind references, which must not bury the rest.
    if finding.code == BLIND_REFERENCE:
        return 2
    return 1


def severities(findings: Sequence[Finding]) -> tuple[int, int]:
    """How many are errors, and how many warnings."""
    errors = len([finding for finding in findings if finding.severity is Severity.ERROR])
    return errors, len(findings) - errors
