"""What one request may ask for. Each limit lies well above real use."""

from engines.schema import MAX_ANCESTOR_DEPTH

MAX_QUERY_LENGTH = 256

MAX_SUGGESTIONS = 100
MAX_PAGE_SIZE = 1_000
MAX_DEPTH = MAX_ANCESTOR_DEPTH
"""How many links in a row are followed; the depth `all` stops here too, and says so."""
MAX_FILTER_VALUES = 200
MAX_FACET_VALUES = 10_000
"""How many values of one facet can be paged through; rarer ones are reached by searching."""
MAX_SEARCH_SEEDS = 1_000
"""From how many of its best matches a search follows links."""
MAX_EXPANSION = 10_000
"""How many concepts one expansion may hold."""
MAX_SUBJECTS = 32
"""How many subjects one query may join."""
MAX_SEE_ALSO = 50
MAX_QUERY_TERMS = 1_000
"""How many terms a rendered query holds: Solr and Elasticsearch allow 1,024 clauses."""
MAX_PATHS = 100
"""How many of a concept's hierarchy paths are listed."""
MAX_HEADINGS = 1_000
"""How many headings are resolved at once."""
MAX_HEADING_LENGTH = 2_000
MAX_ABSTRACT_LENGTH = 5_000
MAX_CANDIDATES = 20
"""How many of the concepts that share a label are listed."""
