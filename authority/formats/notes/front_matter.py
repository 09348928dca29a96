"""A note's properties. Every value stays text: `000`, `1.10` and `no` are headings here."""

import json
import re

import yaml

from analyzers.messages import Message

MAX_DEPTH = 32
MAX_VALUES = 200_000
"""The most values in one note, counting those of a YAML alias each time it is used."""

Properties = dict[str, str | list[str]]

_START = re.compile(r"\s*---[ \t]*\n")
_END = re.compile(r"^(?:---|\.\.\.)[ \t]*$", re.MULTILINE)
_UNUSUAL = r"\x00-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff"
_SIMPLE_LINE = re.compile(
    rf"""^(?:(\w{{1,100}}):|\ \ -(?=\ ))
    (?:\ "([^"\\{_UNUSUAL}]+)"
      |\ (?!null$)(\w(?:[^:\ {_UNUSUAL}]++|:(?=[^\s])|\ (?=[^\s\#]))*+)
    )?\n""",
    re.MULTILINE | re.VERBOSE,
)
# To YAML, an unquoted link is a list in a list, or an error if its name has brackets of its own.
_UNQUOTED_LINK = re.compile(r"""^( *+(?:- ++|[^\s"'#:][^:\n]*+: ++))(\[\[.*\]\])[ \t]*$""", re.M)
_LEADING_TABS = re.compile(r"^\t+", re.MULTILINE)
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


class FrontMatterError(ValueError):
    def __init__(self, problem: str, line: int = 0) -> None:
        super().__init__(problem)
        self.line = line
        """Counted from the opening `---`."""


def opens_front_matter(text: str) -> bool:
    return bool(_START.match(text))


def properties(text: str) -> Properties:
    """The properties of a note whose lines end in `\\n`."""
    start = _START.match(text)
    if not start:
        return {}
    end = _END.search(text, start.end())
    if not end:
        raise FrontMatterError(Message("the properties have no closing `---`"))
    block = text[start.end() : end.start()]
    return simple_properties(block) or yaml_properties(block)


def simple_properties(block: str) -> Properties | None:
    """Reads the plain layout that Obsidian itself writes, several times faster than libyaml."""
    lines = _SIMPLE_LINE.findall(block)
    if len(lines) != block.count("\n"):
        return None
    found: Properties = {}
    items: list[str] | None = None
    for name, quoted, plain in lines:
        if name in found or not (name or items is not None):
            return None
        value = quoted or plain
        if name and value:
            items = None
            found[name] = value
        elif name:
            items = []
            found[name] = items
        elif items is not None:
            items.append(value)
    return found


def yaml_properties(block: str) -> Properties:
    block = _LEADING_TABS.sub(lambda tabs: "  " * len(tabs[0]), block)
    block = _UNQUOTED_LINK.sub(
        lambda link: link[1] + json.dumps(link[2], ensure_ascii=False), block
    )
    try:
        return _PropertyParser(block).properties()
    except yaml.MarkedYAMLError as error:
        mark = error.context_mark or error.problem_mark
        problem = f"{error.problem} {error.context or ''}".strip()
        raise FrontMatterError(problem, mark.line + 2 if mark else 0) from None
    except (yaml.YAMLError, UnicodeError):
        raise FrontMatterError(Message("it has a control character")) from None


class _PropertyParser:
    """Builds from parser events, so that the limits hold before anything large is made."""

    def __init__(self, block: str) -> None:
        self._events = yaml.parse(block, _LOADER)
        self._anchors: dict[str | None, str | list[str]] = {}
        self._count = 0

    def properties(self) -> Properties:
        root = next((event for event in self._events if isinstance(event, yaml.NodeEvent)), None)
        if root is None:
            return {}
        if not isinstance(root, yaml.MappingStartEvent):
            raise FrontMatterError(Message("expected lines such as `name: value`, with a space"), 2)
        found: Properties = {}
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            name = " ".join(as_list(self._value(event, 1)))
            value = self._value(next(self._events), 1)
            if name in found:
                value = as_list(found[name]) + as_list(value)
            found[name] = value
        list(self._events)  # An error may lie after the last property.
        return found

    def _value(self, event: yaml.Event, depth: int) -> str | list[str]:
        """A node, flattened to its texts."""
        if depth > MAX_DEPTH:
            raise FrontMatterError(
                Message("lists are nested more than {limit} deep", limit=MAX_DEPTH)
            )
        assert isinstance(event, yaml.NodeEvent)
        value: str | list[str]
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise FrontMatterError(Message("*{anchor} must be in quotes", anchor=event.anchor))
            value = self._anchors[event.anchor]
        elif isinstance(event, yaml.ScalarEvent):
            value = event.value
            is_null = not event.style and value in ("~", "null")
            if depth == 1 and (is_null or not value):
                value = []
        else:
            value = []
            while not isinstance(inner := next(self._events), yaml.CollectionEndEvent):
                value += as_list(self._value(inner, depth + 1))
            if isinstance(event, yaml.MappingStartEvent):
                # An item such as `- 红楼梦: 评论` is text to its writer.
                value = [": ".join(value)]
        self._anchors[event.anchor] = value
        self._count += sum(1 + len(text) // 100 for text in as_list(value))
        if self._count > MAX_VALUES:
            raise FrontMatterError(
                Message("it expands to more than {limit:,} values", limit=MAX_VALUES)
            )
        return value


def as_list(value: str | list[str]) -> list[str]:
    return [value] if isinstance(value, str) else value
