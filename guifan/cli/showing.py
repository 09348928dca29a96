"""Finds the concept that `guifan show` is asked for, by its ID or by its heading."""

from collections.abc import Sequence

from analyzers.folding import has_hanzi
from analyzers.messages import Message, Separator, joined
from authority.errors import NotFoundError
from search_api.core.hits import Hit
from search_api.core.index import Index
from search_api.core.limits import MAX_QUERY_LENGTH
from search_api.operations.concepts import ConceptDetail, concept
from search_api.operations.resolve import HeadingStatus, resolve
from search_api.operations.suggest import suggest

_LISTED = 10


def concept_or_heading(index: Index, text: str, lang: str) -> ConceptDetail:
    """An ID, URI or class number comes first. With no single concept, the error lists some."""
    try:
        return concept(index, text, lang=lang)
    except NotFoundError:
        if not text.strip():
            raise
        (resolution,) = resolve(index, [text], lang=lang).items
        if resolution.id:
            return concept(index, resolution.id, lang=lang)
        if resolution.status is HeadingStatus.AMBIGUOUS and not resolution.parts:
            opening = Message("Several concepts have the heading {text!r}. Give one ID:", text=text)
            raise _with_candidates(opening, resolution.candidates) from None
        # What went wrong with an ID or a number is told best by the first error.
        if resolution.number or (":" in text and text.partition(":")[0].isascii()):
            raise
        if not has_hanzi(text) and any(map(str.isdigit, text)):
            raise
    candidates: Sequence[Hit] = resolution.candidates
    if not candidates:
        candidates = suggest(index, text[:MAX_QUERY_LENGTH], limit=_LISTED, lang=lang).items
    if not candidates:
        raise NotFoundError(Message("No concept has the ID or the heading {text!r}.", text=text))
    opening = Message("No concept has the heading {text!r}. These come nearest:", text=text)
    raise _with_candidates(opening, candidates)


def _with_candidates(opening: str, hits: Sequence[Hit]) -> NotFoundError:
    lines = [opening]
    for hit in hits[:_LISTED]:
        lines.append(joined([hit.id, hit.label, hit.context], Separator.CELL))
    if len(hits) > _LISTED:
        lines.append(Message("and {count:,} more", count=len(hits) - _LISTED))
    return NotFoundError(joined(lines, Separator.LINE))
