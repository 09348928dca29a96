import random
import warnings

import pytest

from analyzers.dictionaries import word_list
from analyzers.folding import fold, is_hanzi, merged_character_pattern
from analyzers.segmenter import Segmenter


@pytest.fixture(scope="module")
def segmenter():
    return Segmenter()


@pytest.fixture(scope="module")
def reference():
    """jieba itself, knowing each word by its fold too."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import jieba
    tokenizer = jieba.Tokenizer()
    frequencies, _ = tokenizer.gen_pfdict(tokenizer.get_dict_file())
    for word in list(filter(merged_character_pattern().search, frequencies)):
        frequencies[fold(word)] = max(frequencies[word], frequencies.get(fold(word), 0))
    tokenizer.FREQ, tokenizer.total = frequencies, sum(frequencies.values())
    tokenizer.initialized = True
    return tokenizer


def test_it_cuts_as_jieba_does(segmenter, reference):
    draw = random.Random(1)
    words = [word for word in draw.sample(word_list().split()[::3], 9_000) if fold(word) == word]
    words = [word for word in words if all(map(is_hanzi, word))]
    runs = ["".join(draw.sample(words, 3))[1:] for _ in range(3_000)]
    assert [run for run in runs if segmenter.cut(run) != reference.lcut(run, HMM=False)] == []


def test_a_word_is_known_by_its_fold(segmenter):
    assert segmenter.cut(fold("乾隆年间")) != list(fold("乾隆年间"))
    assert segmenter.cut(fold("研究乾隆")) == ["研究", fold("乾隆")]


def test_a_librarys_own_word_is_kept_whole(segmenter):
    assert segmenter.cut("𠮷规档研究") == ["𠮷", "规", "档", "研究"]
    assert Segmenter(["𠮷规档"]).cut("𠮷规档研究") == ["𠮷规档", "研究"]
