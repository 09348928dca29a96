"""From what was typed to the concepts that match it, in order, each with its reason."""

from search_api.matching.lookup import exact_label_query, heading_query, lookup
from search_api.matching.results import Matching, best_matches, match

__all__ = ["Matching", "best_matches", "exact_label_query", "heading_query", "lookup", "match"]
