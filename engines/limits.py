"""Limits on queries, checked in one place so that both engines refuse the same ones."""

import msgspec

from analyzers.messages import Message
from authority.errors import RequestError
from engines.protocol import MAX_WINDOW, FacetRequest, Search
from engines.query import Fuzzy, Prefix

MAX_EDITS = 2
"""Neither Lucene nor tantivy builds a Levenshtein automaton for more."""

MAX_FUZZY_LENGTH = 64
"""Characters. Lucene gives up on the automaton for a much longer word."""

MAX_PREFIX_LENGTH = 240
"""Characters. Lucene refuses a prefix of about 1,000 bytes."""

MAX_SCORE = 2**24
"""Both engines add scores as 32-bit floats, which hold every whole number up to here."""


def check_unicode(query: object) -> None:
    """Refuse half of a surrogate pair, which a Python string can hold and UTF-8 cannot."""
    try:
        msgspec.json.encode(query)
    except UnicodeEncodeError:
        raise RequestError(Message("The query is not valid Unicode text.")) from None


def check_search(search: Search) -> None:
    if search.offset < 0 or search.limit < 0:
        raise RequestError(Message("offset and limit cannot be negative."))
    if search.offset + search.limit > MAX_WINDOW:
        raise RequestError(
            Message(
                "offset + limit may be at most {limit:,}. Narrow the search to see the rest.",
                limit=MAX_WINDOW,
            )
        )
    if search.boosts and tier_step(search) * (len(search.tiers) + 1) > MAX_SCORE:
        raise RequestError(Message("The query's weights are too large to be added exactly."))


def tier_step(search: Search) -> int:
    """A score that no sum of the boosts reaches."""
    return 1 + sum(boost.weight for boost in search.boosts)


def check_facet_request(request: FacetRequest) -> None:
    if not 0 <= request.limit <= MAX_WINDOW:
        raise RequestError(Message("A facet lists from 0 to {limit:,} values.", limit=MAX_WINDOW))
    if request.among is not None and len(request.among) > MAX_WINDOW:
        raise RequestError(
            Message("A facet counts at most {limit:,} chosen values.", limit=MAX_WINDOW)
        )


def check_prefix(prefix: Prefix) -> None:
    if len(prefix.value) > MAX_PREFIX_LENGTH:
        raise RequestError(
            Message("A prefix may have at most {limit} characters.", limit=MAX_PREFIX_LENGTH)
        )


def check_fuzzy(fuzzy: Fuzzy) -> None:
    if not 0 <= fuzzy.edits <= MAX_EDITS or not 0 < len(fuzzy.value) <= MAX_FUZZY_LENGTH:
        raise RequestError(
            Message(
                "A word is corrected by at most {edits} edits, and only if it has from 1 to "
                "{length} characters.",
                edits=MAX_EDITS,
                length=MAX_FUZZY_LENGTH,
            )
        )
