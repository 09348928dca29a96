import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from authority.formats.notes.front_matter import (
    FrontMatterError,
    properties,
    simple_properties,
    yaml_properties,
)


@pytest.mark.parametrize(
    ("block", "value"),
    [
        ("a: [000, 1.10, no]", ["000", "1.10", "no"]),
        ("a:\n- 000\n- null", ["000", "null"]),
        ("a:\n\t- x", ["x"]),
        ("a: null", []),
        ("a: [[A, B]]", "[[A, B]]"),
        ("a:\n  - [[[B813] 数理逻辑]]", ["[[[B813] 数理逻辑]]"]),
        ("a: x\na: y", ["x", "y"]),
        ("a:\n  - 红楼梦: 评论", ["红楼梦: 评论"]),
        ("b: &list [x]\na: *list", ["x"]),
        ("a: !!python/name:os.getcwd x", "x"),
    ],
)
def test_values_stay_text(block, value):
    assert properties(f"---\n{block}\n---\n")["a"] == value


LAUGHS = "a0: &a0 [x, x]\n" + "".join(
    f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}, *a{n - 1}]\n" for n in range(1, 40)
)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("---\na: x\n", "no closing"),
        ("---\njust words\n---\n", "name: value"),
        ('---\na: "x\n---\n', "quoted scalar"),
        ("---\na: \x01\n---\n", "control character"),
        ("---\na: &a [*a]\n---\n", "must be in quotes"),
        (f"---\na: {'[ ' * 5000}\n---\n", "nested"),
        (f"---\n{LAUGHS}---\n", "expands"),
    ],
    ids=range(7),
)
def test_broken_and_oversized_yaml(text, message):
    with pytest.raises(FrontMatterError, match=message):
        properties(text)


WORDS = st.text("a1词 :#-'\"[]&*~,", max_size=4) | st.sampled_from(["null", "a: b", "a #b", "a:b"])
LINES = st.builds(
    str.format,
    st.sampled_from(["a: {}\n", 'b: "{}"\n', "c:\n", "c:\n  - {}\n", '  - "{}"\n', "d: x{}\n"]),
    WORDS,
)


@settings(max_examples=300)
@given(st.lists(LINES, min_size=1, max_size=3).map("".join))
def test_the_quick_reader_agrees_with_libyaml(block):
    quick = simple_properties(block)
    assert quick is None or quick == yaml_properties(block)


def test_obsidians_own_layout_takes_the_quick_way():
    block = 'up:\n  - "[[B 哲学]]"\nsynonyms:\nctime: 2025-11-30T02:14:59+08:00\n'
    assert simple_properties(block) == {
        "up": ["[[B 哲学]]"],
        "synonyms": [],
        "ctime": "2025-11-30T02:14:59+08:00",
    }
