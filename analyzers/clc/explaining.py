"""Explains a class number part by part, from the rules and the loaded schedule."""

import re
from dataclasses import replace

from analyzers.clc.digits import (
    Area,
    Parse,
    entry_digits,
    longest_entry,
    parse_class,
    parse_entry,
)
from analyzers.clc.explanation import (
    INCOMPLETE,
    MAIN_TABLE,
    SEPARATOR,
    UNUSABLE,
    ClassNumberExplanation,
    NumberPart,
    NumberProblem,
)
from analyzers.clc.notation import (
    AUXILIARY_TABLES,
    dotted,
    is_clc,
    normalize,
    span,
    undotted,
    unusable,
)
from analyzers.clc.part_labels import share_a_word
from analyzers.clc.schedule import ListedClass, Schedule, nearest_listed

MAX_NUMBER_LENGTH = 100

_TABLES = "".join(AUXILIARY_TABLES)
_SECOND_CLASS = re.compile(rf"([:+])(?=[A-Z{_TABLES}])")
_FACET = re.compile(rf'\([0-9]+\)|"[0-9]+"|<[0-9]+>|[-=][0-9]+|[{_TABLES}⑨]-?[0-9]*')
_SIGNED = re.compile(rf'(?<=.)[("<={_TABLES}⑨]')
_SIGN_TABLES = {"(": "②", '"': "⑥", "<": "⑧"}
_WITHIN_CHINA = {"②": "③", "⑥": "⑦"}


def explain(schedule: Schedule, text: str) -> ClassNumberExplanation:
    """Digits that neither a listed class nor a rule accounts for are reported, never guessed."""
    number = normalize(text)
    explainer = _Explainer(schedule)
    if not is_clc(number) and is_clc(dotted(number)):
        number = dotted(number)
        explainer.report("dots", number)
    listed = None
    if len(number) > MAX_NUMBER_LENGTH or not is_clc(number):
        explainer.report("malformed", text.strip())
    elif listed := schedule.listed([number]).get(number):
        table = number[0] if number[0] in _TABLES else MAIN_TABLE
        explainer.parts.append(NumberPart(number, listed.caption, table, listed.id))
        explainer.check_usable(listed.printed if table == MAIN_TABLE else number)
    elif span(number):
        explainer.read_span(number)
    else:
        signs_and_classes = ["", *_SECOND_CLASS.split(number)]
        for sign, single in zip(signs_and_classes[::2], signs_and_classes[1::2], strict=True):
            explainer.read(single, sign)
    codes = {problem.code for problem in explainer.problems}
    if not codes & UNUSABLE:
        explainer.check_usable(text if is_clc(text) else number)
        codes = {problem.code for problem in explainer.problems}
    return ClassNumberExplanation(
        number=number,
        caption=SEPARATOR.join(part.label for part in explainer.parts),
        complete=not codes & INCOMPLETE,
        parts=tuple(explainer.parts),
        problems=tuple(explainer.problems),
        usable=not codes & UNUSABLE,
        built=listed is None and bool(explainer.parts),
    )


def area_of(schedule: Schedule, number: str) -> Area:
    """Whether a single class number is for China, which decides the table of its period."""
    explainer = _Explainer(schedule)
    explainer.read(number, "")
    return explainer.area


class _Explainer:
    def __init__(self, schedule: Schedule) -> None:
        self._schedule = schedule
        self.parts: list[NumberPart] = []
        self.problems: list[NumberProblem] = []
        self.area = Area.UNSTATED
        self._has_form = False

    def report(self, code: str, notation: str, table: str = "") -> None:
        self.problems.append(NumberProblem.of(code, notation, table))

    def check_usable(self, printed: str) -> None:
        if printed and (reason := unusable(printed)):
            self.report(reason, printed.strip())

    def read_span(self, number: str) -> None:
        """A span that is not listed is only placed."""
        if nearest := nearest_listed(self._schedule, number):
            self.parts.append(NumberPart(nearest.number, nearest.caption, MAIN_TABLE, nearest.id))
        self.report("unexplained", number)

    def read(self, number: str, sign: str) -> None:
        """One class and its subdivisions. `sign` joins it to the class before."""
        digits = undotted(number)
        signed = _SIGNED.search(digits)
        cut = signed.start() if signed else len(digits)
        parse = self._parse_class(digits[:cut])
        if not parse.parts or not parse.base:
            self.report("unlisted", number)
            return
        first, *added = parse.parts
        self.parts += [replace(first, notation=sign + first.notation), *added]
        self.area, self._has_form = parse.area, False
        # A span is no fault here: the number is built from it.
        if (reason := unusable(parse.base.printed or parse.base.number)) not in ("", "span"):
            self.report(reason, parse.base.printed or parse.base.number)
        left_over, dash, forms = parse.rest.partition("-")
        self._report_rest(left_over, parse.expected)
        facets = _FACET.findall(dash + forms + digits[cut:])
        # The area decides what a period means, on whichever side of it that stands.
        if areas := [facet for facet in facets if facet.startswith("(")]:
            self.area = Area.CHINA if areas[0].startswith("(2") else Area.ABROAD
        for facet in facets:
            self._read_facet(facet)
        self._report_rest(_FACET.sub("", dash + forms + digits[cut:]), "")

    def _parse_class(self, digits: str) -> Parse:
        parse = parse_class(self._schedule, digits)
        if parse.base and parse.rest[:1].isdecimal() and self._only_repeats_a_form(parse.base):
            head, dash, form = digits.partition("-")
            shorter = parse_class(self._schedule, head)
            entry = longest_entry(self._schedule, "①", dash + form)
            listed_form = undotted(parse.base.number).removeprefix(head)
            if entry and not shorter.rest and len(entry_digits(entry)) > len(listed_form):
                return replace(shorter, rest=dash + form)
        return parse

    def _only_repeats_a_form(self, listed: ListedClass) -> bool:
        """K82-6 is ①-6 as the schedule lists it, and so K82-62 may be read by ①."""
        _, dash, form = listed.number.partition("-")
        entry = self._schedule.listed([f"①-{form}"]).get(f"①-{form}")
        return bool(dash and entry and share_a_word(entry.caption, listed.caption))

    def _read_facet(self, facet: str) -> None:
        sign, digits = facet[0], facet[1:].rstrip(')">')
        if not digits:
            self.report("unexplained", facet)
            return
        if sign in "-①":
            self._read_form(facet.removeprefix("①"))
            return
        table = _SIGN_TABLES.get(sign, sign)
        if sign == "=":
            table = "⑤" if self.area is Area.CHINA else "④"
        if table in _WITHIN_CHINA and digits.startswith("2") and digits != "2":
            self._read_within_china(facet, table, digits)
        elif (entry := self._whole_entry(table, digits)) is not None:
            self.parts.append(NumberPart(dotted(facet), entry.caption, table, entry.id))
        else:
            self._report_rest(facet, table)

    def _read_within_china(self, facet: str, world_table: str, digits: str) -> None:
        table = _WITHIN_CHINA[world_table]
        parse = parse_entry(self._schedule, table, digits[1:], Area.CHINA)
        if parse.rest:
            self._report_rest(facet, table)
            return
        label = SEPARATOR.join(part.label for part in parse.parts)
        self.parts.append(NumberPart(dotted(facet), label, table, parse.parts[0].id))

    def _read_form(self, facet: str) -> None:
        if self._has_form:
            self.report("second-form", dotted(facet))
            return
        self._has_form = True
        parse = parse_entry(self._schedule, "①", facet, Area.UNSTATED)
        self.parts += parse.parts
        self._report_rest(parse.rest, parse.expected)
        if self.area is Area.UNSTATED:
            self.area = parse.area

    def _whole_entry(self, table: str, digits: str) -> ListedClass | None:
        entry = longest_entry(self._schedule, table, digits)
        if entry and entry_digits(entry) == digits:
            return entry
        return None

    def _report_rest(self, rest: str, table: str) -> None:
        if not rest:
            return
        if not table:
            self.report("unexplained", rest)
        elif table in AUXILIARY_TABLES and not self._is_loaded(table):
            self.report("table-missing", rest, table)
        else:
            self.report("not-in-table", rest, table)

    def _is_loaded(self, table: str) -> bool:
        dash = "-" if table == "①" else ""
        tops = [f"{table}{dash}{digit}" for digit in range(10)]
        return bool(self._schedule.listed([table, *tops]))
