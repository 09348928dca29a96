"""Explaining, building and finding class numbers, over a small model-written schedule."""

import csv

import pytest

import guifan
from authority.errors import RequestError, SourceError
from engines.connect import open_engine
from indexer.pipeline import Indexer
from search_api.core.index import Index
from search_api.operations.findings import findings
from search_api.operations.numbers import (
    build_number,
    explain_number,
    number_choices,
    offer_numbers,
)
from search_api.operations.resolve import resolve
from search_api.operations.search import search
from search_api.operations.suggest import suggest
from search_api.operations.works import works

SCHEDULE = """
B81 逻辑学
  [B813] 数理逻辑
F1 世界各国经济
  F12 中国经济
    F127 地方经济
    F129 中国经济史
  F13/17 各国经济
I2 中国文学
  I24 小说
    I247.5 长篇小说
I3/7 各国文学
K2 中国史
  K20 通史
    K209 普及读物
  K248 明
  K291/297 各省、市区史志
K81 传记
  K82 中国人物传记
    K82-6 参考工具书
    K825.72 美术
    K826.2 医学
  K833/837 各国人物传记
O4 物理学
  O4-09 自有含义的类目
TP312 程序语言
{TQ616.1} 硫化染料
总论复分表
  -09 历史
  -6 参考工具书
  -61 名词术语、词典
  -62 手册
世界地区表
  1 世界
  2 中国
  313 日本
  5 欧洲
  563 荷兰
  7 美洲
  712 美国
中国地区表
  51 上海市
  53 江苏省
国际时代表
  43 19世纪70年代至20世纪初期
  5 现代
中国时代表
  43 五代、十国
  48 明代
中国民族表
  16 苗族
"""
BOOKS = [("甲", "I712.45"), ("乙", "B813"), ("丙", "I799.45"), ("丁", "O499")]


def load(folder):
    (folder / "clc.md").write_text(SCHEDULE, "utf-8")
    with (folder / "books.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("题名", "分类号"), *BOOKS])
    engine = open_engine(None, folder / "data")
    indexer = Indexer(folder / "data", engine)
    indexer.index([folder / "clc.md"])
    indexer.works([folder / "books.csv"])
    return engine, indexer


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    engine, _ = load(tmp_path_factory.mktemp("numbers"))
    yield Index(engine.snapshot())
    engine.close()


@pytest.mark.parametrize(
    ("number", "caption"),
    [
        ("I712.45", "文学 · 美国 · 小说 · 现代"),
        ("i７１２.４５７", "文学 · 美国 · 小说 · 现代 · 社会、言情小说"),
        ("I500.9", "文学 · 欧洲 · 文学史、文学思想史"),
        ("F129.48", "中国经济史 · 明代"),
        ("F131.395", "经济 · 日本 · 经济史 · 现代"),
        ("K825.72=43", "美术 · 五代、十国"),
        ("K835.635.72=43", "人物传记 · 荷兰 · 美术 · 19世纪70年代至20世纪初期"),
        ("K816.2", "世界人物传记 · 医学"),
        ("K248.09", "明 · 普及读物"),
        ("K295.33", "各省、市区史志 · 江苏省 · 地级市、直辖市的区"),
        ("K82-62", "中国人物传记 · 手册"),
        ("O4-61", "物理学 · 名词术语、词典"),
        ("O4-09", "自有含义的类目"),
        ("O4=43(251)", "物理学 · 五代、十国 · 上海市"),
        ('O4"216"', "物理学 · 苗族"),
        ("B81-092", "逻辑学 · 历史 · 中国"),
        ("TP312PY", "程序语言 · PY"),
        ("O4:B81", "物理学 · 逻辑学"),
    ],
)
def test_every_digit_is_given_to_a_part(index, number, caption):
    explained = explain_number(index, number)
    assert (explained.caption, explained.complete, explained.problems) == (caption, True, ())
    notations = "".join(part.notation for part in explained.parts)
    assert notations.replace(".", "") == explained.number.replace(".", "")


@pytest.mark.parametrize(
    ("number", "caption", "code", "digits"),
    [
        ("I799.45", "各国文学", "not-in-table", "79945"),
        ("I712.49", "文学 · 美国 · 小说", "not-in-table", "9"),
        ("I712.4579", "文学 · 美国 · 小说 · 现代 · 社会、言情小说", "unexplained", "9"),
        ("O499-61", "物理学 · 名词术语、词典", "unexplained", "99"),
        ("O4-092", "自有含义的类目", "unexplained", "2"),
        ("K248.0", "明", "unexplained", "0"),
        ("O4(999)", "物理学", "not-in-table", "(999)"),
        ("O4<114>", "物理学", "table-missing", "<114>"),
        ("O4-61-62", "物理学 · 名词术语、词典", "second-form", "-62"),
        ("O4①", "物理学", "unexplained", "①"),
        ("426.89", "", "malformed", "426.89"),
    ],
)
def test_no_meaning_is_invented(index, number, caption, code, digits):
    explained = explain_number(index, number)
    assert (explained.caption, explained.complete) == (caption, False)
    assert (explained.problems[-1].code, explained.problems[-1].notation) == (code, digits)


@pytest.mark.parametrize(
    ("number", "code"),
    [
        ("B813", "alternative"),
        ("B813-61", "alternative"),
        ("TQ616.1", "discontinued"),
        ("I3/7", "span"),
        ("②712", "auxiliary"),
        ("O4*", "thesaurus-only"),
    ],
)
def test_what_may_not_go_on_a_book(index, number, code):
    explained = explain_number(index, number)
    assert ([problem.code for problem in explained.problems], explained.usable) == ([code], False)


@pytest.mark.parametrize(
    ("base", "parts", "number"),
    [
        ("I3/7", {"place": "美国", "part": "小说", "period": "现代"}, "I712.45"),
        ("I", {"place": "712", "form": "小說", "period": "5"}, "I712.45"),
        ("I3/7", {"place": "欧洲", "part": "文学史"}, "I500.9"),
        ("I247.5", {"place": "美国"}, "I712.4"),
        ("K825.72", {"place": "荷兰", "period": "43"}, "K835.635.72=43"),
        ("F129", {"period": "明朝", "place": "江苏"}, "F129.48(253)"),
        ("F129", {"period": "明", "place": "中国"}, "F129.48"),
        ("F129", {"place": "日本"}, "F131.39"),
        ("O4", {"form": "词典", "place": "美国", "people": "苗族"}, 'O4-61(712)"216"'),
        ("F129-61", {"period": "明代"}, "F129.48-61"),
        ("O4(712)", {"form": "词典"}, "O4-61(712)"),
        ("TP312", {"part": "c++"}, "TP312C++"),
        ("TP312", {"part": "Python"}, "TP312PY"),
    ],
)
def test_a_built_number_explains_as_it_was_built(index, base, parts, number):
    built = build_number(index, base, **parts)
    assert (built.number, built.complete) == (number, True)
    assert explain_number(index, number) == built


@pytest.mark.parametrize(
    ("base", "parts"),
    [
        ("I3/7", {"place": "中国"}),
        ("I3/7", {"form": "词典"}),
        ("O4", {"place": "火星"}),
        ("O4", {"form": "历史"}),
        ("O4-61", {"form": "手册"}),
        ("F129.48", {"period": "五代"}),
        ("O499", {"form": "手册"}),
        ("", {}),
    ],
)
def test_what_cannot_be_built_is_refused(index, base, parts):
    with pytest.raises(RequestError):
        build_number(index, base, **parts)


@pytest.mark.parametrize(
    "number", ["I3/7", "I712", "I5", "I712.4", "F129", "K835.63", "K248", "O4"]
)
def test_every_choice_reads_back(index, number):
    for choice in number_choices(index, number).items:
        explained = explain_number(index, choice.number)
        assert (explained.complete, explained.parts[-1].label) == (True, choice.label)


@pytest.mark.parametrize(
    ("words", "numbers"),
    [
        ("美国小说", ["I712.4"]),
        ("美國現代小說", ["I712.45"]),
        ("日本经济史", ["F131.39"]),
        ("日本经济", ["F131.3"]),
        ("明朝经济", ["F129.48"]),
        ("上海历史", ["K295.1"]),
        ("荷兰美术人物传记", ["K835.635.72"]),
        ("荷兰美术", []),
        ("美国", []),
        ("小说", []),
        ("明代江南市镇经济研究", []),
    ],
)
def test_words_offer_numbers(index, words, numbers):
    assert [offer.number for offer in search(index, words).numbers] == numbers


def test_a_title_offers_numbers_for_some_of_its_words(index):
    assert offer_numbers(index, "明代江南市镇经济研究", partial=True)[0].number == "F129.48"


def test_built_numbers_are_explained_wherever_they_appear(index):
    caption = "文学 · 美国 · 小说 · 现代"
    assert suggest(index, "I712.45").items[0].context == f"I712.45 {caption}"
    assert suggest(index, "I712.45", type="person").items == []
    built, misbuilt = resolve(index, ["I712.45", "I712.49"]).items
    assert (built.status, built.preferred, misbuilt.status) == ("authorized", caption, "unknown")
    assert resolve(index, ["TQ616.1"]).items[0].status == "deprecated"
    explained = {work.title: work.numbers for work in works(index).items}
    assert (explained["甲"][0].caption, explained["乙"]) == (caption, ())
    assert {"unusable-class-number": 1, "misbuilt-class-number": 1}.items() <= findings(
        index
    ).codes.items()


RULES = """
[[rule]]
classes = ["O4"]
add = ["本馆表", "②"]

[table."本馆表"]
99 = "本馆特藏"
"""


def test_a_library_adds_rules_which_travel_with_the_index(tmp_path):
    engine, indexer = load(tmp_path)
    (tmp_path / "rules.toml").write_text(RULES, "utf-8")
    indexer.set_number_rules(tmp_path / "rules.toml")
    engine.close()
    (tmp_path / "data" / "store.sqlite").unlink()
    with guifan.open(tmp_path / "data") as authorities:
        assert authorities.number("O499.712").caption == "物理学 · 本馆特藏 · 美国"
        assert authorities.build_number("O4", part="本馆特藏").number == "O499"


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ("[[rule", "not TOML"),
        ('[[rule]]\nclasses = ["O4"]\nadd = ["无此表"]', "rule 1: there is no table called"),
        ('[[rule]]\nclasses = ["物理"]\nadd = ["②"]', "rule 1: '物理' is not a class number"),
        ('[[rule]]\nclass = "O4"\nadd = ["②"]', "rule 1: .*unknown field"),
        ('[table.t]\nx = "甲"', "not made of digits"),
    ],
)
def test_faulty_rules_are_refused_by_name(tmp_path, rules, cause):
    (tmp_path / "rules.toml").write_text(rules, "utf-8")
    indexer = Indexer(tmp_path / "data", open_engine(None, tmp_path / "data"))
    with pytest.raises(SourceError, match=f"rules.toml: .*{cause}"):
        indexer.set_number_rules(tmp_path / "rules.toml")


def test_a_work_is_found_by_the_parts_of_its_number_as_the_tables_change(tmp_path):
    def titles(words):
        found = works(Index(engine.snapshot()), words, partial=False)
        return [work.title for work in found.items]

    engine, indexer = load(tmp_path)
    assert (titles("美国文学"), titles("美利坚文学")) == (["甲"], [])
    (tmp_path / "clc.md").write_text(SCHEDULE.replace("712 美国", "712 美利坚"), "utf-8")
    indexer.index([tmp_path / "clc.md"])
    assert (titles("美国文学"), titles("美利坚文学")) == ([], ["甲"])
    engine.close()


def test_the_sample_shows_it_on_either_engine(sample_index):
    built = build_number(sample_index, "I24", place="美国", period="现代")
    assert (built.number, built.caption) == ("I712.45", "文学 · 美国 · 小说 · 现代")
    assert [offer.number for offer in search(sample_index, "日本经济史").numbers] == ["F131.39"]
