"""Very wide and very deep hierarchies either work or meet a limit that the answer states."""

from unittest.mock import Mock

import pytest

from search_api.core.index import Index
from search_api.matching import exact
from search_api.operations.concepts import concept
from search_api.operations.expand import expand
from search_api.operations.resolve import resolve
from search_api.operations.search import search
from tests.support.indexing import publish
from tests.support.thesaurus import term

WIDTH = 1_100  # more than a full record lists


@pytest.fixture(scope="session")
def extremes(new_engine, tmp_path_factory):
    def rung(level):
        return f"left{level}|right{level}" if level >= 0 else ""

    concepts = [
        term("总目", rt="旁枝"),
        term("别目", rt="旁枝|总目"),
        term("旁枝"),
        *(term(f"item{n}", bt="总目", rt="别目") for n in range(WIDTH)),
        *(term(f"deep{n}x", bt=f"deep{n - 1}x" if n else "") for n in range(110)),
        *(term(side, bt=rung(level - 1)) for level in range(9) for side in rung(level).split("|")),
    ]
    return publish(new_engine(), tmp_path_factory.mktemp("extremes"), concepts)


def calls(index, function, *arguments, **options):
    """A function's answer, and how often it asked the engine."""
    snapshot = Mock(wraps=index.snapshot, manifest=index.manifest)
    return function(Index(snapshot), *arguments, **options), len(snapshot.method_calls)


def test_a_wide_term_is_expanded_in_a_few_calls(extremes):
    answer, count = calls(extremes, expand, "总目")
    assert (len(answer.concepts), answer.truncated) == (200, True)
    assert count <= 5


def test_links_past_those_a_record_lists_are_counted_and_followed(extremes):
    detail = concept(extremes, "t:总目")
    assert (len(detail.narrower), detail.totals["narrower"]) == (1_000, WIDTH)
    assert search(extremes, "总目", narrower=1).total == WIDTH + 1
    answer = expand(extremes, "旁枝", related=2, limit=10_000)
    assert len(answer.concepts) == WIDTH + 3
    assert {reached.path[1] for reached in answer.concepts if reached.depth == 2} == {"t:别目"}


def test_a_search_says_when_it_follows_links_from_only_some_matches(extremes):
    assert search(extremes, "item", facets=()).exhaustive
    answer = search(extremes, "item", broader=1, facets=())
    assert (answer.total, answer.exhaustive) == (WIDTH + 1, False)


def test_depth_stops_at_a_hundred_links_and_says_so(extremes):
    answer = expand(extremes, "deep0x", narrower="all")
    assert (answer.concepts[-1].depth, answer.truncated) == (100, True)
    assert 0 < answer.concepts[-1].weight < answer.concepts[30].weight
    assert not search(extremes, "deep0x", narrower="all", limit=1, facets=()).exhaustive
    assert concept(extremes, "t:deep109x").paths_truncated


def test_paths_stop_at_a_hundred_and_say_so(extremes):
    few, many = concept(extremes, "t:left6"), concept(extremes, "t:left8")
    assert (len(few.paths), few.paths_truncated) == (64, False)
    assert (len(many.paths), many.paths_truncated) == (100, True)


def test_a_thousand_headings_take_a_few_calls(extremes):
    headings = [f"item{n}--总目" if n % 2 else f"无此词{n}" for n in range(1_000)]
    answer, count = calls(extremes, resolve, headings)
    assert [item.status for item in answer.items] == ["unknown", "authorized"] * 500
    assert count <= 4


def test_headings_with_more_matches_than_the_window_lose_none(extremes, monkeypatch):
    monkeypatch.setattr(exact, "MAX_WINDOW", 4)
    answer = resolve(extremes, [f"item{n}" for n in range(10)])
    assert [item.id for item in answer.items] == [f"t:item{n}" for n in range(10)]
