"""Validates records for the store. Every later build must be able to index what it holds."""

import re
from collections.abc import Iterator

from analyzers.folding import fold
from analyzers.messages import Message, template
from authority.errors import RequestError
from authority.model import Concept, Work

MAX_SCHEME_ID_LENGTH = 64

MAX_TERM_LENGTH = 2_000
"""Characters in an ID, a label, a link's target, a class number or a facet value."""

_SCHEME_ID = re.compile(rf"\w[\w.-]{{0,{MAX_SCHEME_ID_LENGTH - 1}}}")
CONTROL = re.compile(r"[\x00-\x1f\x7f]")


def check_scheme_id(scheme: str) -> None:
    if not _SCHEME_ID.fullmatch(scheme):
        raise RequestError(
            Message(
                "{scheme!r} cannot be a scheme's ID. Give one with --scheme: up to {limit} "
                "letters, hanzi, digits and `_`, with `-` or `.` inside.",
                scheme=scheme[:100],
                limit=MAX_SCHEME_ID_LENGTH,
            )
        )


def validation_error(value: Concept | Work, size: int) -> str:
    """Why a concept or a work that encodes to `size` bytes cannot be stored, if it cannot."""
    key = value.local_id if isinstance(value, Concept) else value.id
    if not key.strip():
        return Message("it has no ID")
    if CONTROL.search(key):
        return Message("its ID holds a control character")
    if size > MAX_TERM_LENGTH:
        for what, text in _terms(value):
            # Folding spells ligatures out, and it is the folded text that an engine must hold.
            length = max(len(text), len(fold(text)))
            if length > MAX_TERM_LENGTH:
                return Message(
                    "{what} has {length:,} characters; the limit is {limit:,}",
                    what=Message(what),
                    length=length,
                    limit=MAX_TERM_LENGTH,
                )
    return ""


def _terms(value: Concept | Work) -> Iterator[tuple[str, str]]:
    yield from (
        (template("a class number"), number.notation + number.end) for number in value.classes
    )
    if isinstance(value, Work):
        yield template("its ID"), value.id
        yield from ((template("a subject"), subject.text) for subject in value.subjects)
        return
    yield from (
        (template("its ID"), value.local_id),
        (template("its URI"), value.uri),
        (template("its number"), value.notation),
    )
    for label in value.labels:
        yield from ((template("a label"), label.text), (template("a language tag"), label.lang))
    for link in value.links:
        yield from ((template("a link's target"), text) for text in (link.id, link.uri, link.label))
    yield from ((template("a source"), source) for source in value.sources)
    yield from ((template("an identifier"), identifier.value) for identifier in value.identifiers)
    for attribute in value.attributes:
        if attribute.name == "dynasty":
            yield template("its dynasty"), attribute.value
        elif attribute.name == "language":
            yield template("its language"), attribute.value
