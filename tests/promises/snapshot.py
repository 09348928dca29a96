"""Snapshots of what a release offers to programs, and the comparison of two of them.

python -m tests.promises.snapshot CHECKOUT tests/promises/releases/VERSION.yaml
"""

import argparse
import sys
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import yaml

Facts = dict[str, list[str]]
"""What is true of one route, command or Python name: lists of members, each under a heading."""

Snapshot = dict[str, Facts]

REQUIRES = "requires"
"""The one list that may shrink and may not grow. All others may grow and may not shrink."""

_HEADER = "# Written by tests/promises/snapshot.py. A release's snapshot is never edited.\n"


def broken_promises(released: Snapshot, current: Snapshot) -> list[str]:
    """A sentence for each change that could break a program written against `released`."""
    broken = []
    for subject, old_facts in released.items():
        if subject not in current:
            broken.append(f"{subject} is gone")
            continue
        new_facts = current[subject]
        for name in new_facts.get(REQUIRES, []):
            if name not in old_facts.get(REQUIRES, []):
                broken.append(f"{subject} now requires {name}")
        for heading, members in old_facts.items():
            if heading == REQUIRES:
                continue
            for member in members:
                if member not in new_facts.get(heading, []):
                    broken.append(f"{subject}: {heading} lost {member}")
    return broken


def take() -> Snapshot:
    """Describe whichever guifan is first on `sys.path`, serving its sample."""
    from fastapi.testclient import TestClient

    import guifan
    from guifan import sample
    from guifan.app import create_app
    from guifan.cli.program import program
    from guifan.settings import Settings
    from indexer.pipeline import Indexer
    from tests.promises import commands, probes, python_api, routes

    checkout = Path(guifan.__file__).parents[1]
    with TemporaryDirectory() as folder:
        settings = Settings(Path(folder))
        with closing(settings.open_engine()) as engine:
            sample.load(Indexer(settings.data, engine))
            app = create_app(engine)
            snapshot = routes.describe(app)
            snapshot |= probes.describe(TestClient(app))
    snapshot |= commands.describe(program())
    snapshot |= commands.describe_environment(checkout / "docs")
    snapshot |= python_api.describe(guifan)
    return snapshot


def read(path: Path) -> Snapshot:
    snapshot: Snapshot = yaml.safe_load(path.read_text(encoding="utf-8"))
    return snapshot


def write(snapshot: Snapshot, path: Path) -> None:
    trimmed = {}
    for subject, facts in snapshot.items():
        trimmed[subject] = {heading: list(members) for heading, members in facts.items() if members}
    text = yaml.safe_dump(
        trimmed, default_flow_style=None, sort_keys=False, allow_unicode=True, width=100
    )
    path.write_text(_HEADER + text, encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path)
    parser.add_argument("output", type=Path)
    arguments = parser.parse_args()
    if not (arguments.checkout / "guifan" / "__init__.py").is_file():
        parser.error(f"{arguments.checkout} is not a checkout of guifan")
    # The package `tests` is already imported, so the describing code stays this checkout's.
    sys.path.insert(0, str(arguments.checkout.resolve()))
    write(take(), arguments.output)


if __name__ == "__main__":
    main()
