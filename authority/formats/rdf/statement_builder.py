"""From a concept or a scheme to its statements, in pure SKOS or in CNKOS."""

import re
from collections.abc import Iterator
from urllib.parse import quote

from analyzers.clc.notation import normalize
from analyzers.messages import Message, coded
from authority.formats.base import Export
from authority.formats.rdf import vocabulary
from authority.formats.rdf.labels import ROMAN_NAME
from authority.formats.rdf.links import CLASS_KIND_OF_MATCH
from authority.formats.rdf.schemes import AUXILIARY
from authority.formats.rdf.statements import RESOURCE, Statement
from authority.formats.rdf.vocabulary import expand
from authority.model import (
    CLC,
    URN_PREFIX,
    Concept,
    ConceptType,
    Identifier,
    Label,
    Link,
    Relation,
    Role,
    Scheme,
    Status,
    heading_label,
)

# Where several properties mean the same, the first in its table is written.
_LINKS = {
    meaning: term
    for term, meaning in reversed(vocabulary.LINKS.items())
    if not term.startswith("isothes:")
}
_NOTES = {kind: term for term, kind in reversed(vocabulary.NOTES.items())}
_ATTRIBUTES = {name: term for term, name in vocabulary.ATTRIBUTES.items()}
_METADATA = {name: term for term, name in vocabulary.SCHEME_METADATA.items()}
_TYPES = {kind: term for term, (kind, word) in vocabulary.CONCEPT_CLASSES.items() if not word}
_SUBCLASSES = {word: term for term, (_, word) in vocabulary.CONCEPT_CLASSES.items() if word}
_CLASS_NUMBER_TERMS = {
    kind: _LINKS[Relation.MAPPED, match] for match, kind in CLASS_KIND_OF_MATCH.items()
}
_INVERSE_KINDS = {kind for _, kind in vocabulary.LINKS.values() if kind}
_PRINTED_NUMBER = f"^^<{URN_PREFIX}notation#CLC>"
_ADDRESS = re.compile(r"(https?://|urn:)\S+")


class StatementBuilder:
    def __init__(self, export: Export, *, cnkos: bool) -> None:
        self._base, self._losses, self._cnkos = export.base_uri, export.losses, cnkos
        self._schemes = {scheme.id: scheme for scheme in export.schemes}

    def scheme_iri(self, scheme: str) -> str:
        found = self._schemes.get(scheme)
        if found and found.uri:
            return found.uri
        return self._base + quote(scheme, safe="")

    def concept_iri(self, scheme: str, local_id: str) -> str:
        return f"{self._base}{quote(scheme, safe='')}:{quote(local_id, safe='')}"

    def scheme(self, scheme: Scheme) -> Iterator[Statement]:
        yield _type("skos:ConceptScheme")
        if self._cnkos and scheme.kind == AUXILIARY:
            yield _type("ckos:Auxiliary")
        for term, text in (
            ("dct:title", scheme.title),
            ("dct:description", scheme.description),
            ("dct:type", scheme.kind),
        ):
            if text:
                yield term, text, ""
        if scheme.part_of:
            yield "dct:isPartOf", self.scheme_iri(scheme.part_of), RESOURCE
        for element in scheme.metadata:
            if term := self._term(
                _METADATA.get(element.name),
                Message("schemes' {name} elements", name=coded("attribute", element.name)),
            ):
                tag = RESOURCE if _ADDRESS.fullmatch(element.value) else ""
                yield term, element.value, tag

    def concept(self, concept: Concept) -> Iterator[Statement]:
        yield from self._types(concept)
        scheme = self.scheme_iri(concept.scheme)
        yield "skos:inScheme", scheme, RESOURCE
        if concept.top:
            yield "skos:topConceptOf", scheme, RESOURCE
        yield from self._labels(concept)
        yield from self._notation(concept)
        yield from _status(concept)
        for link in concept.links:
            yield from self._link(concept, link)
        yield from self._classes(concept)
        for note in concept.notes:
            if note.kind not in _NOTES:
                self._losses[Message("kinds of notes (written as general notes)")] += 1
            term = self._term(_NOTES.get(note.kind, "skos:note"), Message("kinds of notes"))
            yield term, note.text, f"@{note.lang}" if note.lang else ""
        yield from (("dct:source", source, "") for source in concept.sources)
        yield from map(_identifier, concept.identifiers)
        yield from self._attributes(concept)

    def _term(self, term: str | None, what: str) -> str:
        """The term, or what stands for it in pure SKOS; empty if there is nothing to write."""
        if term and (self._cnkos or not term.startswith("ckos:")):
            return term
        substitute = vocabulary.SUBSTITUTES.get(term or "", "")
        if substitute:
            what = Message("{what} (written as {substitute})", what=what, substitute=substitute)
        self._losses[what] += 1
        return substitute

    def _types(self, concept: Concept) -> Iterator[Statement]:
        if concept.type is ConceptType.COLLECTION:
            yield _type("skos:Collection")
            return
        yield _type("skos:Concept")  # Always, for readers that know nothing of the subclasses.
        words = [
            attribute.value
            for attribute in concept.attributes
            if attribute.name == vocabulary.CONCEPT_CLASS
        ]
        terms = [_SUBCLASSES.get(word) for word in words]
        scheme = self._schemes.get(concept.scheme)
        has_classes = concept.scheme == CLC or (
            scheme and scheme.kind in ("classification", AUXILIARY)
        )
        is_implied = concept.type is ConceptType.TOPIC or (
            concept.type is ConceptType.CLASS and has_classes
        )
        if not is_implied and "media-format" not in words:
            terms.append(_TYPES.get(concept.type))
        for term in terms:
            if written := self._term(term, Message("types of concepts")):
                yield _type(written)

    def _labels(self, concept: Concept) -> Iterator[Statement]:
        heading = heading_label(concept.labels)
        headed: set[str] = set()
        for label in concept.labels:
            tag = _tag(label)
            # SKOS allows one preferred label a language (S14); a translation is an altLabel (§6.1).
            if label.role is Role.PREFERRED and tag not in headed:
                headed.add(tag)
                yield "skos:prefLabel", label.text, tag
            else:
                term = "skos:hiddenLabel" if label.role is Role.HIDDEN else "skos:altLabel"
                yield term, label.text, tag
            if label.reading and label is heading:
                pinyin = "@zh-pinyin" if self._cnkos else "@zh-Latn-pinyin"
                yield "skos:altLabel", label.reading, pinyin
            self._count_label_losses(label, is_heading=label is heading)
        preferred = [label for label in concept.labels if label.role is Role.PREFERRED]
        if demoted := len(preferred) - len(headed):
            self._losses[Message("second headings in a language (written as variants)")] += demoted

    def _count_label_losses(self, label: Label, *, is_heading: bool) -> None:
        if label.reading and not is_heading:  # §6.5
            self._losses[Message("readings of variants")] += 1
        if label.kind:
            self._losses[Message("kinds of names (pen name, acronym and so on)")] += 1
        if label.parts:
            self._losses[Message("divisions of headings into parts")] += 1

    def _notation(self, concept: Concept) -> Iterator[Statement]:
        if not (number := concept.notation):
            return
        if self._cnkos and concept.type is ConceptType.CLASS:
            for name, marks in vocabulary.PRINT_MARKS.items():
                if number[0] + number[-1] == marks:
                    number = number[1:-1]
                    if name == "alternative" or concept.status is Status.DEPRECATED:
                        yield "ckos:classEntryType", vocabulary.ENTRY_TYPES[name][1], ""
                    else:  # The entry type would deprecate it.
                        number = concept.notation
            if "/" in number:
                yield "ckos:notationSpan", number, ""
                return
        yield "skos:notation", number, ""

    def _link(self, concept: Concept, link: Link) -> Iterator[Statement]:
        if not link.uri and not link.id:
            self._losses[Message("links to a heading that no one concept has")] += 1
            return
        relation = link.relation
        if link.label and not link.id:
            self._losses[Message("labels of links to other vocabularies")] += 1
        term = _LINKS.get((relation, link.kind)) or _LINKS.get((relation, ""))
        if not term:  # A member's collection and a part's compound state the link themselves.
            if not link.id:
                self._losses[
                    Message(
                        "{relation} links to other vocabularies",
                        relation=coded("relation", relation),
                    )
                ] += 1
            return
        if link.kind and (relation, link.kind) not in _LINKS:
            is_replacement = relation in (Relation.SUCCESSOR, Relation.PREDECESSOR)
            if link.id and is_replacement and link.kind in _INVERSE_KINDS:
                return  # The inverse of a CNKOS property, which the other end states.
            self._losses[Message("finer kinds of links")] += 1
        kind = coded("link", link.kind) if link.kind else coded("relation", relation)
        if term := self._term(term, Message("{kind} links", kind=kind)):
            target = link.uri or self.concept_iri(link.scheme or concept.scheme, link.id)
            yield term, target, RESOURCE

    def _classes(self, concept: Concept) -> Iterator[Statement]:
        mapped = {
            link.id
            for link in concept.links
            if link.relation is Relation.MAPPED and link.scheme == CLC
        }
        for number in concept.classes:
            has_term = number.system == CLC and number.kind in _CLASS_NUMBER_TERMS
            if number.end or (number.kind != "main" and not has_term):
                self._losses[Message("spans and kinds of class numbers")] += 1
            if number.system == CLC:
                target = normalize(number.notation)
                if target != number.notation:  # The class's name lacks marks such as the star.
                    yield "dct:subject", number.notation, _PRINTED_NUMBER
                if target not in mapped:
                    term = _CLASS_NUMBER_TERMS.get(number.kind, "skos:closeMatch")
                    yield term, self.concept_iri(CLC, target), RESOURCE
            elif number.system in ("ddc", "udc", "lcc"):
                yield "dct:subject", number.notation, f"^^dct:{number.system.upper()}"
            else:
                self._losses[Message("{system} class numbers", system=number.system)] += 1

    def _attributes(self, concept: Concept) -> Iterator[Statement]:
        for attribute in concept.attributes:
            name, value = attribute.name, attribute.value
            if name == vocabulary.CONCEPT_CLASS:
                continue
            if term := self._term(
                _ATTRIBUTES.get(name), Message("{name} attributes", name=coded("attribute", name))
            ):
                if name == "entry-type" and value in vocabulary.ENTRY_TYPES:
                    _, value = vocabulary.ENTRY_TYPES[value]
                is_resource = name in vocabulary.RESOURCE_ATTRIBUTES and ":" in value
                yield term, value, RESOURCE if is_resource else ""


def _type(term: str) -> Statement:
    return "rdf:type", expand(term), RESOURCE


def _identifier(identifier: Identifier) -> Statement:
    if identifier.kind == "notation":
        return "skos:notation", identifier.value, ""
    if identifier.kind == "system":
        return "dct:identifier", identifier.value, ""
    return "dct:identifier", f"({identifier.kind}){identifier.value}", ""


def _tag(label: Label) -> str:
    if not label.lang:
        return ""
    language, dash, rest = label.lang.partition("-")
    if (language, label.script) == ("zh", "Latn"):
        return ROMAN_NAME
    if label.script:
        return f"@{language}-{label.script}{dash}{rest}"
    return f"@{label.lang}"


def _status(concept: Concept) -> Iterator[Statement]:
    if concept.status is Status.DEPRECATED:
        yield "owl:deprecated", "true", "^^xsd:boolean"
    elif concept.status is not Status.ESTABLISHED:
        yield "vs:term_status", concept.status.value, ""
    elif any(link.relation is Relation.SUCCESSOR for link in concept.links):
        yield "owl:deprecated", "false", "^^xsd:boolean"
