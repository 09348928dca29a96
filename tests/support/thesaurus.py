"""A small model-written vocabulary and catalogue with one of every awkward thing in it."""

import pytest

from authority.model import (
    CLC,
    Attribute,
    ClassNumber,
    Concept,
    ConceptType,
    Identifier,
    Label,
    Link,
    Note,
    Part,
    PartKind,
    Relation,
    Role,
    Status,
    Subject,
    Work,
)
from tests.support.indexing import publish


def term(heading, *, scheme="t", uf="", en="", bt="", rt="", clc="", links=(), labels=(), **rest):
    """A concept whose ID is its heading. Lists are separated by `|`."""

    def each(text):
        return text.split("|") if text else []

    return Concept(
        scheme,
        rest.pop("local_id", heading),
        (
            Label(heading, lang="zh", parts=rest.pop("parts", ())),
            *(Label(text, Role.VARIANT, "zh") for text in each(uf)),
            *(Label(text, Role.TRANSLATION, "en") for text in each(en)),
            *labels,
        ),
        links=(
            *(Link(Relation.BROADER, label=text) for text in each(bt)),
            *(Link(Relation.RELATED, label=text) for text in each(rt)),
            *links,
        ),
        classes=tuple(map(ClassNumber, each(clc))),
        **rest,
    )


def clc_class(number, caption, parent="", printed=""):
    links = (Link(Relation.BROADER, parent),) if parent else ()
    labels = (Label(caption, lang="zh"),)
    return Concept(CLC, number, labels, ConceptType.CLASS, notation=printed or number, links=links)


def person(local_id, name, dates, dynasty, **rest):
    parts = (Part(PartKind.NAME, name), Part(PartKind.DATES, dates))
    facts = (Attribute("dynasty", dynasty), Attribute("language", "chi"))
    rest |= {"type": ConceptType.PERSON, "attributes": facts, "parts": parts}
    return term(f"{name} ({dates})", scheme="n", local_id=local_id, **rest)


def replaced(heading, relation, *targets):
    links = tuple(Link(relation, label=target) for target in targets)
    return term(heading, status=Status.DEPRECATED, links=links)


def book(number, title, year, *subjects, clc=""):
    classes = (ClassNumber(clc),) if clc else ()
    return Work(number, title, year=year, subjects=tuple(map(Subject, subjects)), classes=classes)


CONCEPTS = [
    clc_class("B", "哲学、宗教"),
    clc_class("B81", "逻辑学", "B"),
    clc_class("B813", "数理逻辑", "B81", "[B813]"),
    clc_class("I", "文学"),
    clc_class("I2", "中国文学", "I"),
    clc_class("I3/7", "各国文学", "I"),
    clc_class("T", "工业技术"),
    clc_class("TN", "电子技术、通信技术", "T"),
    clc_class("TP", "自动化技术、计算机技术", "T"),
    clc_class("TP18", "人工智能", "TP"),
    clc_class("TP3", "计算技术、计算机技术", "TP"),
    clc_class("TP31", "计算机软件", "TP3"),
    clc_class("TP312", "程序语言", "TP31"),
    clc_class("TP38", "其他计算机", "TP3"),
    term("机器", en="machine", sources=("甲卷",)),
    term(
        "计算机",
        uf="电脑|电子计算机",
        en="computer",
        bt="机器",
        rt="键盘|软件",
        clc="TP38",
        labels=(Label("计祘机", Role.HIDDEN),),
        links=(
            Link(Relation.MAPPED, "c1", scheme="en", kind="exact"),
            Link(Relation.MAPPED, uri="https://example.org/elsewhere/7", kind="close"),
            Link(Relation.NARROWER, label="量子计算机"),
        ),
        uri="https://example.org/t/computer",
        notes=(Note("按程序处理数据的设备。", "scope"),),
        identifiers=(Identifier("system", "X-0042"),),
        sources=("甲卷", "乙卷"),
    ),
    term("微机", bt="计算机", rt="鼠标", clc="TP38", sources=("甲卷",)),
    term("笔记本", bt="微机|便携设备", en="laptop"),
    term("超极本", bt="笔记本"),
    term("便携设备", clc="TN"),
    term("键盘", rt="钢琴"),
    term("钢琴"),
    term("鼠标"),
    term("软件", clc="TP31"),
    term("C++", bt="软件", clc="TP312C"),
    term("C", bt="软件", clc="TP312"),
    term("人工智能", uf="AI", en="artificial intelligence", clc="TP18"),
    term("网络"),
    term("计算机网络", bt="网络"),
    term("面向对象的方法"),
    term("图书"),
    term("历史"),
    term("中国", type=ConceptType.PLACE),
    term("水"),
    term("嫦娥"),
    term("宇宙"),
    term("太空", uf="宇宙"),
    term("实验"),
    term("食盐"),
    term("唐诗", uf="唐代诗歌", clc="I2"),
    term("绝句", bt="唐诗"),
    term("文学评论"),
    term("民政工作—中国", local_id="1984"),
    replaced("唐诗评论", Relation.COMPONENT, "唐诗", "文学评论"),
    replaced("电算机", Relation.SUCCESSOR, "计算机"),
    replaced("算机", Relation.SUCCESSOR, "电算机"),
    replaced("输入设备", Relation.SUCCESSOR, "键盘", "鼠标"),
    replaced("旧称甲", Relation.SUCCESSOR, "旧称乙"),
    replaced("旧称乙", Relation.SUCCESSOR, "旧称甲"),
    term("鸡", bt="蛋"),
    term("蛋", bt="鸡"),
    term("Computers", scheme="en", local_id="c1"),
    person("1", "李密", "224-287", "晋"),
    person("2", "李密", "582-619", "隋"),
    person("3", "曾国藩", "1811-1872", "清", uf="曾文正"),
]

WORKS = [
    book("w1", "电脑入门（虚构）", "2001", "电脑", clc="TP38"),
    book("w2", "计算机原理（虚构）", "2010", "计算机"),
    book("w3", "笔记本维修入门（虚构）", "2020", "笔记本"),
    book("w4", "会思考的微机（虚构）", "2015", "微机", "人工智能"),
    book("w5", "绝句浅说（虚构）", "1999", "绝句", "文学评论"),
    book("w6", "唐诗选（虚构）", "1998", "唐诗"),
    book("w7", "程序设计（虚构）", "2005", clc="TP312C"),
    book("w8", "键盘史（虚构）", "2022", "键盘"),
]


@pytest.fixture(scope="session")
def thesaurus(new_engine, tmp_path_factory):
    return publish(new_engine(shards=2), tmp_path_factory.mktemp("thesaurus"), CONCEPTS, WORKS)
