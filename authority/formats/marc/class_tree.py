"""Gives a parent to the classes whose records name it only by its caption, or not at all."""

import re
import tempfile
from bisect import bisect_left
from collections.abc import Iterator
from typing import IO

import msgspec
from msgspec.structs import replace

from authority.model import CLC, Link, Relation
from authority.records import Record

_decode = msgspec.json.Decoder(tuple[Record, str]).decode
_DECIMAL = re.compile(r"[0-9]|T\w+--")
_MAX_NEIGHBOURS = 20
"""How many namesakes on each side of a class, in the order of numbers, are looked at."""


class ClassTree:
    """Holds such records on disk until their file has been read, as a parent may come later."""

    def __init__(self) -> None:
        self._ids: set[tuple[str, str]] = set()
        self._by_caption: dict[tuple[str, str], list[str]] = {}
        self._held: IO[bytes] | None = None

    def close(self) -> None:
        if self._held:
            self._held.close()

    def add(self, record: Record, parent_caption: str) -> Iterator[Record]:
        """The record, unless it has to wait."""
        concept = record.concept
        self._ids.add((concept.scheme, concept.local_id))
        self._by_caption.setdefault((concept.scheme, concept.heading), []).append(concept.local_id)
        if any(link.relation is Relation.BROADER for link in concept.links):
            yield record
            return
        self._held = self._held or tempfile.TemporaryFile()  # noqa: SIM115 (see `close`)
        self._held.write(msgspec.json.encode((record, parent_caption)) + b"\n")

    def held(self) -> Iterator[Record]:
        if not self._held:
            return
        for numbers in self._by_caption.values():
            numbers.sort()
        self._held.seek(0)
        for record, caption in map(_decode, self._held):
            concept = record.concept
            parent = self._captioned(concept.scheme, concept.local_id, caption)
            # The store may hold a nearer class of the CLC than this file does; linking finds it.
            if not parent and concept.scheme != CLC:
                parent = self._enclosing(concept.scheme, concept.local_id)
            if parent:
                links = (Link(Relation.BROADER, parent), *concept.links)
                record = replace(record, concept=replace(concept, links=links))
            yield record

    def _captioned(self, scheme: str, number: str, caption: str) -> str:
        """Of the classes with this caption, the one whose number is most like the child's."""
        numbers = self._by_caption.get((scheme, caption), [])
        place = bisect_left(numbers, number)
        nearby = numbers[max(place - _MAX_NEIGHBOURS, 0) : place + _MAX_NEIGHBOURS]
        # A span sorts after its own first number; any other such class lies below the child.
        candidates = [
            other
            for other in nearby
            if other != number and other.partition("/")[0] <= number and other[0] == number[0]
        ]
        return max(
            candidates,
            key=lambda other: (_shared_length(other, number), -len(other)),
            default="",
        )

    def _enclosing(self, scheme: str, number: str) -> str:
        """The longest number that begins this one. Dewey fills a short one with zeros: 510."""
        if not _DECIMAL.match(number):  # In others, such as the LCC, QA76 is not under QA7.
            return ""
        stem = number.partition("/")[0]
        for length in range(len(stem), 0, -1):
            start = stem[:length]
            for candidate in (start, start.ljust(3, "0") if start.isdigit() else start):
                if candidate not in (number, stem) and (scheme, candidate) in self._ids:
                    return candidate
        return ""


def _shared_length(first: str, second: str) -> int:
    length = 0
    while first[length : length + 1] == second[length : length + 1] != "":
        length += 1
    return length
