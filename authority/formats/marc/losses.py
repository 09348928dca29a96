"""Finds what a built record fails to hold, by comparing the concept with what is read back."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

from analyzers.messages import Message, coded, template
from authority.model import Concept, Status

_T = TypeVar("_T")


def losses(given: Concept, kept: Concept) -> Iterator[str]:
    """Names, for the user, each thing that `given` has and `kept` has not."""
    if kept.type is not given.type:
        yield Message(
            "the type {type} (written as {kept})",
            type=coded("type", given.type),
            kept=coded("type", kept.type),
        )
    if kept.status is not given.status and given.status is not Status.REFERENCED:
        yield Message("the status {status}", status=coded("status", given.status))
    if given.top:
        yield Message("top term marks")
    if given.uri and kept.uri != given.uri:
        yield Message("URIs")
    yield from _lost(
        given.labels,
        kept.labels,
        {
            template("labels"): lambda label: label.text,
            template("roles of labels"): lambda label: label.role,
            template("language tags of labels"): lambda label: label.lang,
            template("supplied readings"): lambda label: label.reading,
            template("kinds of label"): lambda label: label.kind,
            template("script codes of labels"): lambda label: label.script,
        },
    )
    yield from _lost(
        given.links,
        kept.links,
        {
            template("links"): lambda link: (link.relation, link.label or link.uri or link.id),
            template("schemes of linked concepts"): lambda link: link.scheme,
            template("kinds of link"): lambda link: link.kind,
        },
    )
    yield from _lost(
        given.notes,
        kept.notes,
        {
            template("notes"): lambda note: " ".join(note.text.split()),
            template("kinds of note"): lambda note: note.kind,
            template("language tags of notes"): lambda note: note.lang,
        },
    )
    yield from _lost(
        given.classes,
        kept.classes,
        {
            template("class numbers"): lambda number: (number.system, number.notation, number.end),
            template("secondary and alternative marks of class numbers"): lambda number: (
                number.kind
            ),
        },
    )
    for identifier in given.identifiers:
        if identifier not in kept.identifiers:
            yield Message("identifiers")
    for source in given.sources:
        if source not in kept.sources:
            yield Message("sources")
    for attribute in given.attributes:
        if attribute not in kept.attributes:
            yield Message("the attribute {name}", name=coded("attribute", attribute.name))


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
            yield Message(whole)
            continue
        for name, aspect in details:
            if aspect(value) and all(aspect(other) != aspect(value) for other in alike):
                yield Message(name)
