"""Other ways to write a heading find it too, after what matches as written, and say so."""

from functools import partial

import pytest

from analyzers.messages.catalogue import code_names
from analyzers.rewriting.rewrites import rewrites
from authority.model import ClassNumber, Concept, ConceptType, Label, Link, Relation, Role, Work
from engines.protocol import Search
from search_api.core.hits import LOOSE_MATCHES
from search_api.core.index import Index
from search_api.matching.exact import find_headings
from search_api.matching.results import match
from search_api.operations.search import search
from search_api.operations.suggest import suggest
from search_api.protocols.reconcile.candidates import reconcile
from tests.support.indexing import publish

TOPICS = """
20世纪 二十世纪哲学 十九世纪 三维 Ⅱ型糖尿病 Ⅲ型胶原 九一八事变 3D打印 第20军 一百零八将 两栖类
4氯2苯 欧洲十九世纪文学 六西格玛 星际 地磁 北京大学 东北大学 高等数学 中国科学院 线性代数 现代
第二次世界大战 化学 化工学院 经济 经编机械 软件 软体动物 信息 数据库 激光 滑鼠 网络安全
α、β、γ谱仪 β射线 γ射线 阿尔法粒子 π介子 佐々木 代代木 むらかみ カメラ みすず 驯鹿 茅盾 冰箱
王国 网络 系统 Web开发 Web安全 Web服务 Weyl群 W玻色子 WAP网关 微波
"""


def person(heading, *variants):
    labels = (Label(heading), *(Label(variant, Role.VARIANT) for variant in variants))
    return Concept("n", heading, labels, ConceptType.PERSON)


def topic(heading):
    # Those that start with a W have links, so the static rank alone would put them first.
    links = (Link(Relation.RELATED, label="星际"),) if heading.startswith("W") else ()
    return Concept("t", heading, (Label(heading),), links=links)


def clc(number, caption):
    return Concept("clc", number, (Label(caption),), ConceptType.CLASS, notation=number)


CONCEPTS = [
    *map(topic, TOPICS.split()),
    topic("World War II"),
    *map(person, ["鲁迅", "司马相如", "王力 (1900-1986)", "王力 (1921-1996)", "周恩来"]),
    *map(person, ["Mao, Zedong, 1893-1976", "Teng, Hsiao-p'ing", "Lin, An", "Zeng, Guofan"]),
    person("Lao, She", "老舍"),
    clc("O613.52", "硒"),
    clc("O614.43", "锡"),
]
WORKS = [Work("w", "锡的化学", classes=(ClassNumber("O614.43"),))]


@pytest.fixture(scope="module")
def index(new_engine, tmp_path_factory):
    return publish(new_engine(), tmp_path_factory.mktemp("loose"), CONCEPTS, WORKS)


@pytest.fixture(params=[suggest, partial(search, partial=False)], ids=["suggest", "search"])
def find(request, index):
    return lambda typed: list(request.param(index, typed).items)


def labels(hits):
    return [hit.label for hit in hits]


def marked(hit):
    label = hit.match.label
    for start, stop in reversed(hit.match.ranges):
        label = f"{label[:start]}[{label[start:stop]}]{label[stop:]}"
    return label


FOUND = {
    "numeral": {
        "[20世纪]": "二十世纪|二〇世纪|XX世纪|ershishiji|er shi shi ji|二十shiji",
        "[十九世纪]": "19世纪|１９世纪|19 世纪|19shiji|19世紀",
        "[三维]": "3维|3wei",
        "[Ⅱ型糖尿病]": "2型糖尿病|二型糖尿病|erxingtangniaobing|2xingtangniaobing",
        "[Ⅱ型糖]尿病": "2型糖",
        "[九一八事变]": "918事变|9·18事变|9.18事变",
        "[3D打印]": "sanddayin|三D打印|san d da yin",
        "[一百零八将]": "108将",
        "[六西格玛]": "6σ",
        "[两栖类]": "2栖类",
        "[4氯2苯]": "四氯二苯",
        "欧洲[十九世纪文学]": "19世纪 文学",
        "[World War II]": "World War 2",
    },
    "greek": {
        "[β射线]": "beta射线|Beta 射线|贝塔射线|betashexian",
        "[γ射线]": "伽马射线|伽瑪射線",
        "[阿尔法粒子]": "α粒子|alpha粒子",
        "[α、β、γ谱仪]": "alpha、beta、gamma谱仪",
        "[π介子]": "pi介子|派介子",
    },
    "regional": {
        "[软件]": "軟體|软体",
        "[信息]": "資訊",
        "[数据库]": "資料庫|资料库",
        "[激光]": "雷射",
        "[网络安全]": "網路安全",
        "[滑鼠]": "鼠标",
    },
    "iteration-mark": {"[佐々木]": "佐佐木", "[代代木]": "代々木", "[みすず]": "みすゞ"},
    "kana": {"[むらかみ]": "ムラカミ|ﾑﾗｶﾐ", "[カメ]ラ": "かめ"},
    "abbreviation": {
        "[北]京[大]学": "北大",
        "[高]等[数]学": "高数|高數",
        "[中]国[科]学[院]": "中科院",
        "[线]性[代]数": "线代",
        "第[二]次世界大[战]": "二战",
    },
    "romanization": {
        "[鲁迅]": "Lu, Xun, 1881-1936|Xun Lu|xun lu|Hsün Lu|Lu Xun (1881-1936)",
        "[司马相如]": "Xiangru Sima",
        "[周恩来]": "Enlai Zhou|En-lai Chou|En Lai Zhou",
        "[王力] (1900-1986)": "Li Wang, 1900-1986",
        "[茅盾]": "Dun Mao",
        "[Mao, Zedong], 1893-1976": "毛泽东|毛澤東",
        "[Teng, Hsiao-p'ing]": "邓小平",
        "[Zeng, Guofan]": "曾国藩",
    },
}
CASES = [
    (typed, by, heading)
    for by, headings in FOUND.items()
    for heading, ways in headings.items()
    for typed in ways.split("|")
]


@pytest.mark.parametrize("by", FOUND)
def test_a_heading_is_found_and_marked(find, by):
    missed = {}
    for typed, kind, heading in CASES:
        found = [(marked(hit), hit.match.by) for hit in find(typed)]
        if kind == by and (heading, by) not in found:
            missed[typed] = found
    assert missed == {}


@pytest.mark.parametrize(
    ("typed", "first", "then"),
    [
        ("二十世纪", "二十世纪哲学", "20世纪"),
        ("北大", "东北大学", "北京大学"),
        ("軟體", "软体动物", "软件"),
        ("Xun Lu", "驯鹿", "鲁迅"),
        ("线代", "线性代数", "现代"),
        ("经机", "经编机械", "经济"),
        ("w", "网络", "Web开发"),
        ("we", "微波", "Web开发"),
        ("W", "Web开发", "网络"),
        ("xi", "系统", "硒"),
        ("xi", "锡", "系统"),
    ],
)
def test_order(find, typed, first, then):
    found = labels(find(typed))
    assert first in found
    assert then not in found[: found.index(first)]
    assert then in found or len(found) == 10


@pytest.mark.parametrize(
    ("typed", "wrong"),
    [
        ("第二", "第20军"),
        ("2型胶原", "Ⅲ型胶原"),
        ("9世纪", "十九世纪"),
        ("shiji", "星际"),
        ("dierci", "地磁"),
        ('"19世纪"', "十九世纪"),
        ('"高数"', "高等数学"),
        ("化学", "化工学院"),
        ("数高", "高等数学"),
        ("dun mao", "茅盾"),
        ("Li Wang, 1900-1986", "王力 (1921-1996)"),
        ("李楠", "Lin, An"),
        ("劳舍", "Lao, She"),
        ("ning", "冰箱"),
        ("yu", "王国"),
    ],
)
def test_what_is_not_found(find, typed, wrong):
    assert wrong not in [hit.label for hit in find(typed) if hit.match.by != "correction"]


def test_no_heading_is_decided_so(index):
    typed = [typed for typed, _, _ in CASES]
    assert find_headings(index, typed) == {}
    answers = reconcile(index, {text: {"query": text} for text in typed}, "")
    candidates = [candidate for answer in answers.values() for candidate in answer["result"]]
    assert candidates
    assert not any(candidate.match for candidate in candidates)


def test_a_search_that_has_only_looser_hits_is_a_guess(index):
    assert [match(index, typed).is_guess for typed in ("高数", "雷射", "北大")] == [
        True,
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("typed", "limit", "calls"),
    [
        ("北大", 1, 1),
        ("二十世纪", 1, 1),
        ("化学", 10, 1),
        ("北大", 10, 2),
        ("huaxue", 10, 2),
        ("huaxeu", 10, 3),
    ],
)
def test_calls_to_the_engine(index, typed, limit, calls):
    made: list[list[Search]] = []

    class Counting:
        def __getattr__(self, name):
            return getattr(index.snapshot, name)

        def search(self, search):
            return next(self.search_each([search]))

        def search_each(self, searches):
            made.append(list(searches))
            return index.snapshot.search_each(made[-1])

    assert suggest(Index(Counting()), typed, limit=limit).items
    assert len(list(filter(None, made))) == calls


@pytest.mark.parametrize("unit", ["一个", "1型", "yi", "β线", "人人", "軟體2"])
def test_rewrites_are_bounded(unit):
    assert 0 < len(rewrites((unit * 60)[:60], pinyin_numerals=True)) <= 24


def test_the_pages_name_each_way():
    assert code_names()["by"].keys() == FOUND.keys() == set(LOOSE_MATCHES)
