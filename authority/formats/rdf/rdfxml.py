"""RDF/XML, a top-level node element at a time, with its internal entities expanded here."""

import re
from xml.parsers import expat
from xml.sax.saxutils import escape

from pyoxigraph import RdfFormat, parse

from analyzers.messages import Message, quoted
from authority.errors import SourceError
from authority.formats.rdf.chunked_parser import MARKER, Chunk, RdfSyntax, TextWindow, marked_runs
from authority.formats.rdf.parsing import BASE, MAX_NESTING, TOO_DEEP, StatementRun
from authority.formats.rdf.vocabulary import PREFIXES

MAX_ENTITY = 10_000
"""The most characters that one entity may expand to."""
MAX_EXPANSION = 30
"""How many times longer entities may make a text."""

_ATTRIBUTES = r"""(?:[^<>"']++|"[^<"]*+"|'[^<']*+')*+"""
_UNPARSED = r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|<\?.*?(?:\?>|\Z)"
_TAG = re.compile(rf"""<(/?)([^\s<>/!?"']++)({_ATTRIBUTES})>|{_UNPARSED}""", re.DOTALL)
_PROLOG = re.compile(
    r"""<!--.*?(?:-->|\Z)|<\?.*?(?:\?>|\Z)|"[^"]*"|'[^']*'|(<[^\s!?])""", re.DOTALL
)
_DECLARATION = re.compile(
    r"""<!--.*?(?:-->|\Z)|<!ENTITY\s++([^\s%<]++)\s++(?:"([^"]*+)"|'([^']*+)'|SYSTEM|PUBLIC)""",
    re.DOTALL,
)
_REFERENCE = re.compile(rf"&([^\s&;#<]+);|{_UNPARSED}", re.DOTALL)
_CLOSING = re.compile(r"</(?:[^\s<>:]+:)?RDF\s*>")
_PREDEFINED = frozenset({"amp", "lt", "gt", "quot", "apos"})
_MARKER = (
    f'<Description xmlns="{PREFIXES["rdf"]}" xmlns:m="{MARKER.removesuffix("line")}" m:line="1"/>'
)


class RdfXml(RdfSyntax):
    gap = re.compile(r"(?:[\s\x1a]+|<!--.*?-->|<\?.*?\?>){0,500}", re.DOTALL)
    interruption = _CLOSING
    restart = re.compile(r"(?=<[^\s<>/!?]++\s[^<>]{0,2000}?:(?:about|ID)\s*=)")
    opening = restart

    def __init__(self, window: TextWindow) -> None:
        text = window.text
        start = next((found.start() for found in _PROLOG.finditer(text) if found[1]), len(text))
        root = _TAG.match(text, start)
        if not root:
            line = text.count("\n", 0, start) + 1
            raise SourceError(
                Message(
                    "{file}, line {line}: there is no well-formed root element.",
                    file=window.name,
                    line=line,
                )
            )
        self._entities = _Entities(window.name, text[:start])
        if root[2].rpartition(":")[2] == "RDF":
            self.is_closed = root[3].endswith("/")
            self._start, self._end = f"<{root[2]}{root[3].rstrip('/')}>", f"</{root[2]}>"
            window.advance(root.end())
        else:  # A lone node element may stand without rdf:RDF.
            self.is_closed = True
            self._start, self._end = f'<_:RDF xmlns:_="{PREFIXES["rdf"]}">', "</_:RDF>"
            window.advance(start)
        try:
            self._start = self._entities.expand(self._start).replace("\n", " ")
            self.parse([])
        except SyntaxError as error:
            raise SourceError(
                Message(
                    "{file}, line {line}: {cause}.",
                    file=window.name,
                    line=window.line,
                    cause=quoted(error.msg),
                )
            ) from None

    def extent(self, text: str, start: int, final: bool) -> tuple[int, str] | None:
        names: list[str] = []
        fault = ""
        for tag in _TAG.finditer(text, start):
            closing, name, rest = tag.groups()
            if not names and tag.start() > start:
                return tag.start(), Message("there is text outside any element")
            if closing:
                if name not in names:
                    end = tag.end()
                    if names and _CLOSING.match(tag[0]):
                        end = tag.start()
                    return end, Message(
                        "</{name}> does not close the element that is open", name=name
                    )
                while names.pop() != name:
                    fault = fault or Message("an element inside <{name}> is not closed", name=name)
            elif name and not rest.endswith("/"):
                names.append(name)
                if len(names) > MAX_NESTING:
                    return tag.end(), TOO_DEEP
            if not names:
                return (tag.end(), fault) if name else None
        return None

    def absorb(self, window: TextWindow) -> bool:
        self.is_closed = True
        window.advance(window.text.index(">", window.offset) + 1)
        return True

    def parse(self, chunks: list[Chunk]) -> list[StatementRun]:
        body = "".join([_MARKER + chunk.text for chunk in chunks])
        body = self._entities.expand(body)
        if "<!" in body or "<?" in body:
            body = re.sub(_UNPARSED, _as_text, body, flags=re.DOTALL)
        document = self._start + body + self._end
        return marked_runs(parse(document, RdfFormat.RDF_XML, base_iri=BASE, lenient=True), chunks)

    def locate(self, chunk: Chunk) -> int:
        """pyoxigraph gives no positions, but expat knows where XML is not well formed."""
        parser = expat.ParserCreate(namespace_separator=" ")
        try:
            parser.Parse(self._start + self._entities.expand(chunk.text) + self._end, True)
        except expat.ExpatError as fault:
            return chunk.line + fault.lineno - 1
        except SyntaxError:
            pass
        return chunk.line


def _as_text(unparsed: re.Match[str]) -> str:
    """pyoxigraph takes no CDATA section, comment or instruction amid text."""
    text = unparsed[0]
    if text.startswith("<![CDATA[") and text.endswith("]]>"):
        return escape(text[9:-3])
    if text.endswith("-->" if text.startswith("<!") else "?>"):
        return ""
    return text


class _Entities:
    """The general entities of an internal subset, as text: they cannot bring in markup."""

    def __init__(self, name: str, prolog: str) -> None:
        self._name = name
        self._declared: dict[str, str | None] = {}
        self._expanded: dict[str, str] = {}
        for found in _DECLARATION.finditer(prolog):
            if found[1] and found[1] not in _PREDEFINED:
                self._declared.setdefault(found[1], found[3] if found[2] is None else found[2])

    def expand(self, text: str, depth: int = 0) -> str:
        if not self._declared or "&" not in text:
            return text
        room = MAX_ENTITY
        if depth == 0:
            room += MAX_EXPANSION * len(text)

        def replace(found: re.Match[str]) -> str:
            nonlocal room
            if found[1] not in self._declared:
                return found[0]
            value = self._value(found[1], depth)
            room -= len(value)
            if room < 0:
                raise self._past_limit()
            return value

        return _REFERENCE.sub(replace, text)

    def _value(self, name: str, depth: int) -> str:
        if name not in self._expanded:
            declared = self._declared[name]
            if declared is None:
                raise SyntaxError(
                    Message(
                        "&{name}; is an external entity, and nothing is ever fetched", name=name
                    )
                )
            if depth > MAX_NESTING // 10:
                raise self._past_limit()
            text = escape(declared, {'"': "&quot;", "'": "&apos;"}).replace("&amp;", "&")
            self._expanded[name] = self.expand(text, depth + 1)
        return self._expanded[name]

    def _past_limit(self) -> SourceError:
        return SourceError(
            Message(
                "{file}: its entities refer to themselves, or expand past the limits of {limit:,} "
                "characters each and {expansion} times the text.",
                file=self._name,
                limit=MAX_ENTITY,
                expansion=MAX_EXPANSION,
            )
        )
