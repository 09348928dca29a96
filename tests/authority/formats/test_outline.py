import pytest

from tests.support.readers import read, save, targets

OUTLINE = """\
* B 哲学、宗教
  * B81 逻辑学
    * [B813] 数理逻辑
* I 文学
  * I3/7 各国文学
    * I712 美国文学
"""


def tree(result):
    concepts = result.concepts.values()
    return {concept.id: (concept.heading, *targets(concept, "broader")) for concept in concepts}


def test_the_tree_follows_indentation_and_not_prefixes(tmp_path):
    result = read(save(tmp_path / "a.md", OUTLINE))
    assert tree(result) == {
        "clc:B": ("哲学、宗教",),
        "clc:B81": ("逻辑学", "B"),
        "clc:B813": ("数理逻辑", "B81"),
        "clc:I": ("文学",),
        "clc:I3/7": ("各国文学", "I"),
        "clc:I712": ("美国文学", "I3/7"),
    }
    assert result.concepts["clc:B813"].notation == "[B813]"
    assert result.records[2].origin.position == "line 3"
    assert not result.findings


@pytest.mark.parametrize(
    "text",
    [
        OUTLINE.replace("*", "-"),
        OUTLINE.replace("* ", ""),
        OUTLINE.replace("* ", "").replace("  ", "\t").replace(" ", "\t"),
        OUTLINE.replace("  ", "\u3000"),
        OUTLINE.replace("\n", "\r\n\r\n"),
        OUTLINE.replace("\n", "\r"),
        OUTLINE.replace("B81 ", "B81"),
        OUTLINE.replace("* B ", "## B ").replace("* I ", "## I "),
        "# 中国图书馆分类法\n\n" + OUTLINE,
        "---\ntags:\n  - clc\n---\n" + OUTLINE,
    ],
)
def test_other_layouts_give_the_same_classes(tmp_path, text):
    result = read(save(tmp_path / "a.md", text))
    assert tree(result) == tree(read(save(tmp_path / "b.md", OUTLINE)))
    assert not any(finding.skipped for finding in result.findings)


def test_a_line_without_a_number_costs_only_itself(tmp_path):
    result = read(save(tmp_path / "a.md", OUTLINE.replace("B81 ", "")))
    assert tree(result)["clc:B813"] == ("数理逻辑", "B")
    assert [(finding.origin.position, finding.skipped) for finding in result.findings] == [
        ("line 2", True)
    ]


def test_auxiliary_tables_keep_their_numbers_apart_and_off_the_top(tmp_path):
    tables = "* 世界地区表\n  * 1 世界\n* 三、中国地区表\n  * 1 北京市\n"
    result = read(save(tmp_path / "a.md", OUTLINE + tables))
    assert tree(result)["clc-tables:②1"] == ("世界", "②")
    assert tree(result)["clc-tables:③1"] == ("北京市", "③")
    assert result.schemes["clc-tables"].part_of == "clc"


def test_the_whole_outline(shared_data):
    result = read(shared_data / "clc" / "clc5-outline.md")
    assert len(result.concepts) == 45_785
    assert len([concept for concept in result.concepts.values() if not concept.links]) == 22
    assert not result.findings
