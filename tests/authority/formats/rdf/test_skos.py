import random

import pytest

from authority.errors import SourceError
from authority.model import Attribute, Label, Link, Note, Relation, Role
from tests.support.rdf import read, read_turtle
from tests.support.readers import read as read_file


def concept(properties, more=""):
    return read_turtle(f":a a skos:Concept ; {properties} . {more}").concepts["v:a"]


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("coar-xl.rdf", 58),
        ("coar-bom.ttl", 58),
        ("geologic-time.ttl", 178),
        ("yso-excerpt.ttl", 270),
    ],
)
def test_public_files_load_whole(shared_data, name, count):
    result = read_file(shared_data / "skos" / name)
    concepts = [concept for concept in result.concepts.values() if concept.type != "collection"]
    assert len(concepts) == count
    assert not result.findings


def test_the_four_serialisations_of_physh_agree(shared_data):
    first, *others = map(read_file, sorted((shared_data / "skos").glob("physh.*")))
    assert (len(first.concepts), len(others)) == (3847, 3)
    for other in others:
        assert other.concepts == first.concepts
        assert other.schemes == first.schemes
        assert [record.original for record in other.records] == [
            record.original for record in first.records
        ]


@pytest.mark.parametrize(
    ("tag", "lang", "script"),
    [
        ("", "", ""),
        ("@zh", "zh", ""),
        ("@zh-Hans-CN", "zh", "Hans"),
        ("@ZH-hant", "zh", "Hant"),
        ("@zh-TW", "zh", "Hant"),
        ("@pt-br", "pt-BR", ""),
        ("@zh-Latn-wadegile", "zh", "Latn"),
    ],
)
def test_language_tags(tag, lang, script):
    assert concept(f'skos:prefLabel "x"{tag}').labels == (Label("x", lang=lang, script=script),)


@pytest.mark.parametrize("tag", ["pinyin", "zh-pinyin", "zh-Latn", "zh-Latn-pinyin"])
@pytest.mark.parametrize("label", ["prefLabel", "altLabel"])
def test_pinyin_is_the_headings_reading(tag, label):
    found = concept(f'skos:prefLabel "重庆"@zh ; skos:{label} "chong qing"@{tag}')
    assert found.labels == (Label("重庆", lang="zh", reading="chong qing"),)


def test_several_readings_go_to_the_labels_they_fit():
    found = concept("""skos:prefLabel "计算机" ;
        skos:altLabel "电脑", "dian nao"@pinyin, "ji suan ji"@pinyin, "wei ji"@pinyin""")
    assert [(label.text, label.reading) for label in found.labels] == [
        ("计算机", "ji suan ji"),
        ("电脑", "dian nao"),
        ("wei ji", ""),
    ]


def test_xl_labels_and_notes_that_are_resources():
    result = read_turtle("""
        :l xl:literalForm "电脑"@zh ; dct:created "2020" .
        :a a skos:Concept ; xl:altLabel :l ; xl:prefLabel [ xl:literalForm " 计算机 "@zh ] ;
            skos:definition [ rdf:value "Cafe\\u0301"@fr ] ; skos:note <http://example.org/doc> .
    """)
    (record,) = result.records
    assert record.concept.labels == (Label("计算机", lang="zh"), Label("电脑", Role.VARIANT, "zh"))
    assert record.concept.notes == (
        Note("Café", "definition", "fr"),
        Note("http://example.org/doc"),
    )
    assert '"2020"' in record.original.text
    assert read(record.original.text).records[0].concept == record.concept


@pytest.mark.parametrize("successors", [[], ["b"], ["b", "c"]])
def test_a_deprecated_concept_has_any_number_of_successors(successors):
    stated = "".join(f"; dct:isReplacedBy :{successor}" for successor in successors)
    found = concept(f'skos:prefLabel "甲" ; owl:deprecated true {stated}')
    assert found.status == "deprecated"
    assert [link.uri[-1] for link in found.links if link.relation == "successor"] == successors


def test_cycles_and_looping_lists_load():
    concepts = read_turtle("""
        :a skos:prefLabel "甲" ; skos:broader :b . :b skos:prefLabel "乙" ; skos:broader :a .
        :c skos:prefLabel "丙" ; skos:memberList _:l . _:l rdf:first :a ; rdf:rest _:l .
    """).concepts
    assert {key: [link.id for link in concept.links] for key, concept in concepts.items()} == {
        "v:a": ["b"],
        "v:b": ["a"],
        "v:c": ["a"],
    }


def test_a_target_without_a_record_keeps_its_uri_and_any_label():
    found = concept('skos:prefLabel "甲" ; skos:narrower :b, :c', ':b skos:prefLabel "乙" .')
    assert found.links == (
        Link(Relation.NARROWER, uri="http://example.org/v/b", label="乙"),
        Link(Relation.NARROWER, uri="http://example.org/v/c"),
    )


def test_transitive_links_count_only_without_direct_ones():
    assert concept('skos:prefLabel "甲" ; skos:broaderTransitive :b').links[0].relation == "broader"
    assert (
        len(concept('skos:prefLabel "甲" ; skos:broaderTransitive :c ; skos:broader :b').links) == 1
    )


def test_a_files_own_subclasses_and_subproperties():
    concepts = read_turtle("""
        :a a :Poet ; :name1 "李白" .
        :Poet rdfs:subClassOf :Writer . :Writer rdfs:subClassOf ckos:PersonConcept .
        :name1 rdfs:subPropertyOf skos:prefLabel .
    """).concepts
    assert [(concept.heading, concept.type) for concept in concepts.values()] == [
        ("李白", "person")
    ]


def test_ids_that_would_collide_are_told_apart_in_any_order():
    iris = ["http://a.example/1", "http://b.example/1", "http://b.example/2", "urn:x:1"]
    lines = [f'<{iri}> a skos:Concept ; skos:prefLabel "{iri}" .\n' for iri in iris]
    result = read_turtle("".join(lines))
    assert len(result.concepts) == 4
    assert result.concepts["v:1"].uri == "http://b.example/1"
    assert [finding.code for finding in result.findings] == ["shared-id"]
    assert read_turtle("".join(reversed(lines))).concepts == result.concepts


def test_statements_may_come_in_any_order_across_many_batches():
    lines = []
    for number in range(3000):
        lines.append(f":c{number} a skos:Concept .")
        lines.append(f':c{number} skos:prefLabel "词{number}" .')
        lines.append(f":c{number} skos:broader :c{number // 2} .")
    ordered = read_turtle("\n".join(lines)).concepts
    random.Random(1).shuffle(lines)
    assert len(ordered) == 3000
    assert read_turtle("\n".join(lines)).concepts == ordered


def test_scheme_metadata():
    scheme = read_turtle("""
        :s a skos:ConceptScheme, :thesaurus ; dc:title "Terms"@en, "词表"@zh ;
            dc:description "简介" ;
            dc:creator [ rdfs:label "编委会" ] ; dct:issued "2018" ; dct:replaces :old ;
            :totalConceptAmount 1 .
        :a a skos:Concept ; skos:prefLabel "甲" .
    """).schemes["v"]
    assert (scheme.title, scheme.kind, scheme.description) == ("词表", "thesaurus", "简介")
    assert set(scheme.metadata) == {
        Attribute("alternative", "Terms"),
        Attribute("creator", "编委会"),
        Attribute("issued", "2018"),
        Attribute("replaces", "http://example.org/v/old"),
        Attribute("declared-concepts", "1"),
    }


def test_a_concept_without_a_name_is_reported():
    result = read_turtle(':a a skos:Concept .\n:b a skos:Concept ; skos:prefLabel "乙" .')
    (finding,) = result.findings
    assert (finding.record, finding.origin.position, finding.skipped) == ("v:a", "line 10", True)
    assert list(result.concepts) == ["v:b"]


def test_rdf_without_concepts_is_refused():
    with pytest.raises(SourceError, match=r"nothing in it is a skos:Concept"):
        read_turtle(":a a owl:Class .")
