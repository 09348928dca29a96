"""What a concept, a work or a reader's finding becomes."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import msgspec

from authority.records import Finding, Severity
from engines.schema import Table
from indexer.linking.referenced import BLIND_REFERENCE

_encode = msgspec.json.Encoder().encode

Written = tuple[Table, str, bytes]
"""A document's table, ID and body."""


class Counts(NamedTuple):
    """One owner's part in the statistics. The fields are named as in `Statistics`."""

    concepts: int = 0
    referenced: int = 0
    deprecated: int = 0
    collections: int = 0
    top_concepts: int = 0
    variants: int = 0
    relations: int = 0
    levels: int = 0
    errors: int = 0
    warnings: int = 0
    linked_works: int = 0


class Flattened(NamedTuple):
    documents: list[Written]
    counts: Counts


def document(table: Table, key: str, payload: object, fields: dict[str, object]) -> Written:
    """Empty fields are left out: the engines treat them as absent, and every byte is copied."""
    body = {name: value for name, value in fields.items() if value or value == 0}
    body["id"], body["payload"] = key, _encode(payload).decode()
    return table, key, _encode(body)


def finding_documents(owner: str, scheme: str, findings: Sequence[Finding]) -> Iterator[Written]:
    """`owner` must differ between all that own findings."""
    for number, finding in enumerate(findings):
        key = f"{owner}\x01{number:06}"
        # A thesaurus may have thousands of blind references, which must not bury the rest.
        order = 0 if finding.severity is Severity.ERROR else 1 + (finding.code == BLIND_REFERENCE)
        fields: dict[str, object] = {
            "scheme": scheme,
            "code": finding.code,
            "severity": finding.severity,
            "record": finding.record,
            "filing": f"{order}{finding.code}\x01{finding.record}\x01{key}",
        }
        yield document(Table.FINDINGS, key, finding, fields)


def severities(findings: Sequence[Finding]) -> tuple[int, int]:
    """How many are errors, and how many warnings."""
    errors = sum([finding.severity is Severity.ERROR for finding in findings])
    return errors, len(findings) - errors
