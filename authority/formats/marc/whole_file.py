"""What a file's records amount to: how they were read, or that none of them can be used."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeVar

from msgspec.structs import replace

from analyzers.messages import Message
from authority.errors import SourceError
from authority.formats.marc.interpreting import Interpretation
from authority.positions import position_message
from authority.records import Finding, Item, Layout, WorkItem

MAX_UNUSABLE_START = 10_000
"""A file that begins with so many records that cannot be used is refused without reading on."""

_AnyItem = TypeVar("_AnyItem", bound=Item | WorkItem)


@dataclass(slots=True)
class Observed:
    """What a file's records have proved to be, in order of appearance."""

    shapes: dict[str, None] = field(default_factory=dict)
    encodings: dict[str, None] = field(default_factory=dict)

    def watch(
        self, interpretations: Iterator[Interpretation[_AnyItem]]
    ) -> Iterator[Interpretation[_AnyItem]]:
        for interpreted in interpretations:
            if interpreted.shape:
                self.shapes[interpreted.shape] = self.encodings[interpreted.encoding] = None
            yield interpreted

    def completed(self, layout: Layout) -> Layout:
        encoding = layout.encoding or " and ".join(filter(None, self.encodings)) or "ascii"
        return replace(layout, encoding=encoding, shape=" and ".join(self.shapes))


def require_usable_record(items: Iterator[_AnyItem], file: str) -> Iterator[_AnyItem]:
    """Holds findings back until a record is usable. If none is, the file is what is wrong."""
    held: list[Finding] = []
    for item in items:
        if not isinstance(item, Finding):
            yield from held  # type: ignore[misc]
            yield item
            yield from items
            return
        held.append(item)
        if len(held) >= MAX_UNUSABLE_START:
            break
    skipped = [finding for finding in held if finding.skipped]
    if not skipped:
        raise SourceError(Message("{file} holds no MARC records.", file=file))
    ((code, _),) = Counter(finding.code for finding in skipped).most_common(1)
    first = next(finding for finding in skipped if finding.code == code)
    raise SourceError(
        Message(
            "{file}: none of the {count:,} records read can be used. At {position}: {message}",
            file=file,
            count=len(skipped),
            position=position_message(first.origin.position),
            message=first,
        )
    )
