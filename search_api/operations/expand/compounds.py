"""Which runs of a reader's words are compounds, and so must not be taken word by word."""

from collections.abc import Collection, Sequence

from analyzers.analyzed_text import Span
from analyzers.clc.captions import name_token
from analyzers.folding import fold, is_hanzi
from engines.schema import Table, subject_term
from search_api.core.fetching import document_frequencies
from search_api.core.index import Index
from search_api.matching.sentence import Token
from search_api.matching.stop_words import ALSO_SUBJECTS, CRAFTS

_MOST_WORDS = 3
_LONGEST_GUESS = 5
"""In characters: a longer run of several words is likelier a phrase than a compound."""


def find_compounds(
    index: Index, text: str, words: Sequence[Token], headings: Collection[Span]
) -> list[Span]:
    """The runs that are no heading, but that the index or their form shows to be one word."""
    runs = _unbroken_runs(words)
    windows = {}
    for run in runs:
        for first in range(len(run)):
            for last in run[first + 1 : first + _MOST_WORDS]:
                start, stop = run[first].start, last.stop
                if (start, stop) not in headings:
                    windows[start, stop] = text[start:stop]
    attested = _attested(index, set(windows.values()))
    compounds = [span for span, piece in windows.items() if piece in attested]
    return compounds + [_span_of(run) for run in runs if _is_a_kind_of(run, headings)]


def _unbroken_runs(words: Sequence[Token]) -> list[list[Token]]:
    runs: list[list[Token]] = []
    for word in words:
        if not (word.content or word.key in ALSO_SUBJECTS):
            continue
        if runs and runs[-1][-1].stop == word.start:
            runs[-1].append(word)
        else:
            runs.append([word])
    return runs


def _span_of(run: Sequence[Token]) -> Span:
    return run[0].start, run[-1].stop


def _attested(index: Index, pieces: Collection[str]) -> set[str]:
    """Those that a work has as a subject, or that a caption lists."""
    as_captions = {name_token(fold(piece)): piece for piece in pieces}
    counts = document_frequencies(index, Table.CONCEPTS, "grams", as_captions)
    attested = {as_captions[term] for term, count in counts.items() if count}
    if index.manifest.works:
        as_subjects = {subject_term(piece): piece for piece in pieces}
        counts = document_frequencies(index, Table.WORKS, "keys", as_subjects)
        attested |= {as_subjects[term] for term, count in counts.items() if count}
    return attested


def _is_a_kind_of(run: Sequence[Token], headings: Collection[Span]) -> bool:
    """因果网络 is a kind of 网络: to expand 网络 would bring in every other kind.

    Such a run ends in a heading, straight after a word that is none.
    """
    start, stop = _span_of(run)
    is_short = len(run) == 2 or stop - start <= _LONGEST_GUESS
    if len(run) < 2 or not is_short or (start, stop) in headings:
        return False
    if not all(word.content and is_hanzi(word.key[0]) for word in run):
        return False
    *_, modifier, head = run
    modifier_is_known = modifier.key in CRAFTS or any(end == modifier.stop for _, end in headings)
    return head.span in headings and not modifier_is_known
