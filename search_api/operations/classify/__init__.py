"""From a title to the classes and subjects that a cataloguer might give it."""

from search_api.operations.classify.results import (
    Classification,
    SuggestedClass,
    SuggestedSubject,
    classify,
)
from search_api.operations.classify.votes import Evidence

__all__ = ["Classification", "Evidence", "SuggestedClass", "SuggestedSubject", "classify"]
