import pytest

from search_api.operations.works import Reason, works


def ids(answer):
    return [work.id for work in answer.items]


@pytest.mark.parametrize(
    ("query_text", "options", "expected"),
    [
        ("电脑", {"narrower": 0}, ["w2", "w1"]),
        ("电脑", {}, ["w2", "w1", "w4", "w3"]),
        ("电脑", {"narrower": 0, "related": 1}, ["w2", "w1", "w8"]),
        ("电脑", {"offset": 1, "limit": 2}, ["w1", "w4"]),
        ("电算机", {"narrower": 0}, ["w2", "w1"]),
        ("关于电脑和人工智能的书", {}, ["w4"]),
        ("电脑入门", {}, ["w1", "w3"]),
        ("唐诗评论", {}, ["w5"]),
        ("TP3", {"narrower": 0}, []),
        ("T", {}, ["w7", "w1"]),
        ("软件", {"mapped": 1}, ["w7"]),
        ("浅说", {}, ["w5"]),
        ("???", {}, []),
        ("", {"id": "t:唐诗"}, ["w6", "w5"]),
        ("", {"limit": 2}, ["w8", "w3"]),
    ],
)
def test_the_nearest_and_then_the_newest(thesaurus, query_text, options, expected):
    assert ids(works(thesaurus, query_text, **options)) == expected


def test_each_hit_has_its_reason(thesaurus):
    answer = works(thesaurus, "计算机")
    found = {work.id: work.reasons for work in answer.items}
    assert answer.total == 5
    assert found["w7"] == ()  # Only the captions above its class have the word.
    assert found["w1"] == (
        Reason("电脑", "variant", "t:计算机", "计算机", "self", 0, ("t:计算机",)),
    )
    (reason,) = found["w3"]
    assert (reason.relation, reason.path) == ("narrower", ("t:计算机", "t:微机", "t:笔记本"))


def test_a_class_covers_all_below_it(thesaurus):
    (reason,) = works(thesaurus, "T").items[0].reasons
    assert (reason.heading, reason.by, reason.depth) == ("TP312C", "class", 4)
    assert reason.path == ("clc:T", "clc:TP", "clc:TP3", "clc:TP31", "clc:TP312")


def test_a_cut_expansion_is_reported(thesaurus):
    answer = works(thesaurus, "电脑", max_concepts=1)
    assert (ids(answer), answer.truncated) == (["w2", "w1"], True)
