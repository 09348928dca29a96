"""The limits of a question, checked alike for both engines so that both refuse the same ones."""

from authority.errors import RequestError
from engines.protocol import MAX_WINDOW, Search, Tally
from engines.query import Fuzzy

MAX_EDITS = 2
"""Neither Lucene nor tantivy builds a Levenshtein automaton for more."""

MAX_FUZZY_LENGTH = 64
"""Characters. Lucene gives up on the automaton for a much longer word."""

NOT_UNICODE = "The query is not valid Unicode text: it holds half of a surrogate pair."


def check_search(search: Search) -> None:
    if search.offset < 0 or search.limit < 0:
        raise RequestError("offset and limit cannot be negative.")
    if search.offset + search.limit > MAX_WINDOW:
        raise RequestError(
            f"offset + limit may be at most {MAX_WINDOW:,}. Narrow the search to see the rest."
        )


def check_tally(tally: Tally) -> None:
    if not 0 <= tally.limit <= MAX_WINDOW:
        raise RequestError(f"A facet lists from 0 to {MAX_WINDOW:,} values.")
    if tally.among is not None and len(tally.among) > MAX_WINDOW:
        raise RequestError(f"A facet counts at most {MAX_WINDOW:,} chosen values.")


def check_fuzzy(fuzzy: Fuzzy) -> None:
    if not 0 <= fuzzy.edits <= MAX_EDITS or len(fuzzy.value) > MAX_FUZZY_LENGTH:
        raise RequestError(
            f"A word is corrected by at most {MAX_EDITS} edits, "
            f"and only if it has at most {MAX_FUZZY_LENGTH} characters."
        )
