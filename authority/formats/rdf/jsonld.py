"""JSON-LD, a node of the top-level array or `@graph` at a time."""

import json
import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, TextIO

from pyoxigraph import Quad, RdfFormat, parse

from authority.errors import SourceError
from authority.formats.rdf.chunked_parser import (
    BASE,
    MARKER,
    MAX_NESTING,
    TOO_DEEP,
    Chunk,
    RdfSyntax,
    StatementRun,
    SyntaxDamage,
    TextWindow,
    end_of,
    runs_of,
)

_BLOCK = 1024 * 1024
_TRIES = 20
"""How many places that look like the top-level `@graph` or `@context` are tried."""
_FLAT = re.compile(r'(?:[^"{}\[\]]+|"[^"\\\n]*(?:\\.[^"\\\n]*)*"){0,500}')
_GRAPH = re.compile(r'"@?graph"\s*:\s*\[')
_CONTEXT = re.compile(r'"@context"\s*:')
_MAYBE_CONTEXT = re.compile(r"@context|\\u00[4-7]")


class JsonLd(RdfSyntax):
    gap = re.compile(r"[\s,\x1a]*")
    interruption = re.compile(r"\]")
    opening = re.compile(r"\{")

    def __init__(self, window: TextWindow, reopen: Callable[[], TextIO]) -> None:
        self._name = window.name
        self._context = ""
        self._shell: dict[str, Any] = {}
        text = window.text
        self._lead = _lead(text)
        """The document up to and with the bracket that opens its list of nodes."""
        self._closed = not self._lead
        if members := _load(self._lead + "]}"):
            context = members.get("@context") or _late_context(reopen)
            if context:
                self._context = f'"@context":{json.dumps(context)},'
        window.advance(len(self._lead))
        first = end_of(self.gap, text, window.offset)
        line = text[text.rfind("\n", 0, first) + 1 : first + 1]
        indent = len(line) - len(line.lstrip())
        if "\n" in text[:4096].strip():
            self.restart = re.compile(rf"\n[ \t]{{0,{indent}}}(?:\}},[ \t]*)?(?=\{{)")
        else:
            self.restart = re.compile(r'\},\s*(?=\{\s*"@?(?:id|uri)")')
        try:
            _check_contexts(f'{{{self._context}"@graph":[]}}')
            list(self.parse([]))
        except SyntaxError as error:
            raise SourceError(f"{self._name}: its @context is not valid: {error.msg}") from None

    def extent(self, text: str, start: int, final: bool) -> tuple[int, str] | None:
        if text[start] != "{":
            return self._up_to_restart(text, start, final, "a node should start here with {")
        offset, depth = start, 0
        while offset < len(text):
            char = text[offset]
            if char in "{[":
                offset, depth = offset + 1, depth + 1
                if depth > MAX_NESTING:
                    return self._up_to_restart(text, offset, final, TOO_DEEP)
            elif char in "}]":
                offset, depth = offset + 1, depth - 1
                if not depth:
                    return offset, ""
            elif (end := end_of(_FLAT, text, offset)) > offset:
                offset = end
            else:
                return self._up_to_restart(text, offset, final, "a string is not closed")
        return None

    def _up_to_restart(
        self, text: str, offset: int, final: bool, fault: str
    ) -> tuple[int, str] | None:
        if found := self.restart.search(text, offset):
            return found.end(), fault
        if final:
            return len(text), fault
        return None

    def absorb(self, window: TextWindow) -> bool:
        rest = window.text[window.offset :].rstrip("\x1a") if window.ended else ""
        if self._closed or (shell := _load(self._lead + rest)) is None:
            return False
        self._shell, self._closed = shell or {}, True
        window.advance(len(window.text))
        return True

    def parse(self, chunks: list[Chunk]) -> Iterator[Quad]:
        for chunk in chunks:
            _check_contexts(chunk.text)
        nodes = ",".join([f'{{"{MARKER}":{chunk.line}}},\n{chunk.text}' for chunk in chunks])
        return self._quads(f'{{{self._context}"@graph":[{nodes}]}}')

    def locate(self, chunk: Chunk, error: SyntaxError) -> int:
        try:
            json.loads(chunk.text)
        except json.JSONDecodeError as fault:
            return chunk.line + fault.lineno - 1
        except (ValueError, RecursionError):
            pass
        return chunk.line

    def finish(self, window: TextWindow) -> Iterator[StatementRun | SyntaxDamage]:
        line = window.line
        if not self._closed:
            yield SyntaxDamage(line, line, line, "the list of nodes is not closed, as if cut short")
        try:  # The object around the graph may describe the scheme.
            _check_contexts(shell := json.dumps(self._shell))
            yield from runs_of(self._quads(shell))
        except SyntaxError as error:
            yield SyntaxDamage(1, 1, 1, error.msg)

    def _quads(self, document: str) -> Iterator[Quad]:
        try:
            yield from parse(document, RdfFormat.JSON_LD, base_iri=BASE, lenient=True)
        except SyntaxError as error:
            if "LoadDocumentCallback" not in error.msg:
                raise
            raise SourceError(
                f"{self._name} uses a remote JSON-LD context, and nothing is ever fetched. "
                'Download the context, and put its content in place of the address in "@context".'
            ) from None


def _lead(text: str) -> str:
    if text.lstrip().startswith("["):
        return text[: text.index("[") + 1]
    leads = (text[: found.end()] for found in islice(_GRAPH.finditer(text), _TRIES))
    return next((lead for lead in leads if _load(lead + "]}")), "")


def _late_context(reopen: Callable[[], TextIO]) -> object:
    """The context of a document that has it after the graph, as Jena writes it."""
    tail = ""
    with reopen() as stream:
        while block := stream.read(_BLOCK):
            tail = tail[-_BLOCK:] + block
    for found in list(_CONTEXT.finditer(tail))[-_TRIES:]:
        if members := _load("{" + tail[found.start() :]):
            return members["@context"]
    return None


def _check_contexts(text: str) -> None:
    """pyoxigraph recurses through terms defined by other terms, until the process dies."""
    if len(text) > 5 * MAX_NESTING and _MAYBE_CONTEXT.search(text):
        try:
            json.loads(text, object_pairs_hook=_check_members)
        except ValueError as error:
            raise SyntaxError(getattr(error, "msg", "a number is too long")) from None


def _check_members(members: list[tuple[str, Any]]) -> dict[str, Any]:
    for key, value in members:
        if key != "@context":
            continue
        contexts = value if isinstance(value, list) else [value]
        for context in contexts:
            if isinstance(context, dict) and _is_chained(context):
                raise SyntaxError(f"terms are defined through more than {MAX_NESTING} others")
    return dict(members)


def _is_chained(context: dict[str, Any]) -> bool:
    needs = {}
    for term, definition in context.items():
        values = definition.values() if isinstance(definition, dict) else [definition]
        names = {value for value in (term, *values) if isinstance(value, str)}
        needs[term] = (names | {name.partition(":")[0] for name in names}) - {term}
    for _ in range(MAX_NESTING):
        needs = {term: names for term, names in needs.items() if not needs.keys().isdisjoint(names)}
    return bool(needs)


def _load(text: str) -> Any:
    """The value of a text, or `None` if it is not JSON within the limit of nesting."""
    try:
        value = json.loads(text)
    except (ValueError, RecursionError):
        return None
    level = [value]
    for _ in range(MAX_NESTING):
        children: list[Any] = []
        for item in level:
            if isinstance(item, dict):
                children += item.values()
            elif isinstance(item, list):
                children += item
        level = children
    return None if level else value
