"""Public data that lies beside the checkout, since its licences keep it out of the project."""

import os
import tarfile
from pathlib import Path

import pytest

SHARED = Path(__file__).parents[3] / "shared"


def find_data(shared):
    """The data folder. Without it a test skips, except in a CI run that is meant to have it."""
    chosen = os.environ.get("GUIFAN_TEST_DATA")
    folder = Path(chosen or shared / "data")
    if folder.is_dir():
        return folder
    if os.environ.get("CI") and (chosen or shared.exists()):
        pytest.fail(f"CI needs the public test data in {folder}", pytrace=False)
    pytest.skip("the public test data is absent; CONTRIBUTING.md says how to gather it")


@pytest.fixture(scope="session")
def shared_data():
    return find_data(SHARED)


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
