import pytest

from tests.support.readers import labels, read, save, targets

PRINTED = "茶叶\n  D 茗\n  S 饮料作物\n  F 绿茶\n  C 茶具\n"


def entries(tmp_path, text):
    result = read(save(tmp_path / "a.txt", text))
    assert not result.findings
    return result.concepts


@pytest.mark.parametrize(
    "text",
    [
        PRINTED,
        "主题词：" + PRINTED.replace("  ", ""),
        PRINTED.replace("  ", ""),
        PRINTED.replace("  ", "\u3000").replace(" ", "\t") + "\u3000Z 作物*\n",
        "茶叶\n\t代：茗\n\t属 饮料作物\n\t分 绿茶\n\t参 茶具\n\n茗\n\t用 茶叶\n",
        "茶叶\n  UF 茗\n  BT1 饮料作物\n    BT2 作物\n  NT: 绿茶\n  RT 茶具\n",
    ],
)
def test_an_entry(tmp_path, text):
    (concept,) = entries(tmp_path, text).values()
    assert (concept.id, labels(concept, "variant")) == ("t:茶叶", ["茗"])
    assert [(link.relation, link.label) for link in concept.links] == [
        ("broader", "饮料作物"),
        ("narrower", "绿茶"),
        ("related", "茶具"),
    ]


@pytest.mark.parametrize("gap", ["", "\n"])
def test_pinyin_english_and_continued_lines(tmp_path, gap):
    text = gap.join(
        [
            "chá yè\n茶叶  S571.1\nTea\n  F 绿茶\n    红茶\n  SN 指饮用的\n     叶片\n",
            "Lü cha\n绿茶\nGreen tea\n",
            "míng\n茗\n  Y 茶叶\n",
            "C 语言\n  S 程序语言\n",
        ]
    )
    concepts = entries(tmp_path, text)
    assert list(concepts) == ["t:茶叶", "t:绿茶", "t:C 语言"]
    tea = concepts["t:茶叶"]
    assert [label.text for label in tea.labels] == ["茶叶", "Tea", "茗"]
    assert (tea.labels[0].reading, tea.classes[0].notation) == ("chá yè", "S571.1")
    assert (targets(tea, "narrower"), tea.notes[0].text) == (["绿茶", "红茶"], "指饮用的叶片")
    assert labels(concepts["t:绿茶"], "translation") == ["Green tea"]


def test_english_tags(tmp_path):
    text = (
        "Bridges\n  UF Viaducts\n  NT Arch bridges\n  NT Suspension\n     bridges\n\n"
        "Arch bridges\n  BT Bridges\n\nViaducts\n  USE Bridges\n"
    )
    concepts = entries(tmp_path, text)
    assert list(concepts) == ["t:Bridges", "t:Arch bridges"]
    assert labels(concepts["t:Bridges"], "variant") == ["Viaducts"]
    assert targets(concepts["t:Bridges"], "narrower") == ["Arch bridges", "Suspension bridges"]
