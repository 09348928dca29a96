import pytest

from authority.errors import NotFoundError
from authority.model import ClassNumber, ConceptType, Link, Relation
from search_api.operations.concepts import concept
from search_api.operations.records import record
from search_api.operations.schemes import scheme, schemes


def labels(items):
    return [item.label for item in items]


def test_a_concept_in_full(thesaurus):
    found = concept(thesaurus, "t:计算机")
    assert [(label.text, label.role, label.pinyin) for label in found.labels] == [
        ("计算机", "preferred", "ji suan ji"),
        ("电脑", "variant", "dian nao"),
        ("电子计算机", "variant", "dian zi ji suan ji"),
        ("computer", "translation", ""),
    ]
    assert labels(found.broader) == ["机器"]
    assert {link.label: link.status for link in found.narrower} == {
        "微机": "established",
        "量子计算机": "referenced",
    }
    assert set(labels(found.related)) == {"键盘", "软件"}
    assert labels(found.predecessors) == ["电算机"]
    assert {(link.id, link.label, link.kind) for link in found.mappings} == {
        ("en:c1", "Computers", "exact"),
        ("", "https://example.org/elsewhere/7", "close"),
    }
    assert (found.totals["narrower"], found.totals["members"]) == (2, 0)
    assert [(note.kind, note.text) for note in found.notes] == [("scope", "按程序处理数据的设备。")]
    assert (found.sources, found.identifiers) == (("甲卷", "乙卷"), {"system": ("X-0042",)})
    assert found.works == 2
    assert [line[:3] for line in found.fields["cnmarc"]] == ["606", "690"]
    assert found.fields["marc21"][0].startswith("650")


def test_a_person_is_read_by_surname(thesaurus):
    found = concept(thesaurus, "n:3")
    assert found.labels[0].pinyin.startswith("zeng guo fan")
    assert found.attributes["dynasty"] == ("清",)


def test_every_path_is_shown_the_shortest_first(thesaurus):
    assert list(map(labels, concept(thesaurus, "t:笔记本", lang="en").paths)) == [
        ["便携设备", "laptop"],
        ["machine", "computer", "微机", "laptop"],
    ]
    assert list(map(labels, concept(thesaurus, "t:鸡").paths)) == [["蛋", "鸡"]]


def test_a_built_number_shows_its_nearest_class(thesaurus):
    (number,) = concept(thesaurus, "t:C++").classes
    assert (number.notation, number.id, number.label) == ("TP312C", "clc:TP312", "程序语言")
    assert [step.notation for step in number.path] == ["T", "TP", "TP3", "TP31", "TP312"]


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("https://example.org/t/computer", "t:计算机"),
        ("urn:guifan:t%3AC%2B%2B", "t:C++"),
        ("clc:[B813]", "clc:B813"),
        ("b813", "clc:B813"),
        ("CLC:tp18", "clc:TP18"),
        ("i3/7", "clc:I3/7"),
    ],
)
def test_other_names_for_an_id(thesaurus, written, expected):
    assert concept(thesaurus, written).id == expected


@pytest.mark.parametrize(
    ("written", "message"),
    [("t:恐龙", "No concept has"), ("", "No concept has"), ("clc:TP312C", "falls in clc:TP312")],
)
def test_an_unknown_id(thesaurus, written, message):
    with pytest.raises(NotFoundError, match=message):
        concept(thesaurus, written)


def test_a_record_for_a_writer_has_resolved_and_inverse_links(thesaurus):
    stated = record(thesaurus, "t:计算机").concept
    topic = ConceptType.TOPIC
    assert {
        Link(Relation.NARROWER, "微机", label="微机", type=topic),
        Link(Relation.MAPPED, "c1", label="Computers", scheme="en", type=topic, kind="exact"),
        Link(Relation.MAPPED, uri="https://example.org/elsewhere/7", kind="close"),
    } < set(stated.links)
    assert stated.classes == (ClassNumber("TP38"),)
    assert "https://example.org/t/computer" in {
        link.uri for link in record(thesaurus, "t:微机").concept.links
    }


def test_schemes_have_statistics(thesaurus):
    answer = schemes(thesaurus)
    assert {item.id for item in answer.items} == {"clc", "en", "n", "t"}
    assert (answer.works, answer.linked_works) == (8, 8)
    statistics = scheme(thesaurus, "t").statistics
    assert (statistics.referenced, statistics.deprecated) == (1, 6)
    with pytest.raises(NotFoundError, match="The index has: clc, en, n, t"):
        scheme(thesaurus, "typo")
