import pytest

from tests.support.readers import paths, read, save, targets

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


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "A 农、林、牧、渔业\n  A01 农业\nB 采矿业\nC 制造业\n  C13 农副食品加工业\n",
            ["农、林、牧、渔业 > 农业", "制造业 > 农副食品加工业", "采矿业"],
        ),
        ("500 Science\n510 Mathematics\n516.3 Geometry\n", ["Science > Mathematics > Geometry"]),
        ("学科分类\n110 数学\n  11017 数论\n120 信息科学\n", ["信息科学", "数学 > 数论"]),
        ("1. 饮料\n1.1 茶\n2. 食品\n", ["食品", "饮料 > 茶"]),
        ("饮料\n\t茶\n\t\t绿茶\n\t咖啡\n", ["饮料 > 咖啡", "饮料 > 茶 > 绿茶"]),
        ("- 语言\n  - C 语言\n  - Java\n", ["语言 > C 语言", "语言 > Java"]),
        ("X 射线\nB 超\n", ["B 超", "X 射线"]),
        ("茶叶\n绿茶\n主题词\n咖啡\n", ["主题词", "咖啡", "绿茶", "茶叶"]),
    ],
)
def test_other_lists_go_to_the_named_scheme(tmp_path, text, expected):
    result = read(save(tmp_path / "a.txt", text))
    assert paths(result) == expected
    assert {concept.scheme for concept in result.concepts.values()} == {"t"}


def test_a_term_in_two_places_is_one_unless_it_is_a_catch_all(tmp_path):
    result = read(save(tmp_path / "a.txt", "蔬菜\n 番茄\n 其他\n水果\n 番茄\n 其他\n"))
    assert targets(result.concepts["t:番茄"], "broader") == ["蔬菜", "水果"]
    assert {"t:蔬菜/其他", "t:水果/其他"} <= result.concepts.keys()


def test_a_fragment_goes_to_the_clc_only_when_told(tmp_path):
    path = save(tmp_path / "a.txt", "B81 逻辑学\n  B812 形式逻辑\n")
    assert (list(read(path).concepts), read(path).codes) == (
        ["t:B81", "t:B812"],
        ["uncertain-scheme"],
    )
    assert list(read(path, "clc").concepts) == ["clc:B81", "clc:B812"]


def test_a_jotting_in_a_folder_is_no_list_of_terms(tmp_path):
    save(tmp_path / "a.md", OUTLINE)
    save(tmp_path / "todo.txt", "买书\n还书\n")
    assert read(tmp_path).codes == ["not-a-record"]
