"""JSKOS: SKOS as plain JSON, in one object, an array, or an object a line."""

import json
from collections.abc import Iterator
from itertools import count
from typing import Any

from analyzers.messages import Message
from authority.formats.rdf.chunked_parser import Chunk, TextWindow
from authority.formats.rdf.jsonld import JsonNodes
from authority.formats.rdf.parsing import StatementRun
from authority.formats.rdf.statements import RESOURCE, Statement
from authority.formats.rdf.vocabulary import compact, expand

_LANGUAGE_MAPS = {
    name: f"skos:{name}"
    for name in (
        "prefLabel", "altLabel", "hiddenLabel", "note", "scopeNote", "definition", "example",
        "historyNote", "editorialNote", "changeNote",
    )
}  # fmt: skip
_LITERALS = {
    "notation": "skos:notation",
    "identifier": "dct:identifier",
    "deprecated": "owl:deprecated",
    "version": "owl:versionInfo",
    "languages": "dct:language",
    **{name: f"dct:{name}" for name in ("created", "issued", "modified")},
}
_SETS = {
    **{name: f"skos:{name}" for name in ("broader", "narrower", "related")},
    **{name: f"skos:{name}" for name in ("inScheme", "topConceptOf", "memberList")},
    **{name: f"dct:{name}" for name in ("creator", "contributor", "publisher", "license")},
    "topConcepts": "skos:hasTopConcept",
    "replacedBy": "dct:isReplacedBy",
    "partOf": "dct:isPartOf",
    "type": "rdf:type",
}
_OF_SCHEMES = frozenset({"topConcepts", "concepts", "namespace", "notationPattern", "languages"})
_HOLD_CONCEPTS = ("narrower", "topConcepts")
_NAME_SCHEMES = ("inScheme", "topConceptOf")
_SCHEME = expand("skos:ConceptScheme")

JsonObject = dict[str, Any]


class Jskos(JsonNodes):
    def __init__(self, window: TextWindow) -> None:
        lead, bracket, _ = window.text.partition("[")
        super().__init__(window, "" if lead.strip() else lead + bracket)
        self._blanks = count(1)

    def parse(self, chunks: list[Chunk]) -> list[StatementRun]:
        runs = []
        for chunk in chunks:
            try:
                item = json.loads(chunk.text, parse_int=str, parse_float=str)
                described = list(self._describe(item, is_record=True))
                json.dumps(described, ensure_ascii=False).encode()  # No half surrogates.
            except ValueError as error:
                raise SyntaxError(
                    getattr(error, "msg", Message("its text is not Unicode"))
                ) from None
            runs += [StatementRun(node, chunk.line, found) for node, found in described if found]
        return runs

    def _describe(
        self, item: JsonObject, *, is_record: bool
    ) -> Iterator[tuple[str, list[Statement]]]:
        """An item's statements, after those of the items in it."""
        statements = list(_texts(item))
        is_scheme = _SCHEME in _members(item.get("type")) or not _OF_SCHEMES.isdisjoint(item)
        if is_scheme:
            statements.append(("rdf:type", _SCHEME, RESOURCE))
        elif is_record and statements:
            statements.append(("rdf:type", expand("skos:Concept"), RESOURCE))
        for name, term in _SETS.items():
            for member in _members(item.get(name)):
                if isinstance(member, dict):
                    statements.append((term, self._node(member), RESOURCE))
                    if name in _NAME_SCHEMES:  # With its notation, it would pass for a concept.
                        member["type"] = _SCHEME
                    yield from self._describe(member, is_record=name in _HOLD_CONCEPTS)
                elif isinstance(member, str):
                    statements.append((term, member, RESOURCE))
        for concept in _objects(item.get("concepts")):
            yield from self._describe({"inScheme": self._node(item), **concept}, is_record=True)
        if not item.get("broader"):
            for parent in _objects(item.get("ancestors"))[:1]:
                statements.append(("skos:broader", self._node(parent), RESOURCE))
        for mapping in _objects(item.get("mappings")):
            yield from self._mapped(mapping, statements)
        yield self._node(item), statements

    def _mapped(
        self, mapping: JsonObject, statements: list[Statement]
    ) -> Iterator[tuple[str, list[Statement]]]:
        """Adds a concept's mapping to its statements, and gives the labels of the targets."""
        types = [compact(iri) for iri in _members(mapping.get("type")) if isinstance(iri, str)]
        term = next((term for term in types if term.startswith("skos:")), "skos:mappingRelation")
        for bundle in _objects(mapping.get("to")):
            for target in _objects(bundle.get("memberSet") or bundle.get("memberChoice")):
                statements.append((term, self._node(target), RESOURCE))
                yield self._node(target), list(_texts({"prefLabel": target.get("prefLabel")}))

    def _node(self, item: JsonObject) -> str:
        if not isinstance(item.get("uri"), str) or not item["uri"]:
            item["uri"] = f"_:j{next(self._blanks)}"
        return str(item["uri"])


def _texts(item: JsonObject) -> Iterator[Statement]:
    for name, term in _LANGUAGE_MAPS.items():
        texts = item.get(name)
        for language, values in (texts if isinstance(texts, dict) else {"": texts}).items():
            if language.endswith("-"):  # A language range only says that more exists.
                continue
            for text in _members(values):
                if isinstance(text, str):
                    yield term, text, f"@{language.lower()}" if language else ""
    for name, term in _LITERALS.items():
        for value in _members(item.get(name)):
            if isinstance(value, str | bool):
                yield term, json.dumps(value) if isinstance(value, bool) else value, ""


def _members(value: object) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _objects(value: object) -> list[JsonObject]:
    """Without the `null` or `true` by which a set says that it is incomplete."""
    return [member for member in _members(value) if isinstance(member, dict)]
