"""Public data that lies beside the checkout, since its licences keep it out of the project."""

import os
import tarfile
from pathlib import Path

import pytest

DATA = Path(os.environ.get("GUIFAN_TEST_DATA", Path(__file__).parents[3] / "shared" / "data"))


@pytest.fixture(scope="session")
def shared_data():
    if not DATA.is_dir():
        pytest.skip("the public test data is absent; set GUIFAN_TEST_DATA to its folder")
    return DATA


def _unpack(archive, tmp_path_factory):
    folder = tmp_path_factory.mktemp("vault")
    with tarfile.open(archive) as tar:
        tar.extractall(folder, filter="data")
    (vault,) = folder.iterdir()
    return vault


@pytest.fixture(scope="session")
def vault_2026(shared_data, tmp_path_factory):
    return _unpack(shared_data / "vault" / "hanbiao-2026-01.tar.xz", tmp_path_factory)


@pytest.fixture(scope="session")
def vault_2025(shared_data, tmp_path_factory):
    return _unpack(shared_data / "vault" / "hanbiao-2025-09.tar.xz", tmp_path_factory)
