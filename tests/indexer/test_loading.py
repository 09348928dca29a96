"""What a run does to the store, and what it says of that."""

import msgspec
import pytest

from authority.errors import NotFoundError, RequestError, SourceError, StoreError
from authority.model import Scheme
from authority.records import Deletion, Finding, Origin, Record, Severity, WorkRecord
from indexer.status import State, status
from indexer.store.validation import MAX_TERM_LENGTH
from tests.support.vocabularies import book, broader, clc, term


def damaged(record="", file="a.iso"):
    origin = Origin(file, "record 2")
    return Finding("damaged-record", "It is cut short.", Severity.ERROR, record, origin, True)


def stored(library):
    return status(library.data, library.engine).records


def test_records_are_added_updated_and_deleted_by_id(library):
    library.add(term("甲", id="1"), term("乙", id="2"), term("丙", id="3"))
    summary = library.add(
        term("甲", id="1"), term("乙二", id="2"), Deletion("t", "3"), term("丁", id="4")
    )
    assert (summary.added, summary.updated, summary.unchanged, summary.removed) == (1, 1, 1, 1)
    assert {library.concept_summary(key).label for key in library.ids()} == {"甲", "乙二", "丁"}


def test_a_record_that_only_moved_is_unchanged_but_is_found_at_its_new_place(library):
    library.add(Record(term("甲"), Origin("a.csv", "row 2")))
    assert library.add(Record(term("甲"), Origin("a.csv", "row 9"))).unchanged == 1
    assert library.full_record("t:甲").origin.position == "row 9"


def test_the_summary_reads_as_sentences_and_encodes_as_json(library):
    summary = library.add(term("甲", broader("乙")), damaged())
    assert str(summary).splitlines()[:-1] == [
        "Skipped, damaged-record: 1",
        "  a.iso, record 2: It is cut short.",
        "Records in t: 1 added, 1 skipped.",
        "The index holds 2 concepts (1 known only from links).",
        "`guifan check` lists 1 error and 1 warning.",
    ]
    assert msgspec.to_builtins(summary)["reasons"] == {"damaged-record": 1}


@pytest.mark.parametrize("between", [0, 600])
def test_the_same_id_twice_is_reported_with_both_places(library, between):
    summary = library.add(
        Record(term("甲", id="x"), Origin("a.iso", "record 1")),
        *(term(str(n)) for n in range(between)),
        Record(term("乙", id="x"), Origin("b.iso", "record 7")),
    )
    assert (summary.added, summary.updated, summary.skipped) == (1 + between, 0, 1)
    assert library.concept_summary("t:x").label == "乙"
    (finding,) = library.findings("duplicate-id")
    assert (finding.record, finding.origin) == ("t:x", Origin("a.iso", "record 1"))
    assert "b.iso, record 7" in finding.message


def test_orders_to_add_and_to_delete_take_effect_in_turn(library):
    summary = library.add(term("甲"), Deletion("t", "甲"), Deletion("t", "乙"), term("乙"))
    assert library.ids() == ["t:乙"]
    assert summary.guesses == {"nothing-to-delete": 1}


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (term("长" * (MAX_TERM_LENGTH + 1), id="x"), "a label has 2,001 characters"),
        (term("ﷺ" * 1500, id="x"), "the limit is 2,000"),
        (term("甲", broader("长" * 40_000)), "a link's target has"),
        (term("甲", id="a\x00b"), "control character"),
        (term("甲", id=" "), "no ID"),
        (term("\ud800"), "not valid Unicode"),
    ],
)
def test_a_record_that_no_engine_could_hold_costs_only_itself(library, bad, cause):
    summary = library.add(bad, term("好"))
    assert library.ids() == ["t:好"]
    assert summary.reasons == {"unusable-record": 1}
    assert cause in summary.findings[0].message


def test_a_strict_run_with_a_bad_record_changes_nothing(library):
    library.add(term("甲"))
    generation = library.generation
    with pytest.raises(SourceError, match=r"(?s)--strict.*Nothing was changed.*a.iso, record 2"):
        library.add(term("乙"), damaged(), strict=True, replace=True)
    assert (stored(library), library.generation) == ({"t": 1}, generation)


def test_a_run_with_nothing_usable_changes_nothing(library):
    library.add(term("甲"))
    with pytest.raises(SourceError, match="no usable record"):
        library.add(Scheme("t", title="新"), damaged(), replace=True)
    assert status(library.data, library.engine).state is State.CURRENT
    assert library.ids() == ["t:甲"]


def test_a_source_that_fails_takes_the_earlier_ones_of_the_run_back(library, tmp_path):
    library.add(term("甲"))
    good = tmp_path / "good.csv"
    good.write_text("主题词,上位词\n乙,甲\n", encoding="utf-8")
    with pytest.raises(SourceError, match=r"missing\.csv"):
        library.indexer.index([good, tmp_path / "missing.csv"], scheme="t")
    assert stored(library) == {"t": 1}
    assert library.indexer.index([good]).schemes == ("good",)


def test_a_failed_first_run_leaves_no_folder_behind(library):
    with pytest.raises(SourceError):
        library.add(damaged())
    assert not library.data.exists()
    with pytest.raises(StoreError, match="No records are stored"):
        library.indexer.rebuild()


@pytest.mark.parametrize("scheme", ["", "a:b", "a b", "a/b", "a'b", "-a", "a" * 65, "a\n"])
def test_a_scheme_id_must_be_fit_for_ids_and_addresses(library, scheme):
    with pytest.raises(RequestError, match="cannot be a scheme's ID"):
        library.add(term("甲", scheme=scheme))


def test_replace_removes_what_is_absent_from_the_scheme_and_its_parts(library):
    part = Scheme("t-classes", part_of="t")
    library.add(part, term("甲"), term("乙"), term("类", scheme=part.id), term("丙", scheme="u"))
    assert library.add(term("甲"), replace=True).removed == 2
    assert stored(library) == {"t": 1, "u": 1}


def test_replace_keeps_the_last_version_of_a_record_that_arrives_damaged(library):
    library.add(term("甲"), term("乙"))
    library.add(term("甲"), damaged("t:乙"), replace=True)
    assert stored(library) == {"t": 2}


@pytest.mark.parametrize(
    ("also", "scheme", "left"),
    [([term("甲")], None, 2), ([], "t", 2), ([], None, 1), ([term("甲")], "clc", 1)],
)
def test_replace_clears_the_schedule_only_when_it_is_what_is_loaded(library, also, scheme, left):
    library.add(clc("TP3"), clc("O6"))
    library.add(clc("TP3"), *also, scheme=scheme, replace=True)
    assert stored(library)["clc"] == left


def test_remove_takes_the_parts_and_the_findings_along(library):
    part = Scheme("t-classes", part_of="t")
    library.add(part, term("甲"), damaged(), term("类", scheme=part.id))
    library.add(term("丙", scheme="u", top=True))
    summary = library.indexer.remove("t")
    assert (summary.schemes, summary.removed) == (("t", "t-classes"), 2)
    assert (library.ids(), library.findings(), list(library.statistics())) == (["u:丙"], [], ["u"])
    with pytest.raises(NotFoundError, match="There are: u"):
        library.indexer.remove("t")


def test_an_update_keeps_what_it_does_not_say_of_the_scheme(library):
    library.add(Scheme("t", title="词表", description="旧"), term("甲"))
    library.add(Scheme("t", description="新"), term("乙"))
    (summary,) = library.engine.snapshot().manifest.schemes
    assert summary.scheme == Scheme("t", title="词表", description="新")


def test_a_readers_finding_lasts_until_its_record_or_file_is_read_again(library):
    here, there = Origin("a.iso"), Origin("b.iso")
    doubt = Finding("odd-field", "Odd.", record="t:甲", origin=here)
    library.add(Record(term("甲", top=True), here), doubt, damaged())
    library.add(Record(term("乙", top=True), there))
    library.indexer.rebuild()
    assert library.findings() == [damaged(), doubt]
    library.add(Record(term("丙", top=True), here))
    assert library.findings() == [doubt]
    library.add(Record(term("甲", top=True), there))
    assert library.findings() == []


def test_works_are_updated_replaced_and_removed(library):
    library.add(term("甲"))
    library.add_works(book("1", "甲"), book("2", "甲"), WorkRecord(book("3", "甲")), damaged())
    assert library.concept_summary("t:甲").works == 3
    assert library.add_works(book("1", "甲"), book("2", "甲"), replace=True).removed == 1
    assert library.findings("damaged-record") == []
    with pytest.raises(NotFoundError, match="No work is stored as 9"):
        library.indexer.remove_works(["1", "9"])
    assert library.indexer.remove_works(["1"]).works == 1
    assert library.indexer.remove_works().works == library.concept_summary("t:甲").works == 0


def test_the_lexicon_is_stored_and_changes_every_reading(library, tmp_path):
    library.add(term("乐亭"))
    path = tmp_path / "lexicon.txt"
    path.write_text("乐亭 yue ting\n", encoding="utf-8")
    library.indexer.set_lexicon(path)
    assert library.concept_summary("t:乐亭").labels[0].analyzed.readings == ("yue ting",)
    assert library.engine.snapshot().manifest.lexicon.entries == (("乐亭", "yue ting"),)
    library.indexer.set_lexicon(None)
    assert library.concept_summary("t:乐亭").labels[0].analyzed.readings != ("yue ting",)
    with pytest.raises(SourceError, match="Cannot read the lexicon"):
        library.indexer.set_lexicon(tmp_path / "absent.txt")
