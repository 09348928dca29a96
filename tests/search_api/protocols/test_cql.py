import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from search_api.operations.boolean_search import Condition
from search_api.protocols.queries import cql, pqf
from search_api.protocols.queries.cql import Boolean, Clause
from search_api.protocols.queries.diagnostics import DiagnosticError
from search_api.protocols.queries.translation import parse_term, translate

A, B, C = map(Clause, "abc")


def subject(term):
    return Clause(term, "dc.subject", "==")


@pytest.mark.parametrize(
    ("query", "tree"),
    [
        ("电脑", Clause("电脑")),
        ('"and"', Clause("and")),
        ('dc.title=="a \\"b\\""', Clause('a \\"b\\"', "dc.title", "==")),
        ('subject cql.ANY/relevant "a b"', Clause("a b", "subject", "any")),
        (
            "dc.subject==(a or b) and c",
            Boolean("and", (Boolean("or", (subject("a"), subject("b"))), C), 2),
        ),
        ("dc.subject==(a or dc.title=b)", Boolean("or", (subject("a"), Clause("b", "dc.title")))),
        ("a AND b and c", Boolean("and", (A, B, C))),
        ("a or b and c", Boolean("and", (Boolean("or", (A, B)), C), 2)),
        ("a not (b not c)", Boolean("not", (A, Boolean("not", (B, C))), 2)),
        ('>dc="info:srw/cql-context-set/1/dc-v1.1" ((a))', A),
    ],
)
def test_cql(query, tree):
    assert cql.parse(query) == tree


@pytest.mark.parametrize(
    ("query", "tree"),
    [
        ("电脑", Clause("电脑")),
        ('@attr 1=1 @attr 5=1 "lu x"', Clause("lu x*", "bath.personalName")),
        ("@attrset bib-1 @attr bib-1 1=dc.title @attr 6=3 a*", Clause("a\\*", "dc.title", "==")),
        ("@and @and a b c", Boolean("and", (A, B, C))),
    ],
)
def test_prefix_queries(query, tree):
    assert pqf.parse(query) == tree


def test_an_escaped_mask_is_text():
    assert parse_term("A\\*") == Condition("A*")


@pytest.mark.parametrize(
    ("query", "number"),
    [
        ("a and", 10),
        ("wu li", 10),
        ("a" * 9000, 12),
        ("(a", 13),
        ("a)", 13),
        ("(" * 3000 + "a" + ")" * 3000, 13),
        ('"a', 14),
        ("isbn=1", 16),
        ("dc.title<a", 19),
        ("dc.title =/fuzzy a", 20),
        ("a" * 300, 23),
        ('dc.title=""', 27),
        ("a?b", 28),
        ("a^b", 32),
        (" or ".join("a" * 40), 38),
        ("a" + " or a and a" * 6, 38),
        ("a prox b", 39),
        ("a and/x b", 46),
        ("*a", 49),
        ("a*b", 49),
        ("a sortBy dc.title", 80),
    ],
    ids=lambda value: str(value)[:20],
)
def test_diagnostics(query, number):
    with pytest.raises(DiagnosticError) as caught:
        translate(cql.parse(query))
    assert caught.value.code.value[0] == number


@settings(max_examples=300)
@given(
    st.lists(
        st.sampled_from([*'()"\\/=<>*^? a物', " and ", " any ", "@or ", "@attr ", "1=4 ", "clc="]),
        max_size=10,
    )
)
def test_any_text_gives_a_query_or_a_diagnostic(tokens):
    for parse in (cql.parse, pqf.parse):
        with contextlib.suppress(DiagnosticError):
            assert translate(parse("".join(tokens))).operands
