import pytest

import guifan
from authority.errors import RequestError
from indexer.store.store import open_store
from tests.support.readers import save


def test_a_classification_with_named_columns_and_a_title(tmp_path):
    path = save(tmp_path / "a.csv", "甲,乙\n110,数学\n11017,数论\n")
    with guifan.open(tmp_path / "data") as authorities:
        summary = authorities.index(path, columns={"notation": 1, "term": "乙"}, title="学科分类")
        assert "csv, utf-8, nested-by-number.\n  Columns: 甲 → notation, 乙 → term." in str(summary)
        assert authorities.search("11017").items[0].id == "a:11017"
        assert "a:11017" in [hit.id for hit in authorities.search("数学", narrower=1).items]
        authorities.index(path, columns={"notation": "A", "term": "B"})
        with pytest.raises(RequestError, match="--title"):
            authorities.index(*(save(tmp_path / name, "term\n茶\n") for name in "bc"), title="茶")
    with open_store(tmp_path / "data") as store:
        assert {key: scheme.title for key, scheme in store.schemes().items()} == {"a": "学科分类"}
