"""Splitting subdivisions and following successors."""

import pytest

from authority.headings import Heading, split_subdivisions
from authority.successors import Replacement, SuccessorLinks, follow_successors


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("经济 -- 中国\\历史$z明代", ["经济", "中国", "历史", "明代"]),
        ("经济-中国", ["经济", "中国"]),
        ("鲁迅(1881—1936)—传记", ["鲁迅(1881—1936)", "传记"]),
        ("孔丘(前551—前479)", ["孔丘(前551—前479)"]),
        ("Anglo-Saxons - History", ["Anglo-Saxons", "History"]),
        ("--", ["--"]),
    ],
)
def test_subdivisions(text, parts):
    assert split_subdivisions(text) == parts


@pytest.mark.parametrize("text", ["@a home", "US$a lot", "100 $5 bills", "|a|"])
def test_text_that_only_looks_like_a_field_is_left_alone(text):
    assert Heading(text).text == text


def replacement(links):
    """Of `a`, where `a>b|c` gives alternatives and `a>b+c` components."""
    known = {}
    for source, targets in (link.split(">") for link in links.split()):
        if "+" in targets:
            known[source] = SuccessorLinks(True, components=tuple(targets.split("+")))
        else:
            known[source] = SuccessorLinks(True, alternatives=tuple(targets.split("|")))
    return follow_successors("a", lambda key: known.get(key, SuccessorLinks())).replacement()


@pytest.mark.parametrize(
    ("links", "ids", "together"),
    [
        ("a>b|d b>c", "cd", False),
        ("a>b|d b>d", "d", False),
        ("a>b|e b>c|d", "cde", False),
        ("a>b b>c+d", "cd", True),
        ("a>b+d b>c", "cd", True),
        ("a>b|e b>c+d", "be", False),
        ("a>b b>a", "b", False),
    ],
)
def test_successors_are_followed_as_far_as_one_list_can_say(links, ids, together):
    assert replacement(links) == Replacement(tuple(ids), together)


def test_a_web_of_successors_is_cut_and_says_so():
    def links_of(key):
        return SuccessorLinks(True, alternatives=(key + "0", key + "1"))

    assert follow_successors("a", links_of).truncated
