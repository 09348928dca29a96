"""What Bib-1 attributes ask of a term, in a Z39.50 query or a prefix query."""

import re
from collections.abc import Mapping

from search_api.protocols.queries.cql import DEFAULT_INDEX, Clause
from search_api.protocols.queries.diagnostics import Code, DiagnosticError
from search_api.protocols.queries.indexes import INDEXES

TYPES = ("1", "2", "3", "4", "5", "6")
_USE, _RELATION, _POSITION, _STRUCTURE, _TRUNCATION, _COMPLETENESS = TYPES

_USES = {str(use): index.names[0] for index in INDEXES for use in index.uses}
_EQUAL_OR_RELEVANT = ("3", "102")
_FIRST_IN_FIELD_OR_SUBFIELD = ("1", "2")
_COMPLETE_SUBFIELD_OR_FIELD = ("2", "3")
_WORD_LIST = "6"
_MASKS = {"100": "{}", "1": "{}*", "3": "*{}*"}
"""For no truncation, right truncation, and both left and right."""
_SPECIAL_IN_CQL = re.compile(r"[\\*?^]")


def clause(term: str, attributes: Mapping[str, str]) -> Clause:
    """The CQL clause that means the same. Every character of `term` stands for itself."""
    if attributes.get(_RELATION, "3") not in _EQUAL_OR_RELEVANT:
        raise DiagnosticError(Code.RELATION, attributes[_RELATION])
    truncation = attributes.get(_TRUNCATION, "100")
    if truncation not in _MASKS:
        raise DiagnosticError(Code.MASKING, truncation)
    mask = _MASKS[truncation]
    use = attributes.get(_USE, DEFAULT_INDEX)
    index = _USES.get(use, use)
    escaped = _SPECIAL_IN_CQL.sub(r"\\\g<0>", term)

    if attributes.get(_COMPLETENESS) in _COMPLETE_SUBFIELD_OR_FIELD:
        return Clause(mask.format(escaped), index, "==")
    if attributes.get(_POSITION) in _FIRST_IN_FIELD_OR_SUBFIELD:
        return Clause("^" + mask.format(escaped), index)
    if attributes.get(_STRUCTURE) == _WORD_LIST:
        return Clause(" ".join(map(mask.format, escaped.split())), index, "all")
    return Clause(mask.format(escaped), index)
