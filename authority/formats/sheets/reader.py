"""From a spreadsheet's rows to records."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property, partial
from itertools import islice

from analyzers.clc.notation import normalize
from authority.errors import SourceError
from authority.formats import schedule
from authority.formats.base import Reader, ReadOptions, Source
from authority.formats.cells import plain_cell
from authority.formats.encoding import doubts, peek, sniff
from authority.formats.sheets import delimited, values, workbook
from authority.formats.sheets.header import find_header
from authority.formats.sheets.table import HEADER_ROWS, SheetRow, Worksheet
from authority.formats.sheets.term_columns import FIELDS
from authority.formats.sources import is_note
from authority.formats.tabular import fields
from authority.formats.tabular.fields import FlatRecord
from authority.formats.tabular.reader import (
    clean,
    combined_terms,
    first,
    record_items,
    scheme_named,
    text_link,
)
from authority.model import CLC, Scheme
from authority.records import Finding, Item, Origin, Original, damaged_record

_SEPARATOR_NOTICE = (
    "In the column {}, commas and 、 are taken to part values, as in {!r}. "
    "To keep such a cell whole, end it with a semicolon."
)
_HEADER_ADVICE = (
    "One row must name the columns, with the terms under 主题词 or term, and for example "
    "英文, 同义词, 上位词, 下位词, 相关词, 分类, 来源 or UF, BT, NT, RT."
)


def _recognises_text(head: bytes, name: str) -> bool:
    if is_note(name):  # A table in Markdown parts its cells with bars.
        return False
    return delimited.find_delimiter(peek(head), FIELDS)[1] > 0 or name.lower().endswith(
        (".csv", ".tsv")
    )


def _read_text(source: Source, options: ReadOptions) -> Iterator[Item]:
    guess = sniff(source, options)
    delimiter, _ = delimited.find_delimiter(delimited.head_of(source, options, guess), FIELDS)
    sheet = _SheetReader(delimited.table(source, guess, delimiter), source.name, options.scheme)
    if sheet.refusal:
        raise SourceError(f"{source.name} {sheet.refusal}")
    yield from doubts(guess, source.name)
    yield from sheet.items()


def _read_workbook(source: Source, options: ReadOptions) -> Iterator[Item]:
    refusals = []
    found = False
    for table in workbook.tables(source):
        sheet = _SheetReader(table, source.name, options.scheme)
        if not sheet.refusal:
            found = True
            yield from sheet.items()
        elif any(table.rows()):
            refusals.append(f"Sheet {table.sheet} {sheet.refusal}")
    if not found:
        raise SourceError(f"{source.name} has no terms. {' '.join(refusals[:1])}".strip())
    for refusal in refusals:
        yield Finding("not-a-record", refusal, origin=Origin(source.name))


class _SheetReader:
    def __init__(self, table: Worksheet, file: str, scheme: str) -> None:
        self._table = table
        self._file = file
        self._scheme = scheme
        self._start, score = find_header(list(islice(table.rows(), HEADER_ROWS)), FIELDS)
        *self._above, self._header = list(islice(table.rows(), self._start + 1)) or [
            SheetRow("", [])
        ]
        self._names = [cell.strip().lstrip("\ufeff") for cell in self._header.cells]
        self._fields = [fields.field_named(name) for name in self._names]
        self._derived = {index for index, name in enumerate(self._names) if fields.is_derived(name)}
        self._schemes: set[str] = set()
        self.refusal = ""
        """Why the sheet cannot be read, if it cannot."""
        if not score or "term" not in self._fields:
            shown = ", ".join(filter(None, self._names))[:200]
            self.refusal = f"has no column of terms; its header reads: {shown}. {_HEADER_ADVICE}"
        elif not any(self._rows()):
            self.refusal = "has a header, but no rows below it."

    def items(self) -> Iterator[Item]:
        for row in self._above:
            if len([cell for cell in row.cells if cell.strip()]) > 1:
                message = f"This row lies above the header, in {self._header.position}: not read."
                yield Finding("not-a-record", message, origin=Origin(self._file, row.position))
        notices: dict[int, Finding] = {}
        for row in self._rows():
            origin = Origin(self._file, row.position)
            flat_record = self._flat_record(row, notices)
            if problem := self._problem(row, flat_record):
                message = f"The row {problem}: {' | '.join(row.cells)[:80]}"
                yield damaged_record(message, origin)
            elif not self._is_entry_term(flat_record):
                yield from self._record(row, flat_record, origin)
        yield from notices.values()

    def _rows(self) -> Iterator[SheetRow]:
        """Without the header, which a printed or joined file repeats."""
        for row in islice(self._table.rows(), self._start + 1, None):
            if [cell.strip("\ufeff ") for cell in row.cells] != self._names:
                yield row

    def _record(self, row: SheetRow, flat_record: FlatRecord, origin: Origin) -> Iterator[Item]:
        scheme = scheme_named(first(flat_record, "scheme"), self._scheme)
        if scheme not in self._schemes:
            self._schemes.add(scheme)
            if scheme in schedule.SCHEMES:
                yield schedule.SCHEMES[scheme]
            elif first(flat_record, "scheme").startswith("-"):
                yield Scheme(scheme, part_of=self._scheme)
        if scheme == CLC and flat_record.get("notation") and not flat_record.get("id"):
            flat_record["id"] = [normalize(first(flat_record, "notation"))]
        if "use" in self._fields:
            flat_record.setdefault("synonyms", []).extend(
                self._entry_terms.get(first(flat_record, "term"), ())
            )
        filled = (pair for pair in zip(self._names, row.cells, strict=False) if pair[1].strip())
        original = Original("row", "\n".join(f"{name}: {cell}" for name, cell in filled))
        make_link = partial(text_link, default_scheme=self._scheme)
        yield from record_items(
            flat_record, scheme=scheme, make_link=make_link, origin=origin, original=original
        )

    def _flat_record(self, row: SheetRow, notices: dict[int, Finding]) -> FlatRecord:
        """A row's fields. `notices` gains at most one finding for each column."""
        flat_record: FlatRecord = {}
        for column, (field, raw) in enumerate(zip(self._fields, row.cells, strict=False)):
            cell = clean(plain_cell(raw.strip()))
            if not cell or column in self._derived:
                continue
            name = self._names[column] or f"number {column + 1}"
            notice = None
            if field is None or (field in fields.SINGLE and field in flat_record):
                notice = "unknown-column", f"The column {name} is kept only in the original record."
            elif field in fields.SINGLE or fields.is_note_field(field):
                flat_record.setdefault(field, []).append(cell)
            else:
                guessed = self._guessed_values(cell, field)
                flat_record.setdefault(field, []).extend(guessed or values.split(cell))
                if guessed and field != "categories":
                    notice = "uncertain-separator", _SEPARATOR_NOTICE.format(name, cell[:80])
            if notice and column not in notices:
                notices[column] = Finding(*notice, origin=Origin(self._file, row.position))
        return flat_record

    def _guessed_values(self, cell: str, field: str) -> list[str]:
        guessed = values.split_loosely(cell, field)
        is_link = field in fields.LINKS or field == "use"
        if guessed and is_link and cell in self._headings:
            return []
        return guessed

    def _problem(self, row: SheetRow, flat_record: FlatRecord) -> str:
        if row.problem:
            return row.problem
        if any(cell.strip() for cell in row.cells[len(self._names) :]):
            return "has more cells than the header; put quotes round a cell with a separator in it"
        has_label = any(field.partition("@")[0] == "term" for field in flat_record)
        if "term" in flat_record or (has_label and "id" in flat_record):
            return ""
        return "has no term"

    def _is_entry_term(self, flat_record: FlatRecord) -> bool:
        """Whether a row only says "X USE Y" of a Y in this sheet, which makes X Y's variant."""
        if flat_record.keys() != {"term", "use"} or len(flat_record["use"]) != 1:
            return False
        return (
            flat_record["use"][0] in self._headings
            and len(combined_terms(flat_record["use"][0])) == 1
        )

    @cached_property
    def _headings(self) -> set[str]:
        """The terms of the rows that are records whatever the other rows say."""
        term = self._fields.index("term")
        use = self._fields.index("use") if "use" in self._fields else len(self._fields)
        return {
            clean(plain_cell(row.cells[term].strip()))
            for row in self._rows()
            if row.cells[term:] and not row.problem and not row.cell(use).strip()
        }

    @cached_property
    def _entry_terms(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = defaultdict(list)
        use = self._fields.index("use")
        for row in self._rows():
            if row.cell(use).strip():
                flat_record = self._flat_record(row, {})
                if not self._problem(row, flat_record) and self._is_entry_term(flat_record):
                    found[flat_record["use"][0]] += flat_record["term"]
        return found


READERS = (
    Reader("xlsx", workbook.is_workbook, _read_workbook),
    Reader("csv", _recognises_text, _read_text),
    Reader("tsv", _recognises_text, _read_text),
)
