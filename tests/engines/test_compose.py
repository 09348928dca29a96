"""What can be checked of the containers without Docker."""

import re
import subprocess
import sys
from os import environ
from pathlib import Path

import yaml

from engines.connect import open_engine
from scripts.local_cluster import VERSION
from tests.support.serving import client_of

ROOT = Path(__file__).parents[2]


def services():
    """The Compose file's services, with each variable at its default."""
    text = (ROOT / "docker-compose.yml").read_text(encoding="utf-8")
    return yaml.safe_load(re.sub(r"\$\{\w+:-([^}]*)\}", r"\1", text))["services"]


def test_the_cluster_is_the_tested_version_and_closed_to_the_host():
    cluster = services()["elasticsearch"]
    assert cluster["image"] == f"elasticsearch:{VERSION}"
    assert "ports" not in cluster


def test_the_indexers_command_fills_a_cluster_that_the_api_serves_without_a_data_folder(
    elasticsearch_url, cluster_options, tmp_path
):
    indexer = services()["indexer"]
    sources, mount, _ = indexer["volumes"][1].split(":")
    settings = {
        "GUIFAN_DATA": str(tmp_path),
        "GUIFAN_ENGINE": elasticsearch_url,
        "GUIFAN_ES_PREFIX": cluster_options.prefix,
        "GUIFAN_ES_TIMEOUT": "60",
    }
    own = tmp_path / "own.csv"
    own.write_text("term,broader\n恐龙,古生物\n", encoding="utf-8")

    def start_with(path):
        arguments = [path if word == mount else word for word in indexer["command"]]
        command = [sys.executable, "-m", "guifan", *arguments]
        subprocess.run(command, env=environ | settings, check=True)
        with client_of(open_engine(elasticsearch_url, None, cluster_options)) as client:
            found = [client.get(f"/api/v1/suggest?q={q}").json() for q in ("diannao", "konglong")]
        return [answer["items"][0]["label"] for answer in found if answer["items"]]

    assert start_with(ROOT / sources) == ["计算机"]
    assert start_with(own) == ["恐龙"]


def test_the_example_settings_name_every_variable():
    used = re.findall(r"\$\{(\w+)", (ROOT / "docker-compose.yml").read_text(encoding="utf-8"))
    given = re.findall(r"^#?(\w+)=", (ROOT / ".env.example").read_text(encoding="utf-8"), re.M)
    assert set(given) == set(used)
