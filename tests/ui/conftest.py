"""Chromium, and servers for it to visit. What a browser shows does not depend on the engine."""

import shutil
from contextlib import closing

import pytest
from playwright.sync_api import expect, sync_playwright

from engines.connect import open_engine
from guifan import sample
from indexer.pipeline import Indexer
from tests.support.services import require
from tests.support.serving import client_of, serve

PATIENCE_MS = 30_000


@pytest.fixture(scope="session")
def embedded_sample(tmp_path_factory):
    data = tmp_path_factory.mktemp("pages")
    with closing(open_engine(None, data)) as engine:
        sample.load(Indexer(data, engine))
        yield engine


@pytest.fixture(scope="module")
def visitor(embedded_sample):
    with client_of(embedded_sample) as client:
        yield client


@pytest.fixture(scope="module")
def site(embedded_sample):
    with serve(embedded_sample) as url:
        yield url


# Playwright keeps an event loop running in this thread, which other packages' tests must not meet.
@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    require(program is not None, "Chromium")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def complaints():
    """The console's errors. A test that causes some on purpose takes them out."""
    found = []
    yield found
    assert found == []


@pytest.fixture
def page(browser, complaints):
    with browser.new_context(permissions=["clipboard-read", "clipboard-write"]) as context:
        page = context.new_page()
        page.on("console", lambda line: line.type == "error" and complaints.append(line.text))
        page.on("pageerror", lambda error: complaints.append(str(error)))
        yield page
