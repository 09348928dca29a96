from xml.etree import ElementTree

import pytest

from search_api.protocols.queries import cql, translation
from tests.support.serving import client_of

SRW = "http://www.loc.gov/zing/srw/"
SOAP = "http://schemas.xmlsoap.org/soap/envelope/"


def ask(client, path="/sru", **parameters):
    response = client.get(
        path, params={"version": "1.2", "operation": "searchRetrieve"} | parameters
    )
    assert response.status_code == 200
    return ElementTree.fromstring(response.content)


def texts(xml, name):
    return [element.text for element in xml.iterfind(f".//{{*}}{name}")]


def headings(xml):
    found = []
    for record in xml.iterfind(".//{*}recordData/{*}record"):
        heading = next(field for field in record if field.get("tag", "").startswith("2"))
        found.append(heading.findtext("{*}subfield[@code='a']"))
    return found


def found(client, query, path="/sru"):
    xml = ask(client, path, query=query, maximumRecords=200)
    assert not texts(xml, "uri")
    return headings(xml)


def envelope(body):
    return f'<s:Envelope xmlns:s="{SOAP}"><s:Body>{body}</s:Body></s:Envelope>'


@pytest.mark.parametrize(
    ("query", "first"),
    [
        *((query, "计算机") for query in ("电脑", "電腦", "diannao", '"dian nao"', "T1002")),
        ("dc.subject==计算机", "计算机"),
        ('rec.id="topics:T1002"', "计算机"),
        ("bath.personalName=周树人", "鲁迅"),
        ('bath.name="鲁迅 1881"', "鲁迅"),
        ("bath.name=luxun and bath.name=周树人", "鲁迅"),
    ],
)
def test_the_best_match_comes_first(client, query, first):
    assert found(client, query)[0] == first


def test_an_index_keeps_to_its_types(client):
    assert "北京" in found(client, "bath.geographicName=北京")[0]
    assert "北京大学" in found(client, "bath.corporateName=北京")
    assert "北京大学" not in found(client, "bath.geographicName=北京")
    assert found(client, "dc.title=红楼梦")
    assert not found(client, "bath.personalName==计算机")


def test_relations_and_booleans_are_set_operations(client):
    def ids(query):
        xml = ask(client, "/sru/topics", query=query, maximumRecords=200)
        return {field.text for field in xml.iterfind(".//{*}controlfield[@tag='001']")}

    chemistry, physics = ids("化学"), ids("物理")
    assert chemistry & physics
    assert chemistry - physics
    assert ids("化学 and 物理") == ids('subject all "化学 物理"') == chemistry & physics
    assert ids("化学 or 物理") == ids('subject any "化学 物理"') == chemistry | physics
    assert ids("化学 not 物理") == chemistry - physics
    assert ids("(化学 or 物理) not (化学 and 物理)") == chemistry ^ physics
    assert ids("subject==化学") < ids("化学*") < chemistry


def test_class_numbers(client):
    exact = set(found(client, "local.classNumber=o64"))
    truncated = set(found(client, "local.classNumber=O6*"))
    assert "物理化学" in exact < truncated


def test_queries_at_the_limits_run(client):
    words = ["wuli", "hx", "计算", "xian", "luxun", "zhongguo", "logic", "dn"] * 4
    assert len(words) == translation.MAX_TERMS
    assert found(client, " or ".join(words))
    nested = "wuli"
    for level in range(cql.MAX_ALTERNATION):
        nested = f'subject any "wuli hx" {"not" if level % 2 else "or"} ({nested})'
    assert not texts(ask(client, query=nested), "uri")


def test_paging(client):
    whole = found(client, "化学")
    counted = ask(client, query="化学", maximumRecords=0)
    assert (texts(counted, "numberOfRecords"), headings(counted)) == ([str(len(whole))], [])
    page = ask(client, query="化学", startRecord=3, maximumRecords=2)
    assert headings(page) == whole[2:4]
    assert texts(page, "recordPosition") + texts(page, "nextRecordPosition") == ["3", "4", "5"]
    assert not texts(ask(client, query="化学", startRecord=len(whole)), "nextRecordPosition")


def test_flavours(client, sample_engine):
    def tags(asking, **parameters):
        xml = ask(asking, query="subject==计算机", maximumRecords=1, **parameters)
        return {field.get("tag"): field for field in xml.iterfind(".//*[@tag]")}

    unimarc = tags(client)
    assert {"001", "250"} <= unimarc.keys()
    assert unimarc["100"][0].text[13:15] == "50"
    assert "150" in tags(client, flavour="marc21").keys() & tags(client, recordSchema="marc21")
    assert "250" not in tags(client, flavour="marc21")
    with client_of(sample_engine, flavour="marc21") as other:
        assert "250" not in tags(other, recordSchema="marcxml")
        assert "250" in tags(other, recordSchema="unimarc")


def test_version_2_needs_no_operation(client):
    xml = ElementTree.fromstring(client.get("/sru?query=电脑&recordXMLEscaping=string").content)
    assert xml.tag == "{http://docs.oasis-open.org/ns/search-ws/sruResponse}searchRetrieveResponse"
    assert ElementTree.fromstring(texts(xml, "recordData")[0]).tag.endswith("}record")


def test_form_post_and_soap(client):
    form = client.post(
        "/sru", data={"version": "1.2", "operation": "searchRetrieve", "query": "电脑"}
    )
    request = f'<searchRetrieveRequest xmlns="{SRW}"><query>电脑</query></searchRetrieveRequest>'
    soap = ElementTree.fromstring(client.post("/sru", content=envelope(request)).content)
    assert soap.tag == f"{{{SOAP}}}Envelope"
    assert (
        headings(soap)
        == headings(ElementTree.fromstring(form.content))
        == found(client, "电脑")[:10]
    )


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ('<!DOCTYPE x [<!ENTITY a "b">]>' + envelope("<explainRequest/>"), "document type"),
        (envelope("<explainRequest>" + " " * 70_000 + "</explainRequest>"), "at most"),
        (envelope("<explainRequest>"), "well-formed"),
        ("<other/>", "not a SOAP envelope"),
    ],
    ids=["entities", "size", "syntax", "other"],
)
def test_a_bad_envelope_gets_a_fault(client, body, cause):
    response = client.post("/sru", content=body)
    assert response.status_code == 400
    assert cause in texts(ElementTree.fromstring(response.content), "faultstring")[0]


@pytest.mark.parametrize(
    ("parameters", "number"),
    [
        ({"operation": "update"}, 4),
        ({"version": "3"}, 5),
        ({"startRecord": "0"}, 6),
        ({"maximumRecords": "x"}, 6),
        ({"query": ""}, 7),
        ({"query": '"<\x01&"=a'}, 16),
        ({"startRecord": "99999"}, 61),
        ({"recordSchema": "mods"}, 66),
        ({"recordPacking": "json"}, 71),
        ({"operation": "scan", "scanClause": "a", "responsePosition": "99"}, 120),
        ({"path": "/sru/absent"}, 235),
    ],
)
def test_diagnostics(client, parameters, number):
    xml = ask(client, **{"query": "电脑"} | parameters)
    assert texts(xml, "uri") == [f"info:srw/diagnostic/1/{number}"]


def test_text_in_another_encoding_is_refused(client):
    assert (
        "UTF-8"
        in texts(ElementTree.fromstring(client.get("/sru?query=%B5%E7%C4%D4").content), "details")[
            0
        ]
    )


def test_without_an_index(engine):
    with client_of(engine) as client:
        response = client.get("/sru?query=a")
    assert (response.status_code, "diagnostic/1/2<" in response.text) == (503, True)


def test_every_index_that_explain_lists_can_be_searched(client):
    names = ask(client, operation="explain").findall(".//{*}map/{*}name")
    assert len(names) > 15
    for name in names:
        assert not texts(
            ask(client, query=f"{name.get('set')}.{name.text}=a", maximumRecords=0), "uri"
        )


def test_scan(client):
    def terms(clause, position):
        xml = ask(
            client, operation="scan", scanClause=clause, responsePosition=position, maximumTerms=5
        )
        return dict(zip(texts(xml, "value"), texts(xml, "numberOfRecords"), strict=True))

    first, after, around = (list(terms("dc.subject=计算机", position)) for position in (1, 0, 3))
    assert (first[0], len(first)) == ("计算机", 5)
    assert after[:4] == first[1:]
    assert around[2:] == first[:3]
    assert next(iter(terms("bath.personalName=luxun", 1))).startswith("鲁迅")
    assert len(terms('dc.subject=""', 1)) == 5


def test_schemas_are_named_by_uri(client):
    schemas = ask(client, operation="explain").iterfind(".//{*}schema")
    identifiers = {schema.get("name"): schema.get("identifier") for schema in schemas}
    for name, tag, stated in (
        ("cnmarc", "250", "info:srw/schema/8/unimarcxml-v0.1"),
        ("marcxml", "250", "info:srw/schema/8/unimarcxml-v0.1"),
        ("marc21", "150", "info:srw/schema/1/marcxml-v1.1"),
    ):
        assert ":" in identifiers[name]
        xml = ask(client, query="subject==电脑", recordSchema=identifiers[name])
        assert xml.findtext(".//{*}recordSchema") == stated
        assert xml.find(f".//*[@tag='{tag}']") is not None


@pytest.mark.parametrize(
    ("parameters", "accept", "media_type"),
    [
        ("", "application/sru+xml", "application/sru+xml"),
        ("&httpAccept=application/sru+xml", "*/*", "application/sru+xml"),
        ("", "*/*", "text/xml"),
        ("&version=1.2", "application/sru+xml", "text/xml"),
    ],
)
def test_version_2_has_its_own_media_type(client, parameters, accept, media_type):
    response = client.get(f"/sru?query=dn{parameters}", headers={"Accept": accept})
    assert response.headers["content-type"] == f"{media_type}; charset=utf-8"
