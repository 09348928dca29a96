"""Paging cursors: a position in filing order as a URL-safe token, valid across rebuilds."""

from base64 import b64decode, urlsafe_b64encode
from typing import NamedTuple

from analyzers.messages import Message
from authority.errors import RequestError
from engines.query import Range
from search_api.core.fetching import after

_LONGEST = 100_000


class Cursor(NamedTuple):
    direction: str
    """`>` for what files after the key, `=` for the key and what follows, `<` for what precedes."""
    filing: str

    @property
    def backward(self) -> bool:
        return self.direction == "<"

    @property
    def range(self) -> Range:
        if self.backward:
            return Range("filing", stop=self.filing)
        if self.direction == ">":
            return after(self.filing)
        return Range("filing", start=self.filing)

    @property
    def token(self) -> str:
        return urlsafe_b64encode((self.direction + self.filing).encode()).decode().rstrip("=")


def parse_cursor(token: str, directions: str = "<=>") -> Cursor:
    try:
        text = b64decode(token + "=" * (-len(token) % 4), b"-_", validate=True).decode()
    except ValueError:
        text = ""
    if not 0 < len(text) <= _LONGEST or text[0] not in directions:
        raise RequestError(
            Message("cursor must be the previous or next of an earlier answer, unchanged.")
        )
    return Cursor(text[0], text[1:])
