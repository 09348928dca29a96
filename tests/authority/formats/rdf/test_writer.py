import json
import unicodedata

import pytest
import rdflib
from hypothesis import given, settings
from hypothesis import strategies as st
from rdflib.namespace import DCTERMS, RDF, SKOS

from authority.model import (
    ClassNumber,
    Concept,
    ConceptType,
    Label,
    Link,
    Note,
    Relation,
    Role,
    Scheme,
    Status,
)
from tests.support.rdf import read, read_turtle, write

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:rdflib")

FORMATS = {
    profile + ending: syntax
    for profile in ("skos", "cnkos")
    for ending, syntax in (("", "turtle"), ("-rdfxml", "xml"), ("-jsonld", "json-ld"))
}

texts = (
    st.text("计算機𠮷aZ é\"'\\<>&;#.%/:{}[]@^", min_size=1, max_size=8)
    .map(lambda text: unicodedata.normalize("NFC", " ".join(text.split())))
    .filter(bool)
)
KINDS = [
    *(
        (relation, "")
        for relation in ("broader", "narrower", "related", "successor", "predecessor")
    ),
    *(("mapped", kind) for kind in ("exact", "close", "broad", "narrow", "related")),
]


@st.composite
def vocabularies(draw):
    ids = draw(st.lists(texts, min_size=1, max_size=4, unique=True))
    links = st.builds(
        lambda meaning, target: Link(Relation(meaning[0]), target, kind=meaning[1]),
        st.sampled_from(KINDS),
        st.sampled_from(ids),
    )
    concepts = []
    for local_id in ids:
        heading, *others = draw(st.lists(texts, min_size=1, max_size=4, unique=True))
        roles = [(Role.VARIANT, "zh", "Hant"), (Role.TRANSLATION, "en"), (Role.HIDDEN, "")]
        labels = [Label(f"词{heading}", lang="zh", reading=draw(st.sampled_from(["", "ci"])))]
        labels += [Label(text, *role) for text, role in zip(others, roles, strict=False)]
        concepts.append(
            Concept(
                "v",
                local_id,
                tuple(labels),
                status=draw(st.sampled_from(Status)),
                top=draw(st.booleans()),
                links=tuple(draw(st.lists(links, max_size=3))),
                classes=draw(st.sampled_from([(), (ClassNumber("I3/7", kind="secondary"),)])),
                notes=(Note(f"{draw(texts)}\n{draw(texts)}", "scope", "zh"),),
            )
        )
    return concepts


def essence(concept):
    links = {(link.relation, link.id, link.kind) for link in concept.links}
    return set(concept.labels), links, concept.status, concept.top, concept.classes, concept.notes


@pytest.mark.parametrize("format", FORMATS)
@settings(max_examples=25)
@given(concepts=vocabularies())
def test_export_and_import_preserve_labels_and_links(format, concepts):
    data, losses = write(format, concepts, [Scheme("v", "词表")])
    again = read(data)
    assert (losses, again.findings) == ({}, [])
    assert {key: essence(concept) for key, concept in again.concepts.items()} == {
        concept.id: essence(concept) for concept in concepts
    }
    graph = rdflib.Graph().parse(data=data, format=FORMATS[format])
    assert {str(text) for text in graph.objects(None, SKOS.prefLabel)} == {
        concept.heading for concept in concepts
    }


@pytest.mark.parametrize("format", FORMATS)
def test_statements_outside_the_model_are_written_back(format):
    records = read_turtle("""
        :a a skos:Concept, :Era ; skos:prefLabel "甲" ; dct:created "2020" ; :start [ :year 5 ] .
        :b a skos:Concept ; skos:prefLabel "乙" ; :start [ :year 6 ] .
    """).records
    data, losses = write(format, records)
    graph = rdflib.Graph().parse(data=data, format=FORMATS[format])
    own = rdflib.Namespace("http://example.org/v/")
    assert (own.a, RDF.type, own.Era) in graph
    assert str(graph.value(own.a, DCTERMS.created)) == "2020"
    starts = [graph.value(node, own.start) for node in (own.a, own.b)]
    assert [int(graph.value(start, own.year)) for start in starts] == [5, 6]
    assert not losses


def test_what_cannot_be_held_is_counted():
    labels = (
        Label("鲁迅\x01", lang="not a tag"),
        Label("周树人", Role.VARIANT, kind="real-name", reading="zhou"),
    )
    concept = Concept(
        "v", "1", labels, uri="no scheme", links=(Link(Relation.RELATED, label="乙"),)
    )
    data, losses = write("skos-rdfxml", [concept])
    assert read(data).concepts["v:1"].heading == "鲁迅"
    assert set(losses) == {
        "control characters",
        "malformed language tags and datatypes",
        "readings of variants",
        "kinds of names (pen name, acronym and so on)",
        "links to a heading that no one concept has",
    }


def test_json_ld_has_its_context_inline():
    document = json.loads(write("skos-jsonld", [Concept("v", "1", (Label("甲"),))])[0])
    assert document["@context"]["skos"] == str(SKOS)
    assert document["@graph"][0]["skos:prefLabel"] == "甲"


@pytest.mark.parametrize("format", FORMATS)
def test_an_empty_export_is_a_valid_document(format):
    assert not rdflib.Graph().parse(data=write(format, [])[0], format=FORMATS[format])


def test_a_link_into_another_scheme_comes_back_as_one():
    concept = Concept(
        "v", "1", (Label("甲"),), links=(Link(Relation.RELATED, "a/乙", scheme="names"),)
    )
    (link,) = read(write("skos", [concept])[0]).concepts["v:1"].links
    assert (link.scheme, link.id) == ("names", "a/乙")


@pytest.mark.parametrize(("format", "reader"), [("skos", "skos"), ("jsonl", "jsonl")])
def test_a_thesaurus_takes_its_classes_along_to_a_new_name(format, reader):
    schemes = [
        Scheme("old", kind="thesaurus"),
        Scheme("old-classes", kind="classification", part_of="old"),
    ]
    concepts = [
        Concept("old", "甲", (Label("甲"),)),
        Concept("old-classes", "TP3+O1", (Label("乙"),), ConceptType.CLASS, notation="TP3+O1"),
    ]
    again = read(write(format, concepts, schemes)[0], reader, "new")
    assert again.concepts.keys() == {"new:甲", "new-classes:TP3+O1"}
    assert again.schemes["new-classes"].part_of == "new"


@pytest.mark.parametrize("format", FORMATS)
def test_ids_and_schemes_come_back_as_they_were(format):
    schemes = [
        Scheme("names", "人名", uri="http://example.org/names"),
        Scheme("terms", kind="thesaurus"),
        Scheme("terms-classes", kind="classification", part_of="terms"),
        Scheme("clc", kind="classification"),
    ]
    number = "N951.4*"
    link = Link(Relation.RELATED, "n  01", "http://example.org/names/n01", scheme="names")
    concepts = [
        Concept("names", "n  01", (Label("鲁迅"),), uri=link.uri),
        Concept("terms", "a  b/" + "长" * 90, (Label("甲"),), links=(link,)),
        Concept("terms", "n01", (Label("乙"),), classes=(ClassNumber(number, kind="secondary"),)),
        Concept("terms-classes", number, (Label("丙"),), ConceptType.CLASS, notation=number),
        Concept("clc", "②1", (Label("世界"),), ConceptType.CLASS, notation="1"),
    ]
    again = read(write(format, concepts, schemes)[0], scheme="export")
    assert again.concepts == {concept.id: concept for concept in concepts}
    assert (again.schemes, again.findings) == ({scheme.id: scheme for scheme in schemes}, [])


def test_records_that_share_a_uri_are_counted_when_they_come_back_as_one():
    concepts = [Concept("v", key, (Label(key),), uri="http://example.org/1") for key in "ab"]
    again = read(write("skos", concepts, [Scheme("v")])[0])
    assert list(again.concepts) == ["v:a"]
    assert [(found.record, found.skipped) for found in again.findings] == [("v:b", True)]
