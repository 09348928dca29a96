"""From words to built class numbers: 美国小说 → I712.4.

The words must name an area, a period or a people. The rest of them then choose among the classes
whose rules add that table, and among the divisions that may follow.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from analyzers.clc.building import BuildError, Wanted, build, entries_of
from analyzers.clc.digits import Area, is_added_directly, listed_prefixes, rule_label, rules_of
from analyzers.clc.explanation import ClassNumberExplanation
from analyzers.clc.part_labels import bigrams, name_key, names_in
from analyzers.clc.rules import LIKE, PART, Rule
from analyzers.clc.schedule import ListedClass
from analyzers.folding import fold, has_hanzi
from authority.model import PartKind
from search_api.core.fetching import Memo
from search_api.core.index import Index
from search_api.graph.schedule import IndexSchedule

_NAMED_TABLES = ("②", "③", "⑤", "⑦")
_SUBDIVISIONS = {
    "①": PartKind.FORM,
    "②": PartKind.PLACE,
    "③": PartKind.PLACE,
    "④": PartKind.TIME,
    "⑤": PartKind.TIME,
}
_LONGEST_NAME = 10
_BROAD_PERIODS = re.compile("古代|中世纪|近代|现代")
_FILLER = re.compile("关于|有关|研究|概论|概况|的书|[的之与和及]")
_NOT_THE_SUBJECT = re.compile(
    "^(?:中国|世界各国|各国|各省|市区|地方|地区|各时代|各代|各民族|各地方|各地区|区域|古代各时期)"
)
_LEAST_COVERED = 0.6
_MOST_TRIED = 12


class _Named(NamedTuple):
    table: str
    digits: str


@dataclass(frozen=True, slots=True)
class _Target:
    """A class that takes a table, with one of the divisions that may follow, or with none."""

    base: str
    part: str
    names: tuple[str, ...]
    """One of these must be in the words."""
    context: frozenset[str]
    """The bigrams of its class's caption and those above, which may account for other words."""
    needs_context: bool = False
    """Under 人物传记, 美术 means artists: the words must also say that they want biography."""


_names: Memo[None, dict[str, _Named]] = Memo(1)
_targets: Memo[str, list[_Target]] = Memo(len(_NAMED_TABLES))


def numbers_for_words(
    index: Index, text: str, *, limit: int = 5, partial: bool = False
) -> list[ClassNumberExplanation]:
    """The built numbers that the words describe, the best first.

    With `partial`, as for a title, most of the words may be left unaccounted for.
    """
    if not has_hanzi(text):
        return []
    by_name, rest = _take_names(_table_names(index), fold(text))
    if not by_name:
        return []
    named = list(by_name.values())
    schedule = IndexSchedule(index)
    wanted = [Wanted(schedule.rules.kind(table), table + digits) for table, digits in named]
    if all(want.kind != "period" for want in wanted) and (period := _BROAD_PERIODS.search(rest)):
        wanted.append(Wanted("period", period[0]))
        rest = rest.replace(period[0], " ", 1)
    rest = _FILLER.sub(" ", rest)
    least = 0 if partial else _LEAST_COVERED * len(rest.replace(" ", ""))
    scored = []
    for entry, want in zip(named, wanted, strict=False):
        by_class_alone: dict[str, int] = {}
        for target in _targets_of(index, entry.table):
            covered, named_length = _coverage(target, rest)
            # A division is offered only if it accounts for more than its class does.
            if covered > by_class_alone.get(target.base, 0) and covered >= least:
                if not target.part:
                    by_class_alone[target.base] = covered
                order = (-covered, -named_length, len(target.base) + len(target.part))
                scored.append((order, target, want))
    scored.sort(key=lambda candidate: candidate[0])
    offers: dict[str, ClassNumberExplanation] = {}
    for order, target, want in scored[:_MOST_TRIED]:
        if len(offers) == limit or (offers and not partial and order[0] > scored[0][0][0]):
            break
        if number := _built(schedule, target, want, wanted):
            offers.setdefault(number.number, number)
    return list(offers.values())


def table_entries_in(index: Index, text: str) -> list[tuple[PartKind, str]]:
    """The places and periods of the auxiliary tables that a title names, as it writes them."""
    named, _ = _take_names(_table_names(index), fold(text))
    return [
        (_SUBDIVISIONS[entry.table], name)
        for name, entry in named.items()
        if entry.table in _SUBDIVISIONS
    ]


def is_table_entry(index: Index, kind: PartKind, text: str) -> bool:
    """Whether an auxiliary table has this subdivision of a subject."""
    schedule, key = IndexSchedule(index), name_key(text)
    return any(
        key in map(name_key, names_in(caption))
        for table, of_kind in _SUBDIVISIONS.items()
        if of_kind is kind
        for _, caption in entries_of(schedule, table, Area.UNSTATED)
    )


def _built(
    schedule: IndexSchedule, target: _Target, first: Wanted, wanted: list[Wanted]
) -> ClassNumberExplanation | None:
    """With every entry named if that can be built, or else with the one that the class takes."""
    needed = [first]
    if target.part:
        needed.append(Wanted(PART, target.part))
    others = [want for want in wanted if want.kind != first.kind]
    for parts in (needed + others, needed):
        with suppress(BuildError):
            number = build(schedule, target.base, parts)
            if number.built and number.usable and number.parts[1].notation[0].isdecimal():
                return number
    return None


def _take_names(names: dict[str, _Named], text: str) -> tuple[dict[str, _Named], str]:
    """The first entry of each table that the text names, by that name, and the other words."""
    named: dict[str, _Named] = {}
    rest, start = [], 0
    while start < len(text):
        stops = range(min(len(text), start + _LONGEST_NAME), start + 1, -1)
        stop = next((stop for stop in stops if text[start:stop] in names), 0)
        if stop:
            entry = names[text[start:stop]]
            if all(entry.table != earlier.table for earlier in named.values()):
                named[text[start:stop]] = entry
        rest.append(" " if stop else text[start])
        start = stop or start + 1
    return named, "".join(rest)


def _table_names(index: Index) -> dict[str, _Named]:
    names = _names.get(index, None)
    if names is None:
        names = {}
        schedule = IndexSchedule(index)
        for table in _NAMED_TABLES:
            for digits, caption in entries_of(schedule, table, Area.UNSTATED):
                if table != "②" or (is_added_directly(digits) and digits not in ("1", "2")):
                    for name in _ways_to_write(caption, table):
                        names.setdefault(name, _Named(table, digits))
        _names.keep(index, None, names)
    return names


def _ways_to_write(caption: str, table: str) -> Iterator[str]:
    names = names_in(caption)
    # 三国、晋、南北朝 is a run of periods, each of which has an entry of its own.
    if table == "⑤" and "、" in caption and "（" not in caption:
        return
    for name in names:
        key = name_key(name)
        yield from (name, key)
        if table == "⑤":
            yield from (f"{key}代", f"{key}朝")


def _targets_of(index: Index, table: str) -> list[_Target]:
    targets = _targets.get(index, table)
    if targets is None:
        schedule = IndexSchedule(index)
        numbers = [rule.number for rule in schedule.rules.rules] + list(schedule.spans.numbers)
        targets = []
        for listed in schedule.listed(numbers).values():
            for rule in rules_of(schedule, listed):
                if rule.steps[0] == table and listed.number[0].isascii():
                    targets += _rule_targets(schedule, rule, listed)
        targets = _targets.keep(index, table, list(dict.fromkeys(targets)))
    return targets


def _rule_targets(schedule: IndexSchedule, rule: Rule, listed: ListedClass) -> Iterator[_Target]:
    prefixes = listed_prefixes(schedule, rule.stem)
    label = rule_label(rule, listed, prefixes)
    names = (*_subject_names(label), *rule.words)
    own = frozenset(bigram for name in names for bigram in bigrams(name))
    context = own.union(*(bigrams(fold(above.caption)) for above in prefixes))
    # A class of history is also the class for its subject in a period: 明代经济.
    if rule.steps[0] == "⑤":
        names += tuple(name.removesuffix("史") for name in names if len(name) > 2)
    yield _Target(listed.number, "", names, context)
    for table in rule.steps[1:2]:
        if schedule.rules.kind(table) != PART or table == "0":
            continue
        by_names = defaultdict(list)
        for digits, caption in entries_of(schedule, table, Area.ABROAD):
            by_names[_subject_names(caption)].append(digits)
        for part_names, (digits, *_) in by_names.items():
            says_its_class = any(own & bigrams(name) for name in part_names)
            yield _Target(
                base=listed.number,
                part=digits,
                names=part_names,
                context=context,
                needs_context=table.startswith(LIKE) and not says_its_class,
            )


def _subject_names(caption: str) -> tuple[str, ...]:
    names = [_NOT_THE_SUBJECT.sub("", name) for name in names_in(caption)]
    names += map(name_key, list(names))
    return tuple(name for name in dict.fromkeys(names) if len(name) > 1 and name != "其他")


def _coverage(target: _Target, words: str) -> tuple[int, int]:
    """How many characters of the words the target accounts for, and how many by its own name."""
    name = max((name for name in target.names if name in words), key=len, default="")
    if not name:
        return 0, 0
    others = words.replace(name, " ")
    by_context: set[int] = set()
    for start in range(len(others) - 1):
        if others[start : start + 2] in target.context:
            by_context |= {start, start + 1}
    if target.needs_context and not by_context:
        return 0, 0
    return len(name) + len(by_context), len(name)
