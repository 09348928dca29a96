"""`serve` and `demo`, run as the programs they are."""

import os
import re
import signal
import socket

import httpx
import pytest

from tests.support.commands import running
from tests.support.services import free_port
from tests.support.z3950 import present_request, records_in, search_request, session


def stopped(process, how):
    """The exit status and the log. Windows can send a child neither signal."""
    if os.name == "nt":
        process.terminate()
        return 0, process.communicate(timeout=60)[1]
    process.send_signal(how)
    log = process.communicate(timeout=60)[1]
    return process.returncode, log


def test_the_demo_keeps_to_itself(workplace, tmp_path):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    own = {"GUIFAN_DATA": "mine", "GUIFAN_ENGINE": "not a URL", "TMPDIR": str(scratch)}
    with running("demo", **own) as (process, url):
        hits = httpx.get(f"{url}/api/v1/suggest?q=diannao", timeout=60).json()["items"]
        assert hits[0]["label"] == "计算机"
        assert [path.name[:12] for path in scratch.iterdir()] == ["guifan-demo-"]
        status, log = stopped(process, signal.SIGINT)
    assert status == 0
    assert all(re.fullmatch(r"\w+\.\.\..*", line) for line in log.splitlines()), log
    assert not list(workplace.iterdir())
    assert os.name == "nt" or not list(scratch.iterdir())


def test_several_workers_behind_a_proxy_count_and_log_every_request(workplace, sample_data):
    opac = "https://opac.example.edu"
    options = (
        "--workers",
        2,
        "--cors",
        opac,
        "--root-path",
        "authorities/",
        "--proxy",
        "127.0.0.1",
    )
    flavour = {"GUIFAN_MARC_FLAVOUR": "marc21"}
    with running("serve", "--data", sample_data, *options, **flavour) as (process, url):
        with httpx.Client(base_url=url, timeout=60, headers={"connection": "close"}) as client:
            for _ in range(30):
                headers = {"origin": opac, "x-forwarded-for": "192.0.2.7"}
                response = client.get("/api/v1/suggest?q=dn", headers=headers)
                assert response.headers["access-control-allow-origin"] == opac
            assert 'tag="150"' in client.get("/sru?operation=searchRetrieve&query=diannao").text
            assert client.get("/openapi.json").json()["servers"] == [{"url": "/authorities"}]
            assert 'route="/api/v1/suggest",status="200"} 30.0' in client.get("/metrics").text
        status, log = stopped(process, signal.SIGTERM)
    assert status == 0
    assert log.count(" INFO 192.0.2.7 GET /authorities/api/v1/suggest?q=dn 200 ") == 30
    assert all(" INFO " in line for line in log.splitlines()), log


def test_it_starts_in_front_of_a_cluster_that_is_down(cli, workplace):
    with socket.socket() as refusing:
        refusing.bind(("127.0.0.1", 0))
        cluster = f"http://reader:hunter2@127.0.0.1:{refusing.getsockname()[1]}"
        with running("serve", "--engine", cluster, "--es-prefix", "mine") as (process, url):
            assert httpx.get(f"{url}/readyz", timeout=60).status_code == 503
            status, log = stopped(process, signal.SIGTERM)
        reported = cli("status", "--engine", cluster)
    assert (status, reported.status) == (0, 1)
    assert "(prefix mine) cannot be reached" in log
    assert "hunter2" not in log + reported.out + reported.err
    assert not list(workplace.iterdir())


@pytest.mark.parametrize("command", ["serve", "demo"])
def test_a_port_in_use_is_named(cli, sample_data, command):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        status, out, err = cli(command, "--data", sample_data, "--port", port)
    assert (status, out) == (1, "")
    assert (
        err == f"Error: Port {port} is in use. Stop what uses it, or choose another with --port.\n"
    )


def test_several_workers_serve_z3950_under_a_base_url(workplace, sample_data):
    port = free_port()
    options = "--workers", 2, "--z3950", port, "--z3950-encoding", "GBK"
    base = "https://id.example.edu/guifan"
    with running("serve", "--data", sample_data, "--base-url", base, *options) as (process, url):
        for _ in range(6):
            with session(port) as client:
                assert client.ask(search_request("周树人".encode()))["resultCount"] == 1
                assert "鲁迅".encode("gbk") in records_in(client.ask(present_request()))[0]
        with httpx.Client(base_url=url, timeout=60) as client:
            assert client.get("/reconcile").json()["identifierSpace"] == f"{base}/concepts/"
            assert client.get("/openapi.json").json()["servers"] == [{"url": "/guifan"}]
            assert "<database>guifan/sru<" in client.get("/sru").text
        status, log = stopped(process, signal.SIGTERM)
    assert status == 0
    assert all(" INFO " in line for line in log.splitlines()), log


def test_manage_starts_with_no_data_and_keeps_its_secret_out_of_the_log(workplace):
    with running("serve", "--manage") as (process, url):
        secret = re.search(r"/manage#secret=(\w{40}) ", process.announcement)[1]
        with httpx.Client(base_url=url, timeout=60, headers={"origin": url}) as client:
            assert 'href="/manage"' in client.get("/").text
            assert client.get("/manage").status_code == 403
            client.post("/manage/session", data={"secret": secret})
            assert client.get("/manage").status_code == 200
        status, log = stopped(process, signal.SIGTERM)
    assert status == 0
    assert "POST /manage/session 303" in log
    assert secret not in log


def test_manage_takes_one_worker(cli):
    status, _, err = cli("serve", "--manage", "--workers", 2)
    assert status == 2
    assert "needs one worker" in err
