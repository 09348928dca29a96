"""Builds a class number from a class and the parts wanted, by digits or by name."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import dropwhile
from typing import NamedTuple

from analyzers.clc.digits import (
    Area,
    Opening,
    entry_digits,
    is_added_directly,
    listed_prefixes,
    parse_class,
    rules_of,
)
from analyzers.clc.explaining import area_of, explain
from analyzers.clc.explanation import SEPARATOR, ClassNumberExplanation
from analyzers.clc.notation import AUXILIARY_TABLES, dotted, normalize, span, undotted
from analyzers.clc.part_labels import for_abroad, name_key, names_in, share_a_word
from analyzers.clc.rules import KINDS, LETTERS, LIKE, PART, Rule
from analyzers.clc.schedule import BrowsableSchedule
from analyzers.folding import fold
from analyzers.messages import Message, coded

_SIGNED = {
    "form": (("①", "{}"),),
    "place": (("②", "({})"), ("③", "(2{})")),
    "people": (("⑥", '"{}"'), ("⑦", '"2{}"')),
    "period": (("④", "={}"), ("⑤", "={}")),
    "aspect": (("⑧", "<{}>"),),
}
"""What any class may take, in the order in which it is written."""
_SIGNS = '-("=<'
_FIRST_LETTERS = re.compile(r"[A-Z](?:\+\+|#|[A-Z])?")


class BuildError(ValueError):
    """The parts cannot be put together."""


class Wanted(NamedTuple):
    kind: str
    """`place`, `period`, `people`, `form`, `aspect` or `part`."""
    value: str
    """A caption (美国), digits (712), or digits with their table's mark (②712)."""


@dataclass(frozen=True, slots=True)
class Addition:
    """One thing that can be added to a number."""

    kind: str
    table: str
    notation: str
    label: str
    number: str
    """The number with it added."""


def build(
    schedule: BrowsableSchedule, base: str, wanted: Sequence[Wanted]
) -> ClassNumberExplanation:
    """Parts are added directly where a rule allows it, and otherwise with their signs."""
    start = explain(schedule, base)
    if not start.complete:
        reason = next(problem for problem in start.problems if problem.code != "dots")
        raise BuildError(Message("Cannot build on {base}. {reason}", base=base, reason=reason))
    if not wanted:
        return start
    number, signed = _without_signs(start)
    left = [*signed, *wanted]
    number = _for_the_place(schedule, number, left)
    while found := _next_direct(schedule, number, left):
        number = found[1].number
        left.remove(found[0])
    if left and span(number):
        part = left[0].value
        message = Message(
            "{number} is a span, and no number in it can be built with {part}. First choose the "
            "place or period that it calls for.",
            number=number,
            part=part,
        )
        raise BuildError(message)
    order = [*_SIGNED, PART]
    for want in sorted(left, key=lambda want: order.index(want.kind)):
        number = _with_sign(schedule, number, want)
    return explain(schedule, number)


def direct_additions(schedule: BrowsableSchedule, number: str) -> list[Addition]:
    """What the rules let follow a class, a span or a built number without a sign."""
    starts: list[tuple[str, Opening, Rule | None]] = []
    area = Area.UNSTATED
    spans = [number]
    if not span(number):
        digits = undotted(number)
        parse = parse_class(schedule, digits)
        area = parse.area
        starts += [(digits, opening, None) for opening in parse.openings]
        spans = [listed for listed in schedule.spans.numbers if _stem(listed) == digits]
    for listed in schedule.listed(spans).values():
        for rule in rules_of(schedule, listed):
            starts.append((rule.stem, Opening("", rule.steps[0]), rule))
    additions: dict[str, Addition] = {}
    for start, (lead, table), within in starts:
        for digits, label in entries_of(schedule, table, area):
            built = start + lead + digits
            if (within and not within.covers(built)) or (
                table == "②" and not is_added_directly(digits)
            ):
                continue
            addition = Addition(
                kind=schedule.rules.kind(table),
                table=table.removeprefix(LIKE),
                notation=digits,
                label=label,
                number=dotted(built),
            )
            additions.setdefault(addition.number, addition)
    return list(additions.values())


def signed_additions(schedule: BrowsableSchedule, number: str, kind: str) -> list[Addition]:
    """The entries of one kind that any class may take."""
    other_periods = "④" if area_of(schedule, number) is Area.CHINA else "⑤"
    return [
        Addition(
            kind=kind,
            table=table,
            notation=digits,
            label=label,
            number=number + dotted(pattern.format(digits)),
        )
        for table, pattern in _SIGNED.get(kind, ())
        if table != other_periods
        for digits, label in entries_of(schedule, table, Area.UNSTATED)
    ]


def entries_of(schedule: BrowsableSchedule, table: str, area: Area) -> Iterator[tuple[str, str]]:
    """The digits and caption of each entry of a table, or of each division of `like CLASS`."""
    if own := schedule.rules.tables.get(table):
        yield from ((digits, entry.caption) for digits, entry in own.entries.items())
    elif table in AUXILIARY_TABLES:
        yield from ((entry_digits(entry), entry.caption) for entry in schedule.below(table))
    elif table != LETTERS:
        model = dotted(normalize(table.removeprefix(LIKE)))
        for listed in schedule.below(model):
            digits = undotted(listed.number)[len(undotted(model)) :]
            label = for_abroad(listed.caption) if area is Area.ABROAD else listed.caption
            if digits.isdecimal() and label and listed.printed[:1] not in "[{":
                yield digits, label


def kinds_in(schedule: BrowsableSchedule, number: ClassNumberExplanation) -> set[str]:
    return {schedule.rules.kind(part.table) for part in number.parts}


def _stem(number: str) -> str:
    return Rule.of(number, ()).stem


def _matching(additions: Sequence[Addition], value: str) -> list[Addition]:
    """Those that the value names, the closest first."""
    digits = undotted(normalize(value)).strip('()"<>=')
    table = digits[:1] if digits[:1] in AUXILIARY_TABLES else ""
    digits = digits.removeprefix(table).lstrip("-")
    if digits.isdecimal():
        return [
            addition
            for addition in additions
            if addition.notation.lstrip("-") == digits and table in ("", addition.table)
        ]
    folded, key = fold(value), name_key(value)
    whole = [addition for addition in additions if fold(addition.label) == folded]
    named = [addition for addition in additions if key in map(name_key, names_in(addition.label))]
    return whole + sorted(named, key=lambda addition: len(addition.notation))


def _reads_back(schedule: BrowsableSchedule, addition: Addition) -> bool:
    """Whether the number means what was asked for: a listed class may have taken its digits."""
    explained = explain(schedule, addition.number)
    if not explained.complete:
        return False
    label = explained.parts[-1].label
    return label == addition.label or share_a_word(label, addition.label)


def _next_direct(
    schedule: BrowsableSchedule, number: str, left: Sequence[Wanted]
) -> tuple[Wanted, Addition] | None:
    additions = direct_additions(schedule, number) if left else []
    for want in left:
        kinds = [want.kind]
        if want.kind == "form" and not want.value.lstrip("①-")[:1].isdecimal():
            kinds.append(PART)  # To a cataloguer, 小说 is a form too.
        of_its_kind = [addition for addition in additions if addition.kind in kinds]
        for addition in _matching(of_its_kind, want.value):
            if _reads_back(schedule, addition):
                return want, addition
        if want.kind == PART and (lettered := _with_letters(schedule, number, want.value)):
            return want, lettered
    return None


def _with_letters(schedule: BrowsableSchedule, number: str, name: str) -> Addition | None:
    letters = _FIRST_LETTERS.match(normalize(name))
    if not letters:
        return None
    explained = explain(schedule, number + letters[0])
    if not explained.complete or explained.parts[-1].notation != letters[0]:
        return None
    return Addition(
        kind=PART, table=LETTERS, notation=letters[0], label=letters[0], number=explained.number
    )


def _without_signs(start: ClassNumberExplanation) -> tuple[str, list[Wanted]]:
    """The number before its signed parts, and those as parts to add again.

    So a period added to F129-49 gives F129.48-49.
    """
    signed = list(dropwhile(lambda part: part.notation[0] not in _SIGNS, start.parts))
    if any(part.notation[0] not in _SIGNS or SEPARATOR in part.label for part in signed):
        return start.number, []
    head = "".join(part.notation for part in start.parts[: len(start.parts) - len(signed)])
    again = [Wanted(KINDS[part.table], part.id.partition(":")[2]) for part in signed]
    return (dotted(head) if signed else start.number), again


def _with_sign(schedule: BrowsableSchedule, number: str, want: Wanted) -> str:
    if want.kind != PART and want.kind in kinds_in(schedule, explain(schedule, number)):
        message = Message(
            "{number} already has a {kind}, so it cannot take {value} as well.",
            number=number,
            kind=coded("number_part", want.kind),
            value=want.value,
        )
        raise BuildError(message)
    for addition in _matching(signed_additions(schedule, number, want.kind), want.value):
        if _reads_back(schedule, addition):
            return addition.number
    message = Message(
        "No loaded table lets {number} take {value} as its {kind}.",
        number=number,
        value=want.value,
        kind=coded("number_part", want.kind),
    )
    raise BuildError(message)


def _for_the_place(schedule: BrowsableSchedule, number: str, left: list[Wanted]) -> str:
    """The class to build on. The schedule may have another for the place, which then leaves `left`.

    With 美国, K gives the listed K712, and I24 (Chinese fiction) gives I712.4.
    """
    place = next((want for want in left if want.kind == "place"), None)
    if place is None or span(number) or _next_direct(schedule, number, [place]):
        return number
    areas = _matching(signed_additions(schedule, number, "place"), place.value)
    if not areas or areas[0].table != "②":
        return number
    digits, area = undotted(number), areas[0]
    if area.notation == "2" and area_of(schedule, number) is Area.CHINA:
        left.remove(place)
        return number
    for listed in schedule.listed([dotted(digits + area.notation)]).values():
        if listed.caption.startswith(area.label):
            left.remove(place)
            return listed.number
    for countries in schedule.spans.numbers:
        china = _class_for_china(schedule, countries)
        if digits.startswith(china) and (found := _next_direct(schedule, countries, [place])):
            left.remove(place)
            return _counterpart(schedule, digits, china, found[1].number)
    return number


def _class_for_china(schedule: BrowsableSchedule, countries: str) -> str:
    """The class that a span of countries is divided like, or else its neighbour ending in 2."""
    for rule in schedule.rules.rules:
        if rule.number == countries and rule.steps[-1].startswith(LIKE):
            return undotted(rule.steps[-1].removeprefix(LIKE))
    return _stem(countries) + "2"


def _counterpart(schedule: BrowsableSchedule, digits: str, china: str, country: str) -> str:
    """The division of a country's class that has the caption of a class under China's."""
    for listed in listed_prefixes(schedule, digits):
        if len(undotted(listed.number)) <= len(china):
            break
        additions = direct_additions(schedule, country)
        same_digits = _matching(additions, undotted(listed.number)[len(china) :])
        for addition in same_digits + _matching(additions, for_abroad(listed.caption)):
            if share_a_word(addition.label, listed.caption) and _reads_back(schedule, addition):
                return addition.number
    return country
