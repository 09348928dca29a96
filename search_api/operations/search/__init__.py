"""Full-text search, its facets, and the links that widen it."""

from search_api.operations.search.results import Results, Sort, search

__all__ = ["Results", "Sort", "search"]
