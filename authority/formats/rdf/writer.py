"""Writing an export as Turtle, RDF/XML or JSON-LD, a concept at a time."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain
from typing import BinaryIO
from urllib.parse import quote

from msgspec import json
from pyoxigraph import BlankNode, Literal, NamedNode, RdfFormat, Triple, serialize

from analyzers.messages import Message
from authority.errors import RequestError
from authority.formats.base import Export
from authority.formats.rdf.exported_ids import urn
from authority.formats.rdf.original_statements import Nodes, restore
from authority.formats.rdf.statement_builder import StatementBuilder
from authority.formats.rdf.statements import RESOURCE, Statement, escape_iri, is_blank, node_of
from authority.formats.rdf.vocabulary import PREFIXES, compact, expand

_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]")
_XML_NAME = re.compile(r".*[#/:][A-Za-z_][\w.-]*+")
_RDF_PROPERTIES = ("rdf:type", "rdf:value", "rdf:first", "rdf:rest")

SubjectTriples = list[Triple]
"""The statements of one subject."""


def write(export: Export, out: BinaryIO, syntax: str, *, cnkos: bool) -> int:
    if not _named(export.base_uri + "x"):
        raise RequestError(
            Message("The base URI {base_uri!r} is not an absolute URI.", base_uri=export.base_uri)
        )
    builder = StatementBuilder(export, cnkos=cnkos)
    count = 0

    def nodes() -> Iterator[Nodes]:
        nonlocal count
        for scheme in export.schemes:
            iri = builder.scheme_iri(scheme.id)
            yield {iri: [*builder.scheme(scheme), *_own_id(iri, urn(scheme.id))]}
        for record in export.records:
            count += 1
            concept, original = record.concept, record.original
            iri = concept.uri
            if not iri or not _named(iri):
                iri = builder.concept_iri(concept.scheme, concept.local_id)
            statements = list(builder.concept(concept))
            statements += _own_id(iri, urn(concept.scheme, concept.local_id))
            if not original or original.format != "rdf":
                yield {iri: statements}
                continue
            restored, lost = restore(iri, statements, original.text, f"c{count}")
            if lost:
                export.losses[Message("statements about SKOS-XL labels and notes")] += lost
            yield restored

    descriptions = _descriptions(nodes(), export.losses, xml=syntax == "rdfxml")
    unused = {"skosxl", "isothes", "dc"}
    if not cnkos:
        unused.add("ckos")
    prefixes = {name: iri for name, iri in PREFIXES.items() if name not in unused}
    if syntax == "jsonld":
        _write_json_ld(descriptions, out, prefixes)
    else:
        triples = chain.from_iterable(descriptions)
        rdf_format = RdfFormat.RDF_XML if syntax == "rdfxml" else RdfFormat.TURTLE
        serialize(triples, out, rdf_format, prefixes=prefixes)
    return count


def _own_id(iri: str, name: str) -> list[Statement]:
    """No other URI shows which record it stands for, when the export is loaded again."""
    return [] if iri == name else [("dct:identifier", name, RESOURCE)]


def _descriptions(
    groups: Iterable[Nodes], losses: Counter[str], *, xml: bool
) -> Iterator[SubjectTriples]:
    for nodes in groups:
        for subject, statements in nodes.items():
            yield list(_triples(subject, statements, losses, xml=xml))


def _triples(
    subject: str, statements: list[Statement], losses: Counter[str], *, xml: bool
) -> Iterator[Triple]:
    node = _node(subject)
    for predicate, value, tag in dict.fromkeys(statements):
        verb = _predicate(predicate, xml)
        target = _node(value) if tag == RESOURCE else _literal(value, tag, losses, xml=xml)
        if node is None or verb is None or target is None:
            losses[Message("statements with a malformed URI")] += 1
        else:
            yield Triple(node, verb, target)


def _node(name: str) -> NamedNode | BlankNode | None:
    if is_blank(name):
        return BlankNode(re.sub(r"\W", "x", name[2:], flags=re.ASCII) or "b")
    return _named(name)


def _named(iri: str) -> NamedNode | None:
    try:
        return NamedNode(iri)
    except ValueError:
        pass
    try:  # CNKOS's own examples have spaces and brackets.
        return NamedNode(
            re.sub(r"[\[\]]|%(?![0-9A-Fa-f]{2})", lambda found: quote(found[0]), escape_iri(iri))
        )
    except ValueError:
        return None


@lru_cache(maxsize=1024)
def _predicate(term: str, xml: bool) -> NamedNode | None:
    """RDF/XML can state only a property that makes an element's name, other than its own."""
    iri = expand(term)
    is_reserved = term.startswith("rdf:") and term not in _RDF_PROPERTIES and term[4] != "_"
    if xml and (is_reserved or not _XML_NAME.fullmatch(iri)):
        return None
    return _named(iri)


def _literal(text: str, tag: str, losses: Counter[str], *, xml: bool) -> Literal:
    if xml and _NOT_IN_XML.search(text):
        losses[Message("control characters")] += 1
        text = _NOT_IN_XML.sub("", text)
    if not tag:
        return Literal(text)
    try:
        if tag.startswith("@"):
            return Literal(text, language=tag[1:])
        return Literal(text, datatype=NamedNode(expand(tag[2:])))
    except ValueError:
        losses[Message("malformed language tags and datatypes")] += 1
        return Literal(text)


def _write_json_ld(
    descriptions: Iterable[SubjectTriples], out: BinaryIO, prefixes: dict[str, str]
) -> None:
    """With an inline context and a node a line. pyoxigraph writes only the expanded form."""

    def name(iri: str) -> str:
        term = compact(iri)
        return term if term.partition(":")[0] in prefixes else iri

    out.write(b'{"@context":' + json.encode(prefixes) + b',\n"@graph":[')
    for number, description in enumerate(filter(None, descriptions)):
        members: dict[str, list[object]] = {}
        for _, verb, value in description:
            key = name(verb.value)
            if key == "rdf:type" and isinstance(value, NamedNode):
                members.setdefault("@type", []).append(name(value.value))
            else:
                members.setdefault(key, []).append(_json_value(value))
        node = {key: values[0] if len(values) == 1 else values for key, values in members.items()}
        out.write(b",\n" if number else b"\n")
        out.write(json.encode({"@id": node_of(description[0].subject), **node}))
    out.write(b"\n]}\n")


def _json_value(value: object) -> object:
    if not isinstance(value, Literal):
        return {"@id": node_of(value)}
    if value.language:
        return {"@value": value.value, "@language": value.language}
    datatype = value.datatype.value
    if compact(datatype) == "xsd:string":
        return value.value
    return {"@value": value.value, "@type": datatype}
