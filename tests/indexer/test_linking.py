"""Which concept a link means, and what follows for the hierarchy and the classes."""

import pytest
from msgspec.structs import replace

from authority.model import ClassNumber, ConceptType, Identifier, Link, Relation, Scheme, Status
from authority.records import Deletion
from engines.payloads import MAX_LISTED_LINKS
from engines.schema import MAX_ANCESTOR_DEPTH, lineage_term
from tests.support.vocabularies import broader, clc, narrower, related, successor, term


def test_a_link_is_tried_by_id_then_uri_then_heading_and_has_an_inverse(library):
    library.add(
        term("甲", id="1"),
        term("乙", id="2", uri="urn:2"),
        term("丙", id="3"),
        term("丁", id="4", identifiers=(Identifier("lccn", "sh4"),)),
        term(
            "子",
            broader("丙", id="1", uri="urn:2"),
            related("丙", id="9", uri="urn:2"),
            narrower("丙", id="9", uri="urn:9"),
            related(id="sh4"),
        ),
    )
    assert library.edges("t:子") == [
        ("broader", "t:1"),
        ("related", "t:2"),
        ("narrower", "t:3"),
        ("related", "t:4"),
    ]
    assert [library.edges(f"t:{n}")[0][0] for n in "123"] == ["narrower", "related", "broader"]


def test_a_link_stated_by_both_ends_counts_once(library):
    library.add(term("甲", narrower("乙"), narrower("乙")), term("乙", broader("甲")))
    assert library.edges("t:甲") == [("narrower", "t:乙")]
    assert (library.concept_summary("t:甲").children, library.statistics()["t"].relations) == (1, 1)


def test_exact_text_comes_before_folded_and_a_folded_match_is_reported(library):
    summary = library.add(
        term("王后"),
        term("王後"),
        term("中华书局"),
        term("甲", related("王後"), related("中華書局")),
    )
    assert library.edges("t:甲") == [("related", "t:王後"), ("related", "t:中华书局")]
    assert summary.guesses == {"inexact-reference": 1}


def test_an_ambiguous_link_is_counted_and_named(library):
    summary = library.add(term("病毒", id="2"), term("病毒", id="1"), term("甲", broader("病毒")))
    assert library.edges("t:甲") == [("broader", "t:1")]
    assert summary.guesses == {"ambiguous-reference": 1}
    assert "could also mean t:2" in str(summary)


def test_a_variant_redirects_a_successor_but_not_a_term_of_the_hierarchy(library):
    library.add(
        term("世界", variants=["宇宙"]),
        term("太空", related("宇宙")),
        term("寰宇", successor("宇宙"), status=Status.DEPRECATED),
    )
    assert library.edges("t:太空") == [("related", "t:宇宙")]
    assert library.edges("t:寰宇") == [("successor", "t:世界")]


def test_a_referenced_term_lasts_until_its_record_arrives_or_its_last_link_goes(library):
    library.add(term("计算机", narrower("量子计算机"), narrower("光计算机")))
    concept_summary = library.concept_summary("t:量子计算机")
    assert (concept_summary.status, concept_summary.broader) == (Status.REFERENCED, ("t:计算机",))
    library.add(term("量子计算机", id="7"))
    assert set(library.ids()) == {"t:计算机", "t:7", "t:光计算机"}
    assert library.concept_summary("t:7").broader == ("t:计算机",)
    library.add(Deletion("t", "计算机"))
    assert library.ids() == ["t:7"]


def test_a_bare_uri_and_a_heading_of_another_vocabulary_stay_links(library):
    mapped = Link(Relation.MAPPED, label="Computers", scheme="lcsh", kind="broad")
    library.add(term("甲", broader(uri="urn:absent"), mapped, Link(Relation.MAPPED, label="甲")))
    assert library.ids() == ["t:甲"]
    assert library.edges("t:甲") == [
        ("broader", "urn:absent"),
        ("mapped", "Computers"),
        ("mapped", "甲"),
    ]
    library.add(term("Computers", id="sh1", scheme="lcsh"))
    (edge,) = library.full_record("lcsh:sh1").edges
    assert (edge.relation, edge.id, edge.kind) == (Relation.MAPPED, "t:甲", "narrow")


def test_a_name_finds_a_topic_in_another_scheme_but_a_topic_keeps_to_its_own(library):
    link = related("唐诗", type=ConceptType.TOPIC)
    library.add(
        term("唐诗"),
        term("李白", link, scheme="names", type=ConceptType.PERSON),
        term("诗", link, scheme="u"),
    )
    assert library.edges("names:李白") == [("related", "t:唐诗")]
    assert library.edges("u:诗") == [("related", "u:唐诗")]


def test_a_caption_is_never_taken_for_a_term_nor_for_another_class(library):
    absent = Link(Relation.NARROWER, id="TP39", label="其他")
    library.add(
        clc("O69", caption="其他"),
        term("计算", absent, id="TP3", scheme="clc", type=ConceptType.CLASS),
        term("软件", id="c1", type=ConceptType.CLASS),
        term("甲", broader("软件")),
    )
    assert library.edges("clc:TP3") == [("narrower", "clc:TP39")]
    assert library.edges("t:甲") == [("broader", "t:软件")]


def test_ancestors_are_listed_at_their_least_depth(library):
    library.add(
        term("乙", broader("甲")),
        term("丙", broader("乙")),
        term("丁", broader("丙"), broader("甲")),
    )
    assert set(library.ids("lineage", lineage_term("t:甲", 1))) == {"t:乙", "t:丁"}
    assert library.ids("lineage", lineage_term("t:甲", 3)) == []
    assert library.facet("t:丁", "broader") == {"t:甲", "t:乙", "t:丙"}
    assert library.facet("t:丁", "top") == {"t:甲"}
    assert (library.ids("root", "t"), library.statistics()["t"].levels) == (["t:甲"], 4)


def test_a_cycle_gets_a_root_unless_it_hangs_from_one(library):
    library.add(term("a", broader("b")), term("b", broader("c")), term("c", broader("a")))
    assert library.ids("root", "t") == ["t:a"]
    assert library.facet("t:a", "broader") == {"t:b", "t:c"}
    library.add(term("top", narrower("c")))
    assert library.ids("root", "t") == ["t:top"]
    assert [finding.record for finding in library.findings("cycle")] == ["t:a", "t:b", "t:c"]
    library.add(term("a"))
    assert library.findings("cycle") == []


def test_a_hierarchy_5000_deep_loads_and_says_where_the_limit_cuts(library):
    library.add(term("0"), *(term(str(n), broader(id=str(n - 1))) for n in range(1, 5000)))
    assert library.statistics()["t"].levels == 5000
    assert len(library.facet("t:4999", "broader")) == MAX_ANCESTOR_DEPTH
    cut = {finding.record for finding in library.findings("too-many-ancestors")}
    assert cut == {f"t:{n}" for n in range(MAX_ANCESTOR_DEPTH + 1, 5000)}


def test_a_full_record_lists_so_many_links_and_counts_them_all(library):
    count = MAX_LISTED_LINKS + 200
    library.add(term("甲", *(narrower(str(n)) for n in range(count)), related("乙")))
    full_record = library.full_record("t:甲")
    assert (len(full_record.edges), full_record.totals) == (
        MAX_LISTED_LINKS + 1,
        ((Relation.NARROWER, count),),
    )
    assert library.concept_summary("t:甲").children == len(library.ids("broader", "t:甲")) == count
    assert [finding.record for finding in library.findings("too-many-links")] == ["t:甲"]


SCHEDULE = [
    *(
        clc("I"),
        clc("I3/7", "I"),
        clc("I712", "I3/7"),
        clc("B"),
        clc("B81", "B"),
        clc("B811", "B81"),
    ),
    *(clc("K"), clc("K825.6", "K"), clc("K833/837", "K"), clc("K82/89", "K"), clc("TP312")),
]
PLACED = {
    "I712": ["I712", "I3/7", "I"],
    "I712.45": ["I712", "I3/7", "I"],
    "I565.4": ["I3/7", "I"],
    "I3/7": ["I3/7", "I"],
    "I24": ["I"],
    "[b811]": ["B811", "B81", "B"],
    "K825.6=72": ["K825.6", "K"],
    "K835.61": ["K833/837", "K"],
    "TP312C": ["TP312", "TP", "T"],
    "O64": ["O"],
    "12 3": [],
}


def test_a_number_falls_in_its_nearest_listed_class(library):
    span = ClassNumber("I4", end="I6")
    spanning = replace(term("span"), classes=(span,))
    library.add(*SCHEDULE, spanning, *(term(number, numbers=[number]) for number in PLACED))
    for number, path in PLACED.items():
        assert library.facet(f"t:{number}", "class") == {f"clc:{step}" for step in path}, number
        assert library.facet(f"t:{number}", "classed") == {f"clc:{step}" for step in path[:1]}
    assert library.facet("t:span", "classed") == {"clc:I3/7"}
    assert library.facet("clc:I712", "class") == {"clc:I712", "clc:I3/7", "clc:I"}


def test_main_classes_stand_in_only_while_numbers_need_them(library):
    library.add(term("甲"))
    assert list(library.statistics()) == ["t"]
    library.add(term("浏览器", numbers=["TP393.092"]))
    assert library.facet("t:浏览器", "class") == {"clc:T", "clc:TP"}
    assert (library.concept_summary("clc:T").label, len(library.ids("root", "clc"))) == (
        "工业技术",
        22,
    )
    library.add(clc("TP3", "TP"))
    assert library.facet("t:浏览器", "class") == {"clc:T", "clc:TP", "clc:TP3"}
    library.indexer.remove("clc")
    library.add(Deletion("t", "浏览器"))
    assert library.ids() == ["t:甲"]


@pytest.mark.parametrize(("kind", "classed"), [("class", {"clc:TP"}), ("collection", set())])
def test_members_of_a_class_inherit_its_numbers(library, kind, classed):
    member = Link(Relation.MEMBER, label="浏览器", scheme="t")
    group = term("网络", member, scheme="t-classes", type=ConceptType(kind), numbers=["TP393"])
    library.add(Scheme("t-classes", part_of="t"), group)
    assert library.concept_summary("t:浏览器").type is ConceptType.TOPIC
    assert library.facet("t:浏览器", "classed") == classed


def test_a_link_by_heading_is_judged_again_when_a_homonym_comes_back_into_use(library):
    library.add(
        term("甲", id="1", status=Status.DEPRECATED), term("甲", id="2"), term("乙", broader("甲"))
    )
    assert library.edges("t:乙") == [("broader", "t:2")]
    library.add(term("甲", id="1"))
    assert library.edges("t:乙") == [("broader", "t:1")]


def test_a_new_heading_shows_at_both_ends_of_its_links(library):
    library.add(
        term("甲", narrower(id="2"), id="1"), term("乙", id="2"), term("丙", broader(id="1"))
    )
    library.add(term("丁", narrower(id="2"), id="1"))
    assert library.concept_summary("t:2").context == library.concept_summary("t:丙").context == "丁"
