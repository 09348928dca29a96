"""What readers type. The sentences are model-written."""

import pytest

from engines.connect import open_engine
from search_api.operations.expand import expand
from search_api.operations.works import works
from tests.support.indexing import publish
from tests.support.thesaurus import book, clc_class, person, term

TERMS = "唐诗 小说 日本 图书馆 管理 学习 网页 数学 经济学 化学 猫 老鼠 手机 人工智能 出版 小学生"


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    concepts = [
        *map(term, TERMS.split()),
        term("计算机", uf="电脑", en="computer"),
        person("1", "王力", "1900-1986", ""),
        person("2", "王力", "1962-", ""),
        person("3", "李白", "唐, 701-762", "唐"),
        person("4", "李白", "1910-1949", ""),
        clc_class("②", "世界地区表"),
        clc_class("②2", "中国", "②"),
        clc_class("②3", "亚洲", "②"),
        clc_class("K2", "中国"),
        *(clc_class(f"F{number}9", "各国") for number in range(1, 8)),
    ]
    books = [
        book("w1", "入门（虚构）", "2001", "电脑"),
        book("w2", "原理（虚构）", "2002", "人工智能"),
        book("w3", "恐龙（虚构）", "2003", "小说"),
    ]
    folder = tmp_path_factory.mktemp("sentences")
    engine = open_engine(None, folder)
    yield publish(engine, folder, concepts, books)
    engine.close()


@pytest.mark.parametrize(
    ("query_text", "subjects", "words"),
    [
        ("请问图书馆有没有关于唐诗的书", "唐诗", ""),
        ("你們圖書館有電腦方面的書嗎", "计算机", ""),
        ("图书馆管理", "图书馆 管理", ""),
        ("图书馆有效管理", "图书馆 管理", "有效"),
        ("和图书馆有关的书", "图书馆", ""),
        ("推荐几本好看的小说", "小说", ""),
        ("手机浏览器哪个好", "手机", "浏览器"),
        ("我想学习怎么做网页", "网页", ""),
        ("数学学习", "数学 学习", ""),
        ("电脑从入门到实践", "计算机", "入门 实践"),
        ("适合小学生看的数学书", "数学", ""),
        ("小学生的数学", "小学生 数学", ""),
        ("2020年以后出版的经济学教材", "经济学", "教材"),
        ("有没有人能告诉我哪里有唐诗", "唐诗", ""),
        ("咱们通过手机", "手机", ""),
        ("不要日本的小说", "小说", ""),
        ("小说，日本除外", "小说", ""),
        ("除了电脑以外的人工智能", "人工智能", ""),
        ("不要电脑，要手机", "手机", ""),
        ("computers but not software", "计算机", ""),
        ("怎么养猫", "猫", "养"),
        ("猫和老鼠", "猫 老鼠", ""),
        ("饱和蒸汽的化学", "化学", "饱和 蒸汽"),
        ("物里化学", "", "物里化学"),
        ("小说里的猫", "小说 猫", ""),
    ],
)
def test_only_what_is_sought_is_required(index, query_text, subjects, words):
    answer = expand(index, query_text)
    assert [group.label for group in answer.groups] == subjects.split()
    assert list(answer.words) == words.split()


def test_what_is_ignored_is_reported(index):
    query_text = "请问图书馆有没有关于唐诗的书？"
    expected = ("请问图书馆有没有关于", "的书")
    assert expand(index, query_text).ignored == works(index, query_text).ignored == expected


@pytest.mark.parametrize(
    ("query_text", "query"),
    [
        ("手机或人工智能", '(s:"手机" OR s:"人工智能")'),
        ("手机 OR 人工智能", '(s:"手机" OR s:"人工智能")'),
        ("手机的书或者数学的书", '(s:"手机" OR s:"数学")'),
        ("唐诗、小说或戏剧的出版", '((s:"唐诗" OR s:"小说" OR s:"戏剧") AND s:"出版")'),
        ("恐龙 OR 化石", '(s:"恐龙" OR s:"化石")'),
        ("猫或手机，猫或数学", '(s:"猫" OR s:"手机" OR s:"数学")'),
        ("猫或猫", 's:"猫"'),
    ],
)
def test_or_offers_a_choice(index, query_text, query):
    assert expand(index, query_text, field="s").query == query


def test_works_take_either(index):
    assert [work.id for work in works(index, "电脑或人工智能").items] == ["w2", "w1"]
    found = works(index, "电脑或恐龙")
    assert [work.id for work in found.items] == ["w3", "w1"]
    assert found.either == (("t:计算机", "恐龙"),)


@pytest.mark.parametrize(
    ("query_text", "chosen"),
    [
        ("王力 1962", "n:2"),
        ("王力 1900", "n:1"),
        ("李白(701-762)", "n:3"),
        ("(唐)李白", "n:3"),
        ("关于李白（1910-1949）的书", "n:4"),
    ],
)
def test_a_qualifier_chooses_the_person_and_is_dropped(index, query_text, chosen):
    answer = expand(index, query_text)
    assert [(group.id, group.ambiguous) for group in answer.groups] == [(chosen, False)]
    assert answer.words == ()


def test_a_date_that_fits_nobody_stays_a_word(index):
    answer = expand(index, "王力 1850")
    assert (answer.groups[0].ambiguous, answer.words) == (True, ("1850",))


def test_a_person_is_also_sought_by_the_bare_name(index):
    assert expand(index, id="n:1", field="s").query == '(s:"王力 (1900-1986)" OR (s:"王力"^0.9))'


def test_auxiliary_numbers_lose_and_are_never_rendered(index):
    (group,) = expand(index, "中国").groups
    assert (group.id, group.ambiguous) == ("clc:K2", False)
    assert [hit.id for hit in group.homonyms] == ["clc:②2"]
    for query_text, caption in (("亚洲", "亚洲"), ("②3", "亚洲"), ("世界地区表", "世界地区表")):
        assert expand(index, query_text, field="s").query == f's:"{caption}"'


def test_a_caption_that_many_classes_share_is_only_a_word(index):
    expansion = expand(index, "各国", field="s")
    assert (expansion.groups, expansion.words) == ((), ("各国",))
