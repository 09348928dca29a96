"""Index the same sources with two checkouts, ask both the same, and print where they differ.

python -m benchmarks.compare_releases BEFORE AFTER SOURCE... [--scheme ID] [--keep FOLDER]

The exit status is 1 if any answer differs.
"""

import argparse
import json
import shutil
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.processes import run, serving
from benchmarks.varied_requests import Request, RequestGenerator, read_concepts
from benchmarks.wire import Connection

_LINES_PER_REQUEST = 6
_VALUE_WIDTH = 160


@dataclass(frozen=True)
class Side:
    checkout: Path
    folder: Path

    @property
    def settings(self) -> tuple[object, ...]:
        return "--data", self.folder / "data", "--engine", "embedded"

    def index(self, arguments: list[str], afresh: bool) -> None:
        """Reuse the data folder if this checkout finished indexing the same sources into it."""
        marker = self.folder / "indexed.json"
        recipe = json.dumps([str(self.checkout), *arguments])
        if not afresh and marker.exists() and marker.read_text(encoding="utf-8") == recipe:
            print(f"Reusing {self.folder}", file=sys.stderr)
            return
        print(f"Indexing with {self.checkout}", file=sys.stderr)
        self.folder.mkdir(parents=True, exist_ok=True)
        marker.unlink(missing_ok=True)
        (self.folder / "export.jsonl").unlink(missing_ok=True)
        shutil.rmtree(self.folder / "data", ignore_errors=True)
        run("index", *arguments, *self.settings, checkout=self.checkout)
        marker.write_text(recipe, encoding="utf-8")

    def concepts(self) -> list[dict[str, Any]]:
        export = self.folder / "export.jsonl"
        if not export.exists():
            run("export", "--format", "jsonl", "-o", export, *self.settings, checkout=self.checkout)
        return read_concepts(export)

    def answers(self, requests: Sequence[Request]) -> list[dict[str, Any]]:
        answers = []
        with (
            serving(*self.settings, checkout=self.checkout) as server,
            Connection(server.port) as connection,
        ):
            for request in requests:
                status, body = connection.send(request.encode())
                answers.append({"status": status, "body": json.loads(body)})
        return answers


def differences(before: Any, after: Any, path: str = "") -> Iterator[str]:
    """A line for each place where two JSON values differ."""
    if isinstance(before, dict) and isinstance(after, dict):
        for name in {**before, **after}:
            if name not in after:
                yield f"{path}.{name}: removed"
            elif name not in before:
                yield f"{path}.{name}: added"
            else:
                yield from differences(before[name], after[name], f"{path}.{name}")
    elif isinstance(before, list) and isinstance(after, list):
        yield from _list_differences(before, after, path)
    elif before != after or type(before) is not type(after):
        yield f"{path}: {_brief(before)} -> {_brief(after)}"


def _list_differences(before: list[Any], after: list[Any], path: str) -> Iterator[str]:
    """A changed list of concepts is one line, from the first place where their IDs differ."""
    before_ids = [_id_of(item) for item in before]
    after_ids = [_id_of(item) for item in after]
    if before_ids == after_ids:
        for position, (old, new) in enumerate(zip(before, after, strict=True)):
            yield from differences(old, new, f"{path}[{position}]")
        return
    start = 0
    while before_ids[start : start + 1] == after_ids[start : start + 1]:
        start += 1
    old_rest = [_id_of(item) or item for item in before[start:]]
    new_rest = [_id_of(item) or item for item in after[start:]]
    yield f"{path}[{start}:]: {_brief(old_rest)} -> {_brief(new_rest)}"


def _id_of(item: object) -> object:
    return item.get("id") if isinstance(item, dict) else None


def _brief(value: object) -> str:
    text = json.dumps(value, ensure_ascii=False)
    return text if len(text) <= _VALUE_WIDTH else text[:_VALUE_WIDTH] + "…"


def _found_something(answer: dict[str, Any]) -> bool:
    items = answer["body"].get("items") or answer["body"].get("concepts") or []
    return any(item.get("status") != "unknown" for item in items)


def compare(before: Side, after: Side, requests: Sequence[Request]) -> int:
    """Print the differences and a summary, and return the number of requests that differ."""
    counts: dict[str, Counter[str]] = {request.operation: Counter() for request in requests}
    answers = zip(requests, before.answers(requests), after.answers(requests), strict=True)
    for request, old, new in answers:
        count = counts[request.operation]
        count["sent"] += 1
        if old["status"] != 200:
            count["refused"] += 1
        elif _found_something(old):
            count["found"] += 1
        if lines := list(differences(old, new)):
            count["differ"] += 1
            print(request)
            for line in lines[:_LINES_PER_REQUEST]:
                print(f"    {line.removeprefix('.').removeprefix('body.')}")
            if len(lines) > _LINES_PER_REQUEST:
                print(f"    and {len(lines) - _LINES_PER_REQUEST} more")
    for operation, count in counts.items():
        print(
            f"{operation}: {count['differ']} of {count['sent']} differ "
            f"(before, {count['found']} found something and {count['refused']} were refused)"
        )
    return sum(count["differ"] for count in counts.values())


def _checkout(text: str) -> Path:
    """Without this check, a mistyped path would silently run the installed guifan."""
    if not Path(text, "guifan", "__main__.py").is_file():
        raise argparse.ArgumentTypeError(f"{text} is not a checkout of guifan")
    return Path(text).resolve()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("before", type=_checkout)
    parser.add_argument("after", type=_checkout)
    parser.add_argument("sources", type=Path, nargs="+")
    parser.add_argument("--scheme", help="passed to guifan index")
    parser.add_argument("--requests", type=int, default=1_000, help="suggest, search and expand")
    parser.add_argument("--headings", type=int, default=500, help="resolve requests")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, help="keep both data folders here, and reuse them")
    parser.add_argument(
        "--reindex",
        action="append",
        default=[],
        choices=["before", "after"],
        help="do not reuse this side's folder, as its indexing has changed",
    )
    return parser


def main() -> None:
    options = _parser().parse_args()
    arguments = [str(source.resolve()) for source in options.sources]
    if options.scheme:
        arguments += ["--scheme", options.scheme]
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folder = Path(options.keep or scratch).resolve()
        before = Side(checkout=options.before, folder=folder / "before")
        after = Side(checkout=options.after, folder=folder / "after")
        before.index(arguments, afresh="before" in options.reindex)
        after.index(arguments, afresh="after" in options.reindex)
        generator = RequestGenerator(before.concepts(), options.seed)
        requests = generator.requests(("suggest", "search", "expand"), options.requests)
        requests += generator.requests(("resolve",), options.headings)
        if compare(before, after, requests):
            sys.exit(1)


if __name__ == "__main__":
    main()
