"""Statements as plain tuples, which are cheap to make and to store by the million."""

import re
from collections.abc import Mapping, Sequence
from urllib.parse import quote

from pyoxigraph import BlankNode, Literal, NamedNode, Quad

from authority.formats.rdf.vocabulary import PREFIXES, compact

Statement = tuple[str, str, str]
"""What is said of a subject: a compacted property, a value, and the value's tag.

The tag is `RESOURCE`, `@` and a language, `^^` and a compacted datatype, or empty.
"""

RESOURCE = ">"
"""The tag of a value that is an IRI, or a blank node's `_:name`."""

_STRING = PREFIXES["xsd"] + "string"
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r"})
_NOT_IN_IRI = re.compile(r'[\x00-\x20<>"{}|^`\\\x7f-\x9f]')


def node_of(term: object) -> str:
    """A node's IRI or `_:name`. The triple terms of RDF 1.2 say nothing of concepts."""
    if type(term) is NamedNode:
        return term.value
    return f"_:{term.value}" if type(term) is BlankNode else "_:triple"


def statement_of(quad: Quad) -> Statement:
    predicate, value = compact(quad.predicate.value), quad.object
    if type(value) is not Literal:
        return predicate, node_of(value), RESOURCE
    if language := value.language:
        return predicate, value.value, f"@{language}"
    datatype = value.datatype.value
    if datatype == _STRING:
        return predicate, value.value, ""
    return predicate, value.value, f"^^{compact(datatype)}"


def is_blank(node: str) -> bool:
    return node.startswith("_:")


def iri_of(node: str) -> str:
    """Empty for a blank node."""
    return "" if is_blank(node) else node


def escape_iri(iri: str) -> str:
    """Percent-encodes what no syntax allows in an IRI, such as the spaces of CNKOS's examples."""
    return _NOT_IN_IRI.sub(lambda found: quote(found[0]), iri)


def as_turtle(nodes: Mapping[str, Sequence[Statement]]) -> str:
    """A document that states just this, its blank nodes numbered so that it is reproducible."""
    blanks: dict[str, str] = {}

    def node(name: str) -> str:
        if is_blank(name):
            return blanks.setdefault(name, f"_:b{len(blanks) + 1}")
        return f"<{escape_iri(name)}>"

    def value(predicate: str, text: str, tag: str) -> str:
        if tag != RESOURCE:
            return f'"{text.translate(_ESCAPES)}"{tag}'
        if predicate == "rdf:type" and not is_blank(text):
            return compact(text)
        return node(text)

    blocks = []
    for subject, statements in nodes.items():
        name = node(subject)
        lines = [
            f"\n    {predicate} {value(predicate, text, tag)}"
            for predicate, text, tag in statements
        ]
        blocks.append(name + " ;".join(lines) + " .\n")
    body = "\n".join(blocks)
    header = [
        f"@prefix {name}: <{iri}> .\n" for name, iri in PREFIXES.items() if f"{name}:" in body
    ]
    return f"{''.join(header)}\n{body}"
