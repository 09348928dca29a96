"""Subject expansion: read the question, grow it along links, render it as a query."""

from search_api.expand.expansion import expand
from search_api.expand.question import RelatedFrom
from search_api.expand.render import FORMATS, Format
from search_api.expand.results import Alternative, ExpandedConcept, Expansion, Group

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
