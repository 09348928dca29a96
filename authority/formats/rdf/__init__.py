"""SKOS, CNKOS, MADS/RDF and OWL, as Turtle, N-Triples, N-Quads, RDF/XML, JSON-LD and JSKOS.

Reading goes text → `turtle` or `chunked_parser` → `graph` → `concept_ids` → `concept_reader`.
Writing goes concepts → `statement_builder` → statements → `writer`.
"""

import re
from collections.abc import Iterator
from functools import partial
from typing import BinaryIO

from authority.formats.base import Export, Reader, ReadOptions, Source, Writer
from authority.formats.encoding import peek
from authority.records import Item

_SYNTAXES = {
    "skos": None,
    "turtle": "turtle",
    "ntriples": "turtle",  # N-Triples is a subset of Turtle.
    "nquads": "nquads",
    "rdfxml": "rdfxml",
    "jsonld": "jsonld",
    "jskos": "jskos",
}
"""By the value of `--format`."""

_TURTLE = re.compile(
    r"""(?:\s|\#[^\r\n]*+[\r\n])*+
    (?: @(?:prefix|base|version)\b | (?i:prefix)\s++[^\s:]*+:\s*+< | (?i:base)\s*+<
      | (?:<[^<>"\s]*+>|_:\S++)\s++(?:a\s++)?<\w++:[^<>"\s]*+> )""",
    re.VERBOSE,
)
_TURTLE_LINE = re.compile(
    r"^(?:@prefix [^\s:]*+:[ \t]*+<|<\w++:[^\s>]*+> <\w++:[^\s>]*+> .* \.\r?$)", re.MULTILINE
)
_NODE = r"(?:<[^<>\r\n]*+>|_:[^\s<]*[^\s<.])"
_LITERAL = r'"(?:[^"\\\r\n]++|\\.)*+"(?:@[\w-]++|\^\^<[^<>\r\n]*+>)?'
_QUAD = re.compile(
    rf"(?:^|[\r\n])(?>{_NODE}[ \t]*+){{2}}(?>{_NODE}|{_LITERAL})[ \t]*+(?>{_NODE})[ \t]*+\."
)
_TURTLE_ONLY = re.compile(r"(?:^|[\r\n])(?:@|(?i:prefix|base)\s)|[;,][ \t]*+[\r\n]")
_RDF_XML = re.compile(r"""["']http://www\.w3\.org/1999/02/22-rdf-syntax-ns#["']""")
_JSON_LD = re.compile(r'"@(?:context|graph|id)"\s*:')
_JSKOS_CONTEXT = re.compile(r'"@context"\s*:\s*"https?://gbv\.github\.io/jskos/')
_LANGUAGE_MAP = re.compile(r'"prefLabel"\s*:\s*\{\s*"[a-zA-Z]{2,3}(?:-[\w-]*+)?"\s*:')


def syntax_of(head: bytes, name: str = "") -> str | None:
    """Which syntax of RDF a file's first bytes are in, if any."""
    text = peek(head).lstrip()
    if _TURTLE.match(text):
        return _turtle_or_quads(text, name)
    if text.startswith("<") and _RDF_XML.search(text) and "<datafield" not in text:
        return "rdfxml"
    if text.startswith(("{", "[")):
        if _JSON_LD.search(text) and not _JSKOS_CONTEXT.search(text):
            return "jsonld"
        if _JSON_LD.search(text) or _LANGUAGE_MAP.search(text):
            return "jskos"
    # The first line may be the damaged one; but a note may quote Turtle.
    quoting = text.startswith("---") or "```" in text
    if len(_TURTLE_LINE.findall(text[:4096])) > 1 and not quoting:
        return _turtle_or_quads(text, name)
    return None


def _turtle_or_quads(text: str, name: str) -> str:
    """The default graph, which is written as triples, may fill the head of an N-Quads file."""
    has_quads = name.lower().endswith((".nq", ".nquads")) or _QUAD.search(text)
    return "nquads" if has_quads and not _TURTLE_ONLY.search(text) else "turtle"


def _recognises(syntax: str | None, head: bytes, name: str) -> bool:
    found = syntax_of(head, name)
    return found is not None and syntax in (None, found)


def syntax_for(reader: str, source: Source) -> str:
    """The syntax in which the reader of this name reads a file."""
    return _SYNTAXES[reader] or syntax_of(source.head(), source.name) or "turtle"


def _read(reader: str, source: Source, options: ReadOptions) -> Iterator[Item]:
    from authority.formats.rdf.reader import read

    return read(source, options, syntax_for(reader, source))


def _write(syntax: str, cnkos: bool, export: Export, out: BinaryIO) -> int:
    from authority.formats.rdf.writer import write

    return write(export, out, syntax, cnkos=cnkos)


READERS = tuple(
    Reader(name, partial(_recognises, syntax), partial(_read, name))
    for name, syntax in _SYNTAXES.items()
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
