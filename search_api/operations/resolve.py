"""Authority control for a list of headings: is each one authorized, and if not, what is?"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from analyzers.folding import HANZI
from authority.errors import RequestError
from authority.model import SUBDIVISION_SEPARATOR, Status
from search_api.core.hits import Hit, hit_of, label_of
from search_api.core.index import Index
from search_api.core.limits import MAX_HEADING_LENGTH, MAX_HEADINGS
from search_api.core.parameters import Values, check_text, scope
from search_api.graph.successors import Replacement, replacements
from search_api.matching.exact import (
    LabelMatch,
    MatchPriority,
    as_hits,
    bearers,
    rivals,
    sound_alikes,
)

# A lone hyphen parts two runs of hanzi, as Chinese catalogues print it, but not 1881-1936;
# nor does a dash part 1881—1936.
_SUBDIVISION = re.compile(
    r"\s*(?:[-－]{2,}|(?<!\d)[—―]+|[—―]+(?![\d)）]|前\d)"
    rf"|[\\＼]|\$[jvxyz]|\s[-－–]\s|(?<=[{HANZI})）])[-－–](?=[{HANZI}]))\s*"
)
_MOST_PARTS = 10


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
    """The concepts that bear the heading, the strongest claim first. For an `unknown` heading,
    those that sound like it: they are suggestions only."""
    id: str = ""
    """The one concept that the heading names. Empty if there is none, or one for each part."""
    preferred: str = ""
    """The form to use, when that is certain."""
    use: tuple[Hit, ...] = ()
    """What replaces a deprecated heading."""
    together: bool = False
    """Whether all of `use` are to be used together, rather than one of them."""
    parts: tuple["Resolution", ...] = ()
    """For a subdivided heading that has no record of its own, the verdict on each part.
    `status` is then the worst of them, and `candidates` are those of the first."""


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
            f"There are {len(given):,} headings; send at most {MAX_HEADINGS:,} at a time."
        )
    within = scope(index, scheme, type)
    texts = [
        check_text(f"Heading {number}", heading, MAX_HEADING_LENGTH)
        for number, heading in enumerate(given, 1)
    ]
    found = bearers(index, (piece for text in texts for piece in _pieces(text)), within)
    divided = {text: _divide(text, found) for text in texts}
    needed = dict.fromkeys(piece for pieces in divided.values() for piece in pieces)
    alike = sound_alikes(index, (piece for piece in needed if piece not in found), within)
    replaced = replacements(index, (found[one][0].concept for one in needed if one in found))

    def judge(text: str) -> Resolution:
        if text not in found:
            return Resolution(text, HeadingStatus.UNKNOWN, as_hits(alike.get(text, []), lang))
        return _judge(text, found[text], replaced, lang)

    verdicts = {piece: judge(piece) for piece in needed}
    return Resolutions(
        tuple(
            _combine(heading, [verdicts[piece] for piece in divided[text]])
            for heading, text in zip(given, texts, strict=True)
        )
    )


def _parts(text: str) -> list[str]:
    parts = [part for part in _SUBDIVISION.split(text.removeprefix("$a")) if part]
    return parts if 0 < len(parts) <= _MOST_PARTS else [text]


def _pieces(text: str) -> list[str]:
    """The heading, its leading parts together, and each part alone."""
    parts = _parts(text)
    leading = (SUBDIVISION_SEPARATOR.join(parts[:count]) for count in range(2, len(parts) + 1))
    return [text, *leading, *parts]


def _divide(text: str, found: Mapping[str, list[LabelMatch]]) -> list[str]:
    """The longest beginning that has a record, then the remaining subdivisions."""
    if text in found:
        return [text]
    parts = _parts(text)
    for count in range(len(parts), 1, -1):
        if (leading := SUBDIVISION_SEPARATOR.join(parts[:count])) in found:
            return [leading, *parts[count:]]
    return parts


def _judge(
    text: str, found: list[LabelMatch], replaced: Mapping[str, Replacement], lang: str
) -> Resolution:
    candidates, best = as_hits(found, lang), found[0]
    if len(rivals(found)) > 1:
        return Resolution(text, HeadingStatus.AMBIGUOUS, candidates)
    if best.concept.status is not Status.DEPRECATED:
        is_heading = best.claim < MatchPriority.VARIANT
        is_caption = best.claim is MatchPriority.CAPTION and best.match.role == "preferred"
        authorized = is_heading or is_caption or best.claim is MatchPriority.NUMBER
        status = HeadingStatus.AUTHORIZED if authorized else HeadingStatus.VARIANT
        # A concept may have a heading in each of several languages.
        preferred = best.match.label if is_heading and not lang else label_of(best.concept, lang)
        return Resolution(text, status, candidates, best.concept.id, preferred)
    use, together = replaced[best.concept.id]
    if not use:  # the old form may live on as a variant of its successor
        use = [one.concept for one in found if one.claim is MatchPriority.VARIANT]
    certain = (together or len(use) == 1) and all(c.status is not Status.DEPRECATED for c in use)
    preferred = " + ".join(label_of(concept, lang) for concept in use) if certain else ""
    hits = tuple(hit_of(concept, lang) for concept in use)
    return Resolution(
        text, HeadingStatus.DEPRECATED, candidates, best.concept.id, preferred, hits, together
    )


def _combine(heading: str, parts: list[Resolution]) -> Resolution:
    if len(parts) == 1:
        return replace(parts[0], heading=heading)
    status = max((part.status for part in parts), key=list(HeadingStatus).index)
    certain = all(part.preferred and not part.together for part in parts)
    preferred = SUBDIVISION_SEPARATOR.join(part.preferred for part in parts) if certain else ""
    return Resolution(heading, status, parts[0].candidates, "", preferred, parts=tuple(parts))
