"""Reads a vocabulary's tables: finds the columns, finds the shape, and builds the records."""

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import islice

from analyzers.messages import Message
from authority.formats import schedule
from authority.formats.base import Reader, ReadOptions, Source
from authority.formats.encoding import REPLACEMENT, peek
from authority.formats.sheets import (
    delimited,
    html_tables,
    nested_json,
    shapes,
    term_columns,
    values,
    workbook,
)
from authority.formats.sheets.header import IGNORE, Columns
from authority.formats.sheets.opening import usable_tables
from authority.formats.sheets.table import HEADER_ROWS, SheetRow, damaged_row
from authority.formats.sheets.term_columns import FIELDS, LEVEL, RELATION, TARGET
from authority.formats.sources import is_note
from authority.formats.tabular import fields
from authority.formats.tabular.builder import RecordBuilder
from authority.formats.tabular.entries import PARENT, Entry
from authority.formats.tabular.fields import FlatRecord
from authority.formats.tabular.numbering import agreement_with_clc, is_number
from authority.model import ConceptType
from authority.records import Finding, Item, Origin

_EXPONENT = re.compile(r"[0-9]\.[0-9]+E\+[0-9]+")
_OF_SHAPES = (PARENT, LEVEL, RELATION, TARGET)


def _recognises_text(head: bytes, name: str) -> bool:
    if is_note(name):  # A table in Markdown parts its cells with bars.
        return False
    if name.lower().endswith((".csv", ".tsv")):
        return True
    text = peek(head)
    delimiter, score = delimited.find_delimiter(text, FIELDS)
    if score:
        return True
    # Numbers and captions with no header. With tabs between them, they are an outline.
    top = list(islice(delimited.head_rows(text, delimiter), HEADER_ROWS))
    numbered = [row for row in top if len(row.cells) in (2, 3) and is_number(row.cells[0])]
    return delimiter != "\t" and len(numbered) == len(top) > 1


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    for found in usable_tables(source, options, FIELDS, _refusal):
        if isinstance(found, Finding):
            yield found
        else:
            yield from _read_table(found, source.name, options)


def _refusal(columns: Columns) -> str:
    shapes.settle_fields(columns)
    if any(map(term_columns.is_term, columns.fields)):
        return ""
    return Message(
        "The table has no column of terms; its header reads: {header}. Head one column 主题词 or "
        "term, or name it with --column term=HEADER (or its number or letter). To load a list of "
        "books, use `guifan works`.",
        header=columns.top_row(),
    )


def _read_table(columns: Columns, file: str, options: ReadOptions) -> Iterator[Item]:
    shape, arrange = shapes.find_shape(columns)
    rows = _RowReader(columns, file)
    scheme = options.scheme
    if shape.classes and not options.scheme_is_chosen and "scheme" not in columns.fields:
        agreement = agreement_with_clc(rows.numbered_terms(), exactly=True)
        scheme = schedule.scheme_for(agreement, options, file)
        yield from schedule.doubts(agreement, scheme, file)
    builder = RecordBuilder(shape, options, scheme)
    yield from builder.items(arrange(rows.entries()))
    is_value_per_row = builder.joined and shape.name == "term-per-row"
    yield columns.layout(file, FIELDS, "value-per-row" if is_value_per_row else shape.name)


class _RowReader:
    """Gives an entry for each row, with the cells parted into values."""

    def __init__(self, columns: Columns, file: str) -> None:
        self._columns = columns
        self._file = file
        self._notices: dict[tuple[str, int], Finding] = {}
        self._terms = [
            index for index, field in enumerate(columns.fields) if term_columns.is_term(field)
        ]
        # Without a plain column of terms, the heading is the Chinese one, or else the first.
        self._languages: list[str] = []
        if "term" not in columns.fields:
            tagged = [field for field in columns.fields if field and field.startswith("term@")]
            self._languages = sorted(tagged, key=lambda field: not field.startswith("term@zh"))
        self._are_persons = term_columns.is_person(columns.names[self._terms[0]])
        self._has_levels = any(_is_level(field or "") for field in columns.fields)

    def entries(self) -> Iterator[Entry | Finding]:
        term: list[str] = []
        for row in self._columns.rows():
            problem = self._columns.problem(row)
            record = {} if problem else self._flat_record(row)
            if not problem and RELATION in self._columns.fields:
                # A term may be printed only beside the first of its relations.
                term = record.get("term", term)
                if term:
                    record["term"] = term
                problem = self._relate(record, row)
            if not problem and not self._has_term(record):
                problem = Message("has no term")
            if problem:
                yield damaged_row(row, problem, self._file)
            else:
                yield Entry(record, Origin(self._file, row.position), self._columns.original(row))
        yield from self._notices.values()

    def numbered_terms(self) -> Iterator[tuple[str, str]]:
        if "notation" in self._columns.fields:
            number = self._columns.fields.index("notation")
            for row in shapes.sample(self._columns):
                yield row.cell(number).strip(), row.cell(self._terms[0])

    def _has_term(self, record: FlatRecord) -> bool:
        if "term" in record or self._has_levels:
            return True
        return "id" in record and any(field.startswith("term@") for field in record)

    def _flat_record(self, row: SheetRow) -> FlatRecord:
        record: FlatRecord = {}
        for column, (field, raw) in enumerate(zip(self._columns.fields, row.cells, strict=False)):
            if not raw or field == IGNORE:
                continue
            if cell := values.text_of(raw, is_name=column in self._terms or field == "id"):
                self._add(record, field, cell, row, column)
        for field in self._languages:
            if record.get(field):
                record.setdefault("term", record[field][:1])
        if self._are_persons:
            record.setdefault("type", [ConceptType.PERSON.value])
        return record

    def _add(
        self, record: FlatRecord, field: str | None, cell: str, row: SheetRow, column: int
    ) -> None:
        name = self._columns.name(column)
        if field is None or (field in fields.SINGLE and field in record):
            message = Message(
                "The column {name} is kept only in the original record. To read it, give --column "
                "FIELD={number}.",
                name=name,
                number=column + 1,
            )
            self._notice("unknown-column", message, row, column)
            return
        if REPLACEMENT in cell:
            message = Message(
                "The column {name} has {mark}, left by an earlier conversion.",
                name=name,
                mark=REPLACEMENT,
            )
            self._notice("invalid-bytes", message, row, column)
        is_code = field.startswith(("id", "notation", "categories"))
        if is_code and (column in row.bare_numbers or _EXPONENT.fullmatch(cell)):
            message = Message(
                "The column {name} holds numbers, such as {cell}, which may have lost zeros or "
                "digits. If they have, format the column as text, and save the sheet again.",
                name=name,
                cell=cell,
            )
            self._notice("uncertain-number", message, row, column)
        is_whole = field in fields.SINGLE or field in _OF_SHAPES or _is_level(field)
        if is_whole or fields.is_note_field(field):
            record.setdefault(field, []).append(cell)
            return
        guessed = self._guessed_values(cell, field)
        record.setdefault(field, []).extend(guessed or values.split(cell))
        if guessed and field != "categories":
            message = Message(
                "In the column {name}, commas and 、 are taken to part values, as in {cell!r}. To "
                "keep such a cell whole, end it with a semicolon.",
                name=name,
                cell=cell[:80],
            )
            self._notice("uncertain-separator", message, row, column)

    def _relate(self, record: FlatRecord, row: SheetRow) -> str:
        """Moves the target to the field that the relation names, or says why it cannot."""
        relations, targets = record.pop(RELATION, []), record.pop(TARGET, [])
        if not targets:
            return ""
        field = term_columns.relation_named(relations[0]) if relations else None
        if field is None or field in _OF_SHAPES or field == "term":
            return Message(
                "names no known relation, such as BT, NT, RT, UF, USE or 用, 代, 属, 分, 参"
            )
        if field != IGNORE:
            self._add(record, field, targets[0], row, self._columns.fields.index(TARGET))
        return ""

    def _notice(self, code: str, message: str, row: SheetRow, column: int) -> None:
        """Keeps the first of a kind for each column."""
        if (code, column) not in self._notices:
            origin = Origin(self._file, row.position)
            self._notices[code, column] = Finding(code, message, origin=origin)

    def _guessed_values(self, cell: str, field: str) -> list[str]:
        if field in self._languages:
            return []
        guessed = values.split_loosely(cell, field)
        is_link = field in fields.LINKS or field == "use"
        if guessed and is_link and cell in self._headings:
            return []
        return guessed

    @cached_property
    def _headings(self) -> set[str]:
        return {
            values.text_of(row.cell(column), is_name=True)
            for row in self._columns.rows()
            for column in self._terms
        }


def _is_level(field: str) -> bool:
    return field.startswith((f"{LEVEL} ", "notation "))


READERS = (
    Reader("xlsx", workbook.is_workbook, read),
    Reader("xls", workbook.is_workbook, read),
    Reader("ods", workbook.is_workbook, read),
    Reader("html", html_tables.recognises, read),
    Reader("json", nested_json.recognises, read),
    Reader("csv", _recognises_text, read),
    Reader("tsv", _recognises_text, read),
)
