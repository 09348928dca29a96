"""One heading has one meaning: in resolving, reconciliation, expansion, SRU and linking."""

import json
from typing import NamedTuple
from xml.etree import ElementTree

import msgspec
import pytest

from authority.model import ConceptType, Label, Relation, Role, Status, Subject, Work
from engines.payloads import LinkedWork
from engines.schema import Table
from search_api.core.index import Index
from search_api.operations.expand import expand
from search_api.operations.findings import findings
from search_api.operations.resolve import resolve
from tests.support.indexing import publish
from tests.support.serving import client_of
from tests.support.thesaurus import clc_class, replaced, term

PERSON = ConceptType.PERSON

CONCEPTS = [
    term("计算机", uf="电脑", en="computer"),
    *map(term, ["历史", "网络", "计算机网络", "苹果（公司）", "病毒", "病毒（化学）", "小说"]),
    *map(term, ["Cats", "Laws", "Dishes", "Library", "Art", "Arts", "Art history", "AIDS"]),
    *map(term, ["民政工作—中国", "人-机系统", "王后", "王後", "人", "宇宙", "丙", "丁"]),
    term("太空", uf="宇宙"),
    term("李白 (唐, 701-762)", local_id="libai", type=PERSON),
    term("司马迁 (西汉, 约前145-?)", local_id="sima", type=PERSON),
    term("王力 (医学)", local_id="wang1", type=PERSON),
    term("王力 (1900-1986)", local_id="wang2", type=PERSON),
    term("Williams", type=PERSON),
    term("(宋)曾巩"),
    replaced("甲", Relation.SUCCESSOR, "乙", "丁"),
    replaced("乙", Relation.SUCCESSOR, "丙"),
    term("存储器", local_id="new"),
    term("存储器", local_id="old", status=Status.DEPRECATED),
    term("内存", labels=(Label("主存", Role.VARIANT),)),
    term("主存储器", labels=(Label("主存", Role.VARIANT),), status=Status.DEPRECATED),
    clc_class("K2", "中国"),
]


class Case(NamedTuple):
    heading: str
    status: str
    concept: str = ""
    """The local ID of the one concept that the whole heading names."""
    parts: tuple[str, ...] = ()
    """Else those of the concepts that its subdivisions name."""


CASES = [
    Case("计算机", "authorized", "计算机"),
    Case("計算機", "authorized", "计算机"),
    Case("电脑", "variant", "计算机"),
    Case("宇宙", "authorized", "宇宙"),
    Case("王後", "authorized", "王後"),
    Case("存储器", "authorized", "new"),
    Case("主存", "variant", "内存"),
    Case("甲", "deprecated", "甲"),
    # Qualifiers.
    Case("苹果", "unknown"),
    Case("苹果(公司)", "authorized", "苹果（公司）"),
    Case("病毒", "authorized", "病毒"),
    Case("(唐)李白(701-762)", "authorized", "libai"),
    Case("(唐)李白", "variant", "libai"),
    Case("李白(701-762)", "variant", "libai"),
    Case("唐李白", "variant", "libai"),
    Case("李白", "variant", "libai"),
    Case("司马迁 (约前145-?)", "variant", "sima"),
    Case("曾巩", "variant", "(宋)曾巩"),
    Case("王力 医学", "authorized", "wang1"),
    Case("王力", "ambiguous"),
    # English number.
    Case("cat", "variant", "Cats"),
    Case("Law", "variant", "Laws"),
    Case("dish", "variant", "Dishes"),
    Case("libraries", "variant", "Library"),
    Case("Art", "authorized", "Art"),
    Case("aid", "unknown"),
    Case("William", "unknown"),
    # Subdivisions.
    Case("民政工作--中国", "authorized", "民政工作—中国"),
    Case("人-机系统", "authorized", "人-机系统"),
    Case("电脑-历史", "variant", parts=("计算机", "历史")),
    Case("计算机 -- 网络", "authorized", parts=("计算机", "网络")),
    Case("小说--中国--明代", "unknown", parts=("小说",)),
    Case("Art--History", "unknown", parts=("Art",)),
    Case("计算机、网络", "unknown"),
    # Pasted fields.
    Case("606 0#$a计算机", "authorized", "计算机"),
    Case("606 0#▼3T1▼a电脑▼Adian nao▼x历史▼2ct", "variant", parts=("计算机", "历史")),
    Case("600 #0$c(唐)$a李白$f(701-762)", "authorized", "libai"),
    Case("=650  \\0$aCats.", "authorized", "Cats"),
]
each_case = pytest.mark.parametrize("case", CASES, ids=lambda case: case.heading)


@pytest.fixture(scope="module")
def engine(new_engine, tmp_path_factory):
    engine = new_engine()
    works = [Work(case.heading, "书", subjects=(Subject(case.heading),)) for case in CASES]
    publish(engine, tmp_path_factory.mktemp("headings"), CONCEPTS, works)
    return engine


@pytest.fixture(scope="module")
def index(engine):
    return Index(engine.snapshot())


@pytest.fixture(scope="module")
def client(engine):
    with client_of(engine) as client:
        yield client


def local(concept_id):
    return concept_id.partition(":")[2]


def reconciled(client, heading):
    queries = json.dumps({"q": {"query": heading}})
    return client.post("/reconcile", data={"queries": queries}).json()["q"]["result"]


def sru_ids(client, query):
    parameters = {"version": "1.2", "operation": "searchRetrieve", "query": query}
    xml = ElementTree.fromstring(client.get("/sru", params=parameters).content)
    assert xml.find(".//{*}diagnostic") is None
    return [field.text for field in xml.iterfind(".//{*}controlfield[@tag='001']")]


def cql_string(text):
    return '"' + text.replace("\\", "\\\\") + '"'


@each_case
def test_resolving(index, case):
    (resolution,) = resolve(index, [case.heading]).items
    assert (resolution.status, local(resolution.id)) == (case.status, case.concept)
    assert tuple(local(part.id) for part in resolution.parts if part.id) == case.parts


@each_case
def test_reconciliation(client, case):
    matched = [local(found["id"]) for found in reconciled(client, case.heading) if found["match"]]
    is_usable = case.concept and case.status != "deprecated"
    assert matched == ([case.concept] if is_usable else [])


@each_case
def test_expansion(index, case):
    groups = expand(index, case.heading).groups
    chosen = tuple(local(group.id) for group in groups if not group.ambiguous)
    if case.heading == "计算机、网络":  # No heading, but a sentence with two.
        assert chosen == ("计算机", "网络")
    else:
        assert chosen == ((case.concept,) if case.concept else case.parts)
    assert any(group.ambiguous for group in groups) == (case.status == "ambiguous")


@each_case
def test_sru(client, case):
    exact = sru_ids(client, f"dc.subject=={cql_string(case.heading)}")
    if case.concept:
        assert exact[0] == sru_ids(client, cql_string(case.heading))[0] == case.concept
    else:
        assert len(exact) == (2 if case.status == "ambiguous" else 0)


@each_case
def test_linking(index, case):
    payload = index.snapshot.get(Table.WORKS, [case.heading])[case.heading]
    links = msgspec.json.decode(payload, type=LinkedWork).links
    linked = tuple(local(link.concept_id) for link in links)
    assert linked == ((case.concept,) if case.concept else case.parts)


def test_a_term_with_a_qualifier_is_only_offered(index, client):
    (resolution,) = resolve(index, ["苹果"]).items
    assert [hit.label for hit in resolution.candidates] == ["苹果（公司）"]
    (candidate,) = reconciled(client, "苹果")
    assert (candidate["name"], candidate["score"] < 100) == ("苹果（公司）", True)
    assert [reference.label for reference in expand(index, "苹果").see_also] == ["苹果（公司）"]


def test_successors_are_followed_to_the_end(index, client):
    (resolution,) = resolve(index, ["甲"]).items
    assert [hit.label for hit in resolution.use] == ["丙", "丁"]
    assert {found["name"] for found in reconciled(client, "甲")} == {"甲", "丙", "丁"}
    assert {concept.label for concept in expand(index, "甲").concepts} == set("甲乙丙丁")
    (finding,) = findings(index, code="deprecated-heading-in-use").items
    assert finding.message.endswith("Use “丙”, “丁”.")


def test_a_part_of_a_subject_is_no_caption(index):
    whole, subdivided = resolve(index, ["中国", "小说--中国"]).items
    assert whole.id == "clc:K2"
    assert (subdivided.parts[1].status, subdivided.parts[1].candidates) == ("unknown", ())


def test_a_pasted_class_number_is_read_without_its_edition(index):
    assert resolve(index, ["690 ##$aK2$v5"]).items[0].id == "clc:K2"
