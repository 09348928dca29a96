"""Reads the rules that build class numbers: those of rules.toml, and a library's own."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from importlib.resources import files
from typing import Any

import msgspec

from analyzers.clc.notation import AUXILIARY_TABLES, is_clc, normalize, span, undotted
from analyzers.messages import Message, Separator, joined, quoted

ZERO = "0"
LETTERS = "letters"
LIKE = "like "
LIKE_CHINA = "like China"
EVERY_COUNTRY_SPAN = "各国"

KINDS = {
    "①": "form",
    "②": "place",
    "③": "place",
    "④": "period",
    "⑤": "period",
    "⑥": "people",
    "⑦": "people",
    "⑧": "aspect",
}
"""What each auxiliary table adds. Anything else adds a `part`."""
PART = "part"


class _WrittenRule(msgspec.Struct, forbid_unknown_fields=True):
    add: tuple[str, ...]
    classes: tuple[str, ...] = ()
    under: tuple[str, ...] = ()
    caption: str = ""
    words: tuple[str, ...] = ()


class _WrittenRules(msgspec.Struct, forbid_unknown_fields=True):
    rule: tuple[dict[str, Any], ...] = ()
    table: dict[str, dict[str, Any]] = {}


class TableEntry(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    caption: str
    add: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class OwnTable:
    """A table that belongs to a few classes (专类复分表)."""

    entries: Mapping[str, TableEntry]
    kind: str = PART


@dataclass(frozen=True, slots=True)
class Rule:
    """What one class or span adds. `first`, `last` and `stem` have no dots."""

    number: str
    first: str
    last: str
    stem: str
    """What the added digits follow: the class, or what the ends of the span share."""
    steps: tuple[str, ...]
    under: bool = False
    """Whether the digits follow any listed class within `number` instead."""
    caption: str = ""
    words: tuple[str, ...] = ()

    @classmethod
    def of(cls, number: str, steps: tuple[str, ...], **options: Any) -> "Rule":
        number = normalize(number)
        first, last = map(undotted, span(number) or (number, number))
        stem = first
        while not last.startswith(stem):
            stem = stem[:-1]
        steps = tuple(f"{LIKE}{stem}2" if step == LIKE_CHINA else step for step in steps)
        return cls(number=number, first=first, last=last, stem=stem, steps=steps, **options)

    def covers(self, digits: str) -> bool:
        """Whether a number, without its dots, starts with this class or lies in this span."""
        return (
            digits.startswith(self.stem)
            and digits[: len(self.first)] >= self.first
            and digits[: len(self.last)] <= self.last
        )


@dataclass(frozen=True, slots=True)
class Rules:
    rules: tuple[Rule, ...]
    """A library's own come first, and so win a tie."""
    tables: Mapping[str, OwnTable]
    country_steps: tuple[str, ...]
    """What any listed span of countries adds."""

    def kind(self, table: str) -> str:
        if table in self.tables:
            return self.tables[table].kind
        return KINDS.get(table, PART)


@lru_cache(maxsize=8)
def rules_with(library_rules: str = "") -> Rules:
    """The bundled rules, with a library's own in TOML. Raises `ValueError`, naming the fault."""
    bundled = files("analyzers.clc").joinpath("rules.toml").read_text("utf-8")
    own, standard = _parse(library_rules), _parse(bundled)
    tables = {}
    for name in standard.table | own.table:
        tables[name] = _table(name, standard.table.get(name, {}) | own.table.get(name, {}))
    for name, table in tables.items():
        for digits, entry in table.entries.items():
            _check_steps(
                entry.add,
                tables,
                Message("entry {digits} of the table {name}", digits=digits, name=name),
            )
    rules: list[Rule] = []
    country_steps: tuple[str, ...] = ()
    for written in (own, standard):
        for position, fields in enumerate(written.rule, 1):
            rule = _rule(fields, tables, Message("rule {number}", number=position))
            options = {"caption": rule.caption, "words": rule.words}
            for number in rule.classes:
                if number == EVERY_COUNTRY_SPAN:
                    country_steps = country_steps or rule.add
                else:
                    rules.append(Rule.of(number, rule.add, **options))
            rules += [Rule.of(number, rule.add, under=True) for number in rule.under]
    return Rules(tuple(rules), tables, country_steps)


def _parse(text: str) -> _WrittenRules:
    try:
        return msgspec.convert(tomllib.loads(text), _WrittenRules)
    except tomllib.TOMLDecodeError as error:
        raise ValueError(Message("it is not TOML: {cause}", cause=quoted(error))) from error
    except msgspec.ValidationError as error:
        raise ValueError(
            Message("it may hold only [[rule]] and [table.NAME]: {cause}", cause=quoted(error))
        ) from error


def _rule(fields: dict[str, Any], tables: Mapping[str, OwnTable], where: str) -> _WrittenRule:
    try:
        rule = msgspec.convert(fields, _WrittenRule)
    except msgspec.ValidationError as error:
        raise ValueError(joined([where, quoted(error)], Separator.COLON)) from error
    if not rule.add or not (rule.classes or rule.under):
        raise ValueError(Message("{where}: it needs `add`, and `classes` or `under`", where=where))
    numbers = [number for number in rule.classes if number != EVERY_COUNTRY_SPAN]
    for number in (*numbers, *rule.under):
        if not is_clc(number):
            raise ValueError(
                Message(
                    "{where}: {number!r} is not a class number or a span",
                    where=where,
                    number=number,
                )
            )
    _check_steps(rule.add, tables, where)
    return rule


def _table(name: str, fields: dict[str, Any]) -> OwnTable:
    kind = fields.get("kind", PART)
    if kind not in (PART, *KINDS.values()):
        raise ValueError(
            Message(
                "the table {name}: {kind!r} is not place, period, people, form or part",
                name=name,
                kind=kind,
            )
        )
    entries = {}
    for digits, entry in fields.items():
        if digits == "kind":
            continue
        if not (digits.isascii() and digits.isdecimal()):
            raise ValueError(
                Message(
                    "the table {name}: {digits!r} is not made of digits alone",
                    name=name,
                    digits=digits,
                )
            )
        written = {"caption": entry} if isinstance(entry, str) else entry
        try:
            entries[digits] = msgspec.convert(written, TableEntry)
        except msgspec.ValidationError as error:
            raise ValueError(
                Message(
                    "entry {digits} of the table {name}: {cause}",
                    digits=digits,
                    name=name,
                    cause=quoted(error),
                )
            ) from error
    return OwnTable(entries, kind)


def _check_steps(steps: tuple[str, ...], tables: Mapping[str, OwnTable], where: str) -> None:
    for position, step in enumerate(steps, 1):
        if step.startswith(LIKE):
            model = step.removeprefix(LIKE)
            if step != LIKE_CHINA and (not is_clc(model) or span(model)):
                raise ValueError(
                    Message("{where}: {model!r} is not a class number", where=where, model=model)
                )
            if position < len(steps):
                raise ValueError(
                    Message("{where}: nothing can be added after {step!r}", where=where, step=step)
                )
        elif step not in (ZERO, LETTERS, *AUXILIARY_TABLES, *tables):
            raise ValueError(
                Message("{where}: there is no table called {step!r}", where=where, step=step)
            )
