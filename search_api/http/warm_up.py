"""Warm-up queries that load dictionaries and fill caches before the first real request."""

from search_api.core.index import Index
from search_api.operations.expand import expand
from search_api.operations.search import search
from search_api.operations.suggest import suggest

# One of each kind of input, since each loads tables or opens fields of its own.
_KEYSTROKES = ("规范", "guifan", "gf", "规fan", "tp3", "authority fiel", "kuei-fan", "ㄍㄨㄟ")


def warm(index: Index) -> None:
    index.analyzer.warm()
    for text in _KEYSTROKES:
        suggest(index, text)
    search(index)
    expand(index, "关于规范的书", both_scripts=True)
