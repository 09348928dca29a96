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


def tree(reading):
    return {c.id: (c.heading, *targets(c, "broader")) for c in reading.concepts.values()}


def test_the_tree_follows_indentation_and_not_prefixes(tmp_path):
    reading = read(save(tmp_path / "a.md", OUTLINE))
    assert tree(reading) == {
        "clc:B": ("哲学、宗教",),
        "clc:B81": ("逻辑学", "B"),
        "clc:B813": ("数理逻辑", "B81"),
        "clc:I": ("文学",),
        "clc:I3/7": ("各国文学", "I"),
        "clc:I712": ("美国文学", "I3/7"),
    }
    assert reading.concepts["clc:B813"].notation == "[B813]"
    assert reading.records[2].origin.position == "line 3"
    assert not reading.findings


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
    reading = read(save(tmp_path / "a.md", text))
    assert tree(reading) == tree(read(save(tmp_path / "b.md", OUTLINE)))
    assert not any(finding.skipped for finding in reading.findings)


def test_a_line_without_a_number_costs_only_itself(tmp_path):
    reading = read(save(tmp_path / "a.md", OUTLINE.replace("B81 ", "")))
    assert tree(reading)["clc:B813"] == ("数理逻辑", "B")
    assert [(one.origin.position, one.skipped) for one in reading.findings] == [("line 2", True)]


def test_auxiliary_tables_keep_their_numbers_apart_and_off_the_top(tmp_path):
    tables = "* 世界地区表\n  * 1 世界\n* 三、中国地区表\n  * 1 北京市\n"
    reading = read(save(tmp_path / "a.md", OUTLINE + tables))
    assert tree(reading)["clc-tables:②1"] == ("世界", "②")
    assert tree(reading)["clc-tables:③1"] == ("北京市", "③")
    assert reading.schemes["clc-tables"].part_of == "clc"


def test_the_whole_outline(shared_data):
    reading = read(shared_data / "clc" / "clc5-outline.md")
    assert len(reading.concepts) == 45_785
    assert sum(not concept.links for concept in reading.concepts.values()) == 22
    assert not reading.findings
