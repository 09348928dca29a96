import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analyzers.folding import fold, fold_runs, sources, text_range
from analyzers.tokens import inflections, stem, text_tokens
from analyzers.typos import edits_between


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("中華書局", "中华书局"),
        ("佛敎學", "佛教学"),
        ("図書館", "图书馆"),
        ("裏面", "裡面"),
        ("看著", "看着"),
        ("淸史", "清史"),
        ("\uf900", "岂"),
        ("葛\U000e0100", "葛"),
        ("ＱＱ音乐", "qq音乐"),
        ("Wrocław", "WROCLAW"),
        ("Straße", "strasse"),
        (unicodedata.normalize("NFD", "Halévy"), "Halevy"),
        ("爱新觉罗・溥仪", "爱新觉罗.溥仪"),
        ("I_O模型", "I/O模型"),
        ("Logic.", "Logic"),
    ],
)
def test_spellings_of_one_heading_fold_alike(first, second):
    assert fold(first) == fold(second) != ""


@pytest.mark.parametrize("texts", [("C", "C++", "C#"), ("芸", "艺"), ("欠", "缺"), ("か", "が")])
def test_different_headings_stay_apart(texts):
    assert len(set(map(fold, texts))) == len(texts)


@given(st.text(), st.text())
def test_folding_ignores_context_and_is_final(left, right):
    assert fold(left + right) == fold(left) + fold(right)
    assert fold(fold(left)) == fold(left) == "".join(fold_runs(left))
    assert len(sources(left)) == len(fold(left))


def test_a_range_takes_in_combining_marks():
    assert text_range("(Cafe\u0301) x", 0, 4) == (1, 6)


@pytest.mark.parametrize(
    ("singular", "plural"),
    [
        ("computer", "computers"),
        ("library", "libraries"),
        ("box", "boxes"),
        ("class", "classes"),
        ("database", "databases"),
        ("cache", "caches"),
        ("virus", "viruses"),
        ("movie", "movies"),
        ("day", "days"),
    ],
)
def test_a_word_and_its_plural_meet(singular, plural):
    assert stem(singular) == stem(plural)
    assert singular in inflections(plural)


def test_running_text_is_cut_into_hanzi_and_words():
    assert text_tokens("用於Web servers的2台") == ["用", "于", "web", "server", "的", "2", "台"]


@pytest.mark.parametrize(
    ("typed", "edits"),
    [("computer", 0), ("compter", 1), ("comptuer", 1), ("komputerr", 2), ("cmptr", 3)],
)
def test_edits_are_counted_up_to_a_limit(typed, edits):
    assert edits_between("computer", typed, 2) == edits
