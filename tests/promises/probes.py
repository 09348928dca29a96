"""What routes do without declaring it, found by sending them requests about the sample.

Pages, SRU and reconciliation read parameters by hand, and no schema describes their answers.
"""

import json
import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import parse_qsl
from xml.etree import ElementTree

from fastapi.testclient import TestClient

from tests.promises.snapshot import Facts, Snapshot

_SEARCH = "/sru?version=1.2&operation=searchRetrieve"
_SCAN = "/sru?version=1.2&operation=scan"
_CONCEPT = "/concepts/clc:TP18"
_FORMATS = "json turtle ttl jsonld rdfxml rdf skos marcxml cnmarc-xml marc21-xml"
_QUERIES = '/reconcile?queries={"q":{"query":"计算机"%s}}'

PROBES = {
    "/": "lang=en",
    "/search": "page=x sort=x lang=en",
    "/search.csv?q=计算机": "sort=x",
    "/search/type": "page=x find=x lang=en",
    "/expand?q=计算机": "limit=x format=x field=x both_scripts=true lang=en",
    "/works?q=计算机": "page=x lang=en",
    "/tree": "parent=x scheme=x cursor=x lang=en",
    "/tree?parent=clc:TP18": "terms=true",
    "/browse": "from=x cursor=x scheme=x type=x lang=en",
    "/schemes": "page=x code=x severity=x lang=en",
    "/schemes/topics": "page=x code=x severity=x lang=en",
    "/resolve": "headings=电脑 lang=en",
    "/resolve?headings=电脑": "scheme=x format=csv",
    "/resolve?headings=电脑&format=csv": "",
    _CONCEPT: "lang=en",
    **{f"{_CONCEPT}?format={name}": "" for name in _FORMATS.split()},
    "/sru": "operation=x version=1.1 query=x scanClause=x x-pquery=x x-pScanClause=x",
    f"{_SEARCH}&query=计算机": (
        "startRecord=x maximumRecords=x recordSchema=marc21 recordPacking=string "
        "recordXMLEscaping=string queryType=x flavour=marc21"
    ),
    f"{_SCAN}&scanClause=计算机": "maximumTerms=x responsePosition=x",
    "/reconcile": "queries={} extend={}",
    _QUERIES % "": "",
    '/reconcile?extend={"ids":["clc:TP18"],"properties":[{"id":"broader"}]}': "",
    "/reconcile/suggest/entity?prefix=计算机": "",
    "/reconcile/suggest/type": "",
    "/reconcile/suggest/property": "",
    "/reconcile/extend/properties": "",
    "/reconcile/preview/clc:TP18": "",
    "/metrics": "",
    "/static/lookup.js": "",
}
"""Requests, each with parameters that change its answer if they are read. Most are refused."""

_RECONCILE_FIELDS = {"type": '"person"', "limit": "-1", "properties": "1"}
_MEDIA_TYPES = (
    "text/html application/json text/turtle application/ld+json application/rdf+xml "
    "application/marcxml+xml"
)
_WIDGET_NAMES = (
    "guifan-lookup guifan-select scheme type limit fill id-name heading-lang server name value "
    "placeholder required disabled aria-label"
)


def describe(client: TestClient) -> Snapshot:
    snapshot: Snapshot = {}
    for url, parameters in PROBES.items():
        response = _get(client, url)
        facts = _response_facts(response)
        facts["reads"] = []
        for parameter in parameters.split():
            if _visible(_get(client, url, parameter)) != _visible(response):
                facts["reads"].append(parameter.partition("=")[0])
        snapshot[f"answer to {url}"] = facts

    snapshot[f"answer to {_CONCEPT}"]["negotiates"] = list(_negotiated_types(client))
    snapshot[f"answer to {_QUERIES % ''}"]["reads"] = list(_reconcile_fields(client))
    snapshot["answer to /sru"]["indexes"] = _sru_indexes(client)
    snapshot["answer to /reconcile/extend/properties"]["IDs"] = _property_ids(client)
    snapshot["answer to /static/lookup.js"] |= _widget_facts(client)
    return snapshot


def _get(client: TestClient, url: str, parameter: str = "") -> Any:
    path, _, query = url.partition("?")
    return client.get(path, params=dict(parse_qsl(f"{query}&{parameter}")))


def _media_type(response: Any) -> str:
    return str(response.headers["content-type"].partition(";")[0])


def _visible(response: Any) -> tuple[int, str]:
    """A page's links repeat even the parameters that it ignores, so its tags are left out."""
    text = response.text
    if _media_type(response) == "text/html":
        text = re.sub(r"<[^>]*>|\s", "", text)
    return response.status_code, text


def _response_facts(response: Any) -> Facts:
    media_type = _media_type(response)
    facts = {"status and type": [f"{response.status_code} {media_type}"]}
    if media_type == "application/json" and response.url.path.startswith("/reconcile"):
        facts["fields"] = sorted(set(_json_paths(response.json())))
    elif media_type == "text/xml":
        facts["elements"] = sorted(set(_element_paths(ElementTree.fromstring(response.content))))
    elif media_type == "text/csv":
        header = response.content.decode("utf-8-sig").splitlines()[0]
        columns = enumerate(header.split(","), start=1)
        facts["columns"] = [f"{position} {name}" for position, name in columns]
    elif response.url.path == "/metrics":
        facts["metrics"] = _metrics(response.text)
    return facts


def _json_paths(value: object, path: str = "") -> Iterator[str]:
    if isinstance(value, dict):
        for name, child in value.items():
            yield from _json_paths(child, f"{path}.{name}")
    elif isinstance(value, list):
        for item in value:
            yield from _json_paths(item, path)
    else:
        yield path.removeprefix(".")


def _element_paths(parent: ElementTree.Element) -> Iterator[str]:
    for child in parent:
        yield f"{parent.tag.rpartition('}')[2]}/{child.tag.rpartition('}')[2]}"
        yield from _element_paths(child)


def _metrics(exposition: str) -> list[str]:
    """Each metric's name, and its name with each of its labels."""
    found = set()
    for name, labels in re.findall(r"^(guifan_\w+)(\{.*\})? ", exposition, re.MULTILINE):
        if name.endswith("_created"):  # The client library's own addition.
            continue
        found.add(name)
        found.update(f"{name} by {label}" for label in re.findall(r'(\w+)="', labels))
    return sorted(found)


def _negotiated_types(client: TestClient) -> Iterator[str]:
    for media_type in _MEDIA_TYPES.split():
        if _media_type(client.get(_CONCEPT, headers={"Accept": media_type})) == media_type:
            yield media_type


def _reconcile_fields(client: TestClient) -> Iterator[str]:
    plain = _get(client, _QUERIES % "").text
    for name, value in _RECONCILE_FIELDS.items():
        if _get(client, _QUERIES % f",{json.dumps(name)}:{value}").text != plain:
            yield name


def _sru_indexes(client: TestClient) -> list[str]:
    explain = ElementTree.fromstring(client.get("/sru").content)
    return [f"{name.get('set')}.{name.text}" for name in explain.iterfind(".//{*}map/{*}name")]


def _property_ids(client: TestClient) -> list[str]:
    proposed = client.get("/reconcile/extend/properties").json()
    return [entry["id"] for entry in proposed.get("properties", [])]


def _widget_facts(client: TestClient) -> Facts:
    """The names that the script mentions. The tests in a browser show that they work."""
    script = client.get("/static/lookup.js").text
    return {
        "names": [name for name in _WIDGET_NAMES.split() if f'"{name}"' in script],
        "CSS properties": sorted(set(re.findall(r"var\((--guifan-[\w-]+)", script))),
    }
