"""What a concept's card, lines and facets say."""

import pytest

from authority.model import (
    Attribute,
    Concept,
    ConceptType,
    Label,
    Link,
    Part,
    PartKind,
    Relation,
    Role,
    Status,
)
from engines.payloads import Statistics
from tests.support.vocabularies import Library, broader, clc, narrower, successor, term


def person(key, text, *parts, **attributes):
    label = Label(text, parts=tuple(Part(PartKind(kind), text) for kind, text in parts))
    facts = tuple(Attribute(*item) for item in attributes.items())
    return Concept("n", key, (label,), ConceptType.PERSON, attributes=facts)


COMPUTER = (
    Label("computer", Role.TRANSLATION, "en"),
    Label("电脑", Role.VARIANT, "zh"),
    Label("计算机", lang="zh"),
    Label("计算机", Role.VARIANT),
    Label("电脑", Role.VARIANT, "zh"),
    Label("记算机", Role.HIDDEN, "zh"),
)


@pytest.fixture(scope="module")
def shown(tmp_path_factory):
    library = Library(tmp_path_factory.mktemp("shown"))
    components = (Link(Relation.COMPONENT, label=text) for text in ("化学", "计算机"))
    library.add(
        Concept("t", "计算机", COMPUTER, sources=("工程技术卷",)),
        term("化学", narrower("氧"), narrower("病毒（化学）")),
        term("物理化学", broader("化学"), numbers=["O64"]),
        term("算", successor("计算机"), status=Status.DEPRECATED),
        term("计算化学", *components, status=Status.DEPRECATED),
        term("组", type=ConceptType.COLLECTION),
        person(
            "1", "鲁迅 (1881-1936)", ("name", "鲁迅"), ("dates", "1881-1936"), dates="1881-1936"
        ),
        person("2", "唐寅", dates="1470-1524", dynasty="明", field="绘画", language="zh"),
        person(
            "3",
            "(唐)李白 (701-762)",
            ("qualifier", "唐"),
            ("name", "李白"),
            ("dates", "701-762"),
            dynasty="唐",
        ),
        person("4", "曾国藩"),
        person(
            "5",
            "鲁迅 (1881-1936)—评论",
            ("name", "鲁迅"),
            ("dates", "1881-1936"),
            ("topic", "评论"),
        ),
        clc("O6", "O", "化学"),
        *(clc(number, "O6") for number in ("O611", "O62", "O6-0")),
        clc("O611.1", "O611"),
    )
    yield library
    library.engine.close()


@pytest.mark.parametrize(
    ("key", "context"),
    [
        ("t:物理化学", "化学 · O64"),
        ("t:算", "→ 计算机"),
        ("t:计算化学", "→ 化学 + 计算机"),
        ("n:1", ""),
        ("n:2", "1470-1524 · 明 · 绘画"),
        ("n:3", ""),
        ("clc:O62", "O62 · 化学"),
    ],
)
def test_the_context_tells_homonyms_apart(shown, key, context):
    assert shown.concept_summary(key).context == context


def test_labels_start_with_the_heading_and_do_not_repeat(shown):
    labels = shown.concept_summary("t:计算机").labels
    assert [label.text for label in labels] == ["计算机", "computer", "电脑", "记算机"]


@pytest.mark.parametrize(
    ("key", "core"),
    [("n:1", "鲁迅"), ("n:3", "李白"), ("n:5", ""), ("t:病毒（化学）", "病毒"), ("t:化学", "")],
)
def test_the_core_ends_where_only_qualifiers_follow(shown, key, core):
    analyzed = shown.concept_summary(key).labels[0].analyzed
    assert analyzed.key[: analyzed.core] == core


def test_a_person_is_read_with_a_surname(shown):
    assert shown.concept_summary("n:4").labels[0].analyzed.readings[0] == "zeng guo fan"


def test_full_records_rank_first_and_terms_before_classes(shown):
    order = ["t:化学", "t:物理化学", "clc:O6", "clc:O62", "clc:O611", "t:氧", "t:算"]
    assert [key for key in shown.ids(order="rank") if key in order] == order


def test_classes_file_in_schedule_order(shown):
    assert shown.ids("broader", "clc:O6") == ["clc:O6-0", "clc:O611", "clc:O611.1", "clc:O62"]


def test_only_headings_and_variants_of_terms_are_listed(shown):
    lines = [
        (entry.text, entry.role)
        for entry in shown.browse_entries()
        if entry.concept_id == "t:计算机"
    ]
    assert lines == [("电脑", Role.VARIANT), ("计算机", Role.PREFERRED)]
    assert not [entry for entry in shown.browse_entries() if entry.concept_id in ("clc:O6", "t:组")]


def test_the_language_is_the_records_own_or_else_its_labels(shown):
    assert shown.facet("t:计算机", "language") == {"zh", "en"}
    assert shown.facet("n:2", "language") == {"zh"}
    assert (shown.facet("n:2", "dynasty"), shown.facet("t:计算机", "source")) == (
        {"明"},
        {"工程技术卷"},
    )


def test_a_scheme_has_statistics(shown):
    assert shown.statistics()["t"] == Statistics(
        concepts=7,
        referenced=2,
        deprecated=2,
        collections=1,
        top_concepts=1,
        variants=1,
        relations=6,
        levels=2,
        warnings=2,
    )
