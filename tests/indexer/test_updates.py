"""Any sequence of updates equals a full rebuild, and an update touches only what it affects."""

import shutil

import pytest

from engines.protocol import MAX_WINDOW, FacetRequest
from engines.schema import FIELDS, FieldKind, Table
from indexer.derived import DERIVED_FILE
from indexer.pipeline import Indexer
from indexer.store.store import STORE_FILE
from tests.support.random_loads import IDS, NAMES, SCHEMES, TYPES_OF_NAMES, Changes, Notebook
from tests.support.vocabularies import Library, broader, narrower, term


def rebuilt(library, folder, engine):
    folder.mkdir(exist_ok=True)
    shutil.copy(library.data / STORE_FILE, folder)
    twin = Library(folder, engine)
    twin.indexer.rebuild()
    return twin


@pytest.mark.parametrize("seed", range(12))
def test_every_update_leaves_the_documents_of_a_full_build(seed, tmp_path):
    changes = Changes(seed) if seed < 8 else Changes(seed, NAMES, TYPES_OF_NAMES)
    library = Library(tmp_path / "data", Notebook())
    changes.start(library)
    for _ in range(12):
        changes.apply(library)
        twin = rebuilt(library, tmp_path / "twin", Notebook())
        assert library.engine.documents == twin.engine.documents
        assert library.engine.manifest == twin.engine.manifest
    assert sum(base is not None for base in library.engine.bases) >= 6


def everything_in(library):
    snapshot = library.engine.snapshot()
    ids = library.ids()
    facets = [
        FacetRequest(table, name, limit=MAX_WINDOW)
        for table, fields in FIELDS.items()
        for name, field in fields.items()
        if field.kind is FieldKind.FACET
    ]
    return (
        [library.payloads(table) for table in (Table.CONCEPTS, Table.LABELS, Table.FINDINGS)],
        [library.payloads(table, order="rank") for table in (Table.CONCEPTS, Table.WORKS)],
        snapshot.get(Table.RECORDS, [*ids, *(f"{s}:{key}" for s in SCHEMES for key in IDS)]),
        snapshot.count_facets(facets),
        snapshot.manifest.schemes,
    )


def test_a_sequence_of_updates_equals_a_rebuild_on_a_real_engine(new_engine, tmp_path):
    changes, library = Changes(100), Library(tmp_path / "data", new_engine())
    changes.start(library)
    for _ in range(4):
        changes.apply(library)
    assert everything_in(library) == everything_in(
        rebuilt(library, tmp_path / "twin", new_engine())
    )


@pytest.fixture
def two_branches(tmp_path):
    library = Library(tmp_path / "data", Notebook())
    leaves = [term(f"{branch}{n}", broader(branch)) for branch in "甲乙" for n in range(50)]
    library.add(term("根"), term("甲", broader("根")), term("乙", broader("根")), *leaves)
    return library


def flattened_by(library, *values):
    """How many owners an update flattens again."""
    totals = {}
    library.indexer = Indexer(
        library.data, library.engine, lambda stage, done, total: totals.update({stage: total})
    )
    summary = library.add(*values)
    return totals["indexing"] - len(summary.changes)


def test_a_new_variant_of_a_broad_term_leaves_its_narrower_terms_alone(two_branches):
    assert flattened_by(two_branches, term("甲", broader("根"), variants=["第一"])) == 1
    tables = [table for table, _ in two_branches.engine.written]
    assert sorted(tables) == [Table.CHANGES, Table.CONCEPTS, Table.LABELS, Table.RECORDS]


def test_a_moved_branch_is_all_that_is_redone(two_branches):
    assert flattened_by(two_branches, term("甲", broader("乙"))) == 50 + len("根甲乙")


def test_the_record_of_one_referenced_term_leaves_its_siblings_alone(two_branches):
    two_branches.add(term("丙", *(narrower(f"丙{n}") for n in range(50))))
    assert flattened_by(two_branches, term("丙7")) == 2


def test_the_same_records_again_publish_nothing(two_branches):
    summary = two_branches.add(term("根"))
    assert (summary.unchanged, two_branches.engine.bases) == (1, [None])


@pytest.mark.parametrize("harm", ["deleted", "garbage", "damaged inside", "outdated"])
def test_a_derived_file_that_cannot_be_trusted_leads_to_a_full_build(two_branches, harm, tmp_path):
    derived = two_branches.data / DERIVED_FILE
    old = derived.read_bytes()
    two_branches.add(term("丙", broader("根")))
    kept = 2 * 8192
    harmed = {
        "garbage": b"not a database" * 100,
        "damaged inside": derived.read_bytes()[:kept].ljust(derived.stat().st_size, b"\xff"),
        "outdated": old,
    }
    derived.unlink()
    if harm in harmed:
        derived.write_bytes(harmed[harm])
    two_branches.add(term("丁", broader("丙")))
    assert two_branches.engine.bases[-1] is None
    twin = rebuilt(two_branches, tmp_path / "twin", Notebook())
    assert two_branches.engine.documents == twin.engine.documents
