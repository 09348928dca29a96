"""The catalogue: every message has both languages, and nothing for a user goes round it."""

import ast
import re
from collections import Counter
from string import Formatter

import pytest

from analyzers.messages.catalogue import (
    QUOTATIONS,
    catalogue_files,
    chinese_templates,
    code_names,
)
from authority.errors import GuifanError
from authority.formats.sheets import book_list, term_columns
from authority.history import ChangeKind
from authority.model import ConceptType, Relation, Status
from search_api.operations.search.facets import FACETS
from tests.message_templates import called_name, calls, help_texts, modules, source_templates

HANZI_OR_PUNCTUATION = re.compile("[\u3000-\u9fff\uff00-\uffef]")
# Where each of these takes its words for a user.
WORDED_ARGUMENT = {
    "Finding": 1,
    "RecordWarning": 1,
    "HTTPException": 1,
    "problem": 1,
    "damaged_record": 0,
    "damaged_row": 1,
    "DamageError": 0,
    "CutShortError": 0,
    "FrontMatterError": 0,
    "BuildError": 0,
    "BadParameter": 0,
    "fail": 0,
    "say": 0,
    "warn": 0,
}
ENGLISH_ONLY = (
    "guifan/shadowing.py",  # It speaks when a package, perhaps the catalogue's, cannot be imported.
    "search_api/protocols/sru/soap.py",  # Its faults are for whoever writes a client.
)


def placeholders(template):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(template) if name is not None}


def test_every_message_and_help_text_has_its_chinese():
    wanted = source_templates() | help_texts()
    assert len(wanted) > 600
    assert {text: home for text, home in wanted.items() if text not in chinese_templates()} == {}


def test_no_entry_is_unused_or_given_twice():
    assert chinese_templates().keys() - source_templates().keys() - help_texts().keys() == set()
    files = [entries for name, entries in catalogue_files().items() if name != QUOTATIONS]
    counts = Counter(english for entries in files for english in entries)
    assert [english for english, count in counts.items() if count > 1] == []


def test_both_languages_take_the_same_values():
    assert [
        english
        for english, chinese in chinese_templates().items()
        if placeholders(english) != placeholders(chinese)
    ] == []
    for english, chinese in catalogue_files()[QUOTATIONS].items():
        assert set(re.findall(r"{\w+}", chinese)) <= set(re.findall(r"{\w+}", english)), english


def test_the_chinese_is_not_the_english_copied():
    assert [
        english
        for english, chinese in chinese_templates().items()
        if re.search("[a-z]+ [a-z]+", english) and not HANZI_OR_PUNCTUATION.search(chinese)
    ] == []


def test_a_message_is_given_just_the_values_of_its_template():
    for path, call in calls("Message"):
        if call.args and isinstance(call.args[0], ast.Constant):
            names = {name for name, _ in placeholders(call.args[0].value)}
            assert {keyword.arg for keyword in call.keywords} == names, (path, call.lineno)


def error_names():
    """GuifanError and its descendants, whether or not their modules are loaded."""
    classes = [
        node for tree in modules().values() for node in tree.body if isinstance(node, ast.ClassDef)
    ]
    names, count = {GuifanError.__name__}, 0
    while len(names) > count:
        count = len(names)
        names |= {node.name for node in classes if names & set(map(ast.unparse, node.bases))}
    return names


def is_bare(node, scope):
    """Whether an expression gives English words that the catalogue cannot see."""
    match node:
        case ast.Constant(str(text)):
            return bool(re.search("[A-Za-z]{2}", text))
        case ast.JoinedStr(parts):
            return any(is_bare(part, scope) for part in parts)
        case ast.FormattedValue(ast.Name("error" | "cause" | "message")):
            return True
        case ast.Call(ast.Name("str"), [ast.Name("error")]):
            return True
        case ast.BinOp(left, _, right) | ast.IfExp(_, left, right):
            return is_bare(left, scope) or is_bare(right, scope)
        case ast.Name(name):
            return any(is_bare(value, []) for value in assigned(name, scope))
    return False


def assigned(name, scope):
    for node in scope:
        if isinstance(node, ast.Assign) and name in map(ast.unparse, node.targets):
            yield node.value
        elif isinstance(node, ast.AugAssign) and ast.unparse(node.target) == name:
            yield ast.Constant("joining with += loses the Chinese")


def bare_strings(tree, worded):
    for function in ast.walk(tree):
        if not isinstance(function, ast.FunctionDef | ast.AsyncFunctionDef):
            continue
        nodes = list(ast.walk(function))
        for node in nodes:
            if isinstance(node, ast.Call) and called_name(node) in worded:
                position = worded[called_name(node)]
                words = node.args[position : position + 1]
                if words and is_bare(words[0], [*nodes, *tree.body]):
                    yield node.lineno


def test_no_error_finding_or_line_of_output_is_a_bare_string():
    worded = WORDED_ARGUMENT | dict.fromkeys(error_names(), 0)
    assert [
        f"{path}:{line}"
        for path, tree in modules().items()
        if path not in ENGLISH_ONLY
        for line in bare_strings(tree, worded)
    ] == []


@pytest.mark.parametrize(
    ("body", "bare"),
    [
        ('raise SourceError("It is empty.")', True),
        ('raise SourceError(f"{name} is empty.")', True),
        ('message = f"{name} is empty."; raise SourceError(message)', True),
        ('message = Message("Empty."); message += advice; raise SourceError(message)', True),
        ("raise SourceError(str(error))", True),
        ('raise SourceError(f"{path}: {error}")', True),
        ('raise SourceError(Message("{name} is empty.", name=name))', False),
        ("raise SourceError(as_message(error))", False),
    ],
)
def test_the_search_for_bare_strings_finds_them(body, bare):
    found = list(bare_strings(ast.parse(f"def read(): {body}"), {"SourceError": 0}))
    assert bool(found) == bare


@pytest.mark.parametrize(
    ("group", "codes"),
    [
        ("type", ConceptType),
        ("status", Status),
        ("relation", Relation),
        ("change", ChangeKind),
        ("facet", FACETS),
        ("field", (*term_columns.FIELDS.offered, *book_list.FIELDS.offered)),
    ],
)
def test_every_code_that_a_message_shows_has_a_chinese_name(group, codes):
    assert set(codes) - code_names()[group].keys() == set()


def test_every_finding_and_shape_in_the_source_has_a_chinese_name():
    for group, names in (("finding", ("Finding", "RecordWarning")), ("shape", ("Shape",))):
        firsts = [call.args[0] for _, call in calls(*names) if call.args]
        codes = {first.value for first in firsts if isinstance(first, ast.Constant)}
        assert len(codes) > 5
        assert codes - code_names()[group].keys() == set()
