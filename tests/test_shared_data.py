"""When absent public data skips a test, and when it fails one."""

import pytest

from tests.support.shared_data import find_data

Skipped = pytest.skip.Exception
Failed = pytest.fail.Exception


@pytest.mark.parametrize(
    ("ci", "shared_exists", "chosen", "outcome"),
    [
        ("true", True, "", Failed),
        ("true", False, "elsewhere", Failed),
        ("true", False, "", Skipped),
        ("", True, "", Skipped),
    ],
)
def test_absent_data(ci, shared_exists, chosen, outcome, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CI", ci)
    monkeypatch.setenv("GUIFAN_TEST_DATA", chosen)
    if shared_exists:
        (tmp_path / "shared").mkdir()
    # Both are caught, since a skip that escaped would not fail this test.
    with pytest.raises((Skipped, Failed)) as raised:
        find_data(tmp_path / "shared")
    assert raised.type is outcome
