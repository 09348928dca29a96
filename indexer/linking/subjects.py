"""Which concepts a work's subject headings mean."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from analyzers.qualifiers import split
from authority.model import (
    AGENTS,
    GROUPINGS,
    SUBDIVISION_SEPARATOR,
    ConceptType,
    PartKind,
    Role,
    Status,
    Subject,
)
from indexer.linking.names import Candidate, Names, best, code_key, core_key, label_key

_SUBDIVISIONS = {
    PartKind.TOPIC: ConceptType.TOPIC,
    PartKind.PLACE: ConceptType.PLACE,
    PartKind.TIME: ConceptType.TIME,
    PartKind.FORM: ConceptType.GENRE,
}

UNKNOWN = "unknown-heading-in-use"
AMBIGUOUS = "ambiguous-heading-in-use"
INEXACT = "inexact-heading-in-use"
VARIANT = "variant-in-use"
DEPRECATED = "deprecated-heading-in-use"


class Use(NamedTuple):
    concept: str
    """Empty if the heading found no concept, or could not choose one."""
    heading: str
    by: str
    doubt: str = ""
    """The code of a finding."""


class SubjectLinker:
    def __init__(self, names: Names, schemes: Sequence[str]) -> None:
        self._names = names
        self._schemes = schemes
        self.keys: set[str] = set()
        """Those looked up so far."""

    def link(self, subject: Subject) -> Iterator[Use]:
        """Link the whole heading, and then each part of a subdivided one."""
        whole = self._by_id(subject) or self._by_text(subject.text, subject.type, subject.text)
        yield from whole
        main, *subdivisions = _elements(subject)
        lead = self._by_text(*main, subject.text) if subdivisions else []
        parts = [use for element in subdivisions for use in self._by_text(*element, subject.text)]
        for stop in range(1, len(subdivisions)):
            opening = SUBDIVISION_SEPARATOR.join(text for text, _ in (main, *subdivisions[:stop]))
            lead += self._by_text(opening, subject.type, subject.text)
        linked = {use.concept for use in whole}
        for use in (*lead, *parts):
            if use.concept not in linked:
                # An authorised whole vouches for its parts.
                yield use._replace(by="part", doubt="" if whole else use.doubt)
        # Subdivisions often have no records, so only an unknown main heading is a fault.
        if not whole and not lead:
            yield Use("", subject.text, "", UNKNOWN)

    def _by_id(self, subject: Subject) -> list[Use]:
        if not subject.authority_id:
            return []
        # MARC 21 puts the numbering agency first, `(DLC)sh85076502`, and a record may leave it out.
        bare = subject.authority_id.partition(")")[2] if subject.authority_id[0] == "(" else ""
        found: list[Candidate] = []
        for code in filter(None, (subject.authority_id, bare.strip())):
            found += self._bearing(code_key(code))
            found += [one for key in self._schemes for one in self._names.with_id(f"{key}:{code}")]
        texts = (subject.text, _elements(subject)[0][0])
        named = {one.id: one for text in texts for one in reversed(self._named(text, subject.type))}
        # A number means nothing outside its own file: the heading decides between schemes, and
        # overrules a number that contradicts it.
        agreed = [one for one in found if one.id in named]
        found = best(agreed or ([] if named else found), lambda one: (one.type != subject.type,))
        if not agreed and len(found) > 1:
            return []
        # Nor is a name that lacks some qualifiers a guess, when its number comes with it.
        sure = [named.get(one.id, one)._replace(partly=False) for one in found]
        return [Use(one.id, subject.text, "id", _doubt(one)) for one in sure]

    def _by_text(self, text: str, expected: ConceptType, heading: str) -> list[Use]:
        """A use in each scheme that has the text."""

        def flaws(one: Candidate) -> tuple[bool, ...]:
            bare = one.status == Status.REFERENCED
            other = one.type != expected
            return one.partly, one.is_variant, other, one.is_deprecated, one.text != text, bare

        bearers = [one for one in self._named(text, expected) if one.type not in GROUPINGS]
        uses = []
        for _, in_scheme in groupby(bearers, lambda one: one.scheme):
            one, *rivals = best(in_scheme, flaws)
            by = "variant" if one.is_variant else "heading"
            uses.append(
                Use("", heading, "", AMBIGUOUS) if rivals else Use(one.id, heading, by, _doubt(one))
            )
        if all(use.doubt for use in uses):
            return uses
        # The heading is right by one vocabulary, whatever the others make of it.
        return [use._replace(doubt="") for use in uses if use.concept]

    def _named(self, text: str, expected: ConceptType) -> list[Candidate]:
        """Those that bear the text or, if it is a name, fit it; in the order of their IDs."""
        bearers = self._bearing(label_key(text))
        if expected not in AGENTS:
            return bearers
        self.keys.add(core_key(split(text).core))
        exact = {one.id for one in bearers}
        namesakes = [one for one in self._names.namesakes(text) if one.id not in exact]
        return sorted(bearers + namesakes, key=lambda one: one.id)

    def _bearing(self, key: str) -> list[Candidate]:
        self.keys.add(key)
        return self._names.bearing(key)


def _doubt(concept: Candidate) -> str:
    if concept.is_deprecated:
        return DEPRECATED
    if concept.role in (Role.VARIANT, Role.HIDDEN):
        return VARIANT
    return INEXACT if concept.partly else ""


def _elements(subject: Subject) -> list[tuple[str, ConceptType]]:
    """The main heading and its subdivisions, each with the type it is likely to have."""
    tail = [part for part in subject.parts[1:] if part.kind in _SUBDIVISIONS]
    if tail:
        main = subject.text.rsplit(SUBDIVISION_SEPARATOR, len(tail))[0]
        return [(main, subject.type), *((part.text, _SUBDIVISIONS[part.kind]) for part in tail)]
    main, *rest = subject.text.replace("--", SUBDIVISION_SEPARATOR).split(SUBDIVISION_SEPARATOR)
    return [(main.strip(), subject.type), *((text.strip(), ConceptType.TOPIC) for text in rest)]
