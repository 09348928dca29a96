"""Reads a listed class and the digits that the rules add directly to it.

Numbers have no dots here. Each function takes what it can from the front, and leaves the rest.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

from analyzers.clc.explanation import MAIN_TABLE, NumberPart
from analyzers.clc.notation import dotted, normalize, span, undotted
from analyzers.clc.part_labels import for_abroad, without_countries
from analyzers.clc.rules import EVERY_COUNTRY_SPAN, LETTERS, LIKE, ZERO, Rule
from analyzers.clc.schedule import ListedClass, Schedule, nearest_listed

_DIGITS = re.compile(r"-?[0-9]*")
_LETTERS = re.compile(r"[A-Z]+(?:\+\+|#)?")
_ABROAD = {"③": "", "⑤": "④", "⑦": "⑥"}
_LONGEST_ENTRY = 7
_MOST_BORROWINGS = 3
"""A library's rules may divide two classes like each other."""


class Area(Enum):
    UNSTATED = auto()
    CHINA = auto()
    ABROAD = auto()


class Opening(NamedTuple):
    """What could come next: the digits `lead`, then an entry of `table`."""

    lead: str
    table: str


@dataclass(frozen=True, slots=True)
class Parse:
    parts: tuple[NumberPart, ...]
    rest: str
    area: Area
    openings: tuple[Opening, ...] = ()
    expected: str = ""
    """The table in which `rest` was looked for in vain."""
    base: ListedClass | None = None

    def after(self, part: NumberPart) -> "Parse":
        return replace(self, parts=(part, *self.parts))


def parse_class(
    schedule: Schedule, digits: str, area: Area = Area.UNSTATED, borrowings: int = 0
) -> Parse:
    """The parse that leaves the fewest digits. It has no parts if no listed class fits."""
    prefixes = listed_prefixes(schedule, digits)
    if not prefixes:
        return Parse((), digits, area)
    if area is Area.UNSTATED and any(listed.caption.startswith("中国") for listed in prefixes):
        area = Area.CHINA
    longest = prefixes[0]
    stem = undotted(longest.number)
    if longest.caption == "其他" and len(prefixes) > 1 and not borrowings:
        longest = longest._replace(caption=f"{prefixes[1].caption}：其他")
    parses = [Parse((_main_part(longest, stem),), digits[len(stem) :], area, base=longest)]
    nearest = nearest_listed(schedule, dotted(digits))
    if nearest and not borrowings and span(nearest.number):
        shared = Rule.of(nearest.number, ()).stem
        part = _main_part(nearest, shared)
        parses = [Parse((part,), digits[len(shared) :], area, base=nearest)]
    for rule, base in _applicable(schedule, digits, prefixes, nearest):
        start = undotted(base.number) if rule.under else rule.stem
        added = _follow(schedule, rule.steps, digits[len(start) :], area, borrowings)
        if added.parts:
            part = replace(_main_part(base, start), label=rule_label(rule, base, prefixes))
            parses.append(replace(added.after(part), base=base))
        elif added.rest == parses[0].rest:
            expected = parses[0].expected or added.expected
            parses.append(replace(parses[0], openings=added.openings))
            parses[0] = replace(parses[0], expected=expected)
    best = min(parses, key=lambda parse: len(parse.rest))
    openings = [opening for parse in parses if not parse.rest for opening in parse.openings]
    return replace(best, openings=tuple(dict.fromkeys(openings)))


def listed_prefixes(schedule: Schedule, digits: str) -> list[ListedClass]:
    """The listed classes that the number starts with, the longest first."""
    numbers = []
    for length in range(len(digits), 0, -1):
        number = dotted(digits[:length])
        numbers.append(number)
        if number.count(".") > 1 and number[-2] == ".":  # The schedule prints TG580.692+1.
            numbers.append(number[:-2] + number[-1])
    listed = schedule.listed(numbers)
    return [listed[number] for number in numbers if number in listed]


def rules_of(schedule: Schedule, listed: ListedClass) -> list[Rule]:
    """The rules that name this class or span."""
    rules = [rule for rule in schedule.rules.rules if rule.number == listed.number]
    ends = span(listed.number)
    is_of_countries = ends and (ends[0][-1], ends[1][-1]) == ("3", "7")
    if is_of_countries and EVERY_COUNTRY_SPAN in listed.caption:
        rules.append(Rule.of(listed.number, schedule.rules.country_steps))
    return [rule for rule in rules if not rule.under]


def rule_label(rule: Rule, base: ListedClass, prefixes: Sequence[ListedClass]) -> str:
    """The caption of a class that digits are added to. For a bare 各国, that of the class above."""
    above = [listed.caption for listed in prefixes if rule.stem.startswith(undotted(listed.number))]
    captions = map(without_countries, (rule.caption, base.caption, *above))
    return next(filter(None, captions), base.caption)


def parse_entry(schedule: Schedule, table: str, digits: str, area: Area) -> Parse:
    """An entry of a table, and whatever the rules add to that entry."""
    return _follow(schedule, (table,), digits, area, 0)


def longest_entry(schedule: Schedule, table: str, digits: str) -> ListedClass | None:
    """The longest entry of an auxiliary table that the digits start with."""
    found = _DIGITS.match(digits[:_LONGEST_ENTRY])
    entries = listed_prefixes(schedule, table + (found[0] if found else ""))
    return next((entry for entry in entries if entry.number != table), None)


def entry_digits(entry: ListedClass) -> str:
    return undotted(entry.number[1:])


def is_added_directly(area_digits: str) -> bool:
    """Oceans, zones and blocs go only in brackets: after a class, 12 is 1 and a period."""
    return area_digits == "1" or not area_digits.startswith(("1", "8", "9"))


def _main_part(listed: ListedClass, digits: str) -> NumberPart:
    return NumberPart(dotted(digits), listed.caption, MAIN_TABLE, listed.id)


def _applicable(
    schedule: Schedule, digits: str, prefixes: Sequence[ListedClass], nearest: ListedClass | None
) -> Iterator[tuple[Rule, ListedClass]]:
    """Each rule that may explain the number, with the listed class that it adds to."""
    by_digits = {undotted(listed.number): listed for listed in prefixes}
    longest = max(by_digits, key=len)
    rules = [rule for rule in schedule.rules.rules if rule.covers(digits)]
    if nearest and span(nearest.number):
        rules += [rule for rule in rules_of(schedule, nearest) if rule not in rules]
    for rule in rules:
        if rule.under:
            yield from ((rule, listed) for start, listed in by_digits.items() if rule.covers(start))
            continue
        # Digits that the schedule lists are not read anew as a place or a period.
        if len(rule.stem) < len(longest) and not rule.steps[0].startswith((LIKE, ZERO)):
            continue
        base = schedule.listed([rule.number]).get(rule.number)
        if not base and rule.caption and rule.steps[0].startswith(LIKE):
            base = by_digits.get(rule.stem)
        if base:
            yield rule, base


def _follow(
    schedule: Schedule, steps: Sequence[str], digits: str, area: Area, borrowings: int
) -> Parse:
    nothing = Parse((), digits, area)
    if not steps:
        return nothing
    step, later = steps[0], tuple(steps[1:])
    if area is Area.ABROAD:
        step = _ABROAD.get(step, step)
    if step == ZERO:
        return _after_zero(_follow(schedule, later, digits[1:], area, borrowings), nothing)
    if not step or (digits.startswith("-") and step != "①"):
        return nothing
    if not digits:
        return replace(nothing, openings=(Opening("", step),))
    if step.startswith(LIKE):
        return _borrowed(schedule, step.removeprefix(LIKE), nothing, borrowings)
    part, next_steps = _entry(schedule, step, digits)
    if part is None:
        return replace(nothing, expected="" if step == LETTERS else step)
    if step == "②":
        area = Area.CHINA if part.notation == "2" else Area.ABROAD
    elif step in ("③", "⑤", "⑦"):
        area = Area.CHINA
    rest = digits[len(part.notation) :]
    return _follow(schedule, next_steps + later, rest, area, borrowings).after(part)


def _after_zero(following: Parse, nothing: Parse) -> Parse:
    """A filler 0 counts only if something follows it, and is shown with that."""
    if not nothing.rest:
        openings = [Opening(ZERO + lead, table) for lead, table in following.openings]
        return replace(nothing, openings=tuple(openings))
    if not nothing.rest.startswith(ZERO) or not following.parts:
        return nothing
    first, *others = following.parts
    return replace(following, parts=(replace(first, notation=ZERO + first.notation), *others))


def _entry(
    schedule: Schedule, table: str, digits: str
) -> tuple[NumberPart | None, tuple[str, ...]]:
    """The part that the digits start with, and the steps that its entry adds."""
    if table == LETTERS:
        letters = _LETTERS.match(digits)
        return letters and NumberPart(letters[0], letters[0], LETTERS), ()
    if own := schedule.rules.tables.get(table):
        start = max(filter(digits.startswith, own.entries), key=len, default="")
        if not start:
            return None, ()
        return NumberPart(start, own.entries[start].caption, table), own.entries[start].add
    entry = longest_entry(schedule, table, digits)
    if entry and table == "②" and not is_added_directly(entry_digits(entry)):
        entry = longest_entry(schedule, table, "1") if digits.startswith("1") else None
    if entry is None:
        return None, ()
    start = entry_digits(entry)
    steps: tuple[str, ...] = ()
    for rule in schedule.rules.rules:
        if rule.covers(table + start) and (rule.under or rule.number == entry.number):
            steps = steps or rule.steps
    if table == "②" and len(start) < 3 and start not in ("1", "2"):
        # Without a 0, what follows a continent or a region would be read as a country.
        if digits[len(start) :][:1] not in ("", "-", ZERO):
            return None, ()
        steps = (ZERO, *steps)
    return NumberPart(start, entry.caption, table, entry.id), steps


def _borrowed(schedule: Schedule, model: str, nothing: Parse, borrowings: int) -> Parse:
    """The digits read as if they followed the class `model`."""
    if borrowings == _MOST_BORROWINGS:
        return nothing
    start = undotted(normalize(model))
    parse = parse_class(schedule, start + nothing.rest, nothing.area, borrowings + 1)
    if not parse.parts:
        return nothing
    first, *others = parse.parts
    taken = undotted(first.notation)[len(start) :]
    label = for_abroad(first.label) if nothing.area is Area.ABROAD else first.label
    if not taken or not label or "-" in taken:
        return nothing
    part = NumberPart(taken, label, dotted(start), first.id)
    # A class for China lends its divisions, not its country.
    return replace(parse, parts=(part, *others), area=nothing.area, base=None)
