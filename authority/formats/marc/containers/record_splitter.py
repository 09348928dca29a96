"""Cuts a stream of text at the beginning of each record."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import chain, pairwise
from typing import TextIO

from authority.formats.marc.record import MAX_RECORD_SIZE

_BLOCK = 1 << 18
_OVERLAP = 4096
"""Longer than any beginning of a record, which the end of a block may cut in two."""


def with_last(chunks: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str, bool]]:
    """Adds to each chunk whether it is the last."""
    for chunk, following in pairwise(chain(chunks, [None])):
        assert chunk, "only what follows the last is None"
        yield *chunk, following is None


def split_records(
    stream: TextIO, boundary: re.Pattern[str], ending: str = ""
) -> Iterator[tuple[int, str]]:
    """Each chunk with the number of its first line. The first is what precedes the records.

    A match in which the group `skip` takes part is no boundary, and hides any inside it.
    Of an overlong chunk only enough is given to refuse it. `ending` is added to the stream.
    """
    line, text, overlong = 1, "", False
    for block in chain(iter(partial(stream.read, _BLOCK), ""), [ending]):
        text += block
        start = 0
        for match in boundary.finditer(text):
            if match.lastgroup != "skip" and match.start() > 0:
                if not overlong:
                    yield line, text[start : match.start()]
                line += text.count("\n", start, match.start())
                start, overlong = match.start(), False
        text = text[start:]
        if len(text) > MAX_RECORD_SIZE:
            if not overlong:
                yield line, text
            line += text.count("\n", 0, -_OVERLAP)
            text, overlong = " " + text[-_OVERLAP:], True
    if not overlong:
        yield line, text
