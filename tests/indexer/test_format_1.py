"""A store that the first release wrote, which every later one must open. Never write it again.

Its records are model-written, and between them use every field that format 1 has.
"""

import io
import shutil
from pathlib import Path

import pytest
from msgspec import json
from msgspec.structs import replace

from authority.formats import registry
from authority.model import (
    Attribute,
    ClassNumber,
    Concept,
    ConceptType,
    Identifier,
    Label,
    Link,
    Note,
    Part,
    PartKind,
    Relation,
    Role,
    Scheme,
    Status,
    Subject,
    Work,
)
from authority.records import Finding, Origin, Original, Severity
from engines.payloads import LinkedWork
from engines.schema import Table
from indexer.export import export
from indexer.store.store import STORE_FILE
from tests.support.vocabularies import broader, term

SCHEME = Scheme("t", "词表", "urn:t", "thesaurus", "示例", metadata=(Attribute("issued", "2026"),))
PARTS = (Part(PartKind.NAME, "化学"), Part(PartKind.PLACE, "中国"))
CONCEPT = Concept(
    "t",
    "2",
    (Label("化学—中国", Role.PREFERRED, "zh", "Hans", "hua xue zhong guo", "full-form", PARTS),),
    ConceptType.TOPIC,
    Status.PROVISIONAL,
    "urn:t:2",
    "C2",
    True,
    (Link(Relation.MAPPED, "N1", "urn:n:1", "鲁迅", "names", ConceptType.PERSON, "related"),),
    (ClassNumber("O6", kind="secondary", end="O7"), ClassNumber("540", "ddc")),
    (Note("用于总论。", "scope", "zh"),),
    ("自然科学卷",),
    (Identifier("system", "x2"),),
    (Attribute("field", "化学"),),
)
ORIGIN = Origin("terms.csv", "row 3")
ORIGINAL = Original("row", "主题词: 化学—中国")
FINDING = Finding("damaged-record", "It is cut short.", Severity.ERROR, "t:9", ORIGIN, True)
WORK = Work(
    "B1",
    "化学史话（虚构）",
    ("示例编写组",),
    "示例出版社",
    "2020",
    "9780000000002",
    (Subject("化学—中国", ConceptType.TOPIC, PARTS, "2", "t", "606"),),
    (ClassNumber("O6-09"),),
    (Note("书名由模型虚构。"),),
)


@pytest.fixture
def restored(library):
    library.data.mkdir()
    shutil.copy(Path(__file__).with_name("stores") / "format-1.sqlite", library.data / STORE_FILE)
    return library


def test_all_that_it_holds_is_indexed(restored):
    restored.indexer.rebuild()
    full_record, snapshot = restored.full_record("t:2"), restored.engine.snapshot()
    assert full_record.concept == replace(CONCEPT, links=(), classes=())
    assert tuple(assignment.number for assignment in full_record.classes) == CONCEPT.classes
    assert (full_record.origin, full_record.original) == (ORIGIN, ORIGINAL)
    assert [(edge.id, edge.kind) for edge in full_record.edges] == [("names:N1", "related")]
    assert restored.findings("damaged-record") == [FINDING]
    assert json.decode(snapshot.get(Table.WORKS, ["B1"])["B1"], type=LinkedWork).work == WORK
    schemes = {summary.scheme.id: summary.scheme for summary in snapshot.manifest.schemes}
    assert (schemes["t"], schemes["t-classes"].part_of) == (SCHEME, "t")
    assert snapshot.manifest.lexicon.entries == (("乐亭", "lao ting"),)


def test_it_takes_updates(restored):
    assert restored.add(term("有机化学", broader(id="2"))).added == 1
    assert restored.concept_summary("t:2").children == 1


def test_its_marc_record_is_written_back_with_its_local_field(restored):
    out = io.BytesIO()
    export(restored.data, registry.writer("cnmarc"), out, scheme="names")
    assert "\x1fa本馆自定".encode() in out.getvalue()
