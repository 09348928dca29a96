"""Zebra with ICU, and Solr, run /expand's queries over a small model-written catalogue."""

import re
import shutil
import subprocess
from html import escape
from pathlib import Path

import pytest

from engines.connect import open_engine
from search_api.operations.expand import expand
from tests.support.indexing import publish
from tests.support.services import free_port, listening, require
from tests.support.thesaurus import term
from tests.support.yaz import parse_ccl, run

HERE = Path(__file__).parent
AWKWARD = ["“三个代表”重要思想", 'The "Long" March', "I/O模型", "Mercury (Planet)", "Who? Me*"]
BOOKS = {
    "tang": ["唐诗"],
    "frontier": ["边塞诗"],
    "song": ["宋词"],
    "history": ["唐代", "史诗"],
    "both": ["电脑", "人工智能"],
    "computer": ["计算机"],
    "ai": ["人工智能"],
    "near": ["词007"],
    "far": ["词599"],
    "mercury": ["Mercury"],
    **{f"awkward{number}": [text] for number, text in enumerate(AWKWARD)},
}
QUESTIONS = {
    "唐诗": {"tang", "frontier"},
    "diannao": {"both", "computer"},
    "关于电脑和人工智能的书": {"both"},
    "宋词或边塞诗": {"song", "frontier"},
    "大族": {"near", "far"},  # 1,000 terms
    "难题": {f"awkward{number}" for number in range(len(AWKWARD))},
    **{text: {f"awkward{number}"} for number, text in enumerate(AWKWARD)},
}


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    concepts = [
        *map(term, ("唐诗", "宋词", "人工智能", "难题", "大族")),
        term("边塞诗", bt="唐诗"),
        term("计算机", uf="电脑"),
        *(term(text, local_id=f"a{number}", bt="难题") for number, text in enumerate(AWKWARD)),
        *(term(f"词{number:03}", uf=f"别名{number:03}", bt="大族") for number in range(600)),
    ]
    folder = tmp_path_factory.mktemp("authorities")
    engine = open_engine(None, folder)
    yield publish(engine, folder, concepts)
    engine.close()


def queries(index, format, field):
    return {
        text: expand(index, text, limit=1000, format=format, field=field).query
        for text in QUESTIONS
    }


@pytest.fixture(scope="module")
def zebra(tmp_path_factory):
    """Gives the books that a query in `ccl` or `cql` finds."""
    require(shutil.which("zebraidx"), "Zebra (Debian's idzebra-2.0)")
    folder = shutil.copytree(HERE / "zebra", tmp_path_factory.mktemp("zebra") / "home")
    (folder / "books").mkdir()
    for key, subjects in BOOKS.items():
        fields = "".join(f"<subject>{escape(subject)}</subject>" for subject in subjects)
        (folder / f"books/{key}.xml").write_text(f"<book><id>{key}</id>{fields}</book>", "utf-8")
    subprocess.run(["zebraidx", "update", "books"], cwd=folder, check=True)
    port = free_port()

    def found(language, query):
        # Koha turns CCL into a prefix query with YAZ; Zebra reads CQL itself.
        sent = parse_ccl(query) if language == "ccl" else f"cql:{query}"
        shown = run(
            "zoomsh",
            "set preferredRecordSyntax xml",
            f"connect 127.0.0.1:{port}",
            f"search {sent}",
            "show 0 100",
        )
        assert " hits" in shown, shown[:500]
        return set(re.findall(r"<id>(\w+)</id>", shown))

    with listening(["zebrasrv", "-f", "server.xml", f"tcp:127.0.0.1:{port}"], port, folder):
        yield found


@pytest.mark.parametrize(
    ("format", "field"),
    [("ccl", "su"), ("ccl", "su,phr"), ("ccl", "su,ext"), ("cql", "dc.subject")],
)
def test_zebra(index, zebra, format, field):
    asked = queries(index, format, field)
    assert {text: zebra(format, query) for text, query in asked.items()} == QUESTIONS


def test_solr(index, tmp_path):
    require(shutil.which("mvn") and shutil.which("javac"), "Maven and a JDK")
    home = shutil.copytree(HERE / "solr", tmp_path / "solr")
    rows = ["\t".join((key, *subjects)) for key, subjects in BOOKS.items()]
    (home / "books.tsv").write_text("\n".join(rows), "utf-8")
    goal = ["dependency:build-classpath", "-Dmdep.outputFile=classpath"]
    subprocess.run(["mvn", "--batch-mode", "--quiet", *goal], cwd=home, check=True)

    cases = [
        (parser, text, query)
        for parser in ("lucene", "edismax")
        for field in ("topic", "topic_exact")
        for text, query in queries(index, "lucene", field).items()
    ]
    done = subprocess.run(
        ["java", "-cp", (home / "classpath").read_text(), "Search.java"],
        input="".join(f"{parser}\t{query}\n" for parser, _, query in cases),
        cwd=home,
        stdout=subprocess.PIPE,
        encoding="utf-8",
        timeout=600,
        check=True,
    )
    answers = re.findall(r"^found (.*)$", done.stdout, re.M)
    for (parser, text, query), answer in zip(cases, answers, strict=True):
        assert set(answer.split()) == QUESTIONS[text], (parser, query[:200])
