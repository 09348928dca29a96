"""Reports the first ten warnings of each kind in a file, then only counts them."""

from collections import Counter
from collections.abc import Iterator

from analyzers.messages import Message
from authority.formats.marc.containers import charsets
from authority.formats.marc.record import Flavour, MarcRecord, RecordWarning, coded
from authority.records import Finding, Origin

MAX_WARNINGS_PER_KIND = 10
"""How many records of a file are named for one routine fault. The rest are counted."""


class WarningLimiter:
    def __init__(self, file: str) -> None:
        self._file = file
        self._counts: Counter[RecordWarning] = Counter()

    def findings(
        self, warnings: list[RecordWarning], record_id: str, origin: Origin
    ) -> Iterator[Finding]:
        for warning in warnings:
            self._counts[warning] += 1
            limit = MAX_WARNINGS_PER_KIND
            if warning.code == "wrong-character-set":  # It is true of the whole file.
                limit = 1
            if self._counts[warning] <= limit:
                yield Finding(warning.code, warning.message, record=record_id, origin=origin)

    def totals(self) -> Iterator[Finding]:
        for warning, count in self._counts.items():
            if count > MAX_WARNINGS_PER_KIND:
                message = Message(
                    "{message} ({count:,} records in all; only the first are listed.)",
                    message=warning.message,
                    count=count,
                )
                yield Finding(warning.code, message, origin=Origin(self._file))


def false_declaration(
    record: MarcRecord, flavour: Flavour, *, bibliographic: bool
) -> list[RecordWarning]:
    """Whether a record says Unicode and is not, or the other way round."""
    if flavour is Flavour.MARC21:
        place, code = Message("Leader/09"), record.leader[9]
        unicode, stated = code == "a", True
    else:
        start = 26 if bibliographic else 13
        place, code = Message("Field 100"), coded(record.first("100"))[start : start + 2]
        unicode, stated = code == "50", code.isdigit()
    if not stated or unicode == (record.encoding == charsets.UTF_8):
        return []
    declared = "Unicode" if unicode else Message("a character set other than Unicode")
    message = Message(
        "{place} declares {declared}, but the bytes are {encoding}, and were read as such.",
        place=place,
        declared=declared,
        encoding=charsets.display_name(record.encoding),
    )
    return [RecordWarning("wrong-character-set", message)]
