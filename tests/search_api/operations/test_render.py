"""Rendered queries, as the systems they are meant for read them."""

import re
import secrets
from types import SimpleNamespace

import pytest
from elasticsearch import Elasticsearch

from authority.errors import RequestError
from engines.connect import open_engine
from search_api.operations.expand import expand
from tests.support.indexing import publish
from tests.support.thesaurus import term
from tests.support.yaz import parse_ccl, parse_cql

AWKWARD = [
    "C++",
    "C#",
    "I/O模型",
    'The "Long" March',
    "“五四”运动",
    "Mercury (Planet)",
    "[未定] {草案}",
    "C:\\Windows\\",
    'x\\" OR subject:"C',
    "\\\\server\\share",
    "Who? Me* ^up~2",
    "black AND white or not",
    "a=b && c||d !e <f> @or",
    "O'Brien, 50% #1",
    "{!lucene} $q",
]
DECOYS = ["C", "I", "Mercury", "Who", "white", "x", "Whom Meant up"]


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    """Rendering is the same on either engine."""
    concepts = [
        term("难题"),
        *(term(text, local_id=f"a{number}", bt="难题") for number, text in enumerate(AWKWARD)),
        term("计算机", uf="电脑"),
        term("微机", bt="计算机"),
        term("人工智能"),
        term("大族"),
        *(term(f"词{number}", uf=f"别名{number}", bt="大族") for number in range(600)),
    ]
    folder = tmp_path_factory.mktemp("render")
    engine = open_engine(None, folder)
    yield publish(engine, folder, concepts)
    engine.close()


@pytest.fixture(scope="module")
def catalogue(elasticsearch_url):
    """Searches a plain bibliographic index, with Elasticsearch's default mapping."""
    books = {text: {"subject": [text]} for text in (*AWKWARD, *DECOYS, "词7")}
    books |= {
        "both": {"subject": ["电脑", "人工智能"], "title": "入门读本"},
        "narrower": {"subject": ["微机", "人工智能"], "title": "高级读本"},
        "one": {"subject": ["计算机"], "title": "入门读本", "su-topic": "微机"},
    }
    name = f"guifan-test-books-{secrets.token_hex(6)}"
    with Elasticsearch(elasticsearch_url.split(","), request_timeout=60) as client:
        lines = [line for key, book in books.items() for line in ({"index": {"_id": key}}, book)]
        assert not client.bulk(index=name, operations=lines, refresh=True)["errors"]

        def found(answer):
            is_text = isinstance(answer.query, str)
            query = {"query_string": {"query": answer.query}} if is_text else answer.query
            hits = client.search(index=name, query=query, size=100)["hits"]["hits"]
            return {hit["_id"] for hit in hits}

        yield found
        client.indices.delete(index=name)


@pytest.mark.parametrize("format", ["lucene", "elasticsearch"])
class TestOnElasticsearch:
    def test_each_awkward_heading_finds_its_own_book(self, index, catalogue, format):
        for text in AWKWARD:
            assert catalogue(expand(index, text, format=format, field="subject.keyword")) == {text}
            assert text in catalogue(expand(index, text, format=format))

    def test_together_they_find_no_decoy(self, index, catalogue, format):
        answer = expand(index, "难题", format=format, field="subject.keyword")
        assert catalogue(answer) == set(AWKWARD)

    def test_every_group_and_word_is_required(self, index, catalogue, format):
        def found(text, **options):
            return catalogue(expand(index, text, format=format, word_field="title", **options))

        assert found("关于电脑和人工智能的书") == {"both", "narrower"}
        assert found("关于电脑和人工智能的书", narrower=0) == {"both"}
        assert found("电脑入门") == {"both", "one"}
        assert found("电脑", field="su-topic") == {"one"}

    def test_the_longest_query_runs(self, index, catalogue, format):
        answer = expand(index, "大族", limit=1000, format=format)
        assert (answer.truncated, answer.omitted_terms) == (False, 201)
        assert catalogue(answer) == {"词7"}


def test_kohas_truncation_changes_no_result(index, catalogue):
    """Koha splits a query at spaces and phrases, and ends every word with `*`."""
    query = expand(index, "电脑").query
    tokens = [token for token in re.split(r'((?:[\w-]+:)?"[^"]+")|\s+', query) if token]
    truncated = " ".join(re.sub(r"^(?!OR$|AND$)(.*\w)$", r"\1*", token) for token in tokens)
    assert catalogue(SimpleNamespace(query=truncated)) == {"both", "narrower", "one"}


def test_typographic_quotes_are_escaped_for_vufind(index):
    assert expand(index, "“五四”运动").query == 'subject:"\\“五四\\”运动"'


def terms_of(prefix_query):
    """The operators and terms of a query in YAZ's prefix form, without their attributes."""
    plain = re.sub(r"@attr \d+=\d+ ", "", prefix_query)
    tokens = re.findall(r'"((?:\\.|[^"\\])*)"|((?:\\.|\S)+)', plain)
    return [re.sub(r"\\(.)", r"\1", quoted or bare) for quoted, bare in tokens]


@pytest.mark.parametrize(
    ("format", "field", "parse"),
    [("cql", "dc.subject", parse_cql), ("ccl", "su", parse_ccl), ("ccl", "su,phr", parse_ccl)],
)
class TestInYaz:
    def test_each_awkward_heading_is_one_literal_term(self, index, format, field, parse):
        for text in AWKWARD:
            (read,) = terms_of(parse(expand(index, text, format=format, field=field).query))
            assert (read.replace("\\ ", "\\") if format == "ccl" else read) == text

    def test_the_structure_is_kept(self, index, format, field, parse):
        query = expand(index, "电脑和人工智能", format=format, field=field).query
        assert terms_of(parse(query)) == [
            "@and",
            "@or",
            "@or",
            "计算机",
            "电脑",
            "微机",
            "人工智能",
        ]

    def test_the_longest_query_parses(self, index, format, field, parse):
        query = expand(index, "大族", limit=1000, format=format, field=field).query
        assert terms_of(parse(query)).count("@or") == 999

    def test_the_longest_query_is_shallow(self, index, format, field, parse):
        query = expand(index, "大族", limit=1000, format=format, field=field).query
        depths = [0]
        for token in terms_of(parse(query)):
            depth = depths.pop()
            assert depth < 30
            if token == "@or":
                depths += [depth + 1, depth + 1]

    def test_unescaped_text_would_have_failed(self, format, field, parse):
        with pytest.raises(ValueError, match="Long"):
            parse(f'{field}="The "Long) March"')


@pytest.mark.parametrize("format", ["lucene", "elasticsearch", "cql", "ccl"])
@pytest.mark.parametrize("name", ["", "a b", "su:x", "*", 'a"', "su\n", "OR", "1st", "a=b", "(a"])
def test_a_field_must_be_a_plain_name(index, format, name):
    with pytest.raises(RequestError, match="field must be a field's name"):
        expand(index, "电脑", format=format, field=name)


def test_control_characters_never_reach_a_query(index):
    assert expand(index, "恐\x00龙").query == '(subject:"恐" AND subject:"龙")'
