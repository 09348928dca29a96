"""A term with 100,000 narrower terms. `make drill` runs it."""

from engines.connect import open_engine
from search_api.operations.concepts import concept
from search_api.operations.expand import expand
from search_api.operations.search import search
from search_api.operations.tree import tree
from tests.support.indexing import publish
from tests.support.vocabularies import broader, term

WIDTH = 100_000


def test_every_narrower_term_is_counted_and_can_be_paged_to(tmp_path):
    below = (term(f"子目{number}", broader("总目")) for number in range(WIDTH))
    index = publish(open_engine(None, tmp_path), tmp_path, [term("总目"), *below])

    assert concept(index, "t:总目").totals["narrower"] == WIDTH
    assert search(index, "总目", narrower=1).total == WIDTH + 1
    expansion = expand(index, "总目")
    assert (len(expansion.concepts), expansion.truncated) == (200, True)

    seen, cursor = set(), ""
    while cursor is not None:
        page = tree(index, parent="t:总目", limit=1_000, cursor=cursor)
        seen.update(node.id for node in page.items)
        cursor = page.next
    assert len(seen) == WIDTH
