"""Link tables for a reader of the store, which must leave the indexer's own file alone."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager

from indexer.linking.graph import LinkGraph
from indexer.sqlite import connect
from indexer.store.damage import DamagedRow, copy_without
from indexer.store.store import Store


@contextmanager
def temporary_graph(store: Store, damaged: Sequence[DamagedRow]) -> Iterator[LinkGraph]:
    """Empty tables in a temporary file, beside the store without its damaged rows."""
    with (
        copy_without(store, damaged) as store_uri,
        closing(connect("", cache_megabytes=128)) as db,
    ):
        graph = LinkGraph(db, store_uri, fresh=True)
        db.execute("BEGIN")
        yield graph
