"""A name's core and qualifiers, however they are punctuated."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analyzers.analyzer import analyzer_for
from analyzers.folding import fold
from analyzers.qualifiers import Fit, parse_name, split


@pytest.mark.parametrize(
    ("text", "core"),
    [
        ("(唐) 李白 (701-762)", "李白"),
        ("【清】曹雪芹（约1715—1763）", "曹雪芹"),
        ("孔丘前551-前479", "孔丘"),
        ("Mao, Zedong, 1893-1976.", "Mao, Zedong"),
        ("Tolkien, J. R. R. (John Ronald Reuel), 1892-", "Tolkien, J. R. R."),
        ("泰戈尔 ((Tagore), 1861-1941)", "泰戈尔"),
        ("Studio 2000", "Studio 2000"),
        ("Blink-182", "Blink-182"),
        ("(佚名)", "(佚名)"),
        ("鲁迅 (1881-1936). 呐喊", "鲁迅 (1881-1936). 呐喊"),
    ],
)
def test_the_core(text, core):
    assert split(text).core == core


@pytest.mark.parametrize(
    ("stated", "borne", "fit"),
    [
        ("[唐代]李白, 701～762", "李白 (唐, 701-762)", Fit.SAME),
        ("(美国)卡森", "卡森 (美)", Fit.SAME),
        ("李白", "李白 (唐)", Fit.PARTLY),
        ("(唐)李白(701-762)", "李白 (701-762)", Fit.PARTLY),
        ("单田芳(1934-)", "单田芳 (1934-2018)", Fit.PARTLY),
        ("单田芳(1934-2018)", "单田芳 (1934-)", Fit.PARTLY),
        ("王力(1986-)", "王力 (1900-1986)", None),
        ("王力(-1962)", "王力 (1962-)", None),
        ("王力(1900-1986)", "王力 (医学)", None),
        ("王力(医学, 1900-1986)", "王力 (语言学, 1900-1986)", None),
        ("(宋)李白(701-762)", "李白 (唐, 701-762)", None),
    ],
)
def test_qualifiers_fit_if_one_agrees_and_none_is_contradicted(stated, borne, fit):
    assert split(stated).qualifiers.fit(split(borne).qualifiers) is fit


@pytest.mark.parametrize("reading", ["xie zhen", "song xie zhen"])
def test_a_supplied_reading_may_have_the_leading_qualifier_or_not(reading):
    assert analyzer_for().pinyin("(宋)叶震", reading=reading) == "(song)xie zhen"


@given(st.text("()（]唐曾白 ,-—?前19a.", max_size=20))
def test_any_text_is_split_without_loss(text):
    name = split(text)
    assert "".join(name) == text
    assert name.qualifiers.fit(name.qualifiers) is Fit.SAME
    assert all(name.core in text for name in parse_name(text))
    form = analyzer_for().analyze(text, person=True, core=name.core)
    assert sorted(form.key) == sorted(fold(text))
    assert form.key.startswith(fold(name.core))
