"""Re-indexing while a real server answers a steady stream of requests."""

import json

from authority.model import Concept, Label, Role
from indexer.pipeline import Indexer
from tests.support.indexing import records
from tests.support.serving import serve
from tests.support.traffic import traffic_to

SEARCH = "/api/v1/search?q=主题&limit=3"
PATHS = [SEARCH, "/api/v1/suggest?q=zhuti", "/api/v1/concepts/terms:0"]


def terms(count):
    return records(
        Concept("terms", str(n), labels=(Label(f"主题{n}", Role.PREFERRED),)) for n in range(count)
    )


def test_no_request_fails_or_sees_half_an_index(engine, tmp_path):
    indexer = Indexer(tmp_path, engine)
    indexer.add(terms(100))
    with serve(engine) as address, traffic_to(address, PATHS) as traffic:
        traffic.wait_for(12)
        indexer.add(terms(150))
        traffic.wait_for(12)
        indexer.rebuild()
        indexer.add(terms(40), replace=True)
        traffic.wait_for(12)

    assert [answer for answer in traffic.answers if answer[1] != 200] == []
    results = [json.loads(body) for path, _, body in traffic.answers if path == SEARCH]
    assert {result["total"] for result in results} == {100, 150, 40}
    assert all(result["facets"]["scheme"][0]["count"] == result["total"] for result in results)
