"""Each check finds its fault, on the record that has it, and a sound vocabulary has none."""

import re
from pathlib import Path

import pytest
from msgspec.structs import replace

import indexer
from authority.model import Concept, ConceptType, Label, Role, Status
from authority.records import Origin, Record
from tests.support.vocabularies import Library, broader, clc, narrower, related, successor, term

DEPRECATED = {"status": Status.DEPRECATED}

FAULTS = {
    "cycle": ("error", [term("x", broader("x"))]),
    "duplicate-heading": (
        "error",
        [term("化学", id="a", top=True), term("化學", id="x", top=True)],
    ),
    "related-and-hierarchical": (
        "error",
        [term("a", related("x")), term("b", broader("a")), term("x", broader("b"))],
    ),
    "missing-heading": ("error", [Concept("t", "x", (Label("别名", Role.VARIANT),), top=True)]),
    "blind-reference": ("warning", [term("x", broader("无")), term("y", broader("无"))]),
    "ambiguous-reference": (
        "warning",
        [
            term("甲", id="a", type=ConceptType.PLACE),
            term("甲", id="b", type=ConceptType.TITLE),
            term("x", related("甲")),
        ],
    ),
    "inexact-reference": ("warning", [term("化学"), term("x", broader("化學"))]),
    "self-reference": ("warning", [term("x", related("x"))]),
    "variant-is-heading": ("warning", [term("a"), term("x", broader("a"), variants=["A"])]),
    "redundant-broader": (
        "warning",
        [term("a"), term("b", broader("a")), term("x", broader("a"), broader("b"))],
    ),
    "orphan": ("warning", [term("x")]),
    "link-to-deprecated": ("warning", [term("a", **DEPRECATED), term("x", broader("a"))]),
    "malformed-class-number": ("warning", [term("x", numbers=["TP3..1"], top=True)]),
    "impossible-reading": (
        "warning",
        [Concept("t", "x", (Label("叶震", reading="wang zhen"),), ConceptType.PERSON)],
    ),
}


@pytest.fixture(scope="module")
def faulty(tmp_path_factory):
    """A scheme for each fault."""
    library = Library(tmp_path_factory.mktemp("faulty"))
    library.add(
        *(
            Record(replace(concept, scheme=code), Origin("terms.csv", concept.local_id))
            for code, (_, concepts) in FAULTS.items()
            for concept in concepts
        )
    )
    yield library
    library.engine.close()


@pytest.mark.parametrize("code", FAULTS)
def test_a_fault_gives_one_finding_with_its_record_file_and_position(faulty, code):
    severity = FAULTS[code][0]
    found = [finding for finding in faulty.findings() if finding.record.startswith(f"{code}:")]
    assert [
        (finding.code, finding.severity, finding.record, finding.origin) for finding in found
    ] == [(code, severity, f"{code}:x", Origin("terms.csv", "x"))]
    statistics = faulty.statistics()[code]
    assert (statistics.errors, statistics.warnings) == (severity == "error", severity == "warning")


def test_errors_come_first_and_blind_references_last(faulty):
    found = faulty.findings()
    assert [finding.severity for finding in found] == sorted(finding.severity for finding in found)
    assert found[-1].code == "blind-reference"


def test_a_link_to_nothing_that_has_no_label_is_blind_too(library):
    library.add(term("x", broader(id="S9"), related(uri="urn:9")))
    (finding,) = library.findings()
    assert (finding.code, "S9, urn:9" in finding.message) == ("blind-reference", True)


def test_a_sound_vocabulary_has_no_findings(library):
    library.add(
        term("化学", narrower("物理化学"), numbers=["O6"]),
        term("物理化学", broader("化学"), related("物理学"), variants=["理论化学"]),
        term("物理学"),
        term("理论化学", successor("物理化学"), **DEPRECATED),
        term("化学", id="old", **DEPRECATED),
        term("化学", id="journal", type=ConceptType.TITLE),
        term("化学", scheme="u", top=True),
        Concept("t", "p", (Label("单田芳", reading="shan tian fang"),), ConceptType.PERSON),
        clc("O61", "O", "其他"),
        clc("O62", "O", "其他"),
    )
    assert library.findings() == []


def test_every_code_is_documented():
    package = Path(indexer.__file__).parent
    documented = (package.parent / "docs" / "checks.md").read_text(encoding="utf-8")
    source = "".join(path.read_text(encoding="utf-8") for path in package.rglob("*.py"))
    codes = set(re.findall(r'(?:yield |Finding\(\s*)"([a-z-]+)",', source))
    codes |= set(re.findall(r'"([a-z-]+-in-use)"', source)) | set(FAULTS)
    assert {code for code in codes if f"`{code}`" not in documented} == set()
