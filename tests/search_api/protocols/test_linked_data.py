from xml.etree import ElementTree

import pytest
import rdflib
from rdflib.namespace import SKOS

from tests.support.serving import client_of

CONCEPT_URL = "/concepts/topics:T1002"
BROWSER = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"


@pytest.mark.parametrize(
    ("accept", "media_type"),
    [
        ("", "text/html"),
        ("*/*", "text/html"),
        (BROWSER, "text/html"),
        ("application/json, text/plain, */*", "application/json"),
        ("text/html;q=0.1, TEXT/Turtle", "text/turtle"),
        ("text/html;q=0, text/*", "text/turtle"),
        ('application/ld+json;profile="x"', "application/ld+json"),
        ("application/rdf+xml, text/turtle;q=oops", "application/rdf+xml"),
        ("application/marcxml+xml", "application/marcxml+xml"),
    ],
)
def test_negotiation(client, accept, media_type):
    response = client.get(CONCEPT_URL, headers={"Accept": accept})
    assert response.headers["Content-Type"].partition(";")[0] == media_type
    assert "Accept" in response.headers["Vary"].split(", ")
    assert "计算机" in response.text


@pytest.mark.filterwarnings("ignore::DeprecationWarning:rdflib")
@pytest.mark.parametrize(
    ("format", "syntax"),
    [("turtle", "turtle"), ("jsonld", "json-ld"), ("rdfxml", "xml"), ("cnkos", "turtle")],
)
def test_rdf_names_concepts_by_urls_that_answer(client, format, syntax):
    response = client.get(CONCEPT_URL, params={"format": format}, headers={"Accept": BROWSER})
    graph = rdflib.Graph().parse(data=response.content, format=syntax)
    subject = rdflib.URIRef(f"http://testserver{CONCEPT_URL}")
    assert str(graph.value(subject, SKOS.prefLabel)) == "计算机"
    for link in (SKOS.narrower, SKOS.inScheme):
        assert client.get(str(graph.value(subject, link))).status_code == 200


def test_json_is_the_apis_and_an_id_may_have_a_slash(client):
    answer = client.get("/concepts/clc:I3/7?format=json").json()
    assert answer["id"] == "clc:I3/7"
    assert answer == client.get("/api/v1/concepts/clc:I3/7").json()


@pytest.mark.parametrize(("format", "tag"), [("marcxml", "250"), ("marc21-xml", "150")])
def test_marcxml(client, format, tag):
    record = ElementTree.fromstring(client.get(CONCEPT_URL, params={"format": format}).content)
    assert record.findtext(f"*[@tag='{tag}']/*[@code='a']") == "计算机"


def test_refusals(client):
    assert client.get(CONCEPT_URL, headers={"Accept": "image/png"}).status_code == 406
    assert "turtle" in client.get(CONCEPT_URL, params={"format": "pdf"}).json()["detail"]
    assert client.get("/concepts/topics:absent?format=turtle").status_code == 404


def test_a_scheme_answers_as_rdf(client):
    turtle = client.get("/schemes/topics", headers={"Accept": "text/turtle"})
    assert turtle.headers["content-type"].startswith("text/turtle")
    assert "<http://testserver/schemes/topics> a skos:ConceptScheme" in turtle.text
    assert "示例主题词表" in turtle.text
    assert client.get("/schemes/topics").headers["content-type"].startswith("text/html")
    assert client.get("/schemes/absent?format=turtle").status_code == 404


def test_a_base_url_outranks_the_host_header(sample_engine):
    base = "https://id.example.edu/guifan"
    with client_of(sample_engine, base_url=base) as client:
        turtle = client.get("/concepts/topics:T1002?format=turtle").text
        manifest, explain = client.get("/reconcile").text, client.get("/sru/names").text
    assert f"<{base}/schemes/topics>" in turtle
    assert f"{base}/concepts/" in manifest
    assert "<host>id.example.edu</host><port>443</port><database>guifan/sru/names<" in explain
    assert "testserver" not in turtle + manifest + explain
