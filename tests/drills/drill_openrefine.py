"""OpenRefine reconciles a mixed column, by the commands that its dialog sends by default."""

import json
import time

import httpx
import pytest

from engines.connect import open_engine
from guifan import sample
from indexer.pipeline import Indexer
from tests.support.services import free_port, listening
from tests.support.serving import serve

MATCHES = {
    "电脑": "计算机",
    "物理化學": "物理化学",
    "唐诗": "唐诗",
    "人工智能": "人工智能",
    "周樹人": "鲁迅",
    "(唐)李白": "李白",
    "北京大学": "北京大学",
    "李密": None,
    "饕餮魑魅": None,
}


@pytest.fixture
def service(tmp_path):
    engine = open_engine(None, tmp_path / "data")
    sample.load(Indexer(tmp_path / "data", engine))
    with serve(engine) as url:
        yield f"{url}/reconcile"
    engine.close()


@pytest.fixture
def refine(tmp_path):
    """A client of its commands. It opens no browser, and looks for no newer version."""
    port = free_port()
    command = ["openrefine", "-i", "127.0.0.1", "-p", str(port), "-d", str(tmp_path / "refine")]
    command += ["-x", "refine.display.new.version.notice=false"]
    with (
        listening(command, port, tmp_path, JAVA_OPTIONS="-Drefine.headless=true"),
        httpx.Client(base_url=f"http://127.0.0.1:{port}/command/core/", timeout=180) as client,
    ):
        yield client


def post(refine, command, files=None, **form):
    token = refine.get("get-csrf-token").json()["token"]
    return refine.post(command, params={"csrf_token": token}, data=form, files=files)


def test_a_mixed_column_is_reconciled_with_the_default_settings(service, refine):
    manifest = httpx.get(service).json()
    # With no service in this preference, OpenRefine's pages would register Wikidata's.
    services = json.dumps([manifest | {"url": service}])
    saved = post(refine, "set-preference", name="reconciliation.standardServices", value=services)
    assert saved.json()["code"] == "ok"

    table = "heading,row\n" + "".join(f"{text},{row}\n" for row, text in enumerate(MATCHES))
    upload = {"project-file": ("headings.csv", table.encode("utf-8-sig"), "text/csv")}
    created = post(refine, "create-project-from-upload", upload, format="text/line-based/*sv")
    project = httpx.URL(created.headers["location"]).params["project"]
    column = refine.get("get-models", params={"project": project}).json()["columnModel"]
    target = {"project": project, "columnName": column["columns"][0]["name"]}

    preselected = post(refine, "guess-types-of-column", service=service, **target).json()["types"][
        0
    ]
    config = {
        "mode": "standard-service",
        "service": service,
        "identifierSpace": manifest["identifierSpace"],
        "schemaSpace": manifest["schemaSpace"],
        "type": {"id": preselected["id"], "name": preselected["name"]},
        "autoMatch": True,
        "columnDetails": [],
        "limit": 0,
    }
    engine = json.dumps({"facets": [], "mode": "row-based"})
    post(refine, "reconcile", config=json.dumps(config), engine=engine, **target)
    for _ in range(600):
        if not refine.get("get-processes", params={"project": project}).json()["processes"]:
            break
        time.sleep(0.2)

    rows = refine.get("get-rows", params={"project": project, "limit": 50}).json()
    matches = {}
    for row in rows["rows"]:
        cell = row["cells"][0]
        match = rows["pool"]["recons"][cell["r"]].get("m")
        matches[cell["v"]] = match and match["name"].split()[0]
    assert matches == MATCHES
