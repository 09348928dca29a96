"""How often type-ahead offers the heading that is being typed, beside a plain prefix search.

python -m benchmarks.relevance --data guifan-data --scheme hanbiao
"""

import argparse
import heapq
import random
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

from analyzers.folding import has_hanzi
from authority.model import Role
from benchmarks.tables import markdown_table, percent, share
from benchmarks.typing_manners import MANNERS, Manner, full_pinyin
from engines.cluster import ClusterOptions
from engines.connect import open_engine
from engines.payloads import ConceptSummary
from engines.query import EVERYTHING
from engines.schema import Table
from search_api.core.fetching import scan
from search_api.core.index import Index, decode_summary
from search_api.operations.suggest import suggest

Suggester = Callable[[str], Sequence[str]]
"""Gives the IDs of the first ten suggestions."""

Target = tuple[str, frozenset[str]]
"""A label, and the IDs of all the concepts that have it."""


class PrefixSearch:
    """The baseline: a prefix of a label or of pypinyin's reading of it, the shortest first."""

    def __init__(self, summaries: Sequence[ConceptSummary]) -> None:
        self._keys: list[tuple[str, int, str]] = []
        for summary in summaries:
            for label in summary.labels:
                for spelling in {label.text, full_pinyin(label.text)}:
                    self._keys.append((spelling.lower(), len(label.text), summary.id))
        self._keys.sort()

    def __call__(self, typed: str) -> list[str]:
        typed = typed.lower()

        def exact_then_shortest(key: tuple[str, int, str]) -> tuple[int, int]:
            spelling, length, _ = key
            return (0 if spelling == typed else 1), length

        start = bisect_left(self._keys, (typed,))
        stop = bisect_left(self._keys, (typed + "\U0010ffff",))
        best = heapq.nsmallest(40, self._keys[start:stop], exact_then_shortest)
        ids = dict.fromkeys(concept_id for _, _, concept_id in best)
        return list(ids)[:10]


@dataclass(frozen=True)
class Score:
    tried: int
    first: float
    in_ten: float
    keystrokes: float | None
    """Characters typed until it is in the first five; all of them if it never is."""


def all_summaries(index: Index) -> list[ConceptSummary]:
    return [decode_summary(payload) for payload in scan(index, Table.CONCEPTS, EVERYTHING)]


def targets(
    summaries: Sequence[ConceptSummary], scheme: str, count: int, seed: int
) -> list[Target]:
    """A sample of the Chinese headings and variants of a scheme, or of all."""
    ids_by_label: dict[str, set[str]] = {}
    wanted = set()
    for summary in summaries:
        for name in summary.labels:
            ids_by_label.setdefault(name.text, set()).add(summary.id)
            listed = name.role in (Role.PREFERRED, Role.VARIANT)
            if listed and has_hanzi(name.text) and scheme in ("", summary.scheme):
                wanted.add(name.text)
    sample = random.Random(seed).sample(sorted(wanted), min(count, len(wanted)))
    return [(label, frozenset(ids_by_label[label])) for label in sample]


def score(suggester: Suggester, manner: Manner, sample: Sequence[Target], keyed: int) -> Score:
    """`keyed` labels are also typed key by key, which takes ten times as long."""
    cases = [(typed, ids) for label, ids in sample if (typed := manner(label))]
    answers = [(suggester(typed), ids) for typed, ids in cases]
    strokes = [_keystrokes(suggester, typed, ids) for typed, ids in cases[:keyed]]
    return Score(
        tried=len(cases),
        first=share(not ids.isdisjoint(found[:1]) for found, ids in answers),
        in_ten=share(not ids.isdisjoint(found) for found, ids in answers),
        keystrokes=mean(strokes) if strokes else None,
    )


def _keystrokes(suggester: Suggester, typed: str, ids: frozenset[str]) -> int:
    for length in range(1, len(typed)):
        first_five = suggester(typed[:length])[:5]
        if not ids.isdisjoint(first_five):
            return length
    return len(typed)


def suggester_of(index: Index) -> Suggester:
    return lambda typed: [hit.id for hit in suggest(index, typed[:256]).items]


def report(index: Index, scheme: str, count: int, keyed: int, seed: int) -> str:
    summaries = all_summaries(index)
    sample = targets(summaries, scheme, count, seed)
    suggesters = (suggester_of(index), PrefixSearch(summaries))
    rows = []
    for name, manner in MANNERS.items():
        scores = [score(suggester, manner, sample, keyed) for suggester in suggesters]
        row = [name, f"{scores[0].tried:,}"]
        for result in scores:
            row += [percent(result.first), percent(result.in_ten), f"{result.keystrokes or 0:.1f}"]
        rows.append(row)
    measures = ("first", "in ten", "keys")
    baseline_measures = [f"baseline {measure}" for measure in measures]
    return markdown_table(["typed as", "labels", *measures, *baseline_measures], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("guifan-data"))
    parser.add_argument("--engine")
    parser.add_argument("--scheme", default="", help="sample only this scheme; all are searched")
    parser.add_argument("--sample", type=int, default=2_000)
    parser.add_argument("--keyed", type=int, default=500, help="how many to type key by key")
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    engine = open_engine(given.engine, given.data, ClusterOptions.from_environment())
    index = Index(engine.snapshot())
    print(
        report(index, scheme=given.scheme, count=given.sample, keyed=given.keyed, seed=given.seed)
    )


if __name__ == "__main__":
    main()
