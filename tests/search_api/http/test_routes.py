"""Each route hands every parameter to its search function, and gives back what that returns."""

from urllib.parse import quote

import httpx
import msgspec
import pytest

from authority.model import Concept, Label
from search_api.operations.browse import browse
from search_api.operations.concepts import concept
from search_api.operations.expand import expand
from search_api.operations.findings import findings
from search_api.operations.resolve import resolve
from search_api.operations.schemes import scheme, schemes
from search_api.operations.search import search
from search_api.operations.search.facet_values import facet_values
from search_api.operations.search.facets import FACETS
from search_api.operations.suggest import suggest
from search_api.operations.tree import tree
from search_api.operations.works import works
from tests.support.indexing import publish
from tests.support.serving import serve

COMPUTER = "topics:T1002"
DEPTHS = {"narrower": 1, "broader": 1, "related": 1}

# The route, its function, what it is always given, and options that each change the answer.
CASES = [
    (
        "suggest",
        suggest,
        {"q": "zh"},
        {"limit": 2, "scheme": ["names", "clc"], "type": "place", "lang": "en"},
    ),
    (
        "search",
        search,
        {"q": "微型计算机"},
        {**DEPTHS, "offset": 1, "limit": 0, "facets": "type", "facet_limit": 1, "lang": "en"},
    ),
    ("search", search, {}, {"sort": "filing"}),
    (
        "facets/broader",
        lambda index, **options: facet_values(index, "broader", **options),
        {"q": "微型计算机"},
        {**DEPTHS, "related": "all", "find": "kexue", "offset": 1, "limit": 1, "lang": "en"},
    ),
    (
        "expand",
        expand,
        {"q": "电脑 TP18 猫"},
        {
            **DEPTHS,
            "id": "names:N1029",
            "mapped": "all",
            "scheme": "names",
            "limit": 3,
            "format": "elasticsearch",
            "field": "su",
            "class_field": "clc",
            "word_field": "ti",
            "both_scripts": True,
            "lang": "en",
        },
    ),
    ("expand", expand, {"q": "计算机科学", "related": 1, "narrower": 1}, {"related_from": "all"}),
    (
        "works",
        works,
        {"q": "电脑"},
        {"narrower": 0, "max_concepts": 1, "offset": 1, "limit": 1, "lang": "en"},
    ),
    ("tree", tree, {}, {"scheme": "topics", "offset": 1, "limit": 1, "lang": "en"}),
    ("tree", tree, {"parent": "TP3"}, {"terms": True}),
    ("browse", browse, {}, {"scheme": "names", "type": "place", "limit": 1}),
    ("browse", browse, {"from_": "dian nao"}, {"before": 2, "lang": "en"}),
    ("schemes", schemes, {}, {}),
    ("schemes/clc", lambda index: scheme(index, "clc"), {}, {}),
    (
        f"concepts/{COMPUTER}",
        lambda index, **options: concept(index, COMPUTER, **options),
        {},
        {"lang": "en"},
    ),
    (
        "findings",
        findings,
        {},
        {
            "scheme": "names",
            "code": "blind-reference",
            "severity": "error",
            "record": COMPUTER,
            "offset": 1,
            "limit": 1,
        },
    ),
]


def as_json(value):
    return msgspec.json.decode(msgspec.json.encode(value))


def get(client, route, **parameters):
    named = {name.rstrip("_"): value for name, value in parameters.items()}
    response = client.get(f"/api/v1/{route}", params=named)
    assert (response.status_code, response.headers["content-type"]) == (200, "application/json")
    return response.json()


@pytest.mark.parametrize(
    ("route", "function", "given", "options"), CASES, ids=[c[0] for c in CASES]
)
def test_a_route_answers_as_its_function_does(
    client, sample_index, route, function, given, options
):
    plain = get(client, route, **given)
    assert plain == as_json(function(sample_index, **given))
    for name, value in options.items():
        answer = get(client, route, **given, **{name: value})
        assert answer == as_json(function(sample_index, **given, **{name: value})), name
        assert answer != plain, name


@pytest.mark.parametrize("query_text", ["电脑", "電腦", "diannao", "jsj", "computer"])
def test_type_ahead_offers_the_heading(client, query_text):
    assert COMPUTER in [hit["id"] for hit in get(client, "suggest", q=query_text)["items"]]


def test_every_facet_value_filters_to_its_count(client):
    facets = get(client, "search", limit=0)["facets"]
    assert list(facets) == list(FACETS)
    for name, (first, *_) in facets.items():
        filtered = get(client, "search", limit=0, facets="", **{name: first["value"]})
        assert (filtered["total"], filtered["facets"]) == (first["count"], {}), name


def test_broader_is_a_depth_and_a_filter_at_once(client, sample_index):
    expected = search(sample_index, "个人计算机", broader=2, filters={"broader": COMPUTER})
    assert get(client, "search", q="个人计算机", broader=["2", COMPUTER]) == as_json(expected)
    assert "微型计算机" in [hit.label for hit in expected.items]


@pytest.mark.parametrize("route", ["browse", "tree"])
def test_a_cursor_leads_to_the_next_page(client, route):
    first = get(client, route, limit=2)
    second = get(client, route, limit=2, cursor=first["next"])
    assert first["items"] + second["items"] == get(client, route, limit=4)["items"]


def test_resolve_judges_a_batch(client, sample_index):
    headings = ["计算机", "电脑", "李密", "电子数字计算机", "无此词"]
    answer = client.post("/api/v1/resolve", json={"headings": headings, "scheme": None}).json()
    statuses = [item["status"] for item in answer["items"]]
    assert statuses == ["authorized", "variant", "ambiguous", "deprecated", "unknown"]
    for scope in ({"scheme": "names"}, {"type": ["person"]}):
        answer = client.post("/api/v1/resolve", json={"headings": headings, **scope}).json()
        assert answer == as_json(resolve(sample_index, headings, **scope))


def test_an_id_may_hold_what_a_url_reserves(engine, tmp_path):
    ids = ["I3/7", "a//b/", "C#", "100%25", "谁?", "a b+c"]
    publish(engine, tmp_path, [Concept("x", local, (Label(f"词{local}"),)) for local in ids])
    # A real server, as the in-process client decodes a path twice.
    with serve(engine) as url, httpx.Client(base_url=url, timeout=60) as client:
        for local in ids:
            for kept in ("", ":/"):
                assert get(client, f"concepts/{quote(f'x:{local}', kept)}")["id"] == f"x:{local}"
