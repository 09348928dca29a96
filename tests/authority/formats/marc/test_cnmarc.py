"""CNMARC's fields, in records written to the standard."""

import pytest

from authority.model import ClassNumber, Concept, Label, Link, Relation, Role, Status
from authority.records import Deletion
from tests.support.marc import cnmarc, concepts, export, findings, parsed, read


def labels(concept):
    return [(label.text, label.role.value, label.reading) for label in concept.labels]


def links(concept):
    return [(link.relation.value, link.label, link.kind) for link in concept.links]


def attributes(concept):
    return {(attribute.name, attribute.value) for attribute in concept.attributes}


@pytest.mark.parametrize(
    ("field", "type_", "heading"),
    [
        ("200 #0$a鲁迅$f(1881-1936)", "person", "鲁迅 (1881-1936)"),
        ("200 #0$a 鲁迅,$f1881-1936", "person", "鲁迅 (1881-1936)"),
        ("200 #1$a鲁$b迅", "person", "鲁迅"),
        ("200 #0$a王力,$c(医学)", "person", "王力 (医学)"),
        ("200 #0$c（明）$a徐光启$f（1562-1633）", "person", "徐光启 (明, 1562-1633)"),
        ("200 #1$aLu,$bXun,$f1881-1936", "person", "Lu, Xun (1881-1936)"),
        (
            "200 #0$a亚历山大,$d(三世,$c教皇,$f1105-1181)",
            "person",
            "亚历山大 (三世, 教皇, 1105-1181)",
        ),
        ("210 02$a北京大学$b图书馆", "organization", "北京大学. 图书馆"),
        ("210 12$a年会$d(第5届 :$f2004 :$e苏州)", "meeting", "年会 (第5届, 2004, 苏州)"),
        ("215 ##$a中国$x历史$z1901-1949", "place", "中国—历史—1901-1949"),
        ("216 ##$aLenovo", "trademark", "Lenovo"),
        ("217 ##$a海豚与锚$f1502", "trademark", "海豚与锚 (1502)"),
        ("220 ##$a孔氏家族$d(山东曲阜)", "family", "孔氏家族 (山东曲阜)"),
        ("223 ##$a孙悟空", "character", "孙悟空"),
        ("230 ##$a圣经$i旧约", "title", "圣经. 旧约"),
        ("231 ##$a茶馆$c话剧", "title", "茶馆 (话剧)"),
        ("232 ##$a哈姆雷特$mChinese$o1996", "title", "哈姆雷特 (Chinese, 1996)"),
        ("235 0#$a全集", "title", "全集"),
        (
            "240 ##$1200#0$a老舍$f1899-1966$1230##$a茶馆$x研究",
            "name-title",
            "老舍 (1899-1966). 茶馆—研究",
        ),
        ("240 ##$a老舍$t茶馆", "name-title", "老舍. 茶馆"),
        ("241 ##$1001A1$1200#0$a老舍$4070$1231##$a茶馆", "name-title", "老舍. 茶馆"),
        ("242 ##$1200#0$a老舍$1232##$a茶馆$l话剧", "name-title", "老舍. 茶馆 (话剧)"),
        ("243 #1$a中国$t宪法$f1982", "name-title", "中国. 宪法 (1982)"),
        ("245 ##$1200#0$a老舍$12350#$a全集", "name-title", "老舍. 全集"),
        ("250 ##$a民政工作$y中国$j期刊", "topic", "民政工作—中国—期刊"),
        ("250 ##$aC#", "topic", "C#"),
        ("260 ##$a中国$d上海市", "place", "中国. 上海市"),
        ("280 ##$a词典$x汉语", "genre", "词典—汉语"),
    ],
)
def test_each_kind_of_access_point_is_a_heading_a_variant_and_a_link(field, type_, heading):
    concept = cnmarc(field)
    assert (concept.type, concept.heading) == (type_, heading)
    other = cnmarc(f"250 ##$a某\n4{field[1:]}\n5{field[1:]}\n7{field[1:]}")
    assert [label.text for label in other.labels] == ["某", heading, heading]
    assert [(link.label, link.type) for link in other.links] == [(heading, type_)]


def test_parts_have_no_punctuation():
    (label,) = cnmarc("200 #0$c(唐)$a李白,$f(701-762)$x评论").labels
    assert [(part.kind, part.text) for part in label.parts] == [
        ("name", "李白"),
        ("qualifier", "唐"),
        ("dates", "701-762"),
        ("topic", "评论"),
    ]


@pytest.mark.parametrize(
    "fields",
    [
        "200 #0$a鲁迅\n200 #0$7ba$alu xun",
        "200 #0$a鲁迅\n200 #0$7ea0yba0a$alu xun",
        "200 #0$a鲁迅\n200 #0$7ea0yea0y$alu xun",
        "200 #0$7ba$a鲁迅\n200 #0$alu xun",
        "200 #0$7ba$alu xun\n200 #0$a鲁迅",
        "200 #0$a鲁迅\n200 #1$7ba$alu$bxun$f1881-1936",
        "200 #0$a鲁迅\n700 #0$7ba$alu xun",
        "200 #0$a鲁迅$9lu xun",
        "200 #0$a鲁迅$Alu xun",
    ],
)
def test_pinyin_is_the_reading_of_its_label(fields):
    assert labels(cnmarc(fields)) == [("鲁迅", "preferred", "lu xun")]


def test_parallel_fields_are_paired_by_their_link_numbers():
    concept = cnmarc("""
        200 #0$a鲁迅
        400 #0$6a01$a周树人
        400 #0$6a02$a叶震
        400 #0$6a02$7ba$aXie Zhen
        400 #0$6a01$7ba$aZhōu Shùrén
        550 ##$3S1$5g$a作家
        550 ##$7ba$azuo jia
    """)
    assert labels(concept)[1:] == [
        ("周树人", "variant", "Zhōu Shùrén"),
        ("叶震", "variant", "Xie Zhen"),
    ]
    assert links(concept) == [("broader", "作家", "")]


@pytest.mark.parametrize("other", ["Lu Hsün", "Lusin the Writer", "Kurosawa Akira"])
def test_other_latin_forms_stay_labels(other):
    concept = cnmarc(f"200 #0$a某\n400 #0$6a01$a鲁迅\n400 #0$6a01$7ba$a{other}")
    assert labels(concept)[1:] == [("鲁迅", "variant", ""), (other, "variant", "")]


def test_a_code_in_9_is_no_reading():
    assert labels(cnmarc("200 #0$90$a鲁迅")) == [("鲁迅", "preferred", "")]


def test_languages_roles_and_kinds():
    concept = cnmarc("""
        210 02$a北京大学
        410 02$8chieng$aPeking University
        410 02$8fre$aUniversité de Pékin
        410 02$5d$aPKU
        410 02$5z0$a燕园
        410 02$0号$a红楼
        710 02$7ca$8rusrus$aПекинский университет
    """)
    assert [(label.role, label.lang, label.kind, label.script) for label in concept.labels] == [
        ("preferred", "zh", "", ""),
        ("translation", "en", "", ""),
        ("translation", "fr", "", ""),
        ("variant", "", "acronym", ""),
        ("hidden", "zh", "", ""),
        ("variant", "zh", "art-name", ""),
        ("preferred", "ru", "", "Cyrl"),
    ]


@pytest.mark.parametrize(
    ("control", "relation", "kind"),
    [
        ("", "related", ""),
        ("$5g", "broader", ""),
        ("$5h|xxx", "narrower", ""),
        ("$5a", "related", "earlier-name"),
        ("$5z0", "related", ""),
        ("$5xxg", "related", "accompanied-work"),
        ("$5 xxxh", "related", "child"),
        ("$5xxxxa", "related", "creator"),
        ("$0Membre de :$5z", "related", "membre-de"),
        ("$02011年前, 参见:", "related", ""),
    ],
)
def test_each_position_of_the_relationship_control(control, relation, kind):
    assert links(cnmarc(f"250 ##$a甲\n550 ##{control}$a乙")) == [(relation, "乙", kind)]


def test_links_name_their_record_and_any_other_system():
    concept = cnmarc("""
        231 ##$a呐喊
        501 #0$3A1$a鲁迅
        550 ##$2ct$3S1$a小说
        550 ##$2mesh$aFiction
        606 1#$3S2$a农村
        822 13$aCall to arms$uhttp://example.org/1$2lcsh
    """)
    assert [(link.relation, link.id, link.scheme, link.kind) for link in concept.links] == [
        ("related", "A1", "", "creator"),
        ("related", "S1", "", ""),
        ("related", "", "mesh", ""),
        ("related", "S2", "", "subject"),
        ("mapped", "", "lcsh", "close"),
    ]


def test_a_reference_record_leads_to_its_headings():
    concept = cnmarc("200 #0$a周奎绶\n310 0#$a分别检索：$b周作人；$b周启明", "ny##a")
    assert concept.status is Status.DEPRECATED
    assert links(concept) == [("successor", "周作人", ""), ("successor", "周启明", "")]
    combined = cnmarc("250 ##$a唐诗评论\n310 1#$a组配：$b唐诗$a与$b诗歌评论", "ny##j")
    assert {link.relation for link in combined.links} == {Relation.COMPONENT}


def test_an_explanatory_record_is_not_for_use():
    concept = cnmarc("210 02$a发改委…\n320 ##$a下属机构用简称。", "nz##b")
    assert (concept.status, concept.notes[0].kind) == (Status.DEPRECATED, "explanation")


def test_a_textual_reference_does_not_repeat_a_tracing():
    concept = cnmarc("210 02$a文旅部\n305 0#$a合并：$b文化部；$b旅游局\n510 02$3A2$5a0$a文化部")
    assert links(concept) == [("related", "文化部", "earlier-name"), ("related", "旅游局", "")]


def test_old_forms_lead_to_their_successors():
    deleted = cnmarc("200 #0$a谢冰心\n835 ##$a改为：$b冰心$f1900-1999$d20040605", "dx##a")
    assert deleted.status is Status.DEPRECATED
    assert deleted.links == (Link(Relation.SUCCESSOR, label="冰心 (1900-1999)"),)
    old = cnmarc("250 ##$a超市\n836 ##$b自动化商店$d20050921").labels[1]
    assert (old.text, old.role, old.kind) == ("自动化商店", Role.VARIANT, "former-heading")


def test_a_deleted_record_with_only_a_number_is_a_deletion():
    (item,) = read("LDR 00000dx##a2200000###45##\n001 A1")
    assert item == Deletion("s", "A1", item.origin)


def test_a_provisional_heading():
    assert cnmarc("100 ##$a20260101cchiy50######ea0\n250 ##$a甲").status is Status.PROVISIONAL


def test_class_numbers():
    concept = cnmarc("""
        250 ##$a华北地区
        675 ##$a913
        676 ##$a153.1$b153.9
        680 ##$aDS793
        686 ##$2nlm$aW1
        690 1#$aK921$bK927$v5
        690 2#$aP9
        690 3#$aF127
        690 11$a2$zfb3
        692 ##$a37.56
        696 ##$a史部$b12$2sbf
    """)
    assert concept.classes == (
        ClassNumber("913", "udc"),
        ClassNumber("153.1", "ddc", end="153.9"),
        ClassNumber("DS793", "lcc"),
        ClassNumber("W1", "nlm"),
        ClassNumber("K921", end="K927"),
        ClassNumber("P9", kind="secondary"),
        ClassNumber("F127", kind="alternative"),
        ClassNumber("2", "clc-fb3"),
        ClassNumber("37.56", "lccas"),
        ClassNumber("史部", "sbf"),
    )


def test_coded_data_becomes_words():
    concept = cnmarc("""
        003 <http://example.org/1>
        010 ##$a0000000121068125$z1
        017 7#$a0000-0001$2ORCID
        101 ##$achi$atib
        102 ##$aCN$aXX
        120 ##$aaa
        169 ##$aZA$b31
        200 #0$a某
        330 0#$a范围
        340 ##$a生平$c歌唱家$d音乐
        640 1#$a中国$d日喀则
        810 ##$a辞海$b第3页
    """)
    assert attributes(concept) == {
        ("language", "zh"),
        ("language", "bo"),
        ("country", "中国"),
        ("gender", "女"),
        ("ethnic-group", "藏族"),
        ("dynasty", "清"),
        ("system", "CT"),
        ("occupation", "歌唱家"),
        ("field", "音乐"),
        ("place-of-origin", "中国, 日喀则"),
    }
    assert (concept.uri, concept.sources) == ("http://example.org/1", ("NLC",))
    assert [(identifier.kind, identifier.value) for identifier in concept.identifiers] == [
        ("isni", "0000000121068125"),
        ("orcid", "0000-0001"),
    ]
    assert [(note.kind, note.text) for note in concept.notes] == [
        ("scope", "范围"),
        ("biography", "生平"),
        ("source", "辞海 第3页"),
    ]


def test_a_dynasty_that_qualifies_a_name():
    assert ("dynasty", "汉") in attributes(cnmarc("200 #0$c(西汉)$a司马迁"))


def test_fields_may_come_in_any_order():
    assert cnmarc("450 ##$aPC\n250 ##$a电脑") == cnmarc("250 ##$a电脑\n450 ##$aPC")


def test_text_is_composed_and_without_filing_marks():
    concept = cnmarc("230 ##$a\u0098Le \u009cpe\u0300re\u3000\n430 ##$a≠NSB≠Il ≠NSE≠padre")
    assert [label.text for label in concept.labels] == ["Le père", "Il padre"]


def test_a_second_heading_is_kept_and_reported():
    items = read("001 1\n250 ##$a甲\n215 ##$a乙")
    assert labels(concepts(items)[0]) == [("甲", "preferred", ""), ("乙", "variant", "")]
    assert findings(items, "several-headings")[0].record == "s:1"


def test_a_foreign_catalogue_keeps_its_romanised_heading_and_shows_the_chinese_one():
    concept = cnmarc("""
        100 ##$a20260101afrey50######ba0
        215 ##$7ba0yba0a$8frechi$aHuang hai
        215 ##$7ba0yea0y$8frechi$a黄海
        415 ##$7ba0yba0y$8frechi$aHouang-Hai
    """)
    assert concept.heading == "黄海"
    assert labels(concept) == [
        ("Huang hai", "preferred", ""),
        ("黄海", "preferred", "Huang hai"),
        ("Houang-Hai", "variant", ""),
    ]


@pytest.mark.parametrize(
    ("indicator", "kind"),
    [("2", "exact"), ("3", "close"), ("4", "related"), ("5", "broad"), ("6", "narrow")],
)
class TestTheSecondIndicatorOf822:
    """Section 7.10.2.5.2: 5 marks a broader concept, and 6 a narrower one."""

    def test_is_read_as_the_kind_of_mapping(self, indicator, kind):
        concept = cnmarc(f"250 ##$a小说\n822 1{indicator}$uhttp://example.org/1")
        assert concept.links == (Link(Relation.MAPPED, uri="http://example.org/1", kind=kind),)

    def test_is_written_from_the_kind_of_mapping(self, indicator, kind):
        link = Link(Relation.MAPPED, uri="http://example.org/1", kind=kind)
        data, _ = export([Concept("s", "1", (Label("小说"),), links=(link,))], "cnmarc")
        (record,) = parsed(data)
        assert record["822"].indicator2 == indicator


@pytest.mark.parametrize("name", ["王吉", "王𠮷"])
def test_a_closing_stop_is_dropped_after_any_hanzi(name):
    assert cnmarc(f"200 #0$a{name}.$f1900-1980").heading == f"{name} (1900-1980)"
