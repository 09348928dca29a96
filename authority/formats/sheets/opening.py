"""From a file to the tables in it that can be read, for vocabularies and book lists alike."""

from collections.abc import Callable, Iterator

from analyzers.messages import Message, Separator, joined
from authority.errors import ColumnsError, SourceError
from authority.formats.base import ReadOptions, Source
from authority.formats.sheets import delimited, html_tables, nested_json, workbook
from authority.formats.sheets.header import Columns, FieldSet, find_columns
from authority.formats.sheets.table import Worksheet
from authority.records import Finding, Origin


def packaged_tables(source: Source, options: ReadOptions) -> Iterator[Worksheet] | None:
    """The tables of a workbook, a web page or a JSON file; None for plain text."""
    head = source.head()
    if options.format in ("csv", "tsv"):
        return None
    if options.format == "html" or html_tables.recognises(head, source.name):
        return html_tables.tables(source, options)
    if options.format in ("xlsx", "xls", "ods") or workbook.is_workbook(head, source.name):
        return workbook.tables(source)
    if options.format == "json" or nested_json.recognises(head, source.name):
        return nested_json.tables(source, options)
    return None


def usable_tables(
    source: Source, options: ReadOptions, field_set: FieldSet, refusal: Callable[[Columns], str]
) -> Iterator[Columns | Finding]:
    """Each table that has the columns it needs, and a finding for each other.

    `refusal` says what a table lacks, if anything. A file with no usable table is an error.
    """
    refused: list[tuple[Columns, str]] = []
    found = False
    tables = packaged_tables(source, options) or [delimited.worksheet(source, options, field_set)]
    filled = [
        find_columns(table, field_set, options.columns, options.header_row)
        for table in tables
        if any(table.rows())
    ]
    some_are_sure = any(columns.is_sure for columns in filled)
    for columns in filled:
        cause = _unmatched(columns) or refusal(columns) or _rowless(columns)
        if not cause and some_are_sure and not columns.is_sure:
            cause = Message(
                "The table has no known header, as another has, and is taken for remarks."
            )
        if cause:
            refused.append((columns, cause))
        else:
            found = True
            yield from columns.table.findings
            yield from columns.findings(source.name)
            yield columns
    if not found and not refused:
        raise SourceError(Message("{file} has no rows. Export or copy it again.", file=source.name))
    if not found:
        columns, cause = max(refused, key=lambda refused_table: len(refused_table[0].names))
        place = source.name
        if columns.table.sheet:
            place = Message("{file}, sheet {sheet}", file=source.name, sheet=columns.table.sheet)
        raise ColumnsError(
            joined([place, cause], Separator.COLON), columns.layout(source.name, field_set)
        )
    for columns, cause in refused:
        origin = Origin(source.name, f"sheet {columns.table.sheet}")
        yield Finding("not-a-record", cause, origin=origin)


def _unmatched(columns: Columns) -> str:
    if not columns.unmatched:
        return ""
    return Message(
        "The table has no column {column!r}; its header reads: {header}. Give --column one of "
        "these, or a column's number or letter.",
        column=columns.unmatched,
        header=columns.top_row(),
    )


def _rowless(columns: Columns) -> str:
    return "" if any(columns.rows()) else Message("The table has a header, but no rows below it.")
