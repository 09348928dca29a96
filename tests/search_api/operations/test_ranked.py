"""A reader's own words: classes by their paths, partial hits, senses, and works by their words."""

import pytest

from authority.model import ClassNumber, Note, Subject, Work
from search_api.matching import ranking
from search_api.operations.expand import expand
from search_api.operations.search import results, search
from search_api.operations.works import works
from tests.support.indexing import publish
from tests.support.thesaurus import clc_class, term

SCHEDULE = """
B 哲学、宗教; B84 心理学 B; B844 发展心理学 B84; D 政治、法律; D9 法律 D
G 文化、科学、教育、体育; G4 教育 G; G62 初等教育 G4; G623 各科教学法 G62; G623.5 数学 G623
G63 中等教育 G4; G633 各科教学法 G63; G633.5 历史、地理 G633; G633.53 中国历史 G633.5
I 文学; I2 中国文学 I; I23 戏剧文学 I2; I235 电影、电视、广播剧 I23; I235.1 电影 I235; I24 小说 I2
J 艺术; J9 电影、电视艺术 J; K 历史、地理; K2 中国史 K; K248 明（1368~1644年） K2
K7 美洲史 K; K712 美国 K7; K82 中国人物传记 K; K825 各科人物 K82; K825.19 法律 K825
K9 地理 K; Q 生物科学; Q95 动物学 Q; S 农业科学; S5 农作物 S; S511 稻 S5
S828 猪 S; V232.9 试车台基础和其他附属设施 V232
V 航空、航天; V2 航空 V; V23 航空发动机 V2; V232 零部件 V23; V232.4 叶片 V232
"""
TERMS = "人工智能 教育 心理学 网络 神经网络 系统 深度 学习 机场 条件 计算机 杨朱"


def work(key, title, *subjects, number="", year="", note=""):
    return Work(
        key,
        title,
        year=year,
        subjects=tuple(map(Subject, subjects)),
        classes=(ClassNumber(number),) if number else (),
        notes=(Note(note),) if note else (),
    )


WORKS = [
    work("keyword", "一种图像分割方法", "深度学习", year="2001"),
    work("two-terms", "水下作业手册", "深度", "学习", year="2020"),
    work("abstract", "行人检测", note="本文用深度学习检测行人。", year="2020"),
    work("term", "心灵漫谈", "心理学", number="G4", year="2019"),
    work("classed", "童年的秘密", number="B844", year="2020"),
    work("titled", "人工智能与教育的未来", "社会"),
    work("american", "重建", number="K712.43"),
]


@pytest.fixture(scope="module")
def index(new_engine, tmp_path_factory):
    lines = [line.split() for line in SCHEDULE.replace("\n", ";").split(";") if line]
    concepts = [clc_class(*line) for line in lines] + list(map(term, TERMS.split()))
    return publish(new_engine(shards=2), tmp_path_factory.mktemp("ranked"), concepts, WORKS)


def ids(answer):
    return [item.id.removeprefix("clc:").removeprefix("t:") for item in answer.items]


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("美国历史", "K712"),
        ("中國 小說", "I24"),
        ("明朝历史", "K248"),
        ("小学数学教学", "G623.5"),
        ("关于美国历史的书", "K712"),
    ],
)
def test_a_class_is_found_through_the_captions_above_it(index, text, number):
    answer = search(index, text, partial=False)
    assert (ids(answer)[0], answer.partial, answer.items[0].missing) == (number, False, ())


def test_the_class_that_a_text_names_follows_the_whole_label(index):
    assert ids(search(index, "中国历史"))[:2] == ["G633.53", "K2"]
    assert ids(search(index, "电影"))[:2] == ["I235.1", "J9"]


def test_a_class_is_shown_with_its_path(index):
    contexts = [hit.context for hit in search(index, "法律").items]
    assert "K825.19 · 中国人物传记 › 各科人物" in contexts


def test_partial_hits_say_what_they_lack(index):
    answer = search(index, "人工智能教育")
    assert answer.partial
    assert (answer.items[0].label, answer.items[0].missing) == ("人工智能", ("教育",))
    assert "教育" in ids(answer)
    assert search(index, "人工智能教育", partial=False).total == 0
    assert search(index, '"人工智能教育"').total == 0


def test_a_caption_may_be_the_head_of_a_word(index):
    assert ids(search(index, "水稻种植")) == ["S511"]


def test_a_last_word_of_treatment_counts_for_little(index):
    first = search(index, "航空发动机基础").items[0]
    assert (first.id, first.missing) == ("clc:V23", ("基础",))


def test_a_real_word_is_not_only_corrected(index):
    assert ids(search(index, "养猪")) == ["杨朱", "S828"]


def test_facets_count_the_partial_hits_that_are_listed(index):
    answer = search(index, "人工智能教育")
    for value in answer.facets["scheme"]:
        filtered = search(index, "人工智能教育", filters={"scheme": value.value})
        assert filtered.total == len(filtered.items) == value.count
    assert sum(value.count for value in answer.facets["scheme"]) == answer.total


@pytest.mark.parametrize("sort", ["relevance", "filing"])
def test_pages_go_on_past_the_hits_that_are_scored_again(index, monkeypatch, sort):
    text = "文学教育与历史网络"
    everything = set(ids(search(index, text, limit=100)))
    for module in (ranking, results):
        monkeypatch.setattr(module, "RESCORED", 3)
    pages = [search(index, text, offset=start, limit=4, sort=sort) for start in range(0, 40, 4)]
    paged = [key for page in pages for key in ids(page)]
    assert len(everything) > 8
    assert sorted(paged) == sorted(everything)
    assert {page.total for page in pages} == {len(everything)}


def test_the_pages_count_broader_terms_among_terms(index):
    assert search(index).facets["broader"]
    assert not search(index, terms_only_facets=True).facets["broader"]


@pytest.mark.parametrize(
    ("text", "number"), [("电影", "J9"), ("法律", "D9"), ("动物", "Q95"), ("中国历史", "K2")]
)
def test_expansion_takes_the_broad_class(index, text, number):
    (group,) = expand(index, text).groups
    assert (group.id, group.ambiguous) == (f"clc:{number}", False)


def test_a_class_found_by_its_path_is_not_sought_by_its_bare_caption(index):
    query = expand(index, "中国小说", field="s", class_field="c").query
    assert query == '(c:"I24" OR s:"中国小说" OR (s:"中国" AND s:"小说"))'


@pytest.mark.parametrize(
    ("text", "word"),
    [
        *((word, word) for word in ("叶片", "推荐系统", "因果网络", "条件随机场", "深度学习")),
        ("关于糖尿病的书", "糖尿病"),
    ],
)
def test_what_names_no_concept_stays_one_word(index, text, word):
    answer = expand(index, text)
    assert (answer.groups, answer.words) == ((), (word,))


def test_a_term_brings_the_class_of_its_name(index):
    assert [concept.id for concept in expand(index, "心理学").concepts] == ["t:心理学", "clc:B84"]
    assert ids(works(index, "心理学")) == ["term", "classed"]


def test_recognising_a_concept_loses_no_work(index):
    assert ids(works(index, "深度学习")) == ["keyword", "two-terms", "abstract"]
    assert ids(works(index, "人工智能")) == ["titled"]


@pytest.mark.parametrize("sought", WORKS, ids=lambda sought: sought.id)
def test_a_work_is_first_for_its_own_title(index, sought):
    assert ids(works(index, sought.title))[0] == sought.id


def test_a_work_is_found_by_the_captions_of_its_class(index):
    assert ids(works(index, "美国的历史")) == ["american"]
    assert works(index, "地理").total == 0


def test_partial_works_say_what_they_lack(index):
    answer = works(index, "心理学 恐龙")
    assert answer.partial
    assert {item.id: item.missing for item in answer.items} == {
        "term": ("恐龙",),
        "classed": ("恐龙",),
    }
    assert works(index, "心理学 恐龙", partial=False).total == 0


def test_works_have_facets_that_filter(index):
    answer = works(index, "心理学")
    counts = {
        name: [(value.value, value.count) for value in values]
        for name, values in answer.facets.items()
    }
    assert counts == {
        "class": [("clc:B", 1), ("clc:G", 1)],
        "subject": [("心理学", 1)],
        "year": [("2020", 1), ("2019", 1)],
    }
    for filters in ({"class": "b84"}, {"year": "2020"}):
        assert ids(works(index, "心理学", filters=filters)) == ["classed"]
    assert ids(works(index, filters={"subject": "深度学习"})) == ["keyword"]
