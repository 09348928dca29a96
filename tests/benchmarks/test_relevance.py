"""Seeded samples of the relevance benchmarks, so that matching cannot get worse unnoticed."""

import random

import pytest

from benchmarks.dictionary import read_words, shares_matched
from benchmarks.relevance import PrefixSearch, all_summaries, score, suggester_of, targets
from benchmarks.typing_manners import MANNERS
from search_api.core.index import Index


@pytest.fixture(scope="module")
def vault(vault_engines):
    index = Index(vault_engines("embedded").snapshot())
    return suggester_of(index), targets(all_summaries(index), "hanbiao", 1_500, seed=1)


@pytest.mark.parametrize(
    ("manner", "measure", "least"),
    [
        ("simplified", "first", 0.995),
        ("traditional", "first", 0.99),
        ("pinyin", "in_ten", 0.995),
        ("initials, 4+ syllables", "in_ten", 0.95),
    ],
)
def test_terms_of_the_vault_are_found(vault, manner, measure, least):
    suggester, sample = vault
    assert getattr(score(suggester, MANNERS[manner], sample, keyed=0), measure) >= least


def test_words_of_a_dictionary_match_its_pinyin_and_traditional_forms(shared_data, tmp_path):
    words = random.Random(1).sample(read_words(shared_data / "terms" / "cc-cedict.txt.gz"), 3_000)
    assert min(shares_matched(words, tmp_path)) >= 0.997


def test_the_baseline_finds_what_a_prefix_can_and_no_more(sample_index):
    summaries = all_summaries(sample_index)
    baseline, sample = PrefixSearch(summaries), targets(summaries, "topics", 50, seed=1)
    assert score(baseline, MANNERS["pinyin"], sample, keyed=5).in_ten == 1
    assert score(baseline, MANNERS["zhuyin"], sample, keyed=5).in_ten == 0
