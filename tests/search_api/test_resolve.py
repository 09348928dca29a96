import pytest

from authority.errors import RequestError
from search_api.operations.resolve import resolve

VERDICTS = [
    ("计算机", "authorized", "t:计算机", "计算机"),
    (" 計算機。", "authorized", "t:计算机", "计算机"),
    ("电脑", "variant", "t:计算机", "计算机"),
    ("COMPUTER", "variant", "t:计算机", "计算机"),
    ("量子计算机", "authorized", "t:量子计算机", "量子计算机"),
    ("宇宙", "authorized", "t:宇宙", "宇宙"),
    ("人工智能", "authorized", "t:人工智能", "人工智能"),
    ("C", "authorized", "t:C", "C"),
    ("c++", "authorized", "t:C++", "C++"),
    ("[b813]", "authorized", "clc:B813", "数理逻辑"),
    ("https://example.org/t/computer", "authorized", "t:计算机", "计算机"),
    ("李密", "ambiguous", "", ""),
    ("李密, 582-619", "authorized", "n:2", "李密 (582-619)"),
    ("曾国藩", "variant", "n:3", "曾国藩 (1811-1872)"),
    ("电算机", "deprecated", "t:电算机", "计算机"),
    ("算机", "deprecated", "t:算机", "计算机"),
    ("输入设备", "deprecated", "t:输入设备", ""),
    ("旧称甲", "deprecated", "t:旧称甲", ""),
    ("民政工作--中国", "authorized", "t:1984", "民政工作—中国"),
    ("$a民政工作$y中国", "authorized", "t:1984", "民政工作—中国"),
    ("民政工作\\中国\\历史", "authorized", "", "民政工作—中国—历史"),
    ("电脑-历史", "variant", "", "计算机—历史"),
    ("计算机——恐龙", "unknown", "", ""),
    ("计算机--网络", "authorized", "", "计算机—网络"),
    ("1984", "unknown", "", ""),
    ("jisuanji", "unknown", "", ""),
    ("记算机", "unknown", "", ""),
    ("compter", "unknown", "", ""),
    ("计算", "unknown", "", ""),
    ("", "unknown", "", ""),
    ("--", "unknown", "", ""),
    ("电脑", "variant", "t:计算机", "计算机"),
]


def one(index, heading, **options):
    return resolve(index, [heading], **options).items[0]


def test_verdicts_in_the_order_given(thesaurus):
    items = resolve(thesaurus, [heading for heading, *_ in VERDICTS]).items
    assert [(item.heading, item.status, item.id, item.preferred) for item in items] == VERDICTS


def test_the_other_bearers_are_reported(thesaurus):
    assert [hit.id for hit in one(thesaurus, "宇宙").candidates] == ["t:宇宙", "t:太空"]
    assert {hit.id for hit in one(thesaurus, "李密").candidates} == {"n:1", "n:2"}


@pytest.mark.parametrize(("heading", "by"), [("记算机", "correction"), ("jisuanji", "pinyin")])
def test_a_homophone_is_only_suggested(thesaurus, heading, by):
    item = one(thesaurus, heading)
    assert item.status == "unknown"
    assert [(hit.id, hit.match.by) for hit in item.candidates] == [("t:计算机", by)]


def test_replacements_are_alternatives_or_go_together(thesaurus):
    split, compound = resolve(thesaurus, ["输入设备", "唐诗评论"]).items
    assert ({hit.label for hit in split.use}, split.together) == ({"键盘", "鼠标"}, False)
    assert (set(compound.preferred.split(" + ")), compound.together) == ({"唐诗", "文学评论"}, True)


def test_each_part_has_its_verdict(thesaurus):
    parts = one(thesaurus, "电脑 -- 中国 -- 恐龙").parts
    assert [(part.heading, part.status) for part in parts] == [
        ("电脑", "variant"),
        ("中国", "authorized"),
        ("恐龙", "unknown"),
    ]


def test_scheme_and_type_narrow_the_search(thesaurus):
    assert one(thesaurus, "人工智能", scheme="clc").id == "clc:TP18"
    assert one(thesaurus, "中国", type="person").status == "unknown"


def test_limits(thesaurus):
    assert resolve(thesaurus, []).items == ()
    with pytest.raises(RequestError, match="at most 1,000"):
        resolve(thesaurus, ["水"] * 1001)
    with pytest.raises(RequestError, match="Heading 2 has 2,001 characters"):
        resolve(thesaurus, ["水", "水" * 2001])
