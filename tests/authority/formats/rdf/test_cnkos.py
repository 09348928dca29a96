import re
from pathlib import Path

import pytest

from authority.formats.rdf.vocabulary import PREFIXES, known
from authority.model import Attribute, ClassNumber, Label, Role, Status
from tests.support.rdf import read, read_turtle, write

TEXT = Path(__file__).with_name("cnkos.ttl").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def cnkos():
    return read(TEXT)


def links(concept):
    return {(link.relation, link.kind, link.id or link.uri) for link in concept.links}


def test_every_term_of_the_standard_is_known_and_in_the_fixture(shared_data):
    standard = (shared_data.parent / "standards" / "cnkos.txt").read_text(encoding="utf-8")
    names = set(re.findall(r"ckos:([A-Za-z]+)", standard))
    assert len(names) > 35
    for name in names:
        term = known(PREFIXES["ckos"] + name)
        assert term.lower() == f"ckos:{name}".lower()
        assert term in TEXT


def test_concept_types(cnkos):
    assert not cnkos.findings
    types = {
        concept.local_id: concept.type
        for concept in cnkos.concepts.values()
        if concept.scheme == "v"
    }
    assert types == {
        **dict.fromkeys(["天文学", "历法", "彝族", "彝语", "彝历"], "topic"),
        "张衡": "person",
        "南阳": "place",
        "钦天监": "organization",
        "梅氏": "family",
        "灵宪": "title",
        "东汉": "time",
        "星图": "genre",
        "图像": "genre",
        "按载体分": "collection",
    }
    assert cnkos.concepts["v:彝族"].attributes == (Attribute("concept-class", "nationality"),)


def test_a_term_has_its_reading_translation_and_classes(cnkos):
    term = cnkos.concepts["v:天文学"]
    assert set(term.labels) == {
        Label("天文学", reading="tian wen xue"),
        Label("星学", Role.VARIANT),
        Label("天闻学", Role.HIDDEN),
        Label("Astronomy", Role.TRANSLATION, "en"),
    }
    assert term.top
    assert term.classes == (ClassNumber("P1"), ClassNumber("X17", kind="secondary"))
    assert links(cnkos.concepts["v:张衡"]) == {("mapped", "non-close", "P1")}


def test_compounds_and_collections_keep_the_order_of_their_parts(cnkos):
    assert [link.id for link in cnkos.concepts["v:彝历"].links] == ["彝族", "历法"]
    assert [link.id for link in cnkos.concepts["v:按载体分"].links] == ["星图", "图像"]


def test_kinds_of_classes(cnkos):
    alternative, stopped = cnkos.concepts["clc:Q89"], cnkos.concepts["clc:P19"]
    assert (alternative.notation, alternative.status) == ("[Q89]", Status.ESTABLISHED)
    assert links(alternative) == {("successor", "alternative-class", "X17")}
    assert (stopped.notation, stopped.status) == ("{P19}", Status.DEPRECATED)
    assert links(stopped) == {("successor", "discontinued-class", "P1")}
    assert Attribute("notation-common", "I") in cnkos.concepts["clc:I3/7"].attributes
    assert Attribute("entry-type", "guide") in cnkos.concepts["clc:U469.1/.79"].attributes


def test_notes_and_the_links_they_imply(cnkos):
    astronomy = cnkos.concepts["clc:P1"]
    assert {note.kind for note in astronomy.notes} == {
        "cross-class",
        "reference-class",
        "divide-like",
        "related-class",
        "class-guide",
    }
    assert links(astronomy) == {
        ("related", "cross-class", "X17"),
        ("related", "reference-class", "U469.1/.79"),
        ("related", "divide-like", "I3/7"),
    }


def test_auxiliary_tables_are_schemes_of_their_own(cnkos):
    assert cnkos.concepts["clc-2worldregiontable:1"].heading == "世界"
    assert cnkos.concepts["clc-i29auxi:1"].heading == "作品集"
    assert {scheme.id: (scheme.kind, scheme.part_of) for scheme in cnkos.schemes.values()} == {
        "v": ("thesaurus", ""),
        "clc": ("classification", ""),
        "clc-2worldregiontable": ("auxiliary-table", "clc"),
        "clc-i29auxi": ("auxiliary-table", "clc"),
    }


def test_another_classification_is_not_taken_for_the_clc():
    (concept,) = read_turtle(
        ':K1541 a skos:Concept ; skos:notation "K1541" ; ckos:combineNote "依表分。" .'
    ).concepts.values()
    assert (concept.id, concept.type) == ("v:K1541", "class")


def test_the_standards_own_spellings_are_read():
    concepts = read_turtle("""
        <B 哲学、宗教> a skos:Concept ; skos:prefLabel "哲学、宗教" ; skos:nonCloseMatch <宗教> .
        <宗教> a ckos:compoundConcept ; skos:prefLabel "宗教" ; skos:altLabel "zong jiao" @pinyin .
        [] a skos:CompoundConcept ; ckos:coordinationOf <宗教>, <B 哲学、宗教> .
    """).concepts
    assert links(concepts["v:B 哲学、宗教"]) == {("mapped", "non-close", "宗教")}
    assert concepts["v:宗教"].labels[0].reading == "zong jiao"
    assert concepts["v:宗教+哲学、宗教"].heading == "宗教—哲学、宗教"


def test_a_mapping_to_a_class_in_another_file_is_a_class_number():
    concept = read_turtle("""
        :a a skos:Concept ; skos:prefLabel "甲" ; dct:subject "004"^^dct:DDC ;
            skos:closeMatch <http://example.org/CCT_CLC_v4.0#TQ572-原材料>,
                <http://example.org/Q5> ;
            <http://nkos.lib.szu.edu.cn/2010/10/ont#CLC> "O64" .
    """).concepts["v:a"]
    assert set(concept.classes) == {
        ClassNumber("TQ572"),
        ClassNumber("O64"),
        ClassNumber("004", "ddc"),
    }


@pytest.mark.parametrize("format", ["cnkos", "cnkos-rdfxml", "cnkos-jsonld"])
def test_cnkos_is_written_back_without_loss(cnkos, format):
    data, losses = write(format, cnkos.records, cnkos.schemes.values())
    again = read(data)
    assert not losses
    assert again.schemes == cnkos.schemes
    assert again.concepts.keys() == cnkos.concepts.keys()
    for key, concept in cnkos.concepts.items():
        if concept.uri:
            assert again.concepts[key] == concept


def test_pure_skos_has_no_ckos_and_counts_what_that_costs(cnkos):
    data, losses = write("skos", cnkos.records, cnkos.schemes.values())
    assert b"ckos" not in data
    assert losses["component links"] == 2
    assert losses["kinds of notes (written as skos:scopeNote)"] == 5
    assert read(data).concepts.keys() == cnkos.concepts.keys()
