"""Facet counts stay exact where a segment reports only its commonest values."""

import json
from unittest.mock import Mock

import pytest

from engines.embedded import facet_counts
from engines.embedded.queries import ALL
from engines.embedded.tables import open_for_writing
from engines.protocol import FacetRequest
from engines.schema import Table

COMMONEST = FacetRequest(Table.CONCEPTS, "broader", limit=1)

# A segment is asked for twelve values, so this one leaves "winner" out of its answer.
CROWDED_SEGMENT = {f"filler{number}": 5 for number in range(13)} | {"winner": 4}


@pytest.fixture(autouse=True)
def small_thresholds(monkeypatch):
    monkeypatch.setattr(facet_counts, "MANY_HITS", 0)
    monkeypatch.setattr(facet_counts, "SPARE_VALUES", 2)


def searcher_of(folder, *segments):
    """A real searcher, which records its calls, over segments with these counts of values."""
    index = open_for_writing(Table.CONCEPTS, folder)
    writer = index.writer(num_threads=1)
    for counts in segments:
        for value, count in counts.items():
            for _ in range(count):
                writer.add_json(json.dumps({"broader": value}))
        writer.commit()
    writer.wait_merging_threads()
    index.reload()
    assert index.searcher().num_segments == len(segments)
    return Mock(wraps=index.searcher())


def test_values_within_the_bound_of_the_leader_are_recounted_without_a_scan(tmp_path):
    searcher = searcher_of(tmp_path, {"runner-up": 30, "winner": 28}, CROWDED_SEGMENT)
    assert facet_counts.count_values(searcher, ALL, [COMMONEST]) == [[("winner", 32)]]
    searcher.terms_with_prefix.assert_not_called()


def test_counts_that_the_bound_leaves_in_doubt_come_from_a_scan(tmp_path, monkeypatch):
    monkeypatch.setattr(facet_counts, "MOST_HITS", 0)
    searcher = searcher_of(tmp_path, {"runner-up": 8, "winner": 7}, CROWDED_SEGMENT)
    assert facet_counts.count_values(searcher, ALL, [COMMONEST]) == [[("winner", 11)]]
    searcher.terms_with_prefix.assert_called_once()
