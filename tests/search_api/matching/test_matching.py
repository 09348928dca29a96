"""However a heading is written, type-ahead and search find it, in the same order."""

import unicodedata
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analyzers.folding import fold, has_hanzi
from analyzers.lattice import Width
from authority.model import (
    Concept,
    ConceptType,
    Label,
    Link,
    Note,
    Part,
    PartKind,
    Relation,
    Role,
)
from engines.protocol import Search
from engines.query import And, Or
from engines.schema import Table
from search_api.core.index import decode_summary
from search_api.matching.exact import find_headings
from search_api.matching.query_text import QueryText
from search_api.matching.results import match
from search_api.matching.slots import lattice_query
from search_api.operations.search import search
from search_api.operations.suggest import suggest
from tests.support.indexing import publish

HEADINGS = """
化学 化学工程 理化检验 银行 会计 成都 重庆 钟情 先 西安 方案 反感 中华人民共和国 旅游
陆游 掠夺 女儿 施彩虹 石朝红 柳树 刘海 QQ音乐 X射线 3D打印 C C++ C# C语言
I_O模型 中华书局 佛教学 后面 图书馆 王后 王後 䶮字考 小化妆包 北京东站 爱新觉罗·溥仪
《伤寒杂病论》 物理 无量寿经 Wrocław Halévy Böldl Logic.
NRW-Forum NRWZ Linux操作系统 AI芯片 花儿 理学 黎族 历史 力学 立法 利率
礼仪 离子 粒子 例题
"""
PERSONS = ["曾国藩", "仇英", "解缙", "单田芳", "毛泽东", "李白", "蒋介石"]
LONG = "关于" + "中国古代文献整理与研究的理论方法" * 15


def topic(heading, *labels, id="", **fields):
    return Concept("t", id or heading, (Label(heading), *labels), **fields)


def english(text):
    return Label(text, Role.TRANSLATION, "en")


def person(name, dates="", reading=""):
    parts = (Part(PartKind.NAME, name), Part(PartKind.DATES, dates)) if dates else ()
    label = Label(f"{name} ({dates})" if dates else name, reading=reading, parts=parts)
    return Concept("n", label.text, (label,), ConceptType.PERSON)


def clc(number, printed, caption):
    return Concept("clc", number, (Label(caption),), ConceptType.CLASS, notation=printed)


CONCEPTS = [
    *map(topic, HEADINGS.split()),
    *map(person, PERSONS),
    topic("𠮷野家"),
    topic(LONG, id="long"),
    topic("民政工作—中国"),
    topic("中国", english("China")),
    topic("北威州", Label("NRW", Role.VARIANT)),
    topic("计算机科学", english("computer science")),
    topic("数字图书馆", english("digital libraries")),
    topic(
        "计算机",
        Label("电脑", Role.VARIANT),
        Label("电恼", Role.HIDDEN),
        english("computer"),
        links=(Link(Relation.NARROWER, label="计算尺"),),
        notes=(Note("按程序自动处理数据的机器。Early machines used vacuum tubes."),),
    ),
    topic(
        "物理化学", Label("理论化学", Role.VARIANT), id="S079936", uri="http://example.org/S079936"
    ),
    *(topic(f"英译{number}", english(f"library {number}")) for number in range(12)),
    person("叶震", reading="xie zhen"),
    person("鲁迅", "1881-1936"),
    person("王力", "1900-1986"),
    person("王力", "1921-1996"),
    clc("TP18", "TP18", "人工智能理论"),
    clc("TP181", "TP181", "自动推理"),
    clc("TQ267.2", "TQ267+.2", "萜烯"),
    clc("B813", "[B813]", "数理逻辑"),
    clc("TQ153.12", "TQ153.1+2", "镀镍"),
    clc("I3/7", "I3/7", "各国文学"),
]


@pytest.fixture(scope="module")
def index(new_engine, tmp_path_factory):
    return publish(new_engine(), tmp_path_factory.mktemp("matching"), CONCEPTS)


@pytest.fixture(params=[suggest, partial(search, partial=False)], ids=["suggest", "search"])
def find(request, index):
    return lambda query_text: list(request.param(index, query_text).items)


def labels(hits):
    return [hit.label for hit in hits]


FIRST = {
    "物理化学": "wulihuaxue|wu li hua xue|wlhx|wulihx|wulih|物理hua|物li化学|wu4li3hua4|w l h x|"
    "wu li huaxue|wlhuaxue|S079936|s079936|t:S079936|http://example.org/S079936|化学 物理|化学物理",
    "物理": "WuLi|wùlǐ|wu4li3|ｗｕｌｉ|物li|ㄨˋㄌㄧˇ|ㄨㄌㄧ",
    "银行": "yinhang|yinxing",
    "会计": "kuaiji",
    "成都": "chengdu",
    "重庆": "chongqing|chq|cq|chongq|重q",
    "曾国藩": "zengguofan|zgf|cengguofan|guofan",
    "仇英": "qiuying",
    "解缙": "xiejin",
    "单田芳": "shantianfang",
    "叶震": "yezhen|xiezhen",
    "西安": "xi'an|xi an|xi1an1|xi’an",
    "方案": "fang an",
    "反感": "fan gan",
    "中华人民共和国": "zhrm|zhhrm|zhonghuarmghg|renmingongheguo|rmghg|人民gongheg",
    "旅游": "lvyou|lüyou|lyuyou|lǚyóu|lu:you",
    "陆游": "luyou",
    "掠夺": "lueduo|lveduo|lüeduo",
    "女儿": "nver|nv'er|nüer",
    "花儿": "huaer|huar",
    "QQ音乐": "qqyinyue|qqyy|qq音yue|yinyue",
    "X射线": "xshexian",
    "3D打印": "3ddayin|3d da yin|3ddy",
    "AI芯片": "ai xin pian|aixp",
    "Linux操作系统": "linux|linuxczxt|linuxcaozuoxt",
    "C": "C|c",
    "C++": "C++",
    "C#": "c#",
    "I_O模型": "I/O模型|IO模型|iomoxing",
    "中华书局": "中華書局",
    "佛教学": "佛敎學",
    "后面": "後面",
    "图书馆": "図書館",
    "王后": "王后",
    "王後": "王後",
    "小化妆包": "小化妆|包",
    "爱新觉罗·溥仪": "爱新觉罗溥仪|爱新觉罗.溥仪|爱新觉罗•溥仪|爱新觉罗・溥仪|puyi",
    "《伤寒杂病论》": "伤寒杂病论",
    "民政工作—中国": "民政工作--中国|民政工作 中国|民政工作—中国|民政工作\\中国|中国 民政",
    "鲁迅 (1881-1936)": "鲁迅 1881|鲁迅 1936|luxun 1881|Lu Hsün|Lu Hsun",
    "毛泽东": "Mao Tse-tung|maotsetung|Mao Tse-t",
    "蒋介石": "Chiang Chieh-shih",
    "李白": "Li Po|Li Pai",
    "Wrocław": "Wroclaw",
    "Halévy": "Halevy|" + unicodedata.normalize("NFD", "Halévy"),
    "Böldl": "Böldl|boldl",
    "北威州": "NRW",
    "Logic.": "Logic|logics",
    "中国": "china|zhongguo",
    "计算机": "电脑|電腦|diannao|dn|jsj|computer|computers|电恼|omputer",
    "计算机科学": "science computer|sciences, computer|computer sci",
    "数字图书馆": "digital library|library digital|libraries dig",
    "人工智能理论": "tp18|ＴＰ１８|clc:TP18|TP18-43|TP18 人工智能",
    "萜烯": "TQ267.2|TQ267+.2",
    "数理逻辑": "B813|[B813]",
    "各国文学": "I3/7",
}


@pytest.mark.parametrize("heading", FIRST)
def test_the_heading_comes_first(find, heading):
    ways = FIRST[heading].split("|")
    hits = {query_text: find(query_text)[:1] for query_text in ways}
    assert {query_text: labels(hit) for query_text, hit in hits.items()} == {
        way: [heading] for way in ways
    }
    assert [query_text for query_text, (hit,) in hits.items() if hit.match.by == "correction"] == []


@pytest.mark.parametrize(
    ("query_text", "better", "worse"),
    [
        ("huaxue", "化学工程", "物理化学"),
        ("化学", "化学", "化学工程"),
        ("化学", "化学工程", "物理化学"),
        ("理化", "理化检验", "物理化学"),
        ("zhongqing", "钟情", "重庆"),
        ("xian", "先", "西安"),
        ("luyou", "陆游", "旅游"),
        ("wuli", "物理化学", "无量寿经"),
        ("jisuan", "计算机", "计算尺"),
        ("tp18", "人工智能理论", "自动推理"),
    ],
)
def test_ranking(find, query_text, better, worse):
    found = labels(find(query_text))
    assert found.index(better) < found.index(worse)


@pytest.mark.parametrize(
    ("query_text", "wrong"),
    [
        ("xi'an", "先"),
        ("xi an", "先"),
        ("fang'an", "反感"),
        ("施彩hong", "石朝红"),
        ("柳", "刘海"),
        ("东京", "北京东站"),
        ("理论物理", "物理化学"),
        ("学理论", "物理化学"),
        ('"化学物理"', "物理化学"),
    ],
)
def test_what_must_not_match(find, query_text, wrong):
    assert wrong not in labels(find(query_text))


@pytest.mark.parametrize(
    ("query_text", "meant"),
    [
        ("物里化学", "物理化学"),
        ("zongguo", "中国"),
        ("yinghang", "银行"),
        ("compter", "计算机"),
        ("digtal librareis", "数字图书馆"),
        ("jisuanij", "计算机"),
    ],
)
def test_corrections_are_marked(find, query_text, meant):
    hits = find(query_text)
    assert hits[0].label == meant
    assert {hit.match.by for hit in hits} == {"correction"}


def test_translations_wait_for_pinyin(find):
    assert {hit.match.by for hit in find("li")[:10]} == {"pinyin"}


def test_every_homonym_is_an_exact_match(find):
    for query_text in ("王力", "wangli"):
        assert {(hit.label, hit.match.extent) for hit in find(query_text)} == {
            ("王力 (1900-1986)", "exact"),
            ("王力 (1921-1996)", "exact"),
        }


@pytest.mark.parametrize(
    ("query_text", "label", "role", "by", "ranges"),
    [
        ("lilun", "理论化学", "variant", "pinyin", ((0, 2),)),
        ("llhx", "理论化学", "variant", "initials", ((0, 4),)),
        ("野家", "𠮷野家", "preferred", "text", ((1, 3),)),
        ("𠮷", "𠮷野家", "preferred", "text", ((0, 1),)),
        ("䶮", "䶮字考", "preferred", "text", ((0, 1),)),
        ("shanghan", "《伤寒杂病论》", "preferred", "pinyin", ((1, 3),)),
        ("中国 民政", "民政工作—中国", "preferred", "words", ((0, 2), (5, 7))),
        ("Mao Tse-tung", "毛泽东", "preferred", "wade-giles", ((0, 3),)),
        ("ㄨˋㄌㄧˇ", "物理", "preferred", "zhuyin", ((0, 2),)),
        ("TQ267.2", "TQ267+.2", "notation", "notation", ((0, 8),)),
    ],
)
def test_a_hit_says_how_it_matched(find, query_text, label, role, by, ranges):
    match = find(query_text)[0].match
    assert (match.label, match.role, match.by, match.ranges) == (label, role, by, ranges)


@pytest.mark.parametrize(
    ("query_text", "marked"),
    [
        ("自動處理", ["自动处理"]),
        ('"vacuum tube"', ["vacuum tubes"]),
        ("tubes 程序", ["程序", "tubes"]),
        ("电脑 机器", ["机器"]),
    ],
)
def test_search_reads_notes(index, query_text, marked):
    (hit,) = search(index, query_text).items
    assert (hit.label, hit.match.by) == ("计算机", "note")
    assert [hit.match.label[start:stop] for start, stop in hit.match.ranges] == marked


def test_a_quoted_phrase_keeps_its_order_and_type_ahead_skips_notes(index):
    assert search(index, '"tubes vacuum"').total == 0
    assert suggest(index, "自动处理数据").items == []


def test_suggestions_keep_to_a_scheme_and_a_type(index):
    assert labels(suggest(index, "li", type="person").items)[0] == "李白"
    assert {hit.scheme for hit in suggest(index, "li", scheme="clc").items} == {"clc"}


def test_exact_matching_never_guesses(index):
    found = find_headings(index, ["電腦", "diannao", "物里化学", LONG[:-1]])
    assert list(found) == ["電腦"]
    assert [match.concept.label for match in found["電腦"]] == ["计算机"]


CHINESE = [concept for concept in CONCEPTS if has_hanzi(concept.heading) and concept.scheme == "t"]


def found(index, query_text):
    return {hit.id: hit.match for hit in suggest(index, query_text, limit=100).items}


@given(st.sampled_from(CHINESE), st.data())
def test_every_substring_matches(index, concept, data):
    text = concept.heading
    start = data.draw(st.integers(0, len(text) - 1))
    query_text = text[start : data.draw(st.integers(start + 1, len(text)))]
    if fold(query_text):
        assert concept.id in found(index, query_text)


@given(st.sampled_from(CHINESE), st.data())
def test_every_pinyin_prefix_matches(index, concept, data):
    spelt = index.analyzer.analyze(concept.heading).readings[0]
    spelt = spelt.replace(" ", data.draw(st.sampled_from(["", " ", "'"])))[:256]
    assert concept.id in found(index, spelt[: data.draw(st.integers(1, len(spelt)))])


@given(st.sampled_from(CHINESE), st.data())
def test_any_mixture_of_hanzi_syllables_and_initials_matches(index, concept, data):
    form = index.analyzer.analyze(concept.heading[:20])
    pairs = zip(form.key, form.readings[0].split(), strict=True)
    query_text = "".join(data.draw(st.sampled_from([unit, read, read[0]])) for unit, read in pairs)
    assert concept.id in found(index, query_text)


@given(st.text("wulihxanzgc 物理化学𠮷·+'\"1ㄨˋé\u0301", max_size=6) | st.text(max_size=8))
def test_ranges_lie_within_the_label(index, query_text):
    for hit in (
        *suggest(index, query_text).items,
        *(search(index, query_text).items if query_text.strip() else ()),
    ):
        assert hit.match.ranges
        assert all(0 <= start < stop <= len(hit.match.label) for start, stop in hit.match.ranges)


def leaves(query):
    return sum(map(leaves, query.clauses)) if isinstance(query, And | Or) else 1


@given(
    st.sampled_from(["xian", "z", "a", "zh", "ang", "xi an", "学x", "nanan"]),
    st.text("xianzhg", max_size=4),
)
def test_long_ambiguous_input_stays_bounded(index, unit, more):
    text = ((unit + more) * 256)[:256]
    for lattice in QueryText(text).lattices(Width.LETTERS):
        assert sum(map(len, lattice)) <= 6 * len(text)
        assert leaves(lattice_query(lattice)) <= 200
    assert suggest(index, text).items == []


@pytest.mark.parametrize("typed", ["化学", "huaxue"])
def test_the_leading_tiers_hold_only_whole_labels(index, typed):
    matching = match(index, typed)
    whole = Search(Table.CONCEPTS, tiers=matching.tiers[: matching.exact_tiers], limit=10)
    found = index.snapshot.search(whole).found
    assert [decode_summary(hit.payload).label for hit in found] == ["化学"]
    assert not matching.is_guess


def test_a_last_resort_is_a_guess(index):
    matching = match(index, "物里化学")
    assert (matching.is_guess, matching.exact_tiers) == (True, 0)
