"""Reports a user's own module that has the name of one of guifan's top-level packages."""

import sys
import warnings
from importlib.util import find_spec
from pathlib import Path

PACKAGES = ("analyzers", "authority", "engines", "indexer", "search_api", "ui")

_COMMAND_NAMES = ("guifan", "guifan.exe", "-mguifan")
_SERVER_COMMANDS = {"serve", "demo"}


def check_for_shadowing() -> None:
    """Stop with a message that names the file. The file itself is never run.

    Only the server imports `ui`. Everything else works beside a user's `ui.py`, and gets a warning.
    """
    for package in PACKAGES:
        path = _shadowing_file(package)
        if path is None:
            continue
        message = (
            f"{path} shadows guifan's own package {package!r}. "
            "Rename it, or move it off Python's import path."
        )
        is_command = _is_command()
        is_server = is_command and not _SERVER_COMMANDS.isdisjoint(sys.argv)
        if package == "ui" and not is_server:
            warnings.warn(f"{message} Until then, guifan cannot serve its pages.", stacklevel=3)
        elif is_command:
            sys.exit(f"Error: {message}")
        else:
            raise ImportError(message, name=package, path=str(path))


def _shadowing_file(package: str) -> Path | None:
    try:
        spec = find_spec(package)
    except ValueError:  # A module made at run time, such as a mock, has no file to name.
        return None
    if spec is None or spec.origin is None:
        return None
    found = Path(spec.origin)
    own_folder = Path(__file__).parents[1] / package
    if found.parent == own_folder or found.parent.resolve() == own_folder.resolve():
        return None
    return found


def _is_command() -> bool:
    """Whether this process is `guifan` or `python -m guifan`, and not a user's program."""
    position = len(sys.orig_argv) - len(sys.argv)
    if not 0 <= position < len(sys.orig_argv):
        return False
    return Path(sys.orig_argv[position]).name in _COMMAND_NAMES
