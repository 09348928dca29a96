"""Authority control for a list of headings: is each one authorized, and if not, what is?"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from analyzers.clc.explanation import ClassNumberExplanation
from analyzers.clc.notation import unusable
from analyzers.messages import Message
from authority.errors import RequestError
from authority.headings import Heading, MatchPriority, openings
from authority.model import CLC, GROUPINGS, SUBDIVISION_SEPARATOR, Role, Status
from engines.query import Query, Terms, all_of
from search_api.core.fetching import best_concepts
from search_api.core.hits import Hit, hit_of, label_of
from search_api.core.index import Index
from search_api.core.limits import MAX_HEADING_LENGTH, MAX_HEADINGS
from search_api.core.parameters import Values, check_text, scope
from search_api.graph.schedule import built_numbers_in, explain_numbers
from search_api.graph.successors import Successors, current_successors
from search_api.matching.exact import LabelMatch, as_hits, best_of, find_headings
from search_api.matching.homophones import find_homophones

_Matches = Mapping[str, list[LabelMatch]]


class HeadingStatus(StrEnum):
    """From the best to the worst."""

    AUTHORIZED = "authorized"
    VARIANT = "variant"
    DEPRECATED = "deprecated"
    AMBIGUOUS = "ambiguous"
    UNKNOWN = "unknown"


@dataclass(frozen=True, slots=True)
class Resolution:
    heading: str
    """As it was given."""
    status: HeadingStatus
    """A difference of script, width, case or punctuation alone leaves a heading `authorized`."""
    candidates: tuple[Hit, ...]
    """The concepts that have the heading, in order of precedence. For an `unknown` heading, the
    terms that add a qualifier to it, or else those that sound like it: suggestions only."""
    id: str = ""
    """The one concept that the heading names. Empty if there is none, or one for each part."""
    preferred: str = ""
    """The form to use, when that is certain."""
    use: tuple[Hit, ...] = ()
    """What replaces a deprecated heading."""
    together: bool = False
    """Whether all of `use` are to be used together, rather than one of them."""
    parts: tuple["Resolution", ...] = ()
    """For a subdivided heading that has no record of its own, the resolution of each part.
    `status` is then the worst of them, and `candidates` are those of the first."""
    number: ClassNumberExplanation | None = None
    """For a built class number, its parts. It is `authorized` if they account for every digit and
    it may go on a book, and `candidates` has the class that it is built on. For a listed class that
    may not go on a book, its `problems` say why."""


@dataclass(frozen=True, slots=True)
class Resolutions:
    items: tuple[Resolution, ...]
    """One for each heading, in the order given."""


def resolve(
    index: Index, headings: Sequence[str], *, scheme: Values = (), type: Values = (), lang: str = ""
) -> Resolutions:
    """Judge up to 1,000 headings, in a few engine calls however many there are."""
    given = [headings] if isinstance(headings, str) else headings
    if len(given) > MAX_HEADINGS:
        raise RequestError(
            Message(
                "There are {count:,} headings; send at most {limit:,} at a time.",
                count=len(given),
                limit=MAX_HEADINGS,
            )
        )
    within = scope(index, scheme, type)
    texts = [
        check_text(Message("Heading {number}", number=number), heading, MAX_HEADING_LENGTH)
        for number, heading in enumerate(given, 1)
    ]
    parsed = {text: Heading(text) for text in texts}
    wanted = [piece for heading in parsed.values() for piece in _pieces(heading)]
    found = find_headings(index, wanted, within)
    found_as_parts = _without_captions(found)
    divided = {text: _divide(heading, found, found_as_parts) for text, heading in parsed.items()}

    needed = dict.fromkeys(piece for pieces in divided.values() for piece in pieces)
    unknown = [piece for piece in needed if piece not in found_as_parts]
    homophones = find_homophones(index, unknown, within)
    named = (match.concept for piece in needed for match in found.get(piece, ()))
    successors = current_successors(index, named)
    whole_judge = _Judge(found, homophones, successors, lang)
    part_judge = _Judge(found_as_parts, _without_captions(homophones), successors, lang)

    items = []
    for heading, text in zip(given, texts, strict=True):
        pieces = divided[text]
        if len(pieces) == 1:
            items.append(replace(whole_judge.resolve(pieces[0]), heading=heading))
        else:
            items.append(_combine(heading, [part_judge.resolve(piece) for piece in pieces]))
    return Resolutions(
        _with_built_numbers(index, _with_restrictions(index, items, lang), within, lang)
    )


def _with_restrictions(index: Index, items: list[Resolution], lang: str) -> list[Resolution]:
    """A listed class that may not go on a book says why, and a discontinued one is deprecated."""
    for position, item in enumerate(items):
        printed = item.candidates[0].notation if item.candidates else ""
        if item.id.startswith(f"{CLC}:") and printed and (reason := unusable(printed)):
            item = replace(
                item, number=explain_numbers(index, [printed])[printed].in_language(lang)
            )
            if reason == "discontinued":
                item = replace(item, status=HeadingStatus.DEPRECATED, preferred="")
            items[position] = item
    return items


def _with_built_numbers(
    index: Index, items: list[Resolution], within: Query, lang: str
) -> tuple[Resolution, ...]:
    unknown = [item.heading for item in items if item.status is HeadingStatus.UNKNOWN]
    numbers = built_numbers_in(index, unknown)
    if not numbers:
        return tuple(items)
    ids = tuple({number.parts[0].id: None for number in numbers.values()})
    found = best_concepts(index, all_of(Terms("id", ids), within), len(ids))
    bases = {base.id: hit_of(base, lang) for base in found}
    for position, item in enumerate(items):
        number = numbers.get(item.heading)
        if number and (base := bases.get(number.parts[0].id)):
            built = Resolution(
                item.heading, HeadingStatus.UNKNOWN, (base,), number=number.in_language(lang)
            )
            if number.complete and number.usable:
                built = replace(built, status=HeadingStatus.AUTHORIZED, preferred=number.caption)
            items[position] = built
    return tuple(items)


def _pieces(heading: Heading) -> list[str]:
    """Every text in a heading that may have a record."""
    joined = SUBDIVISION_SEPARATOR.join(heading.parts)
    return [heading.text, joined, *openings(heading.parts), *heading.parts]


def _without_captions(found: _Matches) -> _Matches:
    """The parts of a subject are terms and names, never the captions of classes."""
    kept = {}
    for text, matches in found.items():
        if terms := [match for match in matches if match.concept.type not in GROUPINGS]:
            kept[text] = terms
    return kept


def _divide(heading: Heading, found: _Matches, found_as_parts: _Matches) -> list[str]:
    """The longest beginning that has a record, then the remaining subdivisions."""
    parts = heading.parts
    for whole in (heading.text, SUBDIVISION_SEPARATOR.join(parts)):
        if best_of(found.get(whole, ())):
            return [whole]
    for left_over, opening in enumerate(openings(parts), 1):
        if best_of(found_as_parts.get(opening, ())):
            return [opening, *parts[-left_over:]]
    return parts


@dataclass(frozen=True, slots=True)
class _Judge:
    found: _Matches
    homophones: _Matches
    successors: Mapping[str, Successors]
    lang: str

    def resolve(self, text: str) -> Resolution:
        matches = self.found.get(text, [])
        candidates = as_hits(matches or self.homophones.get(text, []), self.lang)
        best = best_of(matches)
        if not best:
            return Resolution(text, HeadingStatus.UNKNOWN, candidates)
        if len(best) > 1:
            return Resolution(text, HeadingStatus.AMBIGUOUS, candidates)
        if best[0].concept.status is Status.DEPRECATED:
            return self._deprecated(text, matches, candidates)
        return self._in_use(text, best[0], candidates)

    def _in_use(self, text: str, best: LabelMatch, candidates: tuple[Hit, ...]) -> Resolution:
        is_heading = best.priority is MatchPriority.HEADING
        is_caption = best.priority is MatchPriority.CAPTION and best.match.role == Role.PREFERRED
        is_authorized = is_heading or is_caption or best.priority is MatchPriority.NUMBER
        status = HeadingStatus.VARIANT
        if is_authorized and not best.precedence.other_number:
            status = HeadingStatus.AUTHORIZED
        preferred = label_of(best.concept, self.lang)
        if is_heading and not self.lang:  # A concept may have a heading in each of its languages.
            preferred = best.match.label
        return Resolution(text, status, candidates, id=best.concept.id, preferred=preferred)

    def _deprecated(
        self, text: str, matches: Sequence[LabelMatch], candidates: tuple[Hit, ...]
    ) -> Resolution:
        deprecated = matches[0].concept
        use, together = self.successors[deprecated.id]
        if not use:  # The old form may live on as a variant of its successor.
            variants = [match for match in matches if match.priority is MatchPriority.VARIANT]
            use = tuple(match.concept for match in best_of(variants))
        all_in_use = all(concept.status is not Status.DEPRECATED for concept in use)
        preferred = ""
        if all_in_use and (together or len(use) == 1):
            preferred = " + ".join(label_of(concept, self.lang) for concept in use)
        return Resolution(
            heading=text,
            status=HeadingStatus.DEPRECATED,
            candidates=candidates,
            id=deprecated.id,
            preferred=preferred,
            use=tuple(hit_of(concept, self.lang) for concept in use),
            together=together,
        )


def _combine(heading: str, parts: list[Resolution]) -> Resolution:
    worst = max((part.status for part in parts), key=list(HeadingStatus).index)
    preferred = ""
    if all(part.preferred and not part.together for part in parts):
        preferred = SUBDIVISION_SEPARATOR.join(part.preferred for part in parts)
    return Resolution(heading, worst, parts[0].candidates, preferred=preferred, parts=tuple(parts))
