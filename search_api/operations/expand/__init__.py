"""Subject expansion: parse the query, follow links, and render it for a catalogue."""

from search_api.operations.expand.expansion import expand
from search_api.operations.expand.render import FORMATS, Format
from search_api.operations.expand.results import Alternative, ExpandedConcept, Expansion, Group
from search_api.operations.expand.subject_query import RelatedFrom

__all__ = [
    "FORMATS",
    "Alternative",
    "ExpandedConcept",
    "Expansion",
    "Format",
    "Group",
    "RelatedFrom",
    "expand",
]
