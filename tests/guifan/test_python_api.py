import subprocess
import sys

import pytest

import guifan
from guifan.settings import Settings
from search_api.core.index import Index
from search_api.core.limits import MAX_HEADINGS
from search_api.operations.expand import expand
from search_api.operations.resolve import resolve
from search_api.operations.search import search
from search_api.operations.suggest import suggest


def test_importing_it_loads_no_library():
    script = "import sys; had = set(sys.modules); import guifan; print(*set(sys.modules) - had)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    packages = {name.partition(".")[0] for name in loaded}
    assert packages - sys.stdlib_module_names == {"guifan", "authority"}


def test_it_indexes_and_answers(workplace, engine_kind, request, capsys):
    cluster = {}
    if engine_kind == "elasticsearch":
        cluster["engine"] = request.getfixturevalue("elasticsearch_url")
        cluster["cluster"] = request.getfixturevalue("cluster_options")
    (workplace / "t.csv").write_text("主题词,同义词,下位词\n计算机,电脑,微机\n", encoding="utf-8")
    with guifan.open("data", **cluster) as authorities:
        with pytest.raises(guifan.NotIndexedError):
            authorities.suggest("dn")
        assert not (workplace / "data").exists()
        with pytest.raises(guifan.SourceError):
            authorities.index("none.csv")
        assert authorities.index("t.csv", scheme="mine").added == 1
        assert authorities.suggest("dn").items[0].id == "mine:计算机"
        assert authorities.search(filters={"status": "referenced"}).items[0].label == "微机"
        assert [concept.label for concept in authorities.expand("电脑").concepts] == [
            "计算机",
            "微机",
        ]
        assert authorities.resolve("電腦").items[0].preferred == "计算机"
        many = authorities.resolve("电脑" for _ in range(MAX_HEADINGS + 1))
        assert len(many.items) == MAX_HEADINGS + 1
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("function", "text", "options"),
    [
        (suggest, "zh", {"limit": 2, "scheme": "names", "type": "place"}),
        (
            search,
            "电脑",
            {"narrower": 1, "broader": 2, "related": 3, "sort": "filing", "offset": 1},
        ),
        (expand, "电脑", {"narrower": 1, "broader": 2, "related": 3, "mapped": 1, "limit": 30}),
        (expand, "TP18 猫", {"format": "cql", "field": "a", "class_field": "b", "word_field": "c"}),
        (expand, "", {"id": "topics:T1001", "related": 1, "related_from": "all"}),
        (expand, "电脑 鲁迅", {"scheme": "names", "both_scripts": True}),
        (resolve, ["电脑", "鲁迅", "北京"], {"scheme": "names", "type": "place"}),
    ],
)
def test_options_reach_the_search_functions(workplace, sample_data, function, text, options):
    index = Index(Settings(sample_data).open_engine().snapshot())
    with guifan.open(sample_data) as authorities:
        answer = getattr(authorities, function.__name__)(text, **options, lang="en")
    assert answer == function(index, text, **options, lang="en")
