"""The counts that an independent script took in the 2026 vault, from it and from its CNMARC."""

from engines.protocol import Search
from engines.query import Term, Terms
from engines.schema import Table, lineage_term
from search_api.core.index import decode_summary
from tests.support.vocabularies import Library


def assert_counts(library, scheme, id_of):
    snapshot = library.engine.snapshot()

    def count(query):
        return snapshot.search(Search(Table.CONCEPTS, query, limit=0, count=True)).total

    def below(heading):
        key = id_of(heading)
        two = Terms("lineage", (lineage_term(key, 1), lineage_term(key, 2)))
        return library.concept_summary(key).children, count(two), count(Term("broader", key))

    assert library.statistics()[scheme].concepts == 12_677
    assert (below("计算机"), below("工具软件")) == ((34, 34, 34), (80, 173, 176))
    assert below("计算机软件")[2] == 489
    assert [count(Term("related", id_of(heading))) for heading in ("计算机", "浏览器")] == [8, 5]
    assert {"clc:T", "clc:TP"} <= library.facet(id_of("浏览器"), "class")


def test_the_vault(vault_data, vault_engines):
    library = Library(vault_data, vault_engines("embedded"))
    assert_counts(library, "hanbiao", "hanbiao:{}".format)
    assert library.statistics()["hanbiao"].referenced == 11_886
    assert "clc:TP3" in library.facet("hanbiao:浏览器", "class")
    assert len(library.ids("root", "clc")) == 22


def test_the_same_terms_as_cnmarc(library, shared_data):
    path = shared_data / "cnmarc" / "hanbiao-derived.gb18030-crlf.iso"
    assert library.indexer.index([path], scheme="cct").referenced == 0

    def id_of(heading):
        (found,) = library.payloads(Table.CONCEPTS, Term("text", f"p{heading}"))
        return decode_summary(found).id

    assert_counts(library, "cct", id_of)
