"""MADS/RDF, FAST, OWL, JSKOS and N-Quads. The files and the other inputs are model-written."""

import json
from pathlib import Path

import pytest

from authority.errors import SourceError
from authority.model import ClassNumber, Label, Link, Note, Relation, Role
from tests.support.rdf import PREFIXES, read_turtle
from tests.support.rdf import read as read_text
from tests.support.readers import labels, read, targets

FILES = Path(__file__).parent / "files"
MADS = "@prefix m: <http://www.loc.gov/mads/rdf/v1#> .\n"
SKOS = "http://www.w3.org/2004/02/skos/core#"


def sample(name):
    result = read(FILES / name)
    assert not result.findings
    return {concept.heading: concept for concept in result.concepts.values()}


def test_the_labelled_targets_of_mappings_are_no_headings():
    (tea,) = read(FILES / "match-stub.rdf").concepts.values()
    assert tea.links == (
        Link(Relation.MAPPED, uri="http://other.example/t/77", label="茶叶", kind="close"),
        Link(Relation.MAPPED, uri="http://third.example/t/9", label="茶", kind="exact"),
    )


def test_a_mapped_vocabulary_that_is_there_in_its_own_right_stays():
    concepts = read_turtle("""
        :a a skos:Concept ; skos:prefLabel "茶" ; skos:exactMatch :b, <http://w.org/1> .
        :b a skos:Concept ; skos:prefLabel "茗" .
        <http://w.org/1> a skos:Concept ; skos:prefLabel "Tea" .
        <http://w.org/2> a skos:Concept ; skos:prefLabel "Coffee" .
    """).concepts
    assert sorted(concepts) == ["v:1", "v:2", "v:a", "v:b"]


def test_owl_classes():
    concepts = sample("owl-classes.ttl")
    assert list(concepts) == ["饮料", "茶"]
    assert targets(concepts["茶"], "broader") == ["Drink"]
    assert labels(concepts["茶"], "variant") == ["茗"]


def test_an_ontology_with_plain_labels_and_restrictions():
    concepts = read_turtle("""
        @prefix obo: <http://www.geneontology.org/formats/oboInOwl#> .
        :Name a owl:Class ; rdfs:label "名称" ; rdfs:subClassOf owl:Thing .
        :Pen a owl:Class ; rdfs:label "笔名" ; obo:hasExactSynonym "化名" ;
            rdfs:subClassOf :Name, [ a owl:Restriction ; owl:onProperty :of ] .
        :Unlabelled a owl:Class . :of a owl:ObjectProperty ; rdfs:label "属于" .
    """).concepts
    assert {key: targets(found, "broader") for key, found in concepts.items()} == {
        "v:Name": [],
        "v:Pen": ["Name"],
    }
    assert labels(concepts["v:Pen"], "variant") == ["化名"]


def test_the_classes_of_a_thesauruss_own_schema_are_no_concepts():
    concepts = read_turtle("""
        :Term a owl:Class ; rdfs:label "Term" ; rdfs:subClassOf skos:Concept .
        :Source a owl:Class ; rdfs:label "Source" .
        :a a :Term ; skos:prefLabel "甲" . :b a :Term ; skos:prefLabel "乙" .
    """).concepts
    assert list(concepts) == ["v:a", "v:b"]


def test_mads_types():
    types = {heading: concept.type for heading, concept in sample("mads-type.ttl").items()}
    assert types == {"Lu, Xun, 1881-1936": "person", "Shaoxing (China)": "place"}


@pytest.mark.parametrize(
    ("facet", "thing", "expected"),
    [
        ("Personal", "Person", "person"),
        ("Corporate", "Organization", "organization"),
        ("Meeting", "Event", "meeting"),
        ("Geographic", "Place", "place"),
        ("FormGenre", "Intangible", "genre"),
        ("Topical", "Intangible", "topic"),
    ],
)
def test_fast_types(facet, thing, expected):
    (concept,) = read_turtle(f"""
        @prefix fast: <http://id.worldcat.org/fast/ontology/1.0/#> .
        @prefix schema: <http://schema.org/> .
        :1 a schema:{thing} ; skos:prefLabel "X" ; skos:inScheme fast:fast, fast:facet-{facet} ;
            schema:sameAs <http://lc.example/n1> .
        <http://lc.example/n1> rdfs:label "Y" .
    """).concepts.values()
    assert concept.type == expected
    assert [(link.kind, link.label) for link in concept.links] == [("exact", "Y")]


def test_mads_without_skos():
    concepts = sample("mads-only.ttl")
    assert list(concepts) == ["Tea", "Beverages"]
    assert labels(concepts["Tea"], "variant") == ["Cha"]
    assert targets(concepts["Tea"], "broader") == ["2"]


def test_a_whole_mads_record():
    concepts = read_turtle(f"""{MADS}
        :1 a m:ComplexSubject, m:Authority ; m:authoritativeLabel "China--History"@en ;
            m:componentList ( [ a m:Geographic, m:Authority ; m:authoritativeLabel "China"@en ]
                              [ a m:Topic, m:Authority ; m:authoritativeLabel "History"@en ] ) ;
            m:classification [ m:code "DS735" ] ;
            m:hasSource [ a m:Source ; m:citationSource "A history, 1990" ] ;
            m:hasCloseExternalAuthority <http://fast.example/7> .
        <http://fast.example/7> a m:Authority ; m:authoritativeLabel "Chinese history" .
        :2 a m:DeprecatedAuthority, m:Variant ; m:variantLabel "Cathay"@en ; m:useInstead :1 .
    """).concepts
    assert list(concepts) == ["v:1", "v:2"]
    history, cathay = concepts.values()
    assert (history.type, history.classes) == ("place", (ClassNumber("DS735", "lcc"),))
    assert history.notes == (Note("A history, 1990", "source"),)
    assert targets(history, "mapped") == ["Chinese history"]
    assert (cathay.heading, cathay.status) == ("Cathay", "deprecated")
    assert targets(cathay, "successor") == ["1"]


def test_the_bulk_json_of_id_loc_gov_has_a_known_context_and_its_own_blank_nodes():
    def line(number, variant):
        authority = {
            "@id": f"http://id.loc.gov/authorities/subjects/sh{number}",
            "@type": ["madsrdf:Authority", "madsrdf:Topic"],
            "madsrdf:authoritativeLabel": {"@language": "en", "@value": f"Topic {number}"},
            "madsrdf:hasVariant": {"@id": "_:n1"},
        }
        graph = [authority, {"@id": "_:n1", "madsrdf:variantLabel": variant}]
        context = "http://id.loc.gov/authorities/subjects/context.json"
        return json.dumps({"@context": context, "@graph": graph, "@id": f"/sh{number}"}) + "\n"

    result = read_text(line(1, "One") + line(2, "Two"))
    assert [labels(found, "variant") for found in result.concepts.values()] == [["One"], ["Two"]]
    assert list(read_text(line(1, "One")).concepts) == ["v:sh1"]


def test_wade_giles_is_a_variant():
    concepts = sample("wade-giles.ttl")
    assert labels(concepts["硯"], "preferred") == ["硯", "inkstones"]
    assert Label("yen", Role.VARIANT, "zh", "Latn") in concepts["硯"].labels
    assert concepts["硯"].labels[0].reading == "yàn"
    assert labels(concepts["塔"], "variant") == ["t'a"]


def test_wade_giles_does_not_displace_an_english_heading():
    body = ':a a skos:Concept ; skos:prefLabel "pagodas"@en, "t\'a"@zh-Latn-wadegile .'
    assert read_turtle(body).concepts["v:a"].heading == "pagodas"


def test_json_ld_with_a_document_a_line():
    assert list(sample("jsonld-lines.ndjson")) == ["Tea", "Coffee", "Cocoa"]


@pytest.mark.parametrize("damaged", [0, 1])
def test_a_damaged_document_costs_only_its_line(damaged):
    lines = (FILES / "jsonld-lines.ndjson").read_text("utf-8").splitlines()
    lines[damaged] = lines[damaged][:-9]
    result = read_text("\n".join(lines))
    assert (len(result.concepts), result.codes) == (2, ["damaged-record"])


def test_jskos():
    concepts = sample("jskos.ndjson")
    assert (concepts["饮料"].notation, targets(concepts["茶"], "broader")) == ("1", ["1"])


def test_a_jskos_scheme_with_its_concepts_inside():
    tea = {
        "uri": "urn:x:tea",
        "prefLabel": {"zh": "茶", "-": ""},
        "altLabel": {"zh": ["茗", None]},
        "scopeNote": {"zh": ["总论入此。"]},
        "narrower": [None],
        "related": True,
        "mappings": [
            {
                "type": [f"{SKOS}exactMatch"],
                "to": {"memberSet": [{"uri": "http://w.org/1", "prefLabel": {"en": "Tea"}}]},
            }
        ],
    }
    scheme = {
        "@context": "https://gbv.github.io/jskos/context.json",
        "uri": "urn:x:s",
        "prefLabel": {"zh": "饮品表"},
        "topConcepts": [{"uri": "urn:x:drink", "prefLabel": {"zh": "饮料"}, "narrower": [tea]}],
    }
    result = read_text(json.dumps([scheme], indent=2))
    assert (result.schemes["v"].title, result.findings) == ("饮品表", [])
    drink, found = result.concepts.values()
    assert (drink.top, targets(drink, "narrower")) == (True, ["tea"])
    assert [label.text for label in found.labels] == ["茶", "茗"]
    assert found.links == (Link(Relation.MAPPED, uri="http://w.org/1", label="Tea", kind="exact"),)


def test_a_jskos_concept_describes_its_scheme():
    scheme = {"uri": "urn:x:s", "prefLabel": {"zh": "饮品表"}, "notation": ["YP"]}
    result = read_text(
        json.dumps({"uri": "urn:x:1", "prefLabel": {"zh": "茶"}, "inScheme": [scheme]})
    )
    assert (list(result.concepts), result.schemes["v"].title) == (["v:1"], "饮品表")


def test_an_error_on_a_whole_last_line_is_no_cut():
    with pytest.raises(SourceError, match="line 10: Syntax error"):
        read_turtle(':g { :a a skos:Concept ; skos:prefLabel "A" . }\n')


def test_n_quads():
    assert list(sample("nquads.nq")) == ["小麦", "水稻"]


def test_n_quads_in_several_graphs_and_none():
    result = read_text(
        f'<urn:x:a> <{SKOS}prefLabel> "甲 <b> ." .\n<urn:x:a> <{SKOS}notation> "1" _:g .\n'
        f"<urn:x:a> <{SKOS}broader> <urn:x:b> <urn:g:2> .\n"
    )
    (concept,) = result.concepts.values()
    assert (concept.heading, concept.notation, len(concept.links)) == ("甲 <b> .", "1", 1)
    assert not result.findings


@pytest.mark.parametrize(
    "header",
    [
        "@prefix # the vocabulary\n  e: # its own\n <http://e.org/> . # done\n",
        "PREFIX # no full stop\n e: <http://e.org/>\n",
        "@base <http://e.org/>. @prefix e:<./>.",
    ],
)
def test_valid_turtle_is_read_whole(header):
    body = "".join(
        f"e:c{n} a skos:Concept ; # it's [ \"odd\" .\n skos:prefLabel '''{n} .\n# \\''' ''' .\n"
        f"e:c{n} skos:related e:a\\.\n, e:b\\#c ; skos:note '', \"\" ; e:n 1.5.\n"
        for n in range(50)
    )
    result = read_text(PREFIXES + header + body)
    assert (len(result.concepts), result.findings) == (50, [])
    assert result.concepts["v:c7"].heading == "7 . # '''"


def test_prefixes_outlive_an_error():
    result = read_text(
        f"{PREFIXES}@base <http://e.org/> .\n@prefix # c\n e: <x/> .\n"
        "e:a a skos:Concept ; skos:prefLabel 'A' ; oops .\n"
        "e:b a skos:Concept ; skos:prefLabel 'B' ; skos:broader <c> .\n"
    )
    (concept,) = result.concepts.values()
    assert (concept.uri, concept.links[0].uri) == ("http://e.org/x/b", "http://e.org/c")
    assert result.codes == ["damaged-record"]


@pytest.mark.parametrize("aside", ["<!-- </a> & <![CDATA[ -->", "<?editor x?>", "<!---->"])
def test_an_xml_comment_inside_a_label(aside):
    text = (FILES / "match-stub.rdf").read_text("utf-8").replace("茶<", f"{aside}绿{aside}茶<", 1)
    result = read_text(text)
    assert (result.concepts["v:1"].heading, result.findings) == ("绿茶", [])


def test_rdf_of_another_kind_is_refused_with_the_cause():
    with pytest.raises(SourceError, match="nothing in it is a skos:Concept, a MADS authority"):
        read_turtle(':book dct:title "茶经" .')
