"""A name is known wherever its qualifiers stand, and by some of them."""

import pytest

from authority.model import Concept, ConceptType, Label, Role
from search_api.operations.browse import browse
from search_api.operations.resolve import resolve
from search_api.operations.suggest import suggest
from tests.support.indexing import publish
from tests.support.vocabularies import clc, term

LI_BAI = "李白 (唐, 701-762)"
LINGUIST, PHYSICIAN, WOMAN = "王力 (语言学, 1900-1986)", "王力 (医学)", "王力 (女, 1962-)"
LU_XUN = "鲁迅 (1881-1936)"
SHAKESPEARE = "莎士比亚 (英, Shakespeare, William, 1564-1616)"
IBM = "国际商业机器公司 (美)"
ZENG = "(宋)曾公亮(999-1078)"
UNTYPED = "[明]解缙"
CONFUCIUS = "孔丘 (春秋, 前551-前479)"
PERSONS = [LI_BAI, LINGUIST, PHYSICIAN, WOMAN, SHAKESPEARE, ZENG, CONFUCIUS, "王力宏", "仇英 (明)"]


@pytest.fixture(scope="module")
def index(new_engine, tmp_path_factory):
    lu_xun = (Label(LU_XUN), Label("周树人 (1881-1936)", Role.VARIANT))
    concepts = [
        *(term(name, type=ConceptType.PERSON) for name in PERSONS),
        Concept("t", LU_XUN, lu_xun, ConceptType.PERSON),
        term(IBM, type=ConceptType.ORGANIZATION),
        *map(term, [UNTYPED, "计算机（数学）", "重庆", "诗歌", "唐代", "I_O模型", "I-35公路"]),
        clc("I", caption="文学"),
        clc("I3/7", "I", "各国文学"),
    ]
    return publish(new_engine(), tmp_path_factory.mktemp("names"), concepts)


@pytest.mark.parametrize(
    ("query_text", "status", "heading"),
    [
        ("(唐) 李白 (701-762)", "authorized", LI_BAI),
        ("〔唐〕李白，701～762", "authorized", LI_BAI),
        ("(美)国际商业机器公司", "authorized", IBM),
        ("(英)莎士比亚(Shakespeare, William 1564-1616)", "authorized", SHAKESPEARE),
        ("曾公亮 (宋, 999-1078)", "authorized", ZENG),
        ("（宋）曾公亮（999—1078）", "authorized", ZENG),
        ("李白(701-762)", "variant", LI_BAI),
        ("(唐)李白", "variant", LI_BAI),
        ("唐代李白", "variant", LI_BAI),
        ("王力(1900-1986)", "variant", LINGUIST),
        ("王力 1962", "variant", WOMAN),
        ("鲁迅 1881", "variant", LU_XUN),
        ("周树人1936", "variant", LU_XUN),
        ("孔丘 前551", "variant", CONFUCIUS),
        ("曾公亮", "variant", ZENG),
        ("解缙", "variant", UNTYPED),
    ],
)
def test_a_name_is_resolved_by_all_or_some_of_its_qualifiers(index, query_text, status, heading):
    (resolution,) = resolve(index, [query_text]).items
    assert (resolution.status, resolution.preferred) == (status, heading)


@pytest.mark.parametrize(
    "query_text",
    ["(宋)李白", "(唐)李白(701-763)", "王力(1986-)", "王力 1950", "鲁迅 1881 小说", "(数学)计算机"],
)
def test_other_qualifiers_name_someone_else(index, query_text):
    assert resolve(index, [query_text]).items[0].status == "unknown"


@pytest.mark.parametrize("query_text", ["(唐)李白(701—762)—诗歌", "李白--唐代"])
def test_a_subdivision_is_no_qualifier(index, query_text):
    (resolution,) = resolve(index, [query_text]).items
    assert [part.preferred for part in resolution.parts] == [LI_BAI, query_text[-2:]]


@pytest.mark.parametrize(
    ("query_text", "first"),
    [
        *((query_text, LI_BAI) for query_text in ("唐李白", "唐代 李白", "Li Bai 701", "libai762")),
        *((query_text, ZENG) for query_text in ("zenggongliang", "zgl", "曾公", "宋曾公亮", ZENG)),
        ("xiejin", UNTYPED),
        ("I565.4", "各国文学"),
    ],
)
def test_type_ahead_finds_it_first(index, query_text, first):
    assert suggest(index, query_text).items[0].label == first


@pytest.mark.parametrize(
    ("query_text", "marked"), [("zenggong", "曾公"), ("宋", "宋"), ("999", "999")]
)
def test_a_match_is_marked_in_the_label_as_written(index, query_text, marked):
    (hit,) = suggest(index, query_text).items
    assert [ZENG[start:stop] for start, stop in hit.match.ranges] == [marked]


def test_qualifiers_are_not_sought_by_sound(index):
    assert [hit.label for hit in suggest(index, "chq").items] == ["重庆"]


def test_a_begun_class_number_comes_before_labels_and_has_no_tone(index):
    assert [hit.label for hit in suggest(index, "I3").items] == ["各国文学", "I-35公路"]


def test_namesakes_file_together(index):
    lines = browse(index, "王力", limit=4).items
    assert [line.label for line in lines] == [WOMAN, PHYSICIAN, LINGUIST, "王力宏"]


@pytest.mark.parametrize(
    ("start", "label", "pinyin"),
    [("仇", "仇英 (明)", "qiu ying (ming)"), ("曾", ZENG, "(song)zeng gong liang(999-1078)")],
)
def test_browsing_from_a_surname_lands_where_it_files(index, start, label, pinyin):
    line = browse(index, start, type="person").items[0]
    assert (line.label, line.pinyin) == (label, pinyin)
