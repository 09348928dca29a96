"""Publishing, on both engines."""

import threading
import weakref

import msgspec
import pytest

from authority.errors import EngineError, NotIndexedError
from engines.protocol import Search
from engines.schema import SCHEMA_VERSION, Table
from tests.support.documents import MANIFEST, concept, numbered, payloads, publish, put


def test_nothing_is_served_until_a_build_is_published(engine):
    with engine.build() as build:
        put(build, Table.CONCEPTS, [concept("a")])
        with pytest.raises(NotIndexedError, match=r"guifan index.*guifan demo"):
            engine.snapshot()
        generation = build.publish(MANIFEST)
        snapshot = engine.snapshot()
    assert (snapshot.generation, snapshot.manifest) == (generation, MANIFEST)
    assert payloads(snapshot) == ["a"]
    assert weakref.ref(snapshot)() is engine.snapshot()


def test_a_build_on_a_base_applies_changes_and_leaves_the_base_as_it_was(engine):
    first = publish(engine, [concept("kept", 1), concept("changed", 2), concept("deleted", 3)])
    before = engine.snapshot()
    with engine.build(first) as build:
        build.delete(Table.CONCEPTS, ["deleted", "changed", "absent", ""])
        put(
            build,
            Table.CONCEPTS,
            [concept("changed", 0, payload="new"), concept("z", 9)],
        )
        build.delete(Table.WORKS, ["absent"])
        put(build, Table.RECORDS, [{"id": "e", "payload": "entry"}])
        build.publish(MANIFEST)
    assert payloads(engine.snapshot()) == ["new", "kept", "z"]
    assert engine.snapshot().get(Table.RECORDS, ["e"]) == {"e": "entry"}

    with pytest.raises(EngineError, match="replaced by another run"), engine.build(first):
        pass
    publish(engine, [concept("fresh")])
    assert payloads(engine.snapshot()) == ["fresh"]
    assert engine.snapshot().get(Table.RECORDS, ["e"]) == {}
    assert payloads(before) == ["kept", "changed", "deleted"]


def test_a_failed_build_changes_nothing_and_passes_on_the_callers_error(engine):
    def failing():
        yield from [concept("b")]
        raise ValueError("the caller's own")

    first = publish(engine, [concept("a")])
    with pytest.raises(ValueError, match="the caller's own"), engine.build(first) as build:
        put(build, Table.CONCEPTS, failing())
    assert payloads(engine.snapshot()) == ["a"]
    publish(engine, [concept("c", 1)], base=first)
    assert payloads(engine.snapshot()) == ["a", "c"]


@pytest.mark.parametrize(
    "other", [{"schema_version": SCHEMA_VERSION + 1}, {"analyzer_version": "0"}], ids=str
)
def test_an_index_of_another_format_is_refused_and_can_be_replaced(engine, other):
    publish(engine, [], manifest=msgspec.structs.replace(MANIFEST, **other))
    with pytest.raises(NotIndexedError, match="guifan rebuild"):
        engine.snapshot()
    publish(engine, [concept("a")])
    assert payloads(engine.snapshot()) == ["a"]


def test_readers_see_whole_generations_while_builds_follow_each_other(engine):
    generation = publish(engine, numbered(100))
    totals, failures, done = set(), [], threading.Event()

    def read():
        while not done.wait(0.002):
            try:
                totals.add(engine.snapshot().search(Search(Table.CONCEPTS, count=True)).total)
            except Exception as error:
                failures.append(error)

    readers = [threading.Thread(target=read) for _ in range(2)]
    for reader in readers:
        reader.start()
    try:
        publish(engine, numbered(100, 100), base=generation)
        publish(engine, numbered(300))
    finally:
        done.set()
        for reader in readers:
            reader.join()
    assert not failures
    assert 100 in totals
    assert totals <= {100, 200, 300}
