"""Both engines against a brute-force reading of queries, over several segments and shards."""

import random
from typing import NamedTuple
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from engines.connect import open_engine
from engines.embedded import facet_counts as counting
from engines.protocol import Boost, FacetRequest, Search, Snapshot
from engines.query import EVERYTHING, And, Fuzzy, Not, Or, Phrase, Prefix, Range, Term, Terms
from engines.schema import Table
from tests.support.documents import concept, expected_counts, expected_page, matches, publish

# By code point the full-width z comes before 𠮷; in UTF-16 it comes after.
LETTERS = "ab物ｚ𠮷"
ODD_LETTERS = LETTERS + ' "*\\\x01\U0010ffff'
TOKENS = [
    "a",
    "A",
    "物",
    "𠮷",
    "a-b",
    "a\u3000b",
    "a\tb",
    "a\x1fb",
    "𠮷" * 128,
    "𠮷" * 129,
    "z" * 300,
]


def random_row(draw, number):
    def word(longest, letters=LETTERS):
        return "".join(draw.choices(letters, k=draw.randint(0, longest)))

    def several(make, most=3):
        return [make() for _ in range(draw.randint(0, most))]

    def sentence():
        return " ".join(draw.choices(TOKENS, k=draw.randint(0, 4)))

    return concept(
        f"{word(2)}:{number}",
        rank=draw.choice([0, 2**40, 2**63 - 10**6]) + draw.randrange(900) * 1000 + number,
        filing=f"{word(3, ODD_LETTERS)}\x01{number}",
        text=several(lambda: draw.choice(["", "aaa", "𠮷𠮷𠮷"]) + word(4, ODD_LETTERS[:7])),
        words=several(lambda: word(5)),
        slots=sentence(),
        notes=several(sentence),
        scheme=word(1),
        broader=several(lambda: word(4), 5),
    )


class Corpus(NamedTuple):
    snapshot: Snapshot
    rows: list[dict]

    def _repr_pretty_(self, printer, cycle):
        printer.text("corpus")


@pytest.fixture(scope="module")
def corpus(new_engine):
    return indexed(new_engine(shards=3))


@pytest.fixture(scope="module")
def embedded_corpus(tmp_path_factory):
    return indexed(open_engine(None, tmp_path_factory.mktemp("corpus")))


def indexed(engine):
    """Built in three steps, so that it has several segments and holds deleted documents."""
    draw = random.Random(3)
    rows, generation = {}, None
    for start in (0, 150, 300):
        changed = [random_row(draw, number) for number in range(start, start + 130)]
        touched = draw.sample(sorted(rows), 40) if rows else []
        for number, key in enumerate(touched[:20], start + 130):
            changed.append(random_row(draw, number) | {"id": key})
        generation = publish(engine, changed, base=generation, deleted=touched[20:])
        rows = {key: row for key, row in rows.items() if key not in touched}
        rows |= {row["id"]: row for row in changed}
    return Corpus(engine.snapshot(), list(rows.values()))


words = st.text(LETTERS, max_size=4)
keys = st.builds(
    str.__add__, st.sampled_from(["", "aaa", "𠮷𠮷𠮷"]), st.text(ODD_LETTERS, max_size=2)
)
tokens = st.sampled_from([*TOKENS, "", "b", "a a", "z" * 255])
bounds = st.none() | st.text(ODD_LETTERS, max_size=3)


def tuples(items, most):
    return st.lists(items, max_size=most).map(tuple)


leaves = st.one_of(
    st.builds(Term, st.sampled_from(["words", "scheme", "broader", "text"]), words),
    st.builds(Term, st.sampled_from(["slots", "notes"]), tokens),
    st.builds(Terms, st.sampled_from(["words", "broader"]), tuples(words, 30)),
    st.builds(Terms, st.just("slots"), tuples(tokens, 3)),
    st.builds(Prefix, st.just("text"), keys),
    st.builds(Phrase, st.just("notes"), tuples(tokens, 3).filter(bool)),
    st.builds(Fuzzy, st.just("words"), words.filter(bool), st.integers(0, 2)),
    st.builds(Range, st.just("filing"), bounds, bounds),
)
queries = st.recursive(
    leaves,
    lambda inner: (
        st.builds(And, tuples(inner, 3)) | st.builds(Or, tuples(inner, 4)) | st.builds(Not, inner)
    ),
    max_leaves=6,
)


@settings(max_examples=200)
@given(leaves | queries)
def test_a_query_selects_what_it_says(corpus, query):
    snapshot, rows = corpus
    search = Search(Table.CONCEPTS, query, limit=len(rows), count=True)
    assert snapshot.search(search) == expected_page(rows, search)


@given(
    st.builds(
        Search,
        st.just(Table.CONCEPTS),
        st.just(EVERYTHING) | queries,
        tuples(queries, 5),
        order=st.sampled_from(["rank", "filing"]),
        descending=st.booleans(),
        offset=st.integers(0, 3) | st.integers(0, 400),
        limit=st.integers(0, 60),
        count=st.booleans(),
    )
)
def test_pages_follow_the_tiers_and_then_the_order(corpus, search):
    snapshot, rows = corpus
    assert snapshot.search(search) == expected_page(rows, search)


boosted_searches = st.builds(
    Search,
    st.just(Table.CONCEPTS),
    st.just(EVERYTHING) | queries,
    tuples(queries, 2),
    offset=st.integers(0, 3) | st.integers(0, 200),
    limit=st.integers(1, 30),
    count=st.booleans(),
    boosts=tuples(st.builds(Boost, queries, st.integers(1, 3) | st.integers(1, 100_000)), 5),
)


@given(boosted_searches)
def test_boosts_order_a_tier_and_ties_go_by_rank_however_long(corpus, search):
    snapshot, rows = corpus
    with patch("engines.embedded.boosting.SPARE_HITS", 2):
        assert snapshot.search(search) == expected_page(rows, search)


@given(tuples(tokens, 5))
def test_document_frequencies_are_exact(corpus, terms):
    snapshot, rows = corpus
    expected = [len([row for row in rows if matches(row, Term("slots", term))]) for term in terms]
    assert snapshot.document_frequencies(Table.CONCEPTS, "slots", terms) == expected


facet_requests = st.lists(
    st.builds(
        FacetRequest,
        st.just(Table.CONCEPTS),
        st.sampled_from(["broader", "broader", "scheme", "dynasty"]),
        st.just(EVERYTHING) | queries,
        st.integers(0, 12) | st.integers(0, 300),
        st.none() | tuples(words, 12),
    ),
    max_size=4,
)


@given(facet_requests)
def test_facet_counts_are_exact_and_ties_go_by_code_point(corpus, requests):
    snapshot, rows = corpus
    assert snapshot.count_facets(requests) == [
        expected_counts(rows, request) for request in requests
    ]


@given(boosted_searches, facet_requests)
def test_facets_sent_with_a_search_are_as_exact_among_its_hits_or_not(corpus, search, requests):
    snapshot, rows = corpus
    requests = [*requests, *(replace(request, query=search.hits) for request in requests)]
    page, counts = snapshot.search_with_facets(search, requests)
    assert page == expected_page(rows, search)
    assert counts == [expected_counts(rows, request) for request in requests]


@pytest.mark.parametrize(("many", "most"), [(10**6, 10**6), (0, 10**6), (0, 0)])
@given(facet_requests)
def test_the_embedded_engine_is_as_exact_where_it_treats_the_table_as_large(
    embedded_corpus, many, most, requests
):
    snapshot, rows = embedded_corpus
    with patch.multiple(counting, FEW_HITS=0, MANY_HITS=many, MOST_HITS=most, SPARE_VALUES=1):
        assert snapshot.count_facets(requests) == [
            expected_counts(rows, request) for request in requests
        ]
