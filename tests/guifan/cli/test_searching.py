import shlex

import pytest

from guifan.settings import Settings
from tests.support.serving import client_of


@pytest.fixture(autouse=True)
def on_the_sample(workplace, sample_data, monkeypatch):
    monkeypatch.setenv("GUIFAN_DATA", str(sample_data))


@pytest.mark.parametrize(
    ("command", "url"),
    [
        ("suggest wu li", "suggest?q=wu li"),
        (
            "suggest zh --limit 2 --scheme names --type place --lang en",
            "suggest?q=zh&limit=2&scheme=names&type=place&lang=en",
        ),
        (
            "search --type person --filter dynasty=唐 --filter dynasty=宋 --sort filing --offset 1",
            "search?type=person&dynasty=唐&dynasty=宋&sort=filing&offset=1",
        ),
        (
            "search 电脑 --scheme topics --narrower all --broader 1 --related 2 --limit 50",
            "search?q=电脑&scheme=topics&narrower=all&broader=1&related=2&limit=50",
        ),
        ("search 电脑 --lang en", "search?q=电脑&lang=en"),
        ("expand 电脑", "expand?q=电脑"),
        (
            "expand 电脑 猫 --narrower 1 --broader 2 --related 3 --mapped 1 --related-from all "
            "--limit 30 --format cql --field a --class-field b --word-field c --both-scripts",
            "expand?q=电脑 猫&narrower=1&broader=2&related=3&mapped=1&related_from=all"
            "&limit=30&format=cql&field=a&class_field=b&word_field=c&both_scripts=true",
        ),
        ("expand --id topics:T1002 --lang en", "expand?id=topics:T1002&lang=en"),
        ("show topics:T1002 --lang en", "concepts/topics:T1002?lang=en"),
        ("check --code blind-reference", "findings?code=blind-reference"),
    ],
    ids=lambda text: text.split()[0][:8],
)
def test_json_is_what_the_api_returns(cli, sample_data, command, url):
    expected = client_of(Settings(sample_data).open_engine()).get(f"/api/v1/{url}").json()
    assert cli(*shlex.split(command), "--json").json() == expected


@pytest.mark.parametrize(
    ("command", "shown"),
    [
        ("suggest diannao", ["电脑 → 计算机", "topics:T1002"]),
        ("suggest 物里化学", ["物理化学", "a correction"]),
        ("suggest tp18", ["TP18 人工智能理论", "class"]),
        ("search 电脑 --narrower 1 --limit 99", ["narrower term of 计算机", "T 工业技术 ("]),
        ("expand 电脑", ["narrower 1  0.80", "See also", 'subject:"电脑"']),
        ("expand 电脑 --format elasticsearch", ['{"bool":']),
        ("show names:N1029", ["鲁迅 (1881-1936)", "周树人", "600 #0$3N1029"]),
        ("show topics:T1003", ["计算机科学 > 计算机 > 微型计算机", "Class"]),
        ("status", ["topics", "up to date"]),
    ],
    ids=ascii,
)
def test_text_is_for_a_person(cli, command, shown):
    status, out, _ = cli(*command.split())
    assert status == 0
    assert [piece for piece in shown if piece not in out] == []


@pytest.mark.parametrize(
    ("command", "warning"),
    [
        ("suggest 鼹鼠鼹鼠", "Nothing matches"),
        ("expand 鼹鼠", "No concept was found"),
        ("expand 李密", "--id"),
        ("expand 电脑 --limit 2", "--limit"),
    ],
    ids=ascii,
)
def test_a_doubt_is_a_warning(cli, command, warning):
    status, out, err = cli(*command.split())
    assert status == 0
    assert warning in err
    assert warning not in out


def test_an_unknown_id_fails(cli):
    status, out, err = cli("show", "topics:none")
    assert (status, out) == (1, "")
    assert "topics:none" in err
