"""Linking the catalogue's subject headings and class numbers."""

import pytest

from authority.model import ConceptType, Identifier, Part, PartKind, Status, Subject
from authority.records import Origin, WorkRecord
from engines.connect import open_engine
from engines.query import Term
from engines.schema import Table
from indexer.pipeline import Indexer
from tests.support.vocabularies import Library, book, clc, narrower, successor, term

PARTS = (Part(PartKind.NAME, "电脑"), Part(PartKind.PLACE, "中国"), Part(PartKind.FORM, "教材"))

CASES = {
    "heading": ("计算机", [("t:1", "heading")], None),
    "folded": ("計算機", [("t:1", "heading")], None),
    "variant": ("电脑", [("t:1", "variant")], "variant-in-use"),
    "referenced": ("光计算机", [("t:光计算机", "heading")], None),
    "id": (Subject("微机", authority_id="1"), [("t:1", "id")], None),
    "id with agency": (Subject("微机", authority_id="(DLC)sh1"), [("t:1", "id")], None),
    "id of a variant": (Subject("电脑", authority_id="1"), [("t:1", "id")], "variant-in-use"),
    "id of another file": (Subject("中国", authority_id="1"), [("t:中国", "heading")], None),
    "homonym": ("病毒", [], "ambiguous-heading-in-use"),
    "homonym with id": (Subject("病毒", authority_id="v2"), [("t:v2", "id")], None),
    "homonym by type": (Subject("长城", ConceptType.PLACE), [("t:place", "heading")], None),
    "deprecated": ("电算机", [("t:电算机", "heading")], "deprecated-heading-in-use"),
    "unknown": ("炼金术", [], "unknown-heading-in-use"),
    "caption": ("类目", [], "unknown-heading-in-use"),
    "keyword": (Subject("炼金术", system="uncontrolled"), [], None),
    "parts": (
        Subject("电脑—中国—教材", parts=PARTS),
        [("t:1", "part"), ("t:中国", "part")],
        "variant-in-use",
    ),
    "whole and parts": ("中国--历史", [("t:中国—历史", "heading"), ("t:中国", "part")], None),
    "opening parts": ("中国—历史—唐代", [("t:中国", "part"), ("t:中国—历史", "part")], None),
    "unknown main part": ("炼金术—中国", [("t:中国", "part")], "unknown-heading-in-use"),
}


@pytest.fixture(scope="module")
def with_works(tmp_path_factory):
    """The works come first: the authorities that follow must find them."""
    library = Library(tmp_path_factory.mktemp("catalogue"))
    library.add_works(
        *(WorkRecord(book(key, case[0]), Origin("books.iso", key)) for key, case in CASES.items()),
        book("old", numbers=["TP312C"], year="c1985"),
        book("new", numbers=["TP3", "not a number"], year="2020"),
    )
    library.add(
        term(
            "计算机",
            narrower("光计算机"),
            id="1",
            variants=["电脑"],
            identifiers=(Identifier("lccn", "sh1"),),
        ),
        term("电算机", successor("计算机"), status=Status.DEPRECATED),
        *(term("病毒", id="v1"), term("病毒", id="v2"), term("中国"), term("中国—历史")),
        *(term("长城", id="brand"), term("长城", id="place", type=ConceptType.PLACE)),
        *(clc("TP3", "TP"), clc("TP312", "TP3")),
    )
    yield library
    library.engine.close()


@pytest.mark.parametrize("case", CASES)
def test_a_subject_is_linked_and_judged(with_works, case):
    _, links, code = CASES[case]
    assert with_works.work_links(case) == links
    found = [
        (finding.code, finding.origin)
        for finding in with_works.findings()
        if finding.record == case
    ]
    assert found == ([(code, Origin("books.iso", case))] if code else [])


def test_a_finding_says_what_to_use_instead(with_works):
    assert "Use “计算机”" in with_works.findings("deprecated-heading-in-use")[0].message
    assert "a variant of “计算机”" in with_works.findings("variant-in-use")[0].message


def test_works_are_classed_and_come_newest_first(with_works):
    assert with_works.work_links("old") == [("clc:TP312", "class")]
    newest, oldest = with_works.payloads(Table.WORKS, Term("class", "clc:T"), order="rank")
    assert ('"new"' in newest, '"old"' in oldest) == (True, True)
    assert [finding.record for finding in with_works.findings("malformed-class-number")] == ["new"]


def test_concepts_count_their_works_and_rank_by_them(with_works):
    assert (
        with_works.concept_summary("t:1").works,
        with_works.concept_summary("clc:TP3").works,
    ) == (7, 1)
    ranked = with_works.ids(order="rank")
    assert ranked.index("t:v2") < ranked.index("t:v1")
    manifest = with_works.engine.snapshot().manifest
    assert (manifest.works, manifest.linked_works) == (len(CASES) + 2, len(CASES) - 2)


def test_a_work_follows_a_heading_that_is_deprecated_and_whose_successor_is_renamed(library):
    library.add(term("电算机", id="1"), term("计算机", id="2"))
    library.add_works(book("1", "电算机"))
    library.add(term("电算机", successor(id="2"), id="1", status=Status.DEPRECATED))
    assert "Use “计算机”" in library.findings("deprecated-heading-in-use")[0].message
    library.add(term("电子计算机", id="2"))
    assert "Use “电子计算机”" in library.findings("deprecated-heading-in-use")[0].message


def test_a_record_marked_as_deleted_removes_its_work(tmp_path):
    def books(status, *numbers):
        lines = (
            f"LDR #####{status}am0#22########450#\n001 {n}\n200 1#$a题名{n}\n" for n in numbers
        )
        path = tmp_path / f"{status}.txt"
        path.write_text("\n".join(lines), encoding="utf-8")
        return [path]

    engine = open_engine(None, tmp_path / "data")
    indexer = Indexer(tmp_path / "data", engine)
    indexer.works(books("n", "B1", "B2"))
    assert indexer.works(books("d", "B1")).removed == 1
    assert list(engine.snapshot().get(Table.WORKS, ["B1", "B2"])) == ["B2"]


def test_a_finding_follows_a_change_at_the_end_of_a_chain_of_successors(library):
    library.add(
        term("甲", successor(id="2"), id="1", status=Status.DEPRECATED),
        term("乙", successor(id="3"), id="2", status=Status.DEPRECATED),
        term("丙", successor(id="4"), id="3", status=Status.DEPRECATED),
        term("丁", id="4"),
    )
    library.add_works(book("1", "甲"))
    library.add(term("戊", id="4"))
    assert "Use “戊”" in library.findings("deprecated-heading-in-use")[0].message


def test_classes_and_works_follow_a_change_of_a_caption_above_them(library):
    library.add(clc("K7", caption="美洲史"), clc("K71", "K7"), clc("K712", "K71", "美国"))
    library.add_works(book("1", numbers=["K712"]))
    library.add(clc("K7", caption="西半球史"))
    assert library.ids("all_grams", "半球") == ["clc:K7", "clc:K71", "clc:K712"]
    assert library.payloads(Table.WORKS, Term("all_grams", "半球"), order="rank")
