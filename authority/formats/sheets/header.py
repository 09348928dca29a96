"""Finds a table's header, and the field that each column holds."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest

from analyzers.folding import fold, has_hanzi
from analyzers.messages import Message, coded, joined
from analyzers.messages.catalogue import chinese_name
from authority.errors import RequestError
from authority.formats.base import ColumnChoices
from authority.formats.sheets.table import HEADER_ROWS, SheetRow, Worksheet, column_number
from authority.positions import position_message
from authority.records import Column, Finding, Layout, Origin

IGNORE = "ignore"
"""The field of a column that is passed over without a warning."""

_LONGEST_NAME = 100
_SHOWN_ROWS = 6
_ENGLISH_NAME = re.compile("[A-Za-z][A-Za-z_ ]+[0-9]?")
_LETTERS = re.compile("[A-Za-z]{1,2}")


@dataclass(frozen=True, slots=True)
class FieldSet:
    """The fields of one kind of table: a vocabulary's, or a book list's."""

    offered: tuple[str, ...]
    named: Callable[[str], str | None]
    """The field that `--column` means by a name."""
    of_header: Callable[[Sequence[str]], list[str | None]]
    """The field of each cell of a header."""
    score: Callable[[Sequence[str]], int]
    """How much a row looks like a header: 0 is not at all."""
    single: frozenset[str]
    """The fields that `--column` takes away from the column that their name would give them."""

    def chosen_by(self, name: str) -> str | None:
        """The field that `--column` means: also by the Chinese name under which it is offered."""
        if name == IGNORE:
            return IGNORE
        offered = {chinese_name("field", field): field for field in self.offered}
        return offered.get(name) or self.named(name)


@dataclass(slots=True)
class Columns:
    """A table, with what its columns are called and what they hold."""

    table: Worksheet
    names: list[str]
    """Empty strings if there is no header."""
    fields: list[str | None]
    above: list[SheetRow]
    """The rows before the header."""
    header: list[SheetRow]
    """No row, one, or two."""
    is_sure: bool = False
    """Whether the header is known by its names, and not only guessed at."""
    header_is_chosen: bool = False
    chosen: frozenset[int] = frozenset()
    """The columns whose field `--column` gives."""
    unmatched: str = ""
    """A column that `--column` names and the table lacks."""

    def rows(self) -> Iterator[SheetRow]:
        """Those below the header, without the header that a printed or joined file repeats."""
        headers = [_names(row) for row in self.header]
        for row in islice(self.table.rows(), len(self.above) + len(self.header), None):
            if _names(row) not in headers:
                yield row

    def name(self, column: int) -> str:
        return self.names[column] or Message("number {number}", number=column + 1)

    def top_row(self) -> str:
        """The header as a message shows it, or the first row in its place."""
        names = self.names if self.header else next(self.rows(), SheetRow("", [])).cells
        return ", ".join(filter(None, names))[:200]

    def problem(self, row: SheetRow) -> str:
        """Why a row's cells cannot be trusted, if they cannot."""
        if row.problem:
            return row.problem
        if self.header and any(cell.strip() for cell in row.cells[len(self.names) :]):
            return Message(
                "has more cells than the header; put quotes round a cell with a separator in it"
            )
        return ""

    def original(self, row: SheetRow) -> str:
        names = [name if self.header else str(number) for number, name in enumerate(self.names, 1)]
        pairs = zip(names, row.cells, strict=False)
        return "\n".join(f"{name}: {cell}" for name, cell in pairs if cell.strip())

    def findings(self, file: str) -> Iterator[Finding]:
        """What a user should know of the rows at the top."""
        for row in self.above:
            if sum(1 for cell in row.cells if cell.strip()) > 1:
                message = Message(
                    "This row lies above the header, in {position}: not read.",
                    position=position_message(self.header[0].position),
                )
                yield Finding("not-a-record", message, origin=Origin(file, row.position))
        if not self.header:
            yield Finding(
                "no-header",
                Message(
                    "No header was found, so the first row is read as a record: {row}. If it is a "
                    "header, name a column by it, as in --column FIELD=HEADER.",
                    row=self.top_row(),
                ),
                origin=Origin(file, next(self.rows()).position),
            )

    def layout(self, file: str, field_set: FieldSet, shape: str = "") -> Layout:
        sample = list(islice(self.rows(), HEADER_ROWS))
        columns = []
        for index, (name, field) in enumerate(zip(self.names, self.fields, strict=True)):
            example = next(filter(None, (row.cell(index).strip() for row in sample)), "")
            if name or example:
                columns.append(Column(index + 1, name, field or "", example[:80]))
        top_rows = self._top_rows()
        return Layout(
            file=file,
            format=self.table.format,
            encoding=self.table.encoding,
            shape=shape,
            sheet=self.table.sheet,
            columns=tuple(columns),
            fields=field_set.offered,
            top_rows=top_rows,
            header_row=len(self.above) + 1 if top_rows and self.header else 0,
        )

    def _top_rows(self) -> tuple[tuple[str, ...], ...]:
        """The rows among which a user may want to choose the header."""
        if self.table.starts_with_header or (self.is_sure and not self.header_is_chosen):
            return ()
        rows = islice(self.table.rows(), _SHOWN_ROWS)
        return tuple(tuple(name[:80] for name in _names(row) if name) for row in rows)


def find_columns(
    table: Worksheet,
    field_set: FieldSet,
    choices: ColumnChoices = (),
    header_row: int | None = None,
) -> Columns:
    """By the header's names, and then by the user's choices."""
    top = list(islice(table.rows(), HEADER_ROWS))
    start, score = find_header(top[:1] if table.starts_with_header else top, field_set, choices)
    if header_row is None or table.starts_with_header:
        has_header = bool(score) or table.starts_with_header or _starts_with_header(top, field_set)
    else:
        start, has_header = header_row - 1, 0 < header_row <= len(top)
    if has_header:
        start, stop = _header_rows(top, start, field_set)
        names = _joined_names(top[start:stop], field_set)
        columns = Columns(table, names, field_set.of_header(names), top[:start], top[start:stop])
    else:
        width = max((len(row.cells) for row in top), default=0)
        columns = Columns(table, [""] * width, [None] * width, [], [])
    columns.is_sure = score > 0
    columns.header_is_chosen = header_row is not None
    _apply_choices(columns, field_set, choices)
    return columns


def find_header(
    top: Sequence[SheetRow], field_set: FieldSet, choices: ColumnChoices = ()
) -> tuple[int, int]:
    """The index and the score of the first row that looks most like a header."""
    scores: list[int] = []
    is_list = all(len(row.cells) == 1 for row in top)
    for row in top:
        names = _names(row)
        score = field_set.score([name for name in names if len(name) < _LONGEST_NAME])
        # Below the top of a list, 主题词 is a term like any other. Only titles come before it.
        if scores and is_list and not _ends_titles(top, len(scores)):
            score = 0
        for _, wanted in choices:
            is_place = wanted.isdecimal() or _LETTERS.fullmatch(wanted)
            if not is_place and _index_by_name(names, wanted) is not None:
                score += 10_000
        scores.append(score)
    best = max(scores, default=0)
    return (scores.index(best) if scores else 0), best


def _ends_titles(top: Sequence[SheetRow], index: int) -> bool:
    """Whether the rows above this one are few, and longer than any term below it."""
    below = max((len(row.cell(0)) for row in top[index + 1 :]), default=_LONGEST_NAME)
    return index <= 2 and len(top[0].cell(0)) > below


def column_index(names: Sequence[str], wanted: str) -> int | None:
    """The column with this header, or else this number from 1, or else this letter."""
    if wanted.isdecimal() and len(wanted) < 6 and 0 < int(wanted) <= len(names):
        return int(wanted) - 1
    index = _index_by_name(names, wanted)
    if index is None and _LETTERS.fullmatch(wanted) and column_number(wanted) <= len(names):
        return column_number(wanted) - 1
    return index


def _index_by_name(names: Sequence[str], wanted: str) -> int | None:
    if wanted in names:
        return names.index(wanted)
    folded = [fold(name[:_LONGEST_NAME]) for name in names]
    if fold(wanted) and fold(wanted) in folded:
        return folded.index(fold(wanted))
    return None


def _names(row: SheetRow) -> list[str]:
    return [cell.strip().strip("\ufeff") for cell in row.cells]


def _starts_with_header(top: list[SheetRow], field_set: FieldSet) -> bool:
    """Whether a first row that is no sure header names a field, or is unlike the rows below."""
    if len(top) < 2:
        return False
    names = _names(top[0])
    if any(name.isdecimal() for name in names):
        return False
    for index, name in enumerate(names):
        below = [row.cell(index).strip() for row in top[1:] if row.cell(index).strip()]
        if len(name) >= _LONGEST_NAME or name in below:
            continue
        if field_set.named(name):
            return True
        is_word = (len(name) > 2 or has_hanzi(name)) and not _has_digit(name)
        if below and is_word and len(names) > 1 and all(map(_has_digit, below)):
            return True
    is_chinese_below = len(top) > 2 and all(has_hanzi("".join(row.cells)) for row in top[1:])
    return (
        is_chinese_below and len(names) > 1 and all(_ENGLISH_NAME.fullmatch(name) for name in names)
    )


def _has_digit(text: str) -> bool:
    return any(char.isdigit() for char in unicodedata.normalize("NFKC", text[:_LONGEST_NAME]))


def _header_rows(top: list[SheetRow], index: int, field_set: FieldSet) -> tuple[int, int]:
    """The header's first row and the row after it. 词间关系 may stand over 代, 属 and 参."""
    if index + 1 < len(top) and _is_subheader(top[index], top[index + 1], field_set):
        return index, index + 2
    if index and _is_subheader(top[index - 1], top[index], field_set):
        return index - 1, index + 1
    return index, index + 1


def _is_subheader(upper: SheetRow, lower: SheetRow, field_set: FieldSet) -> bool:
    pairs = list(zip_longest(_names(upper), _names(lower), fillvalue=""))
    # Some column is headed once for both rows, and some heading spans several columns.
    shared = [above for above, below in pairs if above and below in ("", above)]
    if not any(field_set.of_header(shared)):
        return False
    if not any(below and not above for above, below in pairs):
        return False
    own = [below for above, below in pairs if below and below != above]
    known = list(filter(None, field_set.of_header([*shared, *own])[len(shared) :]))
    return 2 * len(known) > len(own)


def _joined_names(header: list[SheetRow], field_set: FieldSet) -> list[str]:
    pairs = zip_longest(_names(header[0]), _names(header[-1]), fillvalue="")
    names = []
    for above, below in pairs:
        only_above_is_known = field_set.named(above) and not field_set.named(below)
        names.append(above if not below or (only_above_is_known and len(below) > 1) else below)
    return names


def _apply_choices(columns: Columns, field_set: FieldSet, choices: ColumnChoices) -> None:
    chosen: dict[int, str] = {}
    for name, wanted in choices:
        field = field_set.chosen_by(name)
        if not field:
            offered = joined(coded("field", field) for field in field_set.offered)
            raise RequestError(
                Message(
                    "--column knows no field {name!r}. Choose from: {offered}.",
                    name=name,
                    offered=offered,
                )
            )
        index = column_index(columns.names, wanted)
        if index is None:
            columns.unmatched = wanted
        else:
            chosen[index] = field
    columns.chosen = frozenset(chosen)
    taken = field_set.single.intersection(chosen.values())
    for index, field in enumerate(columns.fields):
        columns.fields[index] = chosen.get(index, None if field in taken else field)
