"""Reads the MARC records of a file as authority records or works, and reports their faults."""

from collections.abc import Iterable, Iterator
from contextlib import closing

from msgspec.structs import replace

from analyzers.messages import Message
from authority.formats.base import ReadOptions
from authority.formats.marc.class_tree import ClassTree
from authority.formats.marc.interpreting import Interpretation, Interpreter, digest_of
from authority.formats.marc.record import Flavour, MarcRecord, RecordWarning
from authority.formats.marc.tidying import with_tracings
from authority.formats.marc.warning_limiter import WarningLimiter
from authority.formats.marc.whole_file import Observed, require_usable_record
from authority.records import (
    Deletion,
    Finding,
    Item,
    Layout,
    Record,
    WorkDeletion,
    WorkItem,
    WorkRecord,
)

_SHARED_NUMBER = RecordWarning(
    "duplicate-id", Message("Another title has this 001; both are kept.")
)


def authorities(
    records: Iterable[MarcRecord | Finding],
    layout: Layout,
    options: ReadOptions,
    flavour: Flavour | None,
) -> Iterator[Item]:
    interpreter = Interpreter(layout.file, options.scheme, with_tracings(options.tags), flavour)
    seen = Observed()
    interpretations = seen.watch(options.map_records(interpreter.as_authority, records))
    with closing(ClassTree()) as tree:
        items = _authorities(interpretations, layout.file, tree)
        yield from require_usable_record(items, layout.file)
    yield seen.completed(layout)


def works(
    records: Iterable[MarcRecord | Finding],
    layout: Layout,
    options: ReadOptions,
    flavour: Flavour | None,
) -> Iterator[WorkItem]:
    interpreter = Interpreter(layout.file, options.scheme, dict(options.tags), flavour)
    seen = Observed()
    interpretations = seen.watch(options.map_records(interpreter.as_work, records))
    yield from require_usable_record(_works(interpretations, layout.file), layout.file)
    yield seen.completed(layout)


def _authorities(
    interpretations: Iterable[Interpretation[Record | Deletion]], file: str, tree: ClassTree
) -> Iterator[Item]:
    limiter = WarningLimiter(file)
    class_schemes = set()
    for interpreted in interpretations:
        item, classification = interpreted.item, interpreted.classification
        if not isinstance(item, Record):
            yield item
            continue
        if classification is None:
            yield item
        else:
            if classification.id not in class_schemes:
                class_schemes.add(classification.id)
                yield classification
            yield from tree.add(item, interpreted.parent_caption)
        if interpreted.warnings:
            yield from limiter.findings(interpreted.warnings, item.concept.id, item.origin)
    yield from tree.held()
    yield from limiter.totals()


def _works(
    interpretations: Iterable[Interpretation[WorkRecord | WorkDeletion]], file: str
) -> Iterator[WorkItem]:
    limiter = WarningLimiter(file)
    titles: dict[str, int] = {}
    for interpreted in interpretations:
        item, warnings = interpreted.item, interpreted.warnings
        if not isinstance(item, WorkRecord):
            yield item
            continue
        work = item.work
        if item.original and titles.get(work.id, hash(work.title)) != hash(work.title):
            # Catalogues copy records with their sources' numbers, so different books share them.
            work = replace(work, id=f"{work.id}-{digest_of(item.original.text)}")
            item = replace(item, work=work)
            warnings.append(_SHARED_NUMBER)
        titles[work.id] = hash(work.title)
        yield item
        yield from limiter.findings(warnings, "", item.origin)
    yield from limiter.totals()
