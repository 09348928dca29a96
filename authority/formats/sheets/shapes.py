"""Finds the shape of a vocabulary's table, and turns its rows into entries."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from analyzers.messages import Message
from authority.formats.sheets import term_columns
from authority.formats.sheets.header import Columns
from authority.formats.sheets.table import SheetRow
from authority.formats.sheets.term_columns import LEVEL, RELATION, TARGET, depth_named
from authority.formats.sheets.values import text_of
from authority.formats.tabular.entries import PARENT, Entry, Nesting, Shape
from authority.formats.tabular.numbering import is_number, parents_by_number
from authority.formats.tabular.reader import first
from authority.records import Finding, damaged_record

SAMPLE_ROWS = 2000
"""How many rows a table's shape is judged by."""

Step = Callable[[Iterable[Entry | Finding]], Iterator[Entry | Finding]]
"""Takes an entry for each row, and gives those that the rows stand for."""


def sample(columns: Columns) -> list[SheetRow]:
    return [row for row in islice(columns.rows(), SAMPLE_ROWS) if not row.problem]


def settle_fields(columns: Columns) -> None:
    """Decides by their cells and their neighbours what ambiguous columns hold."""
    rows = sample(columns)
    fields = columns.fields
    if not columns.header and not any(fields):
        _guess_without_header(columns, rows)
    if RELATION in fields:
        _settle_relation(columns, rows)
    if LEVEL in fields:
        depths = [depth_named(cell) for cell in _cells(rows, fields.index(LEVEL))]
        if 2 * depths.count(None) >= len(depths):
            fields[fields.index(LEVEL)] = None
    if "term" in fields:
        for index, field in enumerate(fields):
            # The national industry codes stand under 门类, 大类, 中类 and 小类, beside one name.
            if field and field.startswith(f"{LEVEL} ") and _mostly_numbers(_cells(rows, index)):
                fields[index] = field.replace(LEVEL, "notation")
        if "notation" not in fields and "categories" in fields:
            _settle_class_numbers(columns, rows)


def find_shape(columns: Columns) -> tuple[Shape, Step]:
    fields = [field or "" for field in columns.fields]
    if RELATION in fields:
        return Shape("relation-per-row"), iter
    if any(field.startswith((f"{LEVEL} ", "notation ")) for field in fields):
        numbered = any(field.startswith("notation ") for field in fields)
        return Shape("level-columns", classes=numbered), _level_columns
    classes = _has_own_numbers(columns)
    if PARENT in fields:
        return Shape("parent-column", classes=classes), iter
    if LEVEL in fields:
        # Rows may be sorted by level, so numbers know better. JSON's levels are its nesting.
        by_number = classes and columns.table.format != "json"
        return Shape("level-column", classes=classes, nested_by_number=by_number), _level_column
    if classes and not {"broadterms", "narrowerterms"} & set(fields):
        return Shape("nested-by-number", classes=True, nested_by_number=True), iter
    return Shape("class-per-row" if classes else "term-per-row", classes=classes), iter


def _cells(rows: list[SheetRow], column: int) -> list[str]:
    return [cell for row in rows if (cell := text_of(row.cell(column)))]


def _mostly_numbers(cells: list[str]) -> bool:
    return bool(cells) and 10 * len(list(filter(is_number, cells))) >= 9 * len(cells)


def _guess_without_header(columns: Columns, rows: list[SheetRow]) -> None:
    """A lone column is a list of terms. Numbers beside captions are a classification."""
    filled = [index for index in range(len(columns.fields)) if _cells(rows, index)]
    if len(filled) == 1:
        columns.fields[filled[0]] = "term"
    if len(filled) not in (2, 3) or len(rows) < 2:
        return
    numbers, captions = _cells(rows, filled[0]), _cells(rows, filled[1])
    if not _mostly_numbers(numbers) or _mostly_numbers(captions):
        return
    is_serial = numbers == [str(count) for count in range(1, len(numbers) + 1)]
    columns.fields[filled[0]] = "id" if is_serial else "notation"
    columns.fields[filled[1]] = "term"
    if len(filled) == 3 and set(_cells(rows, filled[2])) <= {*numbers, "0"}:
        columns.fields[filled[2]] = PARENT


def _settle_relation(columns: Columns, rows: list[SheetRow]) -> None:
    """The other term is in the column of targets or of related terms, or after the relation."""
    fields = columns.fields
    index = fields.index(RELATION)
    terms = [place for place, field in enumerate(fields) if field == "term"]
    candidates = [place for place, field in enumerate(fields) if field == TARGET]
    candidates += [place for place, field in enumerate(fields) if field == "relatedterms"]
    candidates += terms[1:]
    candidates += [place for place in range(index + 1, len(fields)) if not fields[place]]
    if candidates and any(map(term_columns.relation_named, _cells(rows, index))):
        fields[candidates[0]] = TARGET
    else:
        fields[index] = None


def _settle_class_numbers(columns: Columns, rows: list[SheetRow]) -> None:
    """分类号 is a row's own number beside 类名, and beside 名称 if it leads or makes a tree."""
    number, term = columns.fields.index("categories"), columns.fields.index("term")
    if number in columns.chosen or not _mostly_numbers(_cells(rows, number)):
        return
    name = columns.names[term]
    numbers = _cells(rows, number)
    leads = number < term or 2 * len(parents_by_number(numbers)) >= len(numbers)
    is_plain_name = term_columns.is_vague(name) and leads and not _has_references(columns)
    if term_columns.is_caption(name) or (is_plain_name and _identifies(rows, number, term)):
        columns.fields[number] = "notation"


def _has_own_numbers(columns: Columns) -> bool:
    """Whether the rows are classes. An export has types, and its IDs are as it gives them."""
    fields = columns.fields
    terms = [index for index, field in enumerate(fields) if term_columns.is_term(field)]
    if "notation" not in fields or not terms:
        return False
    rows = sample(columns)
    if "type" in fields and set(_cells(rows, fields.index("type"))) != {"类目"}:
        return False
    number = fields.index("notation")
    if 2 * len(_cells(rows, number)) <= len(rows):
        return False
    name = columns.names[terms[0]]
    if term_columns.is_caption(name) or number in columns.chosen:
        return True
    is_thesaurus = term_columns.is_subject(name) or _has_references(columns)
    return not is_thesaurus and _identifies(rows, number, terms[0])


def _has_references(columns: Columns) -> bool:
    return not {"synonyms", "use", "relatedterms"}.isdisjoint(columns.fields)


def _identifies(rows: list[SheetRow], number: int, term: int) -> bool:
    """Whether a number stands for one term, but for a few slips."""
    pairs = {(row.cell(number), row.cell(term)) for row in rows if row.cell(number).strip()}
    return 4 * len({pair[0] for pair in pairs}) >= 3 * len(pairs)


def _level_column(entries: Iterable[Entry | Finding]) -> Iterator[Entry | Finding]:
    """Each row is under the nearest row above it that has a lesser level."""
    nesting = Nesting[int]()
    count = 0
    for entry in entries:
        if isinstance(entry, Entry):
            depth = depth_named(first(entry.fields, LEVEL))
            entry.fields.pop(LEVEL, None)
            if depth is not None:
                entry.parent = nesting.parent_at(depth)
                nesting.open(depth, count)
            count += 1
        yield entry


def _level_columns(entries: Iterable[Entry | Finding]) -> Iterator[Entry | Finding]:
    """Each row is a path. Blank cells at its left repeat the row above."""
    nesting = Nesting[int]()
    met: dict[tuple[int | None, str, str], int] = {}
    count = 0
    for entry in entries:
        if isinstance(entry, Finding):
            yield entry
            continue
        steps = _path(entry)
        if not steps:
            yield damaged_record(
                Message("The row has no term: {text!r}", text=entry.text[:80]), entry.origin
            )
        for depth, step in steps:
            step.parent = nesting.parent_at(depth)
            key = (step.parent, first(step.fields, "notation"), first(step.fields, "term"))
            is_new = key not in met
            nesting.open(depth, met.setdefault(key, count))
            if is_new or step is entry:
                count += 1
                yield step


def _path(entry: Entry) -> list[tuple[int, Entry]]:
    """A row's levels with their depths. The last is the row itself, with its other fields."""
    levels: dict[int, dict[str, list[str]]] = {}
    for field in list(entry.fields):
        name, _, depth = field.partition(" ")
        if name in (LEVEL, "notation") and depth.isdecimal():
            part = "term" if name == LEVEL else "notation"
            levels.setdefault(int(depth), {})[part] = entry.fields.pop(field)[:1]
    depths = sorted(levels)
    if "term" in entry.fields:
        term = entry.fields["term"]
        if not depths or levels[depths[-1]].get("term", term) != term:
            depths.append(depths[-1] + 1 if depths else 0)
        levels.setdefault(depths[-1], {})["term"] = term
    named = [depth for depth in depths if "term" in levels[depth]]
    if not named:
        return []
    *above, own = named
    entry.fields.update(levels[own])
    return [(depth, Entry(levels[depth], entry.origin, entry.text)) for depth in above] + [
        (own, entry)
    ]
