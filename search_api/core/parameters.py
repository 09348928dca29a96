"""Validation of request parameters, shared by the operations."""

from collections.abc import Iterable
from typing import Literal

from analyzers.messages import Message, joined
from authority.errors import NotFoundError, RequestError
from authority.model import GROUPINGS, ConceptType
from engines.payloads import SchemeSummary
from engines.protocol import MAX_WINDOW
from engines.query import EVERYTHING, Not, Query, Terms, all_of
from search_api.core.index import Index
from search_api.core.limits import (
    MAX_DEPTH,
    MAX_FILTER_VALUES,
    MAX_HEADING_LENGTH,
    MAX_PAGE_SIZE,
    MAX_QUERY_LENGTH,
)

TERMS = Not(Terms("type", GROUPINGS))
"""Selects terms and names, as against classes and collections."""

Depth = int | Literal["all"]
"""How many links in a row to follow."""

Values = str | Iterable[str]
"""One value, or several that are alternatives."""


def levels(name: str, depth: int | str) -> int:
    """A depth as a number. It may come as text, from a URL or the command line."""
    text = str(depth).strip().lower()
    if text == "all":
        return MAX_DEPTH + 1  # one further than is followed, so that a cut can be noticed
    if not (text.isdecimal() and len(text) < 10 and int(text) <= MAX_DEPTH):
        raise RequestError(
            Message(
                "{name} must be a depth from 0 to {limit}, or all; not {depth!r}.",
                name=name,
                limit=MAX_DEPTH,
                depth=depth,
            )
        )
    return int(text)


def parse_depth(name: str, text: str) -> Depth:
    depth = levels(name, text)
    if depth > MAX_DEPTH:
        return "all"
    return depth


def depth_and_ids(name: str, values: Iterable[str]) -> tuple[Depth, tuple[str, ...]]:
    """Tell apart the two uses of `broader` and `related` in a URL: only an ID has a colon."""
    depth: Depth = 0
    ids = []
    for value in several(name, values):
        if ":" in value:
            ids.append(value)
        else:
            depth = parse_depth(name, value)
    return depth, tuple(ids)


def check_text(name: str, text: str, longest: int = MAX_QUERY_LENGTH) -> str:
    if len(text) > longest:
        raise RequestError(
            Message(
                "{name} has {count:,} characters; the limit is {longest:,}.",
                name=name,
                count=len(text),
                longest=longest,
            )
        )
    try:
        text.encode("utf-8")
    except UnicodeEncodeError:
        raise RequestError(
            Message("{name} is not valid Unicode; send it as UTF-8.", name=name)
        ) from None
    return text.strip()


def check_range(name: str, value: int, least: int, most: int) -> None:
    if not least <= value <= most:
        raise RequestError(
            Message(
                "{name} must be from {least:,} to {most:,}, not {value:,}.",
                name=name,
                least=least,
                most=most,
                value=value,
            )
        )


def check_page(offset: int, limit: int) -> None:
    check_range("limit", limit, 0, MAX_PAGE_SIZE)
    check_range("offset", offset, 0, MAX_WINDOW - limit)


def check_choice(name: str, value: str, choices: Iterable[str]) -> None:
    known = list(choices)
    if value not in known:
        raise RequestError(
            Message(
                "{name} must be one of {choices}; not {value!r}.",
                name=name,
                choices=joined(known),
                value=value,
            )
        )


def several(name: str, values: Values) -> tuple[str, ...]:
    """The distinct values, less the blank ones that an unfilled form sends."""
    given = [values] if isinstance(values, str) else list(values)
    if len(given) > MAX_FILTER_VALUES:
        raise RequestError(
            Message(
                "{name} has {count:,} values; the limit is {limit}.",
                name=name,
                count=len(given),
                limit=MAX_FILTER_VALUES,
            )
        )
    trimmed = (check_text(name, value, MAX_HEADING_LENGTH) for value in given)
    return tuple(dict.fromkeys(filter(None, trimmed)))


def summary_of(index: Index, scheme: str) -> SchemeSummary:
    known = {summary.scheme.id: summary for summary in index.manifest.schemes}
    if scheme not in known:
        raise NotFoundError(
            Message(
                "There is no scheme {scheme!r}. The index has: {choices}.",
                scheme=scheme,
                choices=joined(known),
            )
        )
    return known[scheme]


def scope(index: Index, scheme: Values = (), type: Values = ()) -> Query:
    """The documents of these schemes and types. A misspelt one is refused, not found empty."""
    if scheme == type == ():
        return EVERYTHING
    schemes, types = several("scheme", scheme), several("type", type)
    for scheme_id in schemes:
        summary_of(index, scheme_id)
    for type_name in types:
        check_choice("type", type_name, ConceptType)
    return all_of(one_of("scheme", schemes), one_of("type", types))


def one_of(field: str, values: tuple[str, ...]) -> Query:
    """A filter for any of the values. With no values, it matches everything."""
    return Terms(field, values) if values else EVERYTHING
