"""Finds what a built record fails to hold, by comparing the concept with what is read back."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

from authority.model import Concept, Status

_T = TypeVar("_T")


def losses(given: Concept, kept: Concept) -> Iterator[str]:
    """Names, for the user, each thing that `given` has and `kept` has not."""
    if kept.type is not given.type:
        yield f"the type {given.type} (written as {kept.type})"
    if kept.status is not given.status and given.status is not Status.REFERENCED:
        yield f"the status {given.status}"
    if given.top:
        yield "top term marks"
    if given.uri and kept.uri != given.uri:
        yield "URIs"
    yield from _lost(
        given.labels,
        kept.labels,
        {
            "labels": lambda label: label.text,
            "roles of labels": lambda label: label.role,
            "language tags of labels": lambda label: label.lang,
            "supplied readings": lambda label: label.reading,
            "kinds of label": lambda label: label.kind,
            "script codes of labels": lambda label: label.script,
        },
    )
    yield from _lost(
        given.links,
        kept.links,
        {
            "links": lambda link: (link.relation, link.label or link.uri or link.id),
            "schemes of linked concepts": lambda link: link.scheme,
            "kinds of link": lambda link: link.kind,
        },
    )
    yield from _lost(
        given.notes,
        kept.notes,
        {
            "notes": lambda note: " ".join(note.text.split()),
            "kinds of note": lambda note: note.kind,
            "language tags of notes": lambda note: note.lang,
        },
    )
    yield from _lost(
        given.classes,
        kept.classes,
        {
            "class numbers": lambda number: (number.system, number.notation, number.end),
            "secondary and alternative marks of class numbers": lambda number: number.kind,
        },
    )
    for identifier in given.identifiers:
        if identifier not in kept.identifiers:
            yield "identifiers"
    for source in given.sources:
        if source not in kept.sources:
            yield "sources"
    for attribute in given.attributes:
        if attribute not in kept.attributes:
            yield f"the attribute {attribute.name}"


def _lost(
    given: Iterable[_T], kept: Iterable[_T], aspects: dict[str, Callable[[_T], Hashable]]
) -> Iterator[str]:
    """The first aspect identifies a value; the others count only if that survives."""
    (whole, identity), *details = aspects.items()
    found: dict[Hashable, list[_T]] = {}
    for value in kept:
        found.setdefault(identity(value), []).append(value)
    for value in given:
        if not (alike := found.get(identity(value))):
            yield whole
            continue
        for name, aspect in details:
            if aspect(value) and all(aspect(other) != aspect(value) for other in alike):
                yield name
