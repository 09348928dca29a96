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
    arguments = [ROOT / sources if word == mount else word for word in indexer["command"]]
    settings = {
        "GUIFAN_DATA": str(tmp_path),
        "GUIFAN_ENGINE": elasticsearch_url,
        "GUIFAN_ES_PREFIX": cluster_options.prefix,
        "GUIFAN_ES_TIMEOUT": "60",
    }
    subprocess.run([sys.executable, "-m", "guifan", *arguments], env=environ | settings, check=True)
    with client_of(open_engine(elasticsearch_url, None, cluster_options)) as client:
        assert client.get("/api/v1/suggest?q=diannao").json()["items"][0]["label"] == "计算机"
