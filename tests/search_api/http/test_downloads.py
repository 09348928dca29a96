"""A vocabulary can be downloaded from the index alone, and loaded again."""

import csv
import io
import threading
import zipfile
from contextlib import closing
from urllib.parse import unquote

import httpx
import pytest
from msgspec.structs import replace

import guifan
from authority.errors import EngineError
from authority.model import Concept, ConceptType, Label, Link, Note, Relation, Scheme
from authority.records import Finding, Origin
from engines.connect import open_engine
from engines.payloads import MAX_LISTED_LINKS
from engines.query import Term
from engines.schema import Table
from indexer.pipeline import Indexer
from search_api.core.fetching import scan
from search_api.core.index import Index, decode_summary
from search_api.http import downloads
from search_api.operations.export import SchemeExport
from tests.support.indexing import publish
from tests.support.serving import client_of, serve

FORMATS = ["xlsx", "cnmarc", "marc21", "skos"]
EXPORT = "/api/v1/export"


def concepts_of(index, scheme):
    """Each concept's heading, labels and broader terms, which every format holds."""
    found = list(map(decode_summary, scan(index, Table.CONCEPTS, Term("scheme", scheme))))
    headings = {summary.id: summary.label for summary in found}
    return sorted(
        (
            summary.label,
            sorted(label.text for label in summary.labels),
            sorted(headings[parent] for parent in summary.broader),
        )
        for summary in found
    )


def loaded_again(response, folder, scheme):
    assert response.status_code == 200
    path = folder / f"download.{response.headers['Content-Disposition'][:-1].rpartition('.')[2]}"
    path.write_bytes(response.content)
    with closing(open_engine(None, folder / "again")) as engine:
        Indexer(folder / "again", engine).index([path], scheme=scheme, strict=True)
        return concepts_of(Index(engine.snapshot()), scheme)


@pytest.fixture
def embedded(tmp_path):
    with closing(open_engine(None, tmp_path / "data")) as engine:
        yield engine


@pytest.mark.parametrize("format", FORMATS)
def test_a_download_loads_back_with_the_same_concepts(client, sample_index, tmp_path, format):
    response = client.get(EXPORT, params={"scheme": "topics", "format": format})
    assert "Content-Length" not in response.headers
    expected = concepts_of(sample_index, "topics")
    assert len(expected) > 150
    loaded = loaded_again(response, tmp_path, "topics")
    if format == "marc21":  # It loses a link's scheme, so linked names come back as bare terms.
        names = {heading for heading, _, _ in concepts_of(sample_index, "names")}
        loaded = [concept for concept in loaded if concept in expected or concept[0] not in names]
    assert loaded == expected


def test_links_beyond_those_that_a_record_lists_are_kept(embedded, tmp_path):
    links = tuple(Link(Relation.NARROWER, label=f"词{n}") for n in range(MAX_LISTED_LINKS + 5))
    index = publish(embedded, tmp_path / "data", [Concept("t", "1", (Label("总"),), links=links)])
    with client_of(embedded) as client:
        response = client.get(EXPORT, params={"scheme": "t"})
    assert loaded_again(response, tmp_path, "t") == concepts_of(index, "t")


def test_headings_that_differ_only_in_punctuation_keep_their_own_links(embedded, tmp_path):
    concepts = []
    for number, (broader, heading) in enumerate(
        [("武器", "舰（甲、乙）"), ("船舶", "舰（甲，乙）")]
    ):
        links = (Link(Relation.NARROWER, id=f"n{number}"),)
        concepts.append(Concept("t", f"b{number}", (Label(broader),), links=links))
        concepts.append(Concept("t", f"n{number}", (Label(heading),)))
    concepts = [replace(concept, type=ConceptType.CLASS) for concept in concepts]
    index = publish(embedded, tmp_path / "data", concepts)
    with client_of(embedded) as client:
        response = client.get(EXPORT, params={"scheme": "t"})
    assert loaded_again(response, tmp_path, "t") == concepts_of(index, "t")


def test_a_scheme_comes_with_its_parts_and_no_other(embedded, tmp_path):
    concepts = [Concept(name, "1", (Label(f"词{name}"),)) for name in ("a", "a-b", "c")]
    publish(embedded, tmp_path / "data", [Scheme("a-b", part_of="a"), *concepts])
    out = io.BytesIO()
    with guifan.open(tmp_path / "data") as authorities:
        authorities.export("a", out, format="csv")
        marc = io.BytesIO()
        authorities.export("a", marc, format="cnmarc")
    assert marc.getvalue().count(b"\x1d") == 1
    rows = list(csv.reader(io.StringIO(out.getvalue().decode("utf-8-sig"))))
    assert [row[0] for row in rows[1:]] == ["词a", "词a-b"]


def test_cells_and_file_names_stay_text(embedded, tmp_path):
    headings = [
        "=1+1",
        "'=A1",
        "@总",
        "007",
        "1E5",
        "<r><t>甲</t></r>",
        "a_x0041_",
        "http://a.example",
    ]
    concepts = [
        Concept("主题词表", f"00{n}", (Label(text),), notes=(Note("长" * 40_000),))
        for n, text in enumerate(headings)
    ]
    finding = Finding("bad-file", "=2+2", record="主题词表:000", origin=Origin("/srv/=a.csv"))
    index = publish(embedded, tmp_path / "data", [*concepts, finding])
    with client_of(embedded) as client:
        response = client.get(EXPORT, params={"scheme": "主题词表"})
        report = client.get(f"{EXPORT}/findings", params={"code": "bad-file", "lang": "en"})
    assert unquote(response.headers["Content-Disposition"]).endswith("UTF-8''主题词表.xlsx")
    sheet = zipfile.ZipFile(io.BytesIO(response.content)).read("xl/worksheets/sheet1.xml").decode()
    assert "<f>" not in sheet
    assert "<v>" not in sheet
    assert "<t>=1+1</t>" in sheet
    assert "<t>主题词</t>" in sheet
    assert loaded_again(response, tmp_path, "主题词表") == concepts_of(index, "主题词表")
    header, row = csv.reader(io.StringIO(report.content.decode("utf-8-sig")))
    cells = dict(zip(header, row, strict=True))
    assert (cells["Heading"], cells["Message"], cells["File"]) == ("'=1+1", "'=2+2", "'=a.csv")


def test_a_name_cannot_leave_its_header():
    assert downloads.attachment('../a"\r\nb.csv') == {
        "Content-Disposition": 'attachment; filename=".._a___b.csv"'
    }


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("?scheme=none", 404),
        ("?scheme=topics&format=doc", 400),
        ("", 400),
        ("/findings?scheme=none", 404),
    ],
)
def test_a_wrong_request_is_refused_before_the_file_starts(client, path, status):
    assert client.get(EXPORT + path).status_code == status


@pytest.fixture
def small_site(embedded, tmp_path):
    publish(embedded, tmp_path / "data", [Concept("t", "1", (Label("甲"),))])
    with serve(embedded) as url:
        yield f"{url}{EXPORT}?scheme=t"


def test_a_download_that_fails_is_not_taken_for_whole(small_site, monkeypatch):
    def fail(self, out):
        out.write(b"x" * 200_000)
        raise EngineError("The cluster has gone.")

    monkeypatch.setattr(SchemeExport, "write", fail)
    assert httpx.head(small_site).status_code == 200
    with pytest.raises(httpx.RemoteProtocolError):
        httpx.get(small_site)


@pytest.mark.parametrize("client_stays", [False, True])
def test_writing_stops_when_the_client_leaves_or_stalls(small_site, monkeypatch, client_stays):
    stopped = threading.Event()

    def endless(self, out):
        try:
            while True:
                out.write(b"x" * 100_000)
        finally:
            stopped.set()

    monkeypatch.setattr(SchemeExport, "write", endless)
    if client_stays:
        monkeypatch.setattr(downloads, "STALL_TIMEOUT", 0.2)
    with httpx.stream("GET", small_site) as response:
        chunks = response.iter_raw()
        assert next(chunks)
        if client_stays:
            assert stopped.wait(30)
    assert stopped.wait(30)
