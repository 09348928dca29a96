"""The CLC's class tree: a class's children, and the nearest listed class for a number."""

from analyzers.clc import notation
from analyzers.clc.main_classes import OTHER_LETTERS
from analyzers.clc.schedule import nearest_listed
from authority.formats.schedule import SCHEMES, listed_ids
from authority.headings import in_main_table
from authority.model import CLC, ConceptType
from engines.payloads import ConceptSummary
from engines.query import Term
from engines.schema import Table, lineage_term
from search_api.core.fetching import Memo, scan
from search_api.core.index import Index, decode_summary
from search_api.core.limits import MAX_QUERY_LENGTH
from search_api.graph.schedule import IndexSchedule

_levels: Memo[str, list[ConceptSummary]] = Memo(512)


def classes_below(index: Index, parent: str) -> list[ConceptSummary]:
    """A class's children in schedule order; with no parent, the main classes."""
    level = _levels.get(index, parent)
    if level is None:
        query = Term("lineage", lineage_term(parent, 1)) if parent else Term("root", CLC)
        found = scan(index, Table.CONCEPTS, query)
        level = _levels.keep(index, parent, [decode_summary(payload) for payload in found])
    return level


def class_number(text: str) -> str:
    """The normalized CLC number that a text or an ID is, if it is one."""
    scheme, colon, local = text.partition(":")
    if colon and scheme.lower() == CLC:
        text = local
    number = notation.normalize(text)
    if len(number) > MAX_QUERY_LENGTH or not notation.is_clc(number):
        return ""
    return number


def class_ids(text: str) -> list[str]:
    """The IDs that the class which a text names may have."""
    number = class_number(text)
    return listed_ids(number) if number else []


def nearest_class(index: Index, text: str) -> ConceptSummary | None:
    """The class that an ID or number names; for a built number, the nearest listed class."""
    ids = [text]
    if number := class_number(text):
        nearest = nearest_listed(IndexSchedule(index), number)
        ids += [nearest.id] if nearest else []
    return next(iter(index.summaries(ids).values()), None)


def is_auxiliary(concept: ConceptSummary) -> bool:
    """Whether it is in one of the CLC's auxiliary tables: no book is classed at ②2."""
    is_clc_class = concept.type is ConceptType.CLASS and concept.scheme in SCHEMES
    return is_clc_class and not in_main_table(concept.id)


def is_first_choice(concept: ConceptSummary) -> bool:
    """Whether books are usually given this class: no alternative, table entry or term class."""
    if concept.notation.startswith(("[", "{")) or concept.notation.endswith("*"):
        return False
    if concept.scheme not in SCHEMES:
        return not concept.scheme.endswith("-classes")
    return in_main_table(concept.id) and not concept.notation.startswith(OTHER_LETTERS)
