import http.client
import threading
from urllib.parse import urlsplit

from search_api.core.abandonment import AbandonedError
from search_api.http.routes import catalogue
from tests.support.serving import serve


def test_a_batch_stops_when_its_client_goes(sample_engine, monkeypatch):
    started, stopped, test_ended = threading.Event(), threading.Event(), threading.Event()
    resolve = catalogue.resolve

    def resolve_endlessly(*arguments, **options):
        started.set()
        try:
            while not test_ended.is_set():
                resolve(*arguments, **options)
        except AbandonedError:
            stopped.set()
            raise

    monkeypatch.setattr(catalogue, "resolve", resolve_endlessly)
    with serve(sample_engine) as url:
        try:
            client = http.client.HTTPConnection(urlsplit(url).netloc)
            headers = {"Content-Type": "application/json"}
            client.request("POST", "/api/v1/resolve", '{"headings": ["a"]}', headers)
            assert started.wait(60)
            assert not stopped.is_set()
            client.close()
            assert stopped.wait(60)
        finally:
            test_ended.set()
