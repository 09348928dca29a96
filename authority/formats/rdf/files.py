"""Parses one RDF file in its syntax, and turns its faults into findings."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import TextIO

from authority.errors import SourceError
from authority.formats.rdf import chunked_parser, turtle
from authority.formats.rdf.chunked_parser import RdfSyntax, TextWindow
from authority.formats.rdf.jskos import Jskos
from authority.formats.rdf.jsonld import JsonLd
from authority.formats.rdf.parsing import CutShort, ParseEvent, StatementRun, SyntaxDamage
from authority.formats.rdf.rdfxml import RdfXml
from authority.formats.truncation import truncated_file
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
                f"{name} has more than {MAX_SYNTAX_ERRORS:,} syntax errors. "
                f"The first is on {errors[0].origin.position}: {errors[0].message}"
            )


def _syntax_error(name: str, damage: SyntaxDamage) -> Finding:
    message = f"Syntax error: {damage.cause.rstrip('.')}."
    if damage.excerpt:
        about, lines = "", "this line"
        if subject := _SUBJECT.search(damage.excerpt):
            about = f" about {subject[1] or subject[2]}"
        if damage.last > damage.first:
            lines = f"lines {damage.first}–{damage.last}"
        message += f" What is said{about} on {lines} was left out."
    origin = Origin(name, f"line {damage.line}")
    return damaged_record(message, origin)
