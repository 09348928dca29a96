import pytest

from authority.errors import NotFoundError, RequestError
from search_api.operations.expand import expand


def reached(answer):
    return {concept.label: (concept.relation, concept.depth) for concept in answer.concepts}


def subjects(answer):
    return [group.label for group in answer.groups]


@pytest.mark.parametrize(
    "query_text",
    [
        *("计算机", "电脑", "電腦", " 计 算 机 ", "计祘机"),
        *("diannao", "dian nao", "jìsuànjī", "Computer"),
        *("t:计算机", "https://example.org/t/computer", "x-0042"),
    ],
)
def test_every_way_to_name_a_concept(thesaurus, query_text):
    answer = expand(thesaurus, query_text)
    assert [hit.id for hit in answer.matches] == ["t:计算机"]
    assert answer.words == ()


def test_two_narrower_levels_by_default(thesaurus):
    answer = expand(thesaurus, "电脑")
    assert reached(answer) == {
        "计算机": ("self", 0),
        "微机": ("narrower", 1),
        "量子计算机": ("narrower", 1),
        "笔记本": ("narrower", 2),
    }
    first, *_, last = answer.concepts
    assert first.labels == ("计算机", "电脑", "电子计算机", "computer")
    assert (first.weight, last.weight) == (1, 0.64)
    assert last.path == ("t:计算机", "t:微机", "t:笔记本")
    assert {concept.label for concept in answer.see_also} == {"键盘", "软件"}
    assert not answer.truncated


@pytest.mark.parametrize(
    ("query_text", "found", "words"),
    [
        ("关于电脑和人工智能的书", ["计算机", "人工智能"], []),
        ("關於電腦和人工智能的書", ["计算机", "人工智能"], []),
        ("我想找一些有关电脑方面的图书。", ["计算机"], []),
        ("请问有没有书是讲唐诗的？", ["唐诗"], []),
        ("电脑 人工智能", ["计算机", "人工智能"], []),
        ("电脑维修入门", ["计算机"], ["维修", "入门"]),
        ("关于计算机网络的书", ["计算机网络"], []),
        ("计算机、网络", ["计算机", "网络"], []),
        ("电脑和计算机", ["计算机"], []),
        ("图书的历史", ["图书", "历史"], []),
        ("关于图书的书", ["图书"], []),
        ("关于面向对象的方法的书", ["面向对象的方法"], []),
        ("中国历史", ["中国", "历史"], []),
        ("关于水的书", ["水"], []),
        ("关于C++和AI的书", ["C++", "人工智能"], []),
        ("tp312 教程", ["程序语言"], ["教程"]),
        ("Node.js 软件", ["软件"], ["Node.js"]),
        ("1984 唐诗", ["唐诗"], ["1984"]),
        ("dian nao he rengongzhineng", ["计算机", "人工智能"], []),
        ("books about the laptop and artificial intelligence", ["笔记本", "人工智能"], []),
        ("computer climate change", ["计算机"], ["climate", "change"]),
        ("laptops", ["笔记本"], []),
        ("TP312C", ["程序语言"], []),
        ("IT 历史", ["历史"], ["IT"]),
    ],
)
def test_the_subjects_in_a_sentence(thesaurus, query_text, found, words):
    answer = expand(thesaurus, query_text)
    assert (subjects(answer), list(answer.words)) == (found, words)


@pytest.mark.parametrize("query_text", ["deep sea", "电恼", "1984", "???", "的", "B2B"])
def test_with_no_concept_the_words_come_back_unchanged(thesaurus, query_text):
    answer = expand(thesaurus, query_text)
    assert (answer.matches, answer.concepts) == ((), ())
    assert " ".join(answer.words) == query_text


def test_groups_are_joined_by_and(thesaurus):
    answer = expand(thesaurus, "关于唐诗和钢琴的入门书", field="su", word_field="ti")
    assert answer.query == (
        '((su:"唐诗" OR su:"唐代诗歌" OR (su:"绝句"^0.8)) AND su:"钢琴" AND ti:"入门")'
    )


@pytest.mark.parametrize(
    ("query_text", "ids"), [("李密", {"n:1", "n:2"}), ("shiyan", {"t:实验", "t:食盐"})]
)
def test_homonyms_are_reported_and_not_merged(thesaurus, query_text, ids):
    answer = expand(thesaurus, query_text)
    (group,) = answer.groups
    assert group.ambiguous
    assert {group.id, *(hit.id for hit in group.homonyms)} == ids
    assert {hit.id for hit in answer.matches} == ids
    assert [concept.id for concept in answer.concepts] == [group.id]


def test_an_id_settles_a_homonym(thesaurus):
    answer = expand(thesaurus, "李密的历史", id="n:2")
    assert not answer.groups[0].ambiguous
    assert answer.query == '((subject:"李密 (582-619)" OR (subject:"李密"^0.9)) AND subject:"历史")'


def test_a_heading_wins_over_a_variant(thesaurus):
    (group,) = expand(thesaurus, "宇宙").groups
    assert (group.id, group.ambiguous) == ("t:宇宙", False)
    assert [hit.id for hit in group.homonyms] == ["t:太空"]


def test_related_links_start_from_the_matches_unless_asked(thesaurus):
    def related(**options):
        found = expand(thesaurus, "计算机", **options).concepts
        return {concept.label for concept in found if concept.relation == "related"}

    assert related(related=1) == {"键盘", "软件"}
    assert related(related=2) == {"键盘", "软件", "钢琴"}
    assert related(related=1, related_from="all") == {"键盘", "软件", "鼠标"}


def test_mappings_lead_to_other_schemes_and_to_classes(thesaurus):
    answer = expand(thesaurus, "电脑", scheme="t", narrower=0, mapped=2, class_field="clc")
    assert [(concept.id, concept.kind, concept.weight) for concept in answer.concepts[1:]] == [
        ("en:c1", "exact", 0.9),
        ("clc:TP38", "class", 0.7),
        ("t:微机", "term", 0.49),
    ]
    assert '(clc:"TP38"^0.7)' in answer.query
    assert "其他计算机" not in answer.query


def test_a_class_gives_its_numbers_without_print_marks(thesaurus):
    answer = expand(thesaurus, "b81", class_field="clc")
    assert answer.query == '(subject:"逻辑学" OR clc:"B81" OR subject:"b81" OR (clc:"B813"^0.8))'


def test_successors_stand_in_for_a_deprecated_heading(thesaurus):
    found = {concept.label: concept for concept in expand(thesaurus, "算机", narrower=1).concepts}
    assert (found["计算机"].relation, found["计算机"].kind) == ("self", "successor")
    assert found["微机"].path == ("t:算机", "t:电算机", "t:计算机", "t:微机")
    assert set(reached(expand(thesaurus, "输入设备"))) == {"输入设备", "键盘", "鼠标"}
    assert set(reached(expand(thesaurus, "旧称甲"))) == {"旧称甲", "旧称乙"}


def test_a_compound_needs_all_its_components(thesaurus):
    answer = expand(thesaurus, "唐诗评论", field="s")
    (components,) = answer.groups[0].compounds
    assert {group.label: set(group.concepts) for group in components} == {
        "唐诗": {"t:唐诗", "t:绝句"},
        "文学评论": {"t:文学评论"},
    }
    assert answer.query.startswith('(s:"唐诗评论" OR (')
    assert answer.query.count(" AND ") == 1


def test_a_cut_is_shared_between_the_subjects(thesaurus):
    answer = expand(thesaurus, "电脑和唐诗", limit=4)
    assert answer.truncated
    assert [len(group.concepts) for group in answer.groups] == [2, 2]
    assert subjects(expand(thesaurus, "电脑和唐诗", limit=1)) == ["计算机", "唐诗"]


def test_a_concept_under_two_subjects_is_listed_once_and_searched_in_both(thesaurus):
    answer = expand(thesaurus, "微机和便携设备", narrower=1, limit=3)
    assert (len(answer.concepts), answer.truncated) == (3, False)
    assert all("t:笔记本" in group.concepts for group in answer.groups)


def test_both_scripts(thesaurus):
    answer = expand(thesaurus, "电脑维修", narrower=0, both_scripts=True)
    assert {"计算机", "計算機", "电脑", "電腦"} < set(answer.concepts[0].labels)
    assert answer.query.endswith(' AND (subject:"维修" OR subject:"維修"))')


def test_the_readers_own_spelling_is_searched_too(thesaurus):
    assert '"電腦"' in expand(thesaurus, "電腦").query


def test_scheme_and_language(thesaurus):
    assert expand(thesaurus, "电脑", scheme="n").matches == ()
    assert subjects(expand(thesaurus, "电脑", lang="en")) == ["computer"]


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"q": " "}, RequestError, "Give the words"),
        ({"q": "水" * 257}, RequestError, "limit is 256"),
        ({"q": "\ud800"}, RequestError, "not valid Unicode"),
        ({"q": "水", "narrower": -1}, RequestError, "narrower must be a depth"),
        ({"q": "水", "mapped": 101}, RequestError, "mapped must be a depth"),
        ({"q": "水", "limit": 0}, RequestError, "limit must be from 1"),
        ({"q": "水", "format": "sql"}, RequestError, "format must be one of"),
        ({"q": "水", "related_from": "some"}, RequestError, "related_from must be"),
        ({"q": "水", "scheme": "typo"}, NotFoundError, "no scheme 'typo'"),
        ({"id": "t:恐龙"}, NotFoundError, "No concept has the ID"),
        ({"id": [f"t:{n}" for n in range(33)]}, RequestError, "33 subjects"),
    ],
)
def test_refusals(thesaurus, options, error, message):
    with pytest.raises(error, match=message):
        expand(thesaurus, **options)
