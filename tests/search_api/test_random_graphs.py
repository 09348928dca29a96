"""Expansion, search depths, facets and the tree against an oracle, on graphs with cycles."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from search_api.operations.concepts import concept
from search_api.operations.expand import expand
from search_api.operations.search import search
from search_api.operations.tree import tree
from tests.support.indexing import publish
from tests.support.oracle import Graph
from tests.support.thesaurus import term

SCHEMES = [f"g{number}" for number in range(12)]
depths = st.sampled_from([0, 1, 2, 3, 6, "all"])
all_depths = st.fixed_dictionaries({"narrower": depths, "broader": depths, "related": depths})


def random_graph(scheme):
    """From a sparse forest to a dense tangle. No heading is a part of another."""
    chance = random.Random(scheme)
    nodes = [f"{scheme}:{scheme}x{number:02}" for number in range(chance.randint(4, 24))]
    graph = Graph()
    graph.nodes.update(nodes)
    for _ in range(int(len(nodes) * chance.uniform(0.7, 1.8))):
        graph.add_narrower(*chance.sample(nodes, 2))
    for _ in range(len(nodes) * 2 // 3):
        graph.add_related(*chance.sample(nodes, 2))
    return graph


GRAPHS = {scheme: random_graph(scheme) for scheme in SCHEMES}
nodes = st.sampled_from([node for graph in GRAPHS.values() for node in sorted(graph.nodes)])


def graph_of(node):
    return GRAPHS[node.partition(":")[0]]


def heading(node):
    return node.partition(":")[2]


@pytest.fixture(scope="session")
def tangles(new_engine, tmp_path_factory):
    concepts = [
        term(
            heading(node),
            scheme=scheme,
            bt="|".join(map(heading, sorted(graph.links["broader"][node]))),
            rt="|".join(
                heading(other) for other in sorted(graph.links["related"][node]) if other < node
            ),
        )
        for scheme, graph in GRAPHS.items()
        for node in sorted(graph.nodes)
    ]
    return publish(new_engine(shards=3), tmp_path_factory.mktemp("tangles"), concepts)


def test_the_graphs_have_cycles():
    def is_cyclic(graph):
        return any(
            node in graph.distances(graph.links["broader"][node], "broader") for node in graph.nodes
        )

    assert sum(map(is_cyclic, GRAPHS.values())) >= len(GRAPHS) // 2


@settings(max_examples=40)
@given(nodes, all_depths, st.sampled_from([1, 2, 5, 9, 200]))
def test_expansion_keeps_the_nearest_and_shows_true_paths(tangles, node, wanted, limit):
    graph = graph_of(node)
    expected = graph.expansion([node], **wanted)
    answer = expand(tangles, id=node, limit=limit, **wanted)

    assert answer.truncated == (len(expected) > limit)
    assert [reached.depth for reached in answer.concepts] == sorted(expected.values())[:limit]
    for reached in answer.concepts:
        assert reached.depth == expected[reached.id]
        assert (reached.path[0], reached.path[-1], len(reached.path)) == (
            node,
            reached.id,
            reached.depth + 1,
        )
        assert reached.relation == "self" or graph.follows(reached.path, reached.relation)


@settings(max_examples=15)
@given(nodes, all_depths)
def test_related_links_are_followed_from_every_term_when_asked(tangles, node, wanted):
    graph = graph_of(node)
    expanded = graph.expansion([node], narrower=wanted["narrower"], broader=wanted["broader"])
    answer = expand(tangles, id=node, related_from="all", **wanted)
    expected = graph.distances(expanded, "related", wanted["related"])
    assert {reached.id for reached in answer.concepts} == expected.keys()


@settings(max_examples=15)
@given(nodes, all_depths, st.sampled_from(["relevance", "filing"]), st.booleans())
def test_a_search_adds_what_links_lead_to(tangles, node, wanted, sort, several):
    graph = graph_of(node)
    text = heading(node)[:-1] if several else heading(node)
    matched = {hit.id for hit in search(tangles, text, limit=1000, facets=()).items}
    matched &= graph.nodes
    filters = {"scheme": node.partition(":")[0]}
    answer = search(tangles, text, filters=filters, sort=sort, limit=1000, **wanted)

    assert node in matched
    assert {hit.id for hit in answer.items} == graph.expansion(matched, **wanted).keys()
    assert answer.total == len(answer.items)
    for hit in answer.items:
        assert (hit.via is None) == (hit.id in matched)
        if hit.via:
            assert hit.via.id in matched
            assert graph.distances([hit.via.id], hit.via.relation)[hit.id] == hit.via.depth
            assert graph.distances(matched, hit.via.relation)[hit.id] == hit.via.depth


@settings(max_examples=25)
@given(st.sampled_from(SCHEMES), st.data())
def test_facet_counts(tangles, scheme, data):
    graph, names = GRAPHS[scheme], ["broader", "related", "top"]
    values = st.lists(st.sampled_from(sorted(graph.nodes)), min_size=1, max_size=4)
    filters = data.draw(st.dictionaries(st.sampled_from(names), values, max_size=2))
    answer = search(tangles, filters={"scheme": scheme, **filters}, facets=names, facet_limit=100)

    assert answer.total == len(graph.filtered(graph.nodes, filters))
    for name in names:
        counted = [(item.value, item.count) for item in answer.facets[name] if item.count]
        assert counted == graph.facet(name, graph.nodes, filters)


@pytest.mark.parametrize("scheme", SCHEMES[:4])
def test_the_tree_reaches_every_concept(tangles, scheme):
    graph = GRAPHS[scheme]
    reached = [node.id for node in tree(tangles, scheme=scheme).items]
    for parent in reached:
        level = tree(tangles, parent=parent)
        assert {node.id for node in level.items} == graph.links["narrower"][parent]
        assert level.parent.children == level.total
        reached += [node.id for node in level.items if node.id not in reached]
    assert set(reached) == graph.nodes


@settings(max_examples=25)
@given(nodes)
def test_paths_are_distinct_real_and_pass_every_ancestor(tangles, node):
    graph, detail = graph_of(node), concept(tangles, node)
    paths = [tuple(step.id for step in path) for path in detail.paths]
    assert len(set(paths)) == len(paths)
    for path in paths:
        assert path[-1] == node
        assert len(set(path)) == len(path)
        assert graph.follows(path, "narrower")
    passed = {step for path in paths for step in path}
    assert detail.paths_truncated or passed == graph.distances([node], "broader").keys()
