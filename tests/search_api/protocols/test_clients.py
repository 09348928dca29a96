"""Real clients, with their default settings, against a real server."""

from importlib import import_module
from importlib.util import find_spec

import pytest

from tests.support.services import require
from tests.support.serving import serve
from tests.support.yaz import run


@pytest.fixture(scope="module")
def site(sample_engine):
    with serve(sample_engine) as url:
        yield url


def library(name):
    require(find_spec(name), f"the Python package {name}")
    return import_module(name)


@pytest.mark.parametrize(
    ("settings", "query", "clause"),
    [
        (("querytype prefix",), "@attr 1=21 电脑", "@attr 1=21 jisuanji"),
        ((), "dc.subject=电脑", "dc.subject=jisuanji"),
        (("sru get 1.2", "querytype cql"), "diannao", "jisuanji"),
        (("sru post 2.0", "querytype cql"), "電腦", "jisuanji"),
    ],
)
def test_yaz_client(site, settings, query, clause):
    def session(*commands):
        return run("yaz-client", f"open {site}/sru", *settings, *commands)

    shown = session(f"find {query}", "show 1")
    assert '<controlfield tag="001">T1002<' in shown
    assert "计算机: 1" in session(f"scan {clause}")
    assert "personalName" in session("explain")


@pytest.mark.parametrize(
    ("database", "query", "tag"),
    [
        ("sru", "周树人", "200"),
        ("sru/names", 'cql:bath.personalName="luxun" and cql.serverChoice="周树人"', "200"),
        ("sru?flavour=marc21", "cql:周树人", "100"),
    ],
)
def test_zoomsh(site, database, query, tag):
    shown = run("zoomsh", f"connect {site}/{database}", f"search {query}", "show 0 1")
    assert "1 hits" in shown
    assert "鲁迅" in shown.partition(f'<datafield tag="{tag}"')[2].partition("</datafield>")[0]


def test_zoomsh_reports_a_diagnostic(site):
    assert "info:srw/diagnostic/1:16" in run("zoomsh", f"connect {site}/sru", "search cql:isbn=1")


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_sruthi(site):
    sruthi = library("sruthi")
    records = sruthi.searchretrieve(f"{site}/sru/topics", query="化学")
    assert len({str(record) for record in records}) == records.count > 10
    assert "化学" in str(records[0]["datafield"])
    assert sruthi.explain(f"{site}/sru").index["bath"]["personalName"] == "Personal name"


@pytest.mark.filterwarnings("ignore:The inplace keyword")
def test_reconciler(site, monkeypatch):
    reconciler, pandas, numpy = map(library, ("reconciler", "pandas", "numpy"))
    # For a term without candidates, reconciler 0.2.2 uses a name that NumPy 2 has dropped.
    monkeypatch.setattr(numpy, "NaN", numpy.nan, raising=False)
    column = pandas.Series(["电脑", "物理化學", "周樹人", "李密", "饕餮魑魅"])
    table = reconciler.reconcile(column, reconciliation_endpoint=f"{site}/reconcile")
    rows = table.set_index("input_value").loc[column]
    assert list(rows["match"]) == [True, True, True, False, False]
    assert [name.split()[0] for name in rows["name"][:3]] == ["计算机", "物理化学", "鲁迅"]
