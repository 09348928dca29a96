"""What a catalogue uses together with a heading."""

from collections import Counter
from dataclasses import dataclass

from authority.headings import Heading
from authority.model import CLC
from engines.protocol import Search
from engines.query import Term
from engines.schema import Table
from search_api.core.index import Index, decode_work
from search_api.graph.schedule import explain_numbers

WORKS_READ = 500
_MOST_LISTED = 10


@dataclass(frozen=True, slots=True)
class Used:
    text: str
    works: int
    caption: str = ""
    """For a class number."""
    complete: bool = True
    """Whether the caption accounts for every digit."""


@dataclass(frozen=True, slots=True)
class Usage:
    classes: tuple[Used, ...]
    subdivisions: tuple[Used, ...]
    works: int
    """How many works were read: the latest, up to `WORKS_READ`."""


def usage(index: Index, id: str) -> Usage:
    """The commonest class numbers of a concept's works, and what follows it in their headings."""
    page = index.snapshot.search(Search(Table.WORKS, Term("concepts", id), limit=WORKS_READ))
    classes: Counter[str] = Counter()
    subdivisions: Counter[str] = Counter()
    for found in page.found:
        linked = decode_work(found.payload)
        classes.update({own.notation for own in linked.work.classes if own.system == CLC})
        headings = [
            link.heading for link in linked.links if link.concept_id == id and link.by != "class"
        ]
        own_parts = (part for heading in headings for part in Heading(heading).parts[1:])
        subdivisions.update(set(own_parts))
    for concept in index.summaries([id]).values():  # It may be a subdivision itself.
        del subdivisions[concept.label]
    numbers = _commonest(classes)
    explained = explain_numbers(index, [number for number, _ in numbers])
    return Usage(
        classes=tuple(
            Used(number, count, explained[number].caption, explained[number].complete)
            for number, count in numbers
        ),
        subdivisions=tuple(Used(text, count) for text, count in _commonest(subdivisions)),
        works=len(page.found),
    )


def _commonest(counts: Counter[str]) -> list[tuple[str, int]]:
    return sorted(counts.items(), key=lambda item: (-item[1], item[0]))[:_MOST_LISTED]
