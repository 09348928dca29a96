"""Which concepts a work's subject headings mean."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from authority.headings import Likeness, openings
from authority.model import (
    GROUPINGS,
    SUBDIVISION_SEPARATOR,
    UNCONTROLLED,
    ConceptType,
    PartKind,
    Role,
    Subject,
)
from indexer.linking.label_lookup import Candidate, LabelLookup, best, code_key, parse_heading

_SUBDIVISIONS = {
    PartKind.TOPIC: ConceptType.TOPIC,
    PartKind.PLACE: ConceptType.PLACE,
    PartKind.TIME: ConceptType.TIME,
    PartKind.FORM: ConceptType.GENRE,
}

_SUBDIVIDED = re.compile(f"--|{SUBDIVISION_SEPARATOR}")
"""How an authority file marks a subdivision. There, a lone hyphen is part of a term."""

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


class SubjectPart(NamedTuple):
    text: str
    expected_type: ConceptType


class SubjectLinker:
    def __init__(self, lookup: LabelLookup, schemes: Sequence[str]) -> None:
        self._lookup = lookup
        self._schemes = schemes
        self.keys: set[str] = set()
        """Those looked up so far."""
        self._choices = lru_cache(maxsize=10_000)(self._choose)

    def link(self, subject: Subject) -> Iterator[Use]:
        """Link the whole heading, and then each part of a subdivided one."""
        whole_heading = SubjectPart(subject.text, subject.type)
        whole = self._by_id(subject) or self._by_text(whole_heading, subject)
        yield from whole
        main, *subdivisions = parts = parts_of(subject)
        leading: list[Use] = []
        following: list[Use] = []
        if subdivisions and not self._is_hyphenated_term(subject.text):
            for text in (main.text, *reversed(openings([part.text for part in parts]))):
                leading += self._by_text(SubjectPart(text, subject.type), subject)
            for part in subdivisions:
                following += self._by_text(part, subject)
        linked = {use.concept for use in whole}
        for use in leading + following:
            if use.concept not in linked:
                # An authorised whole vouches for its parts.
                yield use._replace(by="part", doubt="" if whole else use.doubt)
        # Subdivisions often have no records, so only an unknown main heading is a fault.
        # A keyword never claimed to be a heading.
        if not whole and not leading and subject.system != UNCONTROLLED:
            yield Use("", subject.text, "", UNKNOWN)

    def _is_hyphenated_term(self, text: str) -> bool:
        """人-机系统 looks subdivided, but is a heading that has no subdivision."""
        found = self._terms(text)
        return bool(found) and not any(_SUBDIVIDED.search(term.text) for term in found)

    def _by_id(self, subject: Subject) -> list[Use]:
        numbered = self._with_number(subject.authority_id)
        if not numbered:
            return []
        named: dict[str, Candidate] = {}
        for text in (parts_of(subject)[0].text, subject.text):
            for candidate in self._terms(text):
                named.setdefault(candidate.id, candidate)
        # A number means nothing outside its own file: the heading decides between schemes, and
        # overrules a number that contradicts it.
        agreed = [named[candidate.id] for candidate in numbered if candidate.id in named]
        if named and not agreed:
            return []
        found = best(agreed or numbered, lambda candidate: candidate.type != subject.type)
        if len(found) > 1 and not agreed:
            return []
        # Nor is a name that lacks some qualifiers a guess, when its number comes with it.
        certain = [candidate._replace(likeness=Likeness.FOLDED) for candidate in found]
        return [Use(candidate.id, subject.text, "id", _doubt(candidate)) for candidate in certain]

    def _with_number(self, number: str) -> list[Candidate]:
        codes = [number]
        if number.startswith("("):  # MARC 21 puts the agency first: (DLC)sh85076502.
            codes.append(number.partition(")")[2].strip())
        found: list[Candidate] = []
        for code in filter(None, codes):
            self.keys.add(code_key(code))
            found += self._lookup.with_code(code)
            for scheme in self._schemes:
                found += self._lookup.with_id(f"{scheme}:{code}")
        return found

    def _by_text(self, part: SubjectPart, subject: Subject) -> list[Use]:
        """A use in each scheme that has the text."""
        uses = []
        self.keys.update(parse_heading(part.text).keys)
        for chosen, *rivals in self._choices(part):
            if rivals:
                uses.append(Use("", subject.text, "", AMBIGUOUS))
            else:
                by = "variant" if chosen.is_variant else "heading"
                uses.append(Use(chosen.id, subject.text, by, _doubt(chosen)))
        if all(use.doubt for use in uses):
            return uses
        # The heading is right by one vocabulary, whatever the others make of it.
        return [use._replace(doubt="") for use in uses if use.concept]

    def _choose(self, part: SubjectPart) -> list[list[Candidate]]:
        """The best term in each scheme, and a second if there is a tie."""
        return [
            best(in_scheme, lambda found: found.precedence(part.expected_type))[:2]
            for _, in_scheme in groupby(self._terms(part.text), lambda term: term.scheme)
        ]

    def _terms(self, text: str) -> list[Candidate]:
        """The terms and names that a text means, in the order of their IDs."""
        self.keys.update(parse_heading(text).keys)
        return [found for found in self._lookup.with_heading(text) if found.type not in GROUPINGS]


def _doubt(candidate: Candidate) -> str:
    if candidate.is_deprecated:
        return DEPRECATED
    if candidate.role in (Role.VARIANT, Role.HIDDEN):
        return VARIANT
    return INEXACT if candidate.likeness > Likeness.FOLDED else ""


def parts_of(subject: Subject) -> list[SubjectPart]:
    """The main heading and its subdivisions: as the record codes them, or as the text shows."""
    coded = [part for part in subject.parts[1:] if part.kind in _SUBDIVISIONS]
    if coded:
        main = subject.text.rsplit(SUBDIVISION_SEPARATOR, len(coded))[0]
        subdivisions = [SubjectPart(part.text, _SUBDIVISIONS[part.kind]) for part in coded]
    else:
        main, *texts = parse_heading(subject.text).parts
        subdivisions = [SubjectPart(text, ConceptType.TOPIC) for text in texts]
    return [SubjectPart(main, subject.type), *subdivisions]
