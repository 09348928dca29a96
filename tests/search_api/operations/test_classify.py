import pytest

from authority.errors import NotFoundError, RequestError
from authority.model import ClassNumber, Status, Subject, Work
from search_api.operations.classify import Evidence, classify
from search_api.operations.classify.votes import Vote, best_numbers
from search_api.operations.works.usage import Used, usage
from tests.support.indexing import publish
from tests.support.thesaurus import clc_class, term

CLASSES = [
    clc_class("B", "哲学、宗教"),
    clc_class("B84", "心理学", "B"),
    clc_class("B844", "发展心理学", "B84"),
    clc_class("K", "历史、地理"),
    clc_class("K7", "美洲史", "K"),
    clc_class("K712", "美国", "K7"),
    clc_class("K827", "社会政治人物", "K"),
    clc_class("TS", "轻工业"),
    clc_class("TS971", "美食学", "TS"),
]
TERMS = [
    term("咖啡", uf="珈琲", clc="TS971"),
    term("儿童"),
    term("教程"),
    term("别了，武器"),
    term("幼童", status=Status.DEPRECATED),
]


def book(key, title, number, *subjects):
    return Work(key, title, subjects=tuple(map(Subject, subjects)), classes=(ClassNumber(number),))


WORKS = [
    book("1", "童年的秘密", "B844.1", "儿童—心理—研究", "幼童"),
    book("2", "童年的消逝", "B844.1", "儿童—研究"),
    book("3", "手冲入门", "TS971", "咖啡"),
]


@pytest.fixture(scope="module")
def bare(new_engine, tmp_path_factory):
    return publish(new_engine(), tmp_path_factory.mktemp("bare"), CLASSES + TERMS)


@pytest.fixture(scope="module")
def stocked(new_engine, tmp_path_factory):
    return publish(new_engine(), tmp_path_factory.mktemp("stocked"), CLASSES + TERMS, WORKS)


def numbers(suggested):
    return [suggestion.notation for suggestion in suggested.classes]


def test_a_class_is_found_by_its_caption_and_path(bare):
    first = classify(bare, "美国历史十五讲").classes[0]
    assert first.notation == "K712"
    assert first.evidence[0] == Evidence("caption", "历史、地理 › 美洲史 › 美国", "clc:K712")


def test_a_variant_in_the_title_gives_its_heading_and_its_class(bare):
    suggested = classify(bare, "我的珈琲之旅")
    evidence = Evidence("heading", "珈琲", "t:咖啡")
    assert (suggested.subjects[0].label, suggested.subjects[0].evidence[0]) == ("咖啡", evidence)
    assert (numbers(suggested), suggested.classes[0].evidence) == (["TS971"], (evidence,))


def test_a_heading_with_a_comma_is_found_in_a_title(bare):
    first = classify(bare, "海明威的《别了，武器》").subjects[0]
    assert first.evidence[0] == Evidence("heading", "别了，武器", "t:别了，武器")


def test_a_word_of_treatment_is_no_subject(bare):
    assert [subject.label for subject in classify(bare, "咖啡教程").subjects] == ["咖啡"]


def test_the_abstract_speaks_where_the_title_does_not(bare):
    assert classify(bare, "黑金").classes == ()
    assert numbers(classify(bare, "黑金", abstract="本书讲述咖啡的故事。")) == ["TS971"]


@pytest.mark.parametrize("title", ["锡良年谱长编", "鄭成功傳", "郑成功传：海上英雄"])
def test_a_word_of_form_gives_its_classes(bare, title):
    assert "K827" in numbers(classify(bare, title))


@pytest.mark.parametrize("title", ["传统戏曲", "战时宣传"])
def test_other_uses_of_such_a_word_do_not(bare, title):
    assert "K827" not in numbers(classify(bare, title))


def test_it_learns_from_loaded_works(bare, stocked):
    assert classify(bare, "童年往事").classes == ()
    suggested = classify(stocked, "童年往事")
    assert numbers(suggested) == ["B844.1"]
    assert {item.text for item in suggested.classes[0].evidence} == {"童年的秘密", "童年的消逝"}
    assert [subject.label for subject in suggested.subjects] == ["儿童"]


def test_scheme_limits_the_subjects_only(stocked):
    suggested = classify(stocked, "儿童的童年", scheme="clc")
    assert (numbers(suggested)[0], suggested.subjects) == ("B844.1", ())


def test_numbers_that_start_alike_support_each_other_once():
    weights = {"F129.48": 3, "F129.49": 2, "K248": 4}
    votes = [Vote(number, weight, Evidence("work", number)) for number, weight in weights.items()]
    listed = best_numbers(votes, 10)
    assert [counted.choice for counted in listed] == ["F129.48", "K248", "F129.49"]
    assert sum(counted.score for counted in listed) == pytest.approx(1)


@pytest.mark.parametrize("title", ["？！", "的", "a", "\x00", "中国童年咖啡历史美洲发展" * 150])
def test_any_title_is_answered(stocked, title):
    abstract = "".join(map(chr, range(0x4E00, 0x4E00 + 4_000)))
    assert len(classify(stocked, title, abstract=abstract, limit=1).classes) <= 1


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        ({"title": " "}, RequestError),
        ({"title": "书", "limit": 101}, RequestError),
        ({"title": "书", "abstract": "长" * 5_001}, RequestError),
        ({"title": "书", "scheme": "nowhere"}, NotFoundError),
    ],
)
def test_bad_requests_are_refused(bare, arguments, error):
    with pytest.raises(error):
        classify(bare, **arguments)


def test_usage_counts_the_classes_and_subdivisions_of_a_heading(stocked):
    used = usage(stocked, "t:儿童")
    assert [(item.text, item.works) for item in used.classes] == [("B844.1", 2)]
    assert used.subdivisions == (Used("研究", 2), Used("心理", 1))
