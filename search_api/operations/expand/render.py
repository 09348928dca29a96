"""An expansion as a query in a catalogue's own language. Every term is a quoted phrase."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from analyzers.folding import has_hanzi, to_simplified, to_traditional
from analyzers.messages import Message
from authority.errors import RequestError
from search_api.core.limits import MAX_QUERY_TERMS
from search_api.core.parameters import check_choice
from search_api.operations.expand.results import Group

Format = Literal["lucene", "elasticsearch", "cql", "ccl"]

_NAME = r"[^\W\d][\w.-]{0,99}"
_OPERATORS = frozenset(("and", "or", "not", "to", "prox", "sortby", "set", "andnot"))
_TYPOGRAPHIC_QUOTES = "“”„‟«»"
_LONGEST_RUN = 16
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")


@dataclass(frozen=True, slots=True)
class Fields:
    """Where the catalogue keeps subject headings, class numbers and other words."""

    headings: str
    numbers: str
    words: str


class _Phrase(NamedTuple):
    field: str
    text: str
    weight: float = 1.0


@dataclass(frozen=True, slots=True)
class _Join:
    operator: Literal["and", "or"]
    clauses: Sequence["_Clause"]


_Clause = _Phrase | _Join


def _escaped(text: str, special: str) -> str:
    """A backslash, if it is among the special characters, must come first."""
    for char in special:
        text = text.replace(char, "\\" + char)
    return text


def _lucene_phrase(phrase: _Phrase) -> str:
    """VuFind would turn typographic quotes into plain ones, unless they are escaped."""
    text = _escaped(phrase.text, '\\"' + _TYPOGRAPHIC_QUOTES)
    clause = f'{_escaped(phrase.field, "-")}:"{text}"'
    if phrase.weight >= 1:
        return clause
    # Koha would truncate a bare weight to `^0.8*`, which matches everything.
    weight = f"{phrase.weight:.4f}".rstrip("0")
    return f"({clause}^{weight})"


def _cql_phrase(phrase: _Phrase) -> str:
    """Masking and anchoring characters keep their meaning within CQL's quotes."""
    return phrase.field + '="' + _escaped(phrase.text, '\\"*?^') + '"'


def _ccl_phrase(phrase: _Phrase) -> str:
    """YAZ takes even an escaped backslash to escape what follows, so a space keeps them apart."""
    text = re.sub(r'\\(?=[\\"]|$)', r"\\ ", phrase.text)
    return phrase.field + '="' + _escaped(text, '\\"') + '"'


def _infix(clause: _Clause, write: Callable[[_Phrase], str], upper: bool = False) -> str:
    """Always in brackets, so that a catalogue can add its own clauses on either side."""
    if isinstance(clause, _Phrase):
        return write(clause)
    operator = clause.operator.upper() if upper else clause.operator
    return "(" + f" {operator} ".join(_infix(inner, write, upper) for inner in clause.clauses) + ")"


def _balanced(clause: _Clause) -> _Clause:
    """YAZ nests a run of operators as deep as it is long, and Zebra drops too deep a query."""
    if isinstance(clause, _Phrase):
        return clause
    clauses = clause.clauses
    if len(clauses) > _LONGEST_RUN:
        middle = len(clauses) // 2
        clauses = [_Join(clause.operator, half) for half in (clauses[:middle], clauses[middle:])]
    return _Join(clause.operator, [_balanced(inner) for inner in clauses])


def _query_dsl(clause: _Clause) -> dict[str, Any]:
    if isinstance(clause, _Phrase):
        boost = {"boost": clause.weight} if clause.weight < 1 else {}
        return {"match_phrase": {clause.field: {"query": clause.text, **boost}}}
    clauses = [_query_dsl(inner) for inner in clause.clauses]
    if clause.operator == "and":
        return {"bool": {"must": clauses}}
    return {"bool": {"should": clauses, "minimum_should_match": 1}}


_WRITERS: dict[str, Callable[[_Clause], str | dict[str, Any]]] = {
    "lucene": lambda clause: _infix(clause, _lucene_phrase, upper=True),
    "elasticsearch": _query_dsl,
    "cql": lambda clause: _infix(_balanced(clause), _cql_phrase),
    "ccl": lambda clause: _infix(_balanced(clause), _ccl_phrase),
}
FORMATS = tuple(_WRITERS)


def checked_fields(format: str, field: str, class_field: str, word_field: str) -> Fields:
    """A field's name cannot be quoted in these languages, so only a plain one is taken."""
    check_choice("format", format, FORMATS)
    # CCL may join qualifiers with commas, as in Koha's `su,phr`.
    pattern = rf"{_NAME}(,{_NAME}){{0,9}}" if format == "ccl" else _NAME
    fields = Fields(field, class_field or field, word_field or field)
    for parameter, name in (
        ("field", fields.headings),
        ("class_field", fields.numbers),
        ("word_field", fields.words),
    ):
        if not re.fullmatch(pattern, name) or not _OPERATORS.isdisjoint(name.lower().split(",")):
            raise RequestError(
                Message(
                    "{parameter} must be a field's name, such as subject or dc.subject: a letter, "
                    "then letters, digits, '.', '_' or '-', and no operator; not {name!r}.",
                    parameter=parameter,
                    name=name[:120],
                )
            )
    return fields


def in_both_scripts(text: str) -> tuple[str, ...]:
    if not has_hanzi(text):
        return (text,)
    return tuple(dict.fromkeys((text, to_simplified(text), to_traditional(text))))


def render(
    groups: Sequence[Group],
    words: Sequence[str],
    *,
    requirements: Sequence[Sequence[str]],
    format: Format,
    fields: Fields,
    both_scripts: bool,
) -> tuple[str | dict[str, Any], int]:
    """The query, and how many alternatives had to be left out of it.

    Each of the `requirements` is met by any one of its group IDs or words.
    """
    all_groups = list(_with_components(groups))
    # The first alternative of each group comes first, so that a cut leaves no group empty.
    offers = sorted(
        (position > 0, -alternative.weight, position, number)
        for number, group in enumerate(all_groups)
        for position, alternative in enumerate(group.alternatives)
    )
    spellings = [in_both_scripts(word) if both_scripts else (word,) for word in words]
    room = MAX_QUERY_TERMS - sum(map(len, spellings))
    kept = {(id(all_groups[number]), position) for _, _, position, number in offers[:room]}

    def clause_of(group: Group) -> _Clause:
        phrases = []
        for position, alternative in enumerate(group.alternatives):
            if (id(group), position) in kept:
                field = fields.numbers if alternative.number else fields.headings
                phrases.append(_phrase(field, alternative.text, alternative.weight))
        compounds = (_join("and", list(map(clause_of, parts))) for parts in group.compounds)
        return _join("or", [*dict.fromkeys(phrases), *compounds])

    clauses = {group.id: clause_of(group) for group in groups}
    for word, forms in zip(words, spellings, strict=True):
        clauses[word] = _join("or", [_phrase(fields.words, form) for form in forms])
    choices = [_join("or", [clauses[term] for term in choice]) for choice in requirements]
    whole = _join("and", choices)
    return _WRITERS[format](whole), len(offers) - len(kept)


def _with_components(groups: Sequence[Group]) -> Iterator[Group]:
    for group in groups:
        yield group
        for parts in group.compounds:
            yield from _with_components(parts)


def _phrase(field: str, text: str, weight: float = 1.0) -> _Phrase:
    return _Phrase(field, _CONTROL.sub(" ", text), weight)


def _join(operator: Literal["and", "or"], clauses: Sequence[_Clause]) -> _Clause:
    return clauses[0] if len(clauses) == 1 else _Join(operator, clauses)
