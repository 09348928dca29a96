"""Real servers and programs that some tests need."""

import os

import pytest


def require(available, what):
    """Skip for want of `what`; in CI, where everything must be present, fail."""
    if available:
        return
    if os.environ.get("CI"):
        pytest.fail(f"CI needs {what}", pytrace=False)
    pytest.skip(f"needs {what}")
