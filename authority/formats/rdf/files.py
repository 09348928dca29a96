"""Parses one RDF file in its syntax, and turns its faults into findings."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import TextIO

from analyzers.messages import Message, quoted, sentences
from authority.errors import SourceError
from authority.formats.rdf import chunked_parser, turtle
from authority.formats.rdf.chunked_parser import RdfSyntax, TextWindow
from authority.formats.rdf.jskos import Jskos
from authority.formats.rdf.jsonld import JsonLd
from authority.formats.rdf.parsing import CutShort, ParseEvent, StatementRun, SyntaxDamage
from authority.formats.rdf.rdfxml import RdfXml
from authority.formats.truncation import truncated_file
from authority.positions import position_message
from authority.records import Finding, Origin, damaged_record

MAX_SYNTAX_ERRORS = 10_000
"""A file with more is refused: it is in another syntax, or lacks a prefix that all of it uses."""

_SUBJECT = re.compile(
    r"""(?::about\s*=\s*|"(?:@?id|uri)"\s*:\s*)["']([^"']+)|^(<[^\s>]*>|[\w-]*:\S+)(?=\s)"""
)


def statements(
    name: str, syntax: str, reopen: Callable[[], TextIO], errors: list[Finding]
) -> Iterator[StatementRun]:
    """What a file states. What is wrong with it is added to `errors`."""
    with reopen() as stream:
        yield from _runs(name, _parse(name, syntax, stream, reopen), errors)


def _parse(
    name: str, syntax: str, stream: TextIO, reopen: Callable[[], TextIO]
) -> Iterator[ParseEvent]:
    if syntax in ("turtle", "nquads"):
        return turtle.parse(name, stream, quads=syntax == "nquads")
    syntaxes: dict[str, Callable[[TextWindow], RdfSyntax]] = {
        "rdfxml": RdfXml,
        "jsonld": partial(JsonLd, reopen=reopen),
        "jskos": Jskos,
    }
    window = TextWindow(name, stream)
    return chunked_parser.parse(window, syntaxes[syntax](window))


def _runs(name: str, events: Iterator[ParseEvent], errors: list[Finding]) -> Iterator[StatementRun]:
    is_cut = False
    for event in events:
        if isinstance(event, StatementRun):
            yield event
        elif isinstance(event, CutShort):
            if not is_cut:  # What is tried again after an open string may end too soon as well.
                errors.append(truncated_file(Origin(name, f"line {event.line}")))
            is_cut = True
        else:
            errors.append(_syntax_error(name, event))
        if len(errors) > MAX_SYNTAX_ERRORS:
            raise SourceError(
                Message(
                    "{name} has more than {limit:,} syntax errors. The first is on {position}: "
                    "{message}",
                    name=name,
                    limit=MAX_SYNTAX_ERRORS,
                    position=position_message(errors[0].origin.position),
                    message=errors[0],
                )
            )


def _syntax_error(name: str, damage: SyntaxDamage) -> Finding:
    cause = damage.cause
    if not isinstance(cause, Message):
        cause = quoted(cause.rstrip("."))
    message = Message("Syntax error: {cause}.", cause=cause)
    if damage.excerpt:
        lines = Message("this line")
        if damage.last > damage.first:
            lines = Message("lines {first}–{last}", first=damage.first, last=damage.last)
        loss = Message("What is said on {lines} was left out.", lines=lines)
        if subject := _SUBJECT.search(damage.excerpt):
            loss = Message(
                "What is said about {subject} on {lines} was left out.",
                subject=subject[1] or subject[2],
                lines=lines,
            )
        message = sentences(message, loss)
    origin = Origin(name, f"line {damage.line}")
    return damaged_record(message, origin)
