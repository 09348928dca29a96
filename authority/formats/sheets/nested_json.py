"""JSON objects as the rows of a table: keys are headers, and nesting is a level."""

import json
import re
from collections.abc import Iterator
from functools import partial

from analyzers.messages import Message, quoted
from authority.errors import SourceError
from authority.formats.base import ReadOptions, Source
from authority.formats.encoding import decode, doubts, peek
from authority.formats.sheets import values
from authority.formats.sheets.table import MAX_CELLS, SheetRow, Worksheet, too_large
from authority.formats.sheets.term_columns import field_named
from authority.formats.truncation import TruncatedError

MAX_DEPTH = 90

_START = re.compile(r'\s*+(?:\[\s*+)?\{\s*+"')
_SURROGATE = re.compile("[\ud800-\udfff]")
_LEVEL = "level"

_Object = dict[str, object]


def recognises(head: bytes, name: str) -> bool:
    text = peek(head)
    return bool(_START.match(text)) and (name.lower().endswith(".json") or '"children"' in text)


def tables(source: Source, options: ReadOptions) -> Iterator[Worksheet]:
    with source.open() as stream:
        decoded = decode(stream.read(), source.name, options.encoding)
    try:
        # Numbers stay as they are written: 110.10 is not 110.1.
        document = json.loads(decoded.text, parse_int=str, parse_float=str, strict=False)
        objects = list(_walk(_top_objects(document), 1))
    except json.JSONDecodeError as error:
        if error.pos >= len(decoded.text.rstrip()) or error.msg.startswith("Unterminated"):
            message = Message(
                "{file} is cut short within its JSON. Download or export it again.",
                file=source.name,
            )
            raise TruncatedError(message) from None
        raise SourceError(
            Message(
                "{file}, line {line}: the JSON is broken ({cause}).",
                file=source.name,
                line=error.lineno,
                cause=quoted(error.msg),
            )
        ) from None
    except RecursionError:
        raise SourceError(
            Message("{file} is nested more than {limit} deep.", file=source.name, limit=MAX_DEPTH)
        ) from None
    if any(depth > 1 for depth, _ in objects):
        for depth, cells in objects:
            cells[_LEVEL] = str(depth)
    header = list(dict.fromkeys(key for _, cells in objects for key in cells))
    if len(objects) * len(header) > MAX_CELLS:
        raise too_large(source.name, len(objects), len(header))
    rows = [SheetRow("keys", header)] if header else []
    for number, (_, cells) in enumerate(objects, 1):
        row = [cells.get(key, "") for key in header]
        problem = (
            Message("has half a surrogate pair") if _SURROGATE.search("".join(row + header)) else ""
        )
        rows.append(SheetRow(f"object {number}", row, problem))
    yield Worksheet(
        rows=partial(iter, rows),
        format="json",
        encoding=decoded.guess.encoding,
        findings=tuple(doubts(decoded.guess, source.name)),
        starts_with_header=True,
    )


def _top_objects(document: object) -> list[_Object]:
    """Looks inside a wrapper, such as `{"status": "ok", "data": [...]}`."""
    if not isinstance(document, dict):
        return _objects(document)
    for key in ("data", "result", "results", "items", "rows", "records", "list"):
        if isinstance(document.get(key), dict | list):
            return _top_objects(document[key])
    if document and all(isinstance(value, dict) for value in document.values()):
        return list(document.values())
    return [document] if _cells(document) else _children(document)


def _objects(value: object) -> list[_Object]:
    if isinstance(value, list):
        return [member for member in value if isinstance(member, dict)]
    return []


def _children(parent: _Object) -> list[_Object]:
    if "children" in parent:
        children = parent["children"]
        if isinstance(children, dict):
            children = list(children.values())
        if not isinstance(children, list):
            return []
        # A leaf may be a bare name, which belongs under the key that its parent's name has.
        key = next((key for key in parent if field_named(key) == "term"), "name")
        return _objects([{key: child} if isinstance(child, str) else child for child in children])
    return [child for value in parent.values() for child in _objects(value)]


def _walk(objects: list[_Object], depth: int) -> Iterator[tuple[int, dict[str, str]]]:
    if objects and depth > MAX_DEPTH:
        raise RecursionError
    for member in objects:
        yield depth, _cells(member)
        yield from _walk(_children(member), depth + 1)


def _cells(member: _Object) -> dict[str, str]:
    cells = {}
    for key, value in member.items():
        if key == "children":
            continue
        if key == "value" and "label" in member and "code" not in member:
            key = "code"  # As the menus of web pages have it.
        if isinstance(value, str | bool):
            cells[key] = str(value)
        elif isinstance(value, dict):
            for language, text in value.items():
                if isinstance(text, str):
                    cells[f"{key}@{language}"] = text
        elif isinstance(value, list) and (
            texts := [text for text in value if isinstance(text, str)]
        ):
            cells[key] = "; ".join(values.join(texts, key))
    return cells
