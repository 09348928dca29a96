"""SKOS, SKOS-XL and CNKOS, as Turtle, N-Triples, RDF/XML and JSON-LD.

Reading goes text → `chunked_parser` → statements → `graph` → `concept_ids` → `concept_reader`.
Writing goes concepts → `statement_builder` → statements → `writer`.
"""

import re
from collections.abc import Iterator
from functools import partial
from typing import BinaryIO

from authority.formats.base import Export, Reader, ReadOptions, Source, Writer
from authority.formats.encoding import peek
from authority.records import Item

_TURTLE = re.compile(
    r"""(?:\s|\#[^\r\n]*[\r\n])*
    (?: @(?:prefix|base|version)\b | (?i:prefix)\s+[^\s:]*:\s*< | (?i:base)\s*<
      | (?:<[^<>"\s]*>|_:\S+)\s+(?:a\s+)?<\w+:[^<>"\s]*> )""",
    re.VERBOSE,
)
_TURTLE_LINE = re.compile(r"^(?:@prefix [^\s:]*:\s*<|<\w+:\S*> <\w+:\S*> .* \.\r?$)", re.MULTILINE)
_RDF_XML = re.compile(r"""["']http://www\.w3\.org/1999/02/22-rdf-syntax-ns#["']""")
_JSON_LD = re.compile(r'"@(?:context|graph|id)"\s*:')


def syntax_of(head: bytes) -> str | None:
    """Which syntax of RDF a file's first bytes are in, if any."""
    text = peek(head).lstrip()
    if _TURTLE.match(text):
        return "turtle"
    if text.startswith("<") and _RDF_XML.search(text) and "<datafield" not in text:
        return "rdfxml"
    if text.startswith(("{", "[")) and _JSON_LD.search(text):
        return "jsonld"
    # The first line may be the damaged one; but a note may quote Turtle.
    quoting = text.startswith("---") or "```" in text
    if len(_TURTLE_LINE.findall(text[:4096])) > 1 and not quoting:
        return "turtle"
    return None


def _recognises(syntax: str | None, head: bytes, name: str) -> bool:
    found = syntax_of(head)
    return found is not None and syntax in (None, found)


def _read(syntax: str | None, source: Source, options: ReadOptions) -> Iterator[Item]:
    from authority.formats.rdf.reader import read

    return read(source, options, syntax or syntax_of(source.head()) or "turtle")


def _write(syntax: str, cnkos: bool, export: Export, out: BinaryIO) -> int:
    from authority.formats.rdf.writer import write

    return write(export, out, syntax, cnkos=cnkos)


READERS = tuple(
    Reader(name, partial(_recognises, syntax), partial(_read, syntax))
    for name, syntax in (
        ("skos", None),
        ("turtle", "turtle"),
        ("ntriples", "turtle"),  # N-Triples is a subset of Turtle.
        ("rdfxml", "rdfxml"),
        ("jsonld", "jsonld"),
    )
)

WRITERS = tuple(
    Writer(profile + ending, suffix, media_type, partial(_write, syntax, profile == "cnkos"))
    for profile in ("skos", "cnkos")
    for ending, syntax, suffix, media_type in (
        ("", "turtle", ".ttl", "text/turtle"),
        ("-rdfxml", "rdfxml", ".rdf", "application/rdf+xml"),
        ("-jsonld", "jsonld", ".jsonld", "application/ld+json"),
    )
)
