"""Follow every link of a site whose records are full of markup, served under a path prefix."""

from collections import Counter
from contextlib import closing
from urllib.parse import parse_qs, quote, urlsplit

import pytest

from authority.model import (
    Attribute,
    ClassNumber,
    Concept,
    ConceptType,
    Identifier,
    Label,
    Link,
    Note,
    Relation,
    Role,
    Scheme,
    Status,
    Subject,
    Work,
)
from authority.records import Origin, Original, Record
from engines.connect import open_engine
from tests.support.indexing import publish
from tests.support.pages import Page
from tests.support.serving import client_of
from ui.urls import is_web_url

MARKUP = "\"'></textarea></title><blink onclick=x>{{7*7}}"
SCRIPT = "javascript:alert(1)"
PREFIX = "/library"
VISITS_OF_A_KIND = 4


def marked(text):
    return f"{text}{MARKUP}"


def hostile_items():
    links = (
        Link(Relation.NARROWER, label=marked("乙")),
        Link(Relation.RELATED, label=marked("丙")),
        Link(Relation.BROADER, label=marked("丁")),
        Link(Relation.MAPPED, uri=SCRIPT, kind=MARKUP),
        Link(Relation.RELATED, uri=f"{SCRIPT};", type=ConceptType.PERSON),
    )
    concept = Concept(
        "s",
        marked("a/../"),
        (Label(marked("甲")), Label(marked("戊"), Role.VARIANT, kind=MARKUP)),
        uri=f"{SCRIPT}//http://a",
        notation=MARKUP,
        links=links,
        classes=(ClassNumber("TP3"), ClassNumber(MARKUP, system=MARKUP)),
        notes=(Note(MARKUP, MARKUP),),
        sources=(MARKUP,),
        identifiers=(Identifier(MARKUP, SCRIPT),),
        attributes=(Attribute("dynasty", MARKUP),),
    )
    successor = Link(Relation.SUCCESSOR, label=marked("甲"))
    return [
        Record(concept, Origin(MARKUP, MARKUP), Original("note", MARKUP)),
        Concept("s", "old", (Label("=1+1"),), status=Status.DEPRECATED, links=(successor,)),
        Scheme("s", MARKUP, SCRIPT, MARKUP, MARKUP, metadata=(Attribute("rights", SCRIPT),)),
    ]


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    data = tmp_path_factory.mktemp("hostile")
    work = Work("w", MARKUP, (MARKUP,), MARKUP, subjects=(Subject(marked("甲")),))
    with closing(open_engine(None, data)) as engine:
        publish(engine, data, hostile_items(), [work])
        with client_of(engine, root_path=PREFIX) as client:
            yield client


def crawl(client, starts):
    """A few pages of each kind, a kind being a section and the names of its parameters."""
    waiting, seen, kinds = list(starts), set(), Counter()
    for url in waiting:
        parts = urlsplit(url)
        section = parts.path.removeprefix(PREFIX).split("/")[1]
        names = frozenset(parse_qs(parts.query))
        if url in seen or len(names) > 2 or kinds[section, names] == VISITS_OF_A_KIND:
            continue
        seen.add(url)
        kinds[section, names] += 1
        response = client.get(url)
        assert response.status_code == 200, url
        if response.headers["Content-Type"].startswith("text/html"):
            page = Page(response)
            yield section, response, page
            if section != "docs":  # whose examples name records that are not loaded here
                waiting += [link for link in page.values("href", "src") if not link.startswith("#")]


def test_text_stays_text_and_every_link_works_under_the_prefix(client):
    query_text = quote(marked("甲"))
    asked = ("search?q", "search/source?find", "browse?from", "expand?q", "resolve?headings")
    starts = [f"{PREFIX}/", *(f"{PREFIX}/{path}={query_text}" for path in asked)]
    showing = set()
    for section, response, page in crawl(client, starts):
        assert "blink" not in {tag for tag, _ in page.elements}, response.url
        assert not page.values("onclick", "style"), response.url
        for url in page.values("href", "src", "action"):
            assert url.startswith((f"{PREFIX}/", "#")), response.url
        assert "script-src 'self';" in response.headers["Content-Security-Policy"]
        if MARKUP in page.text:
            showing.add(section)
    everywhere = {
        "",
        "search",
        "concepts",
        "tree",
        "browse",
        "schemes",
        "expand",
        "works",
        "resolve",
        "workbench",
        "changes",
    }
    assert showing == everywhere


def test_a_proxy_may_strip_the_prefix(client):
    stylesheet = Page(client.get("/")).values("href")[1]
    assert stylesheet.startswith(f"{PREFIX}/static/")
    assert (
        client.get(stylesheet.removeprefix(PREFIX)).headers["Content-Type"].startswith("text/css")
    )


def test_an_error_page_quotes_markup_as_text(client):
    page = Page(client.get(f"{PREFIX}/schemes/{quote(MARKUP)}"))
    assert page.status == 404
    assert "<blink onclick=x>" in page.text


def test_a_download_holds_no_formula(client):
    assert "s:old,'=1+1," in client.get(f"{PREFIX}/search.csv").text


@pytest.mark.parametrize(
    "url", [SCRIPT, " JavaScript:1", "data:text/html,x", "//host", "http://", "http://["]
)
def test_only_a_web_url_may_be_a_link(url):
    assert not is_web_url(url)
    assert is_web_url("HTTPS://id.loc.gov/authorities/sh1")
