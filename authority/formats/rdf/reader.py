"""Reading one RDF file into schemes, records and findings."""

import re
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from typing import TextIO

from msgspec.structs import replace

from authority.errors import SourceError
from authority.formats import encoding
from authority.formats.base import ReadOptions, Source
from authority.formats.rdf import chunked_parser, turtle
from authority.formats.rdf.chunked_parser import RdfSyntax, TextWindow
from authority.formats.rdf.concept_ids import ConceptIds
from authority.formats.rdf.concept_reader import ConceptReader
from authority.formats.rdf.graph import RdfGraph
from authority.formats.rdf.jskos import Jskos
from authority.formats.rdf.jsonld import JsonLd
from authority.formats.rdf.parsing import CutShort, ParseEvent, StatementRun, SyntaxDamage
from authority.formats.rdf.rdfxml import RdfXml
from authority.formats.rdf.statements import is_blank
from authority.formats.truncation import truncated_file
from authority.model import ConceptType, Label
from authority.records import Finding, Item, Origin, Record, Severity, damaged_record

MAX_SYNTAX_ERRORS = 10_000
"""A file with more is refused: it is in another syntax, or lacks a prefix that all of it uses."""

_SUBJECT = re.compile(
    r"""(?::about\s*=\s*|"@?id"\s*:\s*)["']([^"']+)|^(<[^\s>]*>|[\w-]*:\S+)(?=\s)"""
)


def read(source: Source, options: ReadOptions, syntax: str) -> Iterator[Item]:
    guess = encoding.sniff_xml(source, options)
    yield from encoding.doubts(guess, source.name)
    reopen = partial(encoding.open_text, source, options, guess)
    errors: list[Finding] = []
    try:
        with closing(RdfGraph(options.scheme)) as graph:
            with reopen() as stream:
                events = _parse(source.name, syntax, stream, reopen)
                graph.load(_runs(source.name, events, errors))
            ids = ConceptIds(graph, options.scheme)
            if not ids.counts:
                raise _no_concepts(source.name, errors)
            yield from errors
            yield from ids.schemes.described(set(ids.counts))
            yield from _records(source.name, graph, ids)
    except sqlite3.OperationalError as error:
        raise SourceError(
            f"{source.name} could not be sorted in a temporary file ({error}). "
            "Free some space, or set TMPDIR (TMP on Windows) to a folder that has it."
        ) from None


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


def _no_concepts(name: str, errors: list[Finding]) -> SourceError:
    if errors:
        first = errors[0]
        return SourceError(f"{name}, {first.origin.position}: {first.message} No concept was read.")
    return SourceError(f"{name} is RDF, but nothing in it is a skos:Concept.")


def _records(name: str, graph: RdfGraph, ids: ConceptIds) -> Iterator[Item]:
    concept_reader = ConceptReader(graph, ids)
    count, first = ids.collisions
    for node in graph.nodes():
        if not (assigned := ids.get(node.subject)):
            continue
        concept, origin = concept_reader.concept(node, assigned), Origin(name, f"line {node.line}")
        report = partial(Finding, record=concept.id, origin=origin)
        if concept.type is ConceptType.COLLECTION and not concept.labels:
            concept = replace(concept, labels=(Label(concept.local_id),))  # SKOS asks for none.
        if not concept.labels and not concept.notation:
            subject = "A blank node" if is_blank(node.subject) else f"<{node.subject}>"
            message = f"{subject} has neither a label nor a notation."
            yield report("no-heading", message, Severity.ERROR, skipped=True)
            continue
        original = concept_reader.original(node)
        yield Record(concept, origin, original)
        if encoding.REPLACEMENT in original.text:
            yield report(
                "invalid-bytes", "Some characters could not be decoded, and show as \ufffd."
            )
        if node.subject == first:
            yield report(
                "shared-id",
                f"This concept's ID would be another's, so it was given an ending after ~. "
                f"Concepts treated so in this file: {count:,}.",
            )
