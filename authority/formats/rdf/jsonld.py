"""JSON-LD, a node of the top-level array or `@graph` at a time, or a document a line."""

import json
import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, TextIO

from pyoxigraph import Quad, RdfFormat, parse

from analyzers.messages import Message, quoted
from authority.errors import SourceError
from authority.formats.rdf.chunked_parser import (
    MARKER,
    UNCLOSED,
    Chunk,
    RdfSyntax,
    TextWindow,
    end_of,
    marked_runs,
)
from authority.formats.rdf.parsing import (
    BASE,
    MAX_NESTING,
    TOO_DEEP,
    StatementRun,
    SyntaxDamage,
    runs_of,
)
from authority.formats.rdf.related_vocabularies import LC_CONTEXT

_BLOCK = 1024 * 1024
_TRIES = 20
"""How many places that look like the top-level `@graph` or `@context` are tried."""
_FLAT = re.compile(r'(?:[^"{}\[\]]+|"[^"\\\n]*(?:\\.[^"\\\n]*)*"){0,500}')
_GRAPH = re.compile(r'"@?graph"\s*:\s*\[')
_CONTEXT = re.compile(r'"@context"\s*:')
_LC_ADDRESS = re.compile(
    r'"@context"\s*:\s*"https?://[\w.]+/(?:authorities|vocabulary)/[\w/]+/context\.json"'
)
_MAYBE_CONTEXT = re.compile(r"@context|\\u00[4-7]")


class JsonNodes(RdfSyntax):
    """Finds the objects of a JSON text: in a list that `lead` opens, or one after another."""

    gap = re.compile(r"[\s,\x1a\ufeff]*")
    interruption = re.compile(r"\]")
    opening = re.compile(r"\{")

    def __init__(self, window: TextWindow, lead: str) -> None:
        text = window.text
        self._lead = lead
        """The document up to and with the bracket that opens its list of nodes."""
        self._shell: dict[str, Any] = {}
        """The document without that list, once it has ended."""
        self.is_closed = not lead
        self.is_sequence = not lead and _is_sequence(text)
        window.advance(len(lead))
        first = end_of(self.gap, text, window.offset)
        line = text[text.rfind("\n", 0, first) + 1 : first + 1]
        indent = len(line) - len(line.lstrip())
        if self.is_sequence or "\n" in text[:4096].strip():
            self.restart = re.compile(rf"\n[ \t]{{0,{indent}}}(?:\}},[ \t]*)?(?=\{{)")
        else:
            self.restart = re.compile(r'\},\s*(?=\{\s*"@?(?:id|uri)")')

    def extent(self, text: str, start: int, final: bool) -> tuple[int, str] | None:
        if text[start] != "{":
            return self._up_to_restart(
                text, start, final, Message("a node should start here with {{")
            )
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
                return self._up_to_restart(text, offset, final, UNCLOSED)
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
        if self.is_closed or (shell := _load(self._lead + rest)) is None:
            return False
        self._shell, self.is_closed = shell or {}, True
        window.advance(len(window.text))
        return True

    def locate(self, chunk: Chunk) -> int:
        try:
            json.loads(chunk.text)
        except json.JSONDecodeError as fault:
            return chunk.line + fault.lineno - 1
        except (ValueError, RecursionError):
            pass
        return chunk.line


class JsonLd(JsonNodes):
    def __init__(self, window: TextWindow, reopen: Callable[[], TextIO]) -> None:
        super().__init__(window, "" if _is_sequence(window.text) else _lead(window.text))
        self._name = window.name
        self._context = ""
        if members := _load(self._lead + "]}"):
            context = members.get("@context") or _late_context(reopen)
            if context:
                self._context = f'"@context":{json.dumps(context)},'
        try:
            _check_contexts(f'{{{self._context}"@graph":[]}}')
            self.parse([])
        except SyntaxError as error:
            raise SourceError(
                Message(
                    "{file}: its @context is not valid: {cause}",
                    file=self._name,
                    cause=quoted(error.msg),
                )
            ) from None

    def parse(self, chunks: list[Chunk]) -> list[StatementRun]:
        for chunk in chunks:
            _check_contexts(chunk.text)
        if self.is_sequence:
            runs = []
            for chunk in chunks:
                runs += runs_of(self._quads(chunk.text), chunk.line)
            return runs
        nodes = ",".join([f'{{"{MARKER}":1}},\n{chunk.text}' for chunk in chunks])
        return marked_runs(self._quads(f'{{{self._context}"@graph":[{nodes}]}}'), chunks)

    def finish(self) -> Iterator[StatementRun | SyntaxDamage]:
        try:  # The object around the graph may describe the scheme.
            _check_contexts(shell := json.dumps(self._shell))
            yield from runs_of(self._quads(shell), 1)
        except SyntaxError as error:
            yield SyntaxDamage(1, 1, 1, error.msg)

    def _quads(self, document: str) -> Iterator[Quad]:
        if "/context.json" in document:
            document = _LC_ADDRESS.sub(f'"@context":{json.dumps(LC_CONTEXT)}', document)
        try:
            yield from parse(
                document,
                RdfFormat.JSON_LD,
                base_iri=BASE,
                rename_blank_nodes=self.is_sequence,
                lenient=True,
            )
        except SyntaxError as error:
            if "LoadDocumentCallback" not in error.msg:
                raise
            raise SourceError(
                Message(
                    "{file} uses a remote JSON-LD context, and nothing is ever fetched. Download "
                    'the context, and put its content in place of the address in "@context".',
                    file=self._name,
                )
            ) from None


def _is_sequence(text: str) -> bool:
    """Whether a second document follows the first, which may be a damaged line."""
    text = text.lstrip()
    if not text.startswith("{"):
        return False
    try:
        _, end = json.JSONDecoder().raw_decode(text)
    except (ValueError, RecursionError):
        first, _, rest = text.partition("\n")
        return not first.rstrip().endswith(("[", ",")) and rest.startswith("{")
    return text[end:].lstrip().startswith("{")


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
            raise SyntaxError(getattr(error, "msg", Message("a number is too long"))) from None


def _check_members(members: list[tuple[str, Any]]) -> dict[str, Any]:
    for key, value in members:
        if key != "@context":
            continue
        contexts = value if isinstance(value, list) else [value]
        for context in contexts:
            if isinstance(context, dict) and _is_chained(context):
                raise SyntaxError(
                    Message("terms are defined through more than {limit} others", limit=MAX_NESTING)
                )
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
