import random
import warnings

import pytest

from analyzers.dictionaries import word_list
from analyzers.folding import fold, is_hanzi
from analyzers.segmenter import Segmenter


@pytest.fixture(scope="module")
def segmenter():
    return Segmenter()


def test_it_cuts_as_jieba_does(segmenter):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import jieba
    reference = jieba.Tokenizer()
    reference.FREQ, reference.total = reference.gen_pfdict(reference.get_dict_file())
    reference.initialized = True
    draw = random.Random(1)
    words = [word for word in draw.sample(word_list().split()[::3], 9_000) if fold(word) == word]
    words = [word for word in words if all(map(is_hanzi, word))]
    runs = ["".join(draw.sample(words, 3))[1:] for _ in range(3_000)]
    differing = [run for run in runs if segmenter.cut(run) != reference.lcut(run, HMM=False)]
    # Paths of equal weight may be told apart by rounding, and folded words are known only here.
    assert len(differing) <= 3


def test_a_word_is_known_by_its_fold(segmenter):
    assert segmenter.cut(fold("乾隆年间")) != list(fold("乾隆年间"))
    assert segmenter.cut(fold("研究乾隆")) == ["研究", fold("乾隆")]


def test_a_librarys_own_word_is_kept_whole(segmenter):
    assert segmenter.cut("𠮷规档研究") == ["𠮷", "规", "档", "研究"]
    assert Segmenter(["𠮷规档"]).cut("𠮷规档研究") == ["𠮷规档", "研究"]
