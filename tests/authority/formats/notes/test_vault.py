from collections import Counter

import pytest

from authority.errors import SourceError
from tests.support.readers import labels, read, save, save_vault, targets


def term(tmp_path, properties):
    return read(save_vault(tmp_path, {"词/计算机": properties})).concepts["t:计算机"]


def test_a_term(tmp_path):
    concept = term(
        tmp_path,
        'up: "[[汉语主题词]]"\nenglish: computer,computing machine\nsynonyms: 电脑\n'
        'broadterms:\nnarrowerterms:\n  - "[[量子计算机]]"\nsources: "[[工程技术卷]]"\n'
        'categories:\n  - "[[[TP3] 计算技术 主题词分类|计算技术]]"\n'
        "alias: [电脑, computer, 电算机]\nctime: 2025-01-01",
    )
    assert labels(concept, "translation") == ["computer", "computing machine"]
    assert labels(concept, "variant") == ["电脑", "电算机"]
    assert [(link.relation, link.label) for link in concept.links] == [("narrower", "量子计算机")]
    assert concept.sources == ("工程技术卷",)
    assert [number.notation for number in concept.classes] == ["[TP3]"]


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ('"[[设备|显示]]"', ["设备"]),
        ("'[[设备\\|显示]]'", ["设备"]),
        ('"[[词/设备]]"', ["设备"]),
        ('"[[elsewhere/设备.md]]"', ["设备"]),
        ('"[[设备#用途]]"', ["设备"]),
        ('"[[设备 ]]"', ["设备"]),
        ("设备", ["设备"]),
        ("[[A, B]]", ["A, B"]),
        ("[[[B813] 数理逻辑]]", ["[B813] 数理逻辑"]),
        ("[[甲]]、[[乙]]", ["甲", "乙"]),
        ("[[[甲]], [[乙]]]", ["甲", "乙"]),
        ('["[[甲]]", "[[乙]]"]', ["甲", "乙"]),
        ('"[[I/O驱动程序]]"', ["I/O驱动程序"]),
        ('"[[C#]]"', ["C#"]),
        ('"[[C#语言]]"', ["C#语言"]),
    ],
)
def test_forms_of_links(tmp_path, value, expected):
    assert targets(term(tmp_path, f"broadterms: {value}"), "broader") == expected


def test_a_slash_that_may_be_part_of_a_heading_is_reported(tmp_path):
    result = read(save_vault(tmp_path, {"接口": 'relatedterms: "[[输入/输出]]"'}))
    assert result.codes == ["uncertain-link"]


@pytest.mark.parametrize("name", ["上位词", "汉语主题词表-上位词", "06-上位词", "BroadTerms"])
def test_names_of_properties(tmp_path, name):
    assert targets(term(tmp_path, f'{name}: "[[设备]]"'), "broader") == ["设备"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "gb18030", "utf-16"])
def test_a_single_note_from_windows(tmp_path, encoding):
    text = "---\r\n同义词:\r\n  - 电脑\r\n---\r\n正文\r\n"
    (record,) = read(save(tmp_path / "计算机.md", text.encode(encoding))).records
    assert labels(record.concept, "variant") == ["电脑"]
    assert record.original.text == text


def test_terms_that_look_like_classes_or_templates(tmp_path):
    notes = {
        "C 语言": 'categories: "[[TP312 程序语言]]"',
        "X 射线": 'english: X-ray\nup: "[[汉语主题词]]"',
        "建筑模板": "english: formwork",
        ".NET": "synonyms: dotnet",
    }
    assert set(read(save_vault(tmp_path, notes)).concepts) == {f"t:{name}" for name in notes}


def test_every_note_that_is_no_record_is_named(tmp_path):
    notes = {
        "计算机": 'sources: "[[基础词库]]"\nup: "[[汉语主题词]]"',
        "基础词库": 'subpages: "[[计算机]]"',
        "汉语主题词": "aliases: 汉表",
        "Templates/新词": "synonyms:",
        "空白": "synonyms:\nctime: {{date}}",
        "README": "aliases: 说明",
        "日记": "tags: [daily]",
        "坏": 'english: x\nsynonyms: "电脑',
    }
    save(tmp_path / "草稿.md", "# TP18 人工智能理论\n")
    result = read(save_vault(tmp_path, notes))
    assert list(result.concepts) == ["t:计算机"]
    assert Counter(result.codes) == {"not-a-record": 6, "damaged-record": 1}
    (broken,) = (finding for finding in result.findings if finding.skipped)
    assert (broken.origin.file[-4:], broken.origin.position) == ("坏.md", "line 3")


def test_a_readme_is_passed_over_quietly(tmp_path):
    save(tmp_path / "README.md", "# 说明\n")
    with pytest.raises(SourceError, match="README"):
        read(tmp_path)
    result = read(save_vault(tmp_path, {"计算机": "english: computer"}))
    assert (list(result.concepts), result.codes) == (["t:计算机"], [])


def test_a_note_without_properties_alone(tmp_path):
    with pytest.raises(SourceError, match="none of the properties"):
        read(save_vault(tmp_path, {"日记": "tags: [daily]"}))


@pytest.mark.parametrize("spelling", ["classifications", "classificatons"])
def test_term_classes_and_combined_classes(tmp_path, spelling):
    notes = {
        "P19 历法 主题词分类": f'narrowerterm{spelling}: "[[P19 ZT73_ 主题词组配分类]]"',
        "ZT73_ 时间 主题词分类": 'categories: "[[ZT73_ 时间]]"\nsubpages: "[[日期]]"',
        "P19 ZT73_ 主题词组配分类": f"broadterm{spelling}: "
        '["[[P19 历法 主题词分类]]", "[[ZT73_ 时间 主题词分类]]"]\nsubpages: "[[闰年]]"',
        "天文": 'categories: "[[P1 天文学]]"\nsubpages:',
        "闰年": 'categories: ["[[P19 ZT73_ 主题词组配分类]]", "[[天文]]"]',
    }
    result = read(save_vault(tmp_path, notes))
    combined = result.concepts["t-classes:P19:ZT73"]
    assert (combined.heading, combined.type) == ("历法 + 时间", "class")
    assert targets(combined, "broader") == ["P19", "ZT73"]
    assert targets(result.concepts["t-classes:P19"], "narrower") == ["P19:ZT73"]
    (member,) = result.concepts["t-classes:ZT73"].links
    assert (member.relation, member.scheme, member.label) == ("member", "t", "日期")
    classes = result.concepts["t:闰年"].classes
    assert [number.notation for number in classes] == ["P19", "ZT73*", "P1"]
    assert result.schemes["t-classes"].part_of == "t"


def test_clc_classes_recover_what_a_file_name_cannot_hold(tmp_path):
    notes = {
        "I 文学": 'up: "[[中国图书馆分类法]]"\nenglish: Literature,letters\n'
        'aliases: ["I - Literature,letters", 文学]\ndown: "[[I3_7 各国文学]]"',
        "I3_7 各国文学": 'up: "[[I 文学]]"',
        "D33~37 各国共产党": 'up: "[[D 政治、法律]]"',
        "[I209] 文学史（1840_1949）": 'up: "[[I 文学]]"\naliases: 文学史（1840~1949）',
        "别的名字": "clcid: TQ267+.2\nclctitle: 醌",
        "I3_7 外国文学": 'seealso: "[[I3_7 各国文学]]"',
        "I999_ 网络文学": 'categories: "[[I 文学]]"',
    }
    result = read(save_vault(tmp_path, notes))
    found = {}
    for concept in result.concepts.values():
        found[concept.id] = (concept.notation, concept.heading, *targets(concept, "broader"))
    assert found == {
        "clc:I": ("I", "文学"),
        "clc:I3/7": ("I3/7", "各国文学", "I"),
        "clc:D33/37": ("D33/37", "各国共产党", "D"),
        "clc:I209": ("[I209]", "文学史（1840~1949）", "I"),
        "clc:TQ267.2": ("TQ267+.2", "醌"),
    }
    assert [label.text for label in result.concepts["clc:I"].labels] == [
        "文学",
        "Literature,letters",
    ]
    assert labels(result.concepts["clc:I3/7"], "variant") == ["外国文学"]
    assert result.codes == ["unlisted-class"]


def test_auxiliary_tables_with_bare_numbers(tmp_path):
    notes = {
        "世界地区表": 'down: "[[1 世界]]"',
        "1 世界": 'up: "[[世界地区表]]"',
        "11 东半球": 'up: "[[1 世界]]"',
        "中国地区表": 'down: "[[1 北京市]]"',
        "1 北京市": 'up: "[[中国地区表]]"\nclcid: 1',
    }
    concepts = read(save_vault(tmp_path, notes)).concepts
    assert set(concepts) == {f"clc-tables:{n}" for n in ["②", "②1", "②11", "③", "③1"]}
    assert targets(concepts["clc-tables:②11"], "broader") == ["②1"]


def test_the_2026_vault(vault_2026):
    result = read(vault_2026)
    concepts = result.concepts
    counts = Counter(record.concept.scheme for record in result.records)
    assert counts == {"t": 791, "t-classes": 374, "clc": 47_116}
    # Of the 152 class aliases, the others are variants of their classes.
    assert Counter(result.codes) == {"unlisted-class": 24, "not-a-record": 3}
    assert labels(concepts["clc:F2"], "variant")[-1] == "经济计划、经济管理"
    terms, top_classes = set(), []
    for concept in concepts.values():
        if concept.scheme == "t":
            terms.add(concept.heading)
        elif concept.scheme == "clc" and not targets(concept, "broader"):
            top_classes.append(concept)
        for link in concept.links:
            scheme = link.scheme or concept.scheme
            assert not link.id or f"{scheme}:{link.id}" in concepts
            if scheme == "t":
                terms.add(link.label)
    assert (len(terms), len(top_classes)) == (12_677, 22)


def test_the_2025_vault(vault_2025):
    result = read(vault_2025)
    counts = Counter(concept.scheme for concept in result.concepts.values())
    assert counts == {"t": 114, "t-classes": 54 + 11, "clc": 2330}
    assert result.codes == ["not-a-record"] * 3
    assert targets(result.concepts["clc:I3/7"], "broader") == ["I"]
