"""Expansion, facets and works on real vocabularies and catalogues."""

import random
import re
import shutil
from collections import Counter

import pytest
import yaml

from engines.connect import open_engine
from indexer.pipeline import Indexer
from search_api.core.index import Index
from search_api.operations.concepts import concept
from search_api.operations.expand import expand
from search_api.operations.schemes import schemes
from search_api.operations.search import search
from search_api.operations.search.facet_values import facet_values
from search_api.operations.works import works
from tests.support.oracle import Graph

TERMS = {"scheme": "hanbiao", "type": "topic"}


def properties(folder):
    texts = {path.stem: path.read_text("utf-8") for path in folder.glob("*.md")}
    return {
        name: yaml.load(text.split("---\n")[1], yaml.CBaseLoader) for name, text in texts.items()
    }


@pytest.fixture(scope="session")
def notes(vault_2026):
    """The properties of each term's note, by the term's ID."""
    terms = properties(vault_2026 / "chinesethesaurus")
    return {f"hanbiao:{name}": note for name, note in terms.items()}


def targets(note, name):
    return [re.match(r"\[\[([^|]*?)(\||]]$)", link)[1] for link in note.get(name) or ()]


@pytest.fixture(scope="session")
def graph(notes):
    graph = Graph()
    graph.nodes.update(notes)
    for key, note in notes.items():
        for name in targets(note, "broadterms"):
            graph.add_narrower(f"hanbiao:{name}", key)
        for name in targets(note, "narrowerterms"):
            graph.add_narrower(key, f"hanbiao:{name}")
        for name in targets(note, "relatedterms"):
            graph.add_related(key, f"hanbiao:{name}")
    assert len(graph.nodes) == 12_677
    return graph


def check_known_counts(index):
    def added(text, **depths):
        answer = expand(index, text, limit=1000, **{"narrower": 0, **depths})
        return sum(concept.relation in ("narrower", "related") for concept in answer.concepts)

    assert [added("计算机", narrower=depth) for depth in (1, 2, "all")] == [34, 34, 34]
    assert [added("工具软件", narrower=depth) for depth in (1, 2, "all")] == [80, 173, 176]
    assert added("计算机软件", narrower="all") == 489
    assert (added("电脑", related=1), added("浏览器", related=1)) == (8, 5)
    for text in ("宇宙", "控制论"):
        (group,) = expand(index, text).groups
        assert group.label == text
        assert "variant" in {hit.match.role for hit in group.homonyms}


def test_the_known_counts_from_the_vault(vault_index):
    check_known_counts(vault_index)
    (group,) = expand(vault_index, "tp18").groups  # the vault's term class has that number too
    assert (group.id, group.ambiguous) == ("clc:TP18", False)
    answer = expand(vault_index, "关于电脑和人工智能的书")
    assert ([hit.label for hit in answer.matches], answer.words) == (["计算机", "人工智能"], ())


@pytest.mark.parametrize("name", ["utf8", "gb18030-crlf"])
def test_the_known_counts_from_cnmarc(shared_data, tmp_path, name):
    engine = open_engine(None, tmp_path)
    Indexer(tmp_path, engine).index([shared_data / "cnmarc" / f"hanbiao-derived.{name}.iso"])
    check_known_counts(Index(engine.snapshot()))
    engine.close()


def test_expansion_equals_the_oracle(vault_index, notes, graph):
    chance = random.Random(6)
    for key in chance.sample(sorted(notes), 30) + chance.sample(sorted(graph.nodes), 10):
        depths = {
            "narrower": chance.choice([1, 2, "all"]),
            "broader": chance.choice([0, 1, "all"]),
            "related": chance.choice([0, 1, 2]),
        }
        answer = expand(vault_index, id=key, limit=10_000, **depths)
        assert {reached.id: reached.depth for reached in answer.concepts} == graph.expansion(
            [key], **depths
        )


@pytest.mark.parametrize(
    "filters",
    [
        {},
        {"broader": ["hanbiao:工具软件", "hanbiao:计算机"]},
        {"related": ["hanbiao:服务器"], "broader": ["hanbiao:计算机软件"]},
    ],
)
def test_relationship_facets_equal_the_oracle(vault_index, graph, filters):
    answer = search(vault_index, filters=TERMS | filters, facet_limit=1000)
    assert answer.total == len(graph.filtered(graph.nodes, filters))
    for name in ("broader", "related", "top"):
        expected = graph.facet(name, graph.nodes, filters)
        counted = [(item.value, item.count) for item in answer.facets[name] if item.count]
        assert counted[:1000] == expected[:1000]
        assert facet_values(vault_index, name, filters=TERMS | filters).total == len(expected)


def test_the_other_facets_equal_the_oracle(vault_index, vault_2026, notes):
    def counted(name, **filters):
        facets = search(vault_index, filters=TERMS | filters, facets=name, facet_limit=99).facets
        return {item.value: item.count for item in facets[name]}

    # Either the term's note or the class's may say that they belong together.
    pairs = {(key, name) for key, note in notes.items() for name in targets(note, "categories")}
    for name, note in properties(vault_2026 / "chinesethesaurusclassification").items():
        pairs |= {(f"hanbiao:{term}", name) for term in targets(note, "subpages")}

    def classed(pattern):
        placed = {(key, found[1]) for key, name in pairs if (found := re.match(pattern, name))}
        return Counter(f"clc:{number}" for _, number in placed)

    sources = Counter(name for note in notes.values() for name in set(targets(note, "sources")))
    assert counted("source") == sources
    assert counted("status") == {"established": 791, "referenced": 11_886}
    assert counted("class") == classed(r"\W*([A-Z])")
    assert counted("class", **{"class": "T"}) == classed(r"\W*(T[A-Z]|T-\d)")


def test_the_browser_lies_under_t_tp_tp3(vault_index):
    for chosen, below in (([], "clc:T"), (["T"], "clc:TP"), (["TP"], "clc:TP3")):
        answer = search(vault_index, "游览器", filters={"class": chosen})
        assert [item.value for item in answer.facets["class"]] == [below]
        assert answer.items[0].label == "浏览器"


def test_kohas_books_are_found_through_its_authorities(shared_data, engine, tmp_path):
    indexer = Indexer(tmp_path, engine)
    indexer.index([shared_data / "marc21" / "koha-1706.mrc"])
    indexer.works([shared_data / "bib" / "koha-436.xml"])
    index = Index(engine.snapshot())
    assert (schemes(index).works, schemes(index).linked_works) == (435, 246)
    assert sum(bool(work.subjects) for work in works(index, limit=1000).items) == 306

    answer = works(index, "books about agile software development")
    assert "Kanban in action" in [work.title for work in answer.items]
    assert answer.total == concept(index, answer.matches[0].id).works


def test_cnmarc_books_are_found_through_the_clc(shared_data, vault_data, tmp_path):
    data = shutil.copytree(vault_data, tmp_path / "data")
    engine = open_engine(None, data)
    Indexer(data, engine).works([shared_data / "bib" / "cnmarc-dp2-sru.xml"])
    index = Index(engine.snapshot())
    assert (schemes(index).works, schemes(index).linked_works) == (10, 10)
    assert [works(index, number).total for number in ("f124", "F", "D6", "TP3")] == [9, 9, 2, 0]
    engine.close()
