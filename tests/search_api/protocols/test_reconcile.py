import json
from urllib.parse import quote

import pytest

from authority.model import Concept, Label, Note
from tests.support.indexing import publish
from tests.support.serving import client_of
from tests.support.vocabularies import broader, term


def reconcile(client, path="/reconcile", **queries):
    response = client.post(path, data={"queries": json.dumps(queries)})
    assert response.json().keys() == queries.keys()
    return response.json()


def candidates(client, text, path="/reconcile", **more):
    return reconcile(client, path, q={"query": text, **more})["q"]["result"]


@pytest.mark.parametrize("text", ["计算机", "电脑", "電腦", " 計算機 "])
def test_a_unique_heading_or_variant_matches(client, text):
    first, *others = candidates(client, text)
    assert (first["id"], first["name"], first["match"]) == ("topics:T1002", "计算机", True)
    assert first["type"][1]["id"] == "topic"
    assert not any(candidate["match"] for candidate in others)


@pytest.mark.parametrize(
    "text", ["李密", "diannao", "电恼", "计算", "电子数字计算机", "计算机—历史", "T1002"]
)
def test_anything_else_is_only_a_candidate(client, text):
    found = candidates(client, text)
    assert found
    assert not any(candidate["match"] for candidate in found)
    assert [candidate["score"] for candidate in found] == sorted(
        (candidate["score"] for candidate in found), reverse=True
    )


def test_a_deprecated_heading_proposes_its_successor(client):
    assert "topics:T1002" in [candidate["id"] for candidate in candidates(client, "电子数字计算机")]


def test_types_schemes_and_limits(client):
    assert candidates(client, "鲁迅", type="person")[0]["match"]
    assert candidates(client, "鲁迅", type=["concept"])[0]["match"]
    assert not candidates(client, "鲁迅", type="place")
    assert candidates(client, "鲁迅", "/reconcile/topics")[0]["name"] == "鲁迅研究"
    assert len(candidates(client, "化", limit=2)) == 2


def test_a_property_tells_homonyms_apart(client):
    ids = [candidate["id"] for candidate in candidates(client, "李密", limit=2)]
    query = {"ids": ids, "properties": [{"id": "dynasty"}]}
    rows = client.post("/reconcile", data={"extend": json.dumps(query)}).json()["rows"]
    for id in ids:
        given = [{"pid": "dynasty", "v": rows[id]["dynasty"][0]["str"]}]
        assert candidates(client, "李密", properties=given)[0]["id"] == id


def test_every_key_gets_a_result(client):
    answers = reconcile(
        client,
        empty={"query": ""},
        nan={"query": float("nan")},
        number={"query": 987654321},
        long={"query": "长" * 5000},
        shapeless=[],
        type={"query": "电脑", "type": "Q5"},
        sound={"query": "电脑"},
    )
    assert [key for key, answer in answers.items() if answer["result"]] == ["sound"]
    assert [key for key, answer in answers.items() if "error" in answer] == [
        "long",
        "shapeless",
        "type",
    ]


@pytest.mark.parametrize(
    ("form", "status"),
    [
        ({"queries": "{"}, 400),
        ({"queries": "[" * 100_000}, 400),
        ({"queries": '{"\\ud800": {}}'}, 400),
        ({"queries": json.dumps(dict.fromkeys(range(1001), 0))}, 413),
        ({"extend": '{"ids": [], "properties": [{"id": "P31"}]}'}, 400),
        ({"other": "1"}, 400),
    ],
)
def test_a_bad_request_is_refused(client, form, status):
    assert client.post("/reconcile", data=form).status_code == status


@pytest.mark.parametrize("path", ["/reconcile", "/reconcile/topics"])
def test_all_that_the_manifest_points_to_answers(client, path):
    manifest = client.get(path).json()
    assert "0.2" in manifest["versions"]

    def service(described, **parameters):
        return client.get(
            described["service_url"] + described["service_path"], params=parameters
        ).json()

    for kind, prefix, id in (
        ("entity", "dianna", "topics:T1002"),
        ("type", "pers", "person"),
        ("property", "拼", "pinyin"),
    ):
        assert service(manifest["suggest"][kind], prefix=prefix)["result"][0]["id"] == id
    proposed = service(manifest["extend"]["propose_properties"], type="topic")["properties"]
    assert {"english", "pinyin", "broader", "class"} <= {column["id"] for column in proposed}
    for template in (manifest["view"], manifest["preview"]):
        assert "计算机" in client.get(template["url"].replace("{{id}}", quote("topics:T1002"))).text


def test_data_extension(client):
    id = candidates(client, "物理化学")[0]["id"]
    names = ["english", "pinyin", "broader", "class"]
    query = {"ids": [id, "absent:1"], "properties": [{"id": name} for name in names]}
    answer = client.get("/reconcile", params={"extend": json.dumps(query)}).json()
    row = answer["rows"][id]
    assert [column["id"] for column in answer["meta"]] == names
    assert row["english"][0]["str"].lower() == "physical chemistry"
    assert row["pinyin"][0]["str"].count(" ") == 3
    assert [cell["name"] for cell in row["broader"]] == ["化学"]
    assert row["class"] == [{"str": "O64"}]
    assert answer["rows"]["absent:1"] == {name: [] for name in names}


def test_only_this_machine_needs_no_cors_setting(client):
    def allowed(path, origin):
        return "access-control-allow-origin" in client.get(path, headers={"Origin": origin}).headers

    assert allowed("/reconcile", "http://127.0.0.1:3333")
    assert allowed("/reconcile/suggest/entity?prefix=d", "http://localhost:3333")
    assert not allowed("/reconcile", "https://other.example")
    assert not allowed("/sru", "http://127.0.0.1:3333")


def test_the_preview_shows_text_as_text_and_may_be_framed(engine, tmp_path):
    markup = "<img src=x>"
    publish(
        engine, tmp_path, [Concept("v", f"a/{markup}", (Label(markup),), notes=(Note(markup),))]
    )
    with client_of(engine) as client:
        response = client.get(f"/reconcile/preview/{quote(f'v:a/{markup}', safe='')}")
    assert "<img" not in response.text
    assert response.text.count("&lt;img src=x&gt;") == 4
    assert "frame-ancestors" not in response.headers["Content-Security-Policy"]


def test_every_candidate_is_also_a_concept(client):
    assert [type["id"] for type in candidates(client, "鲁迅")[0]["type"]] == ["concept", "person"]


@pytest.mark.parametrize(
    ("dynasty", "match"),
    [("宋", False), ("宋代", False), ("唐朝", True), ("", True), ("Tang", True)],
)
def test_another_dynasty_is_no_match(client, dynasty, match):
    first = candidates(client, "李白", properties=[{"pid": "dynasty", "v": dynasty}])[0]
    assert ("李白" in first["name"], first["match"], first["score"] == 100) == (True, match, match)


@pytest.mark.parametrize(
    ("dynasty", "born"), [("西晋", "224"), ("晋代", "224"), ("西晉", "224"), ("隋朝", "582")]
)
def test_a_dynasty_counts_however_it_is_written(client, dynasty, born):
    first, second = candidates(client, "李密", properties=[{"pid": "dynasty", "v": dynasty}])[:2]
    assert born in first["name"]
    assert first["score"] > second["score"]


def test_a_term_without_a_record_is_no_match(engine, tmp_path):
    publish(engine, tmp_path, [term("计算机", broader("机器"))])
    with client_of(engine) as client:
        (candidate,) = candidates(client, "机器")
    assert (candidate["name"], candidate["match"]) == ("机器", False)
