"""The manage page's guards and forms, without a browser."""

import re
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager

import pytest
from fastapi.testclient import TestClient

from authority.formats.sheets import book_list, term_columns
from authority.records import Column, Layout
from guifan import sample
from guifan.app import create_app
from guifan.settings import Settings
from indexer.jobs.tasks import LoadChoices, Outcome, Workplace
from indexer.pipeline import Indexer
from ui.manage import ManageOptions, jobs, overview
from ui.manage.choices import choices_from
from ui.urls import URL
from ui.wording import Translator

SECRET = "0123abcd"
SITE = "http://127.0.0.1:8000"
ROUTES = [
    (method, re.sub(r"{\w+}", "terms", route.path))
    for route in (*overview.router.routes, *jobs.router.routes)
    for method in route.methods
]


@contextmanager
def manage_client(data, site=SITE, root_path="", **options):
    settings = Settings(data)
    manage = ManageOptions(
        Workplace(data, settings.open_engine), SECRET, 2**20, sample.PRACTICE_FILES
    )
    with closing(settings.open_engine()) as engine:
        app = create_app(engine, manage=manage, **options)
        with TestClient(app, site, root_path=root_path, headers={"Origin": site}) as client:
            yield client


@pytest.fixture
def stranger(tmp_path):
    with manage_client(tmp_path / "data", cors=["*"]) as client:
        yield client


@pytest.fixture
def librarian(stranger):
    assert stranger.post("/manage/session", data={"secret": SECRET}).status_code == 200
    return stranger


def finished(client, url):
    client.app.state.manager.job(str(url).rpartition("/")[2]).wait(120)
    return client.get(url)


def previewed(client, name, text):
    content = text.encode()
    begun = client.post("/manage/uploads", data={"name": name, "size": len(content)}).json()
    sent = client.post(f"{begun['upload']}?offset=0", content=content).json()
    return finished(client, sent["preview"])


def test_a_plain_server_has_no_manage_page_and_loads_no_indexer(visitor):
    assert {visitor.request(method, path).status_code for method, path in ROUTES} == {404}
    assert "manage" not in visitor.get("/").text
    script = (
        "import sys, guifan.server, guifan.cli.serving\n"
        "print([name for name in sys.modules if name.startswith(('indexer.', 'ui.manage'))])"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert loaded.stdout.strip() == "['indexer.progress']"


def test_without_the_secret_every_route_is_refused(stranger, tmp_path):
    for guess in ("", "wrong", "口令"):
        assert stranger.post("/manage/session", data={"secret": guess}).status_code == 403
    assert not stranger.cookies
    for method, path in ROUTES:
        assert stranger.request(method, f"{path}?secret={SECRET}").status_code == 403, path
    assert not (tmp_path / "data").exists()


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://other.example"},
        {"Origin": "http://127.0.0.1:8001"},
        {"Origin": "null"},
        {"Origin": "http://other.example:8000", "Host": "other.example:8000"},
    ],
    ids=str,
)
def test_other_origins_and_hosts_are_refused_even_with_the_secret(librarian, headers):
    for method, path in [*ROUTES, ("POST", "/manage/session")]:
        response = librarian.request(method, path, headers=headers, data={"secret": SECRET})
        assert response.status_code == 403, path
        assert "access-control-allow-credentials" not in response.headers
    assert librarian.get("/healthz", headers=headers).status_code == 200


def test_a_post_must_name_its_origin(librarian):
    del librarian.headers["Origin"]
    assert librarian.get("/manage").status_code == 200
    assert librarian.post("/manage/undo", data={"revision": 1}).status_code == 403


def test_behind_a_proxy_the_cookie_is_for_the_manage_page_alone(tmp_path):
    site = "https://id.example.edu"
    with manage_client(tmp_path, site, "/guifan", base_url=f"{site}/guifan") as client:
        pasted = {"secret": f"{site}/guifan/manage#secret={SECRET}"}
        response = client.post("/guifan/manage/session", data=pasted)
    assert (response.status_code, response.url) == (200, f"{site}/guifan/manage")
    attributes = response.history[0].headers["Set-Cookie"].split("; ")[1:]
    assert set(attributes) == {"HttpOnly", "Path=/guifan/manage", "SameSite=strict", "Secure"}


def test_an_upload_over_the_limit_is_refused_in_the_page_s_language(librarian):
    response = librarian.post("/manage/uploads", data={"name": "大.csv", "size": 2**20 + 1})
    assert response.status_code == 400
    assert "大.csv 超过了 1 MB 的上限" in response.json()["detail"]


def test_only_what_was_previewed_is_loaded(librarian, tmp_path):
    page = previewed(librarian, "<b>茶.csv", "主题词,<i>俗称\n<u>绿茶,<s>茗\n")
    assert "&lt;u&gt;绿茶" in page.text
    assert not re.search("<b>茶|<i>|<u>|<s>", page.text)
    form = {"action": "confirm", "column.0.2": "synonyms"}
    page = finished(librarian, librarian.post(page.url, data=form).url)
    assert "没有执行" in page.text

    other = tmp_path / "other.csv"
    other.write_text("主题词\n红茶\n", encoding="utf-8")
    Indexer(tmp_path / "data", librarian.app.state.live.engine).index([other])
    page = finished(librarian, librarian.post(page.url, data=form).url)
    assert "没有执行" in page.text
    assert librarian.get("/api/v1/suggest?q=茗").json()["items"] == []

    loading = librarian.post(page.url, data=form)
    assert librarian.post(page.url, data=form).url == loading.url
    assert librarian.post("/manage/undo", data={"revision": 1}).status_code == 400
    assert "已载入" in finished(librarian, loading.url).text
    assert librarian.get("/api/v1/suggest?q=茗").json()["items"][0]["label"] == "<u>绿茶"

    assert librarian.post("/manage/rebuild").status_code == 400
    with closing(sqlite3.connect(tmp_path / "data" / "store.sqlite")) as store, store:
        store.execute("UPDATE meta SET value = 'later' WHERE name = 'revision'")
    assert "索引没有建完" in librarian.get("/manage").text
    assert "索引已重建" in finished(librarian, librarian.post("/manage/rebuild").url).text
    assert "索引没有建完" not in librarian.get("/manage").text


def test_a_form_gives_only_the_columns_that_were_set():
    columns = (Column(1, "词", "term"), Column(2, "又", ""), Column(3, "又", "note"))
    layout = Layout(columns=columns, top_rows=(("词", "又", "又"), ("茶",)), header_row=1)
    earlier = LoadChoices(columns=(("term", "词"),))

    def chosen(**fields):
        return choices_from(
            URL("", "", tuple(fields.items())), Outcome(None, None, earlier, [layout])
        )

    assert chosen(header_row="1", replace="1", **{"column.0.3": "note"}) == earlier
    assert chosen(**{"column.0.2": "use"}).columns == (("term", "词"), ("use", "2"))
    assert chosen(header_row="none") == LoadChoices(header_row=0, columns=(("term", "1"),))
    assert chosen(kind="works") == LoadChoices(as_works=True)


def test_every_field_that_a_column_may_hold_has_a_chinese_name():
    fields = {*term_columns.FIELDS.offered, *book_list.FIELDS.offered}
    assert [field for field in fields if Translator("").code("field", field) == field] == []
