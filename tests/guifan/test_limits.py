"""Past each limit comes a plain refusal, from a process whose memory and CPU time are capped."""

import gzip
import io
import subprocess
import sys
import zipfile

import httpx
import pytest

from tests.support.commands import PROGRAM, running

resource = pytest.importorskip("resource")
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")

MEMORY = 2**30
CPU_SECONDS = 30
DEEP = 100_000

MARCXML = (
    '<record><leader>00000nx  j2200000   45  </leader><datafield tag="250" ind1=" " ind2=" ">'
    '<subfield code="a">{}</subfield></datafield></record>'
)
RDFXML = (
    '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" '
    'xmlns:s="http://www.w3.org/2004/02/skos/core#"><s:Concept rdf:about="urn:a">'
    "<s:prefLabel>{}</s:prefLabel></s:Concept></rdf:RDF>"
)
TURTLE = "@prefix s: <http://www.w3.org/2004/02/skos/core#> .\n<urn:a> a s:Concept ; s:note {} .\n"


def cap(process=0):
    resource.prlimit(process, resource.RLIMIT_DATA, (MEMORY, MEMORY))
    resource.prlimit(process, resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))


def with_entities(document):
    """Entities that would expand to ten billion characters."""
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    return f'<!DOCTYPE r [<!ENTITY e0 "x">{entities}]>{document.format("&e10;")}'


def with_aliases():
    aliases = "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 10}]\n" for n in range(10))
    return f"---\nenglish: x\na0: &a0 x\n{aliases}synonyms: *a10\n---\n"


def endless_gzip():
    """Two gigabytes of one line."""
    return gzip.compress("主题词,英文\n".encode()) + gzip.compress(b"x" * 2**24) * 128


def nested_zip():
    packed = "主题词\n计算机\n".encode()
    for _ in range(20):
        out = io.BytesIO()
        with zipfile.ZipFile(out, "w") as archive:
            archive.writestr("inner.zip", packed)
        packed = out.getvalue()
    return packed


FILES = {
    "entities.xml": lambda: with_entities(MARCXML),
    "entities.rdf": lambda: with_entities(RDFXML),
    "nested.xml": lambda: MARCXML.format("<a>" * DEEP + "</a>" * DEEP),
    "nested.rdf": lambda: RDFXML.format("<s:a>" * DEEP + "</s:a>" * DEEP),
    "nested.ttl": lambda: TURTLE.format("[ s:note " * DEEP + "1" + "]" * DEEP),
    "nested.jsonld": lambda: '{"@context": {}, "@graph": ' + "[" * DEEP + "]" * DEEP + "}",
    "nested.json": lambda: '{"leader": "00000nx  j2200000   45  ", "fields": ' + "[" * DEEP,
    "aliases.md": with_aliases,
    "nested.md": lambda: "---\nenglish: x\nsynonyms: " + "[" * DEEP + "]" * DEEP + "\n---\n",
    "huge.txt": lambda: "001 A\n250 ##$a计算机\n" + "300 ##$a注释注释注释\n" * 500_000,
    "endless.csv.gz": endless_gzip,
    "nested.zip": nested_zip,
}


@pytest.mark.parametrize("name", FILES)
def test_a_file_past_a_limit_is_refused(workplace, name):
    content = FILES[name]()
    (workplace / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    done = subprocess.run(
        [*PROGRAM, "index", name], capture_output=True, encoding="utf-8", preexec_fn=cap
    )
    assert done.returncode == 1, done.stderr
    assert name in done.stderr
    assert "Traceback" not in done.stderr
    assert "MemoryError" not in done.stderr


def test_requests_past_a_limit_are_refused(workplace, sample_data):
    with running("serve", "--quiet", "--data", sample_data) as (process, url):
        cap(process.pid)
        with httpx.Client(base_url=url, timeout=60) as client:
            answers = {
                "query": client.get("/api/v1/suggest", params={"q": "xian" * 65}),
                "page": client.get("/api/v1/search", params={"limit": 10**6}),
                "offset": client.get("/api/v1/search", params={"offset": 10**9}),
                "depth": client.get("/api/v1/expand", params={"q": "a", "narrower": 10**9}),
                "batch": client.post("/api/v1/resolve", json={"headings": ["a"] * 1_001}),
                "body": client.post("/api/v1/resolve", content=b" " * 5 * 2**20),
            }
            cql = client.get("/sru", params={"query": "(" * 3_000 + "a" + ")" * 3_000})
            assert client.get("/api/v1/suggest", params={"q": "xian" * 64}).status_code == 200
    statuses = {name: answer.status_code for name, answer in answers.items()}
    assert statuses == dict.fromkeys(answers, 400) | {"body": 413}
    assert "info:srw/diagnostic/1/" in cql.text
