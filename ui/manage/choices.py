"""From a preview's form to the choices for the next reading of its file."""

from authority.formats.base import ColumnChoices
from authority.records import Column, Layout
from indexer.jobs.tasks import LoadChoices, Outcome, header_of
from ui.manage.preview import unsure_table
from ui.urls import URL

_NO_HEADER = "none"


def choices_from(form: URL, previewed: Outcome) -> LoadChoices:
    """A form that was left as it was shown gives the choices that were previewed."""
    earlier = previewed.choices
    as_works = form.get("kind") == "works"
    format, encoding = form.get("format"), form.get("encoding")
    header_row = _header_row(form, previewed)
    columns: ColumnChoices = ()
    if (as_works, format, encoding) == (earlier.as_works, earlier.format, earlier.encoding):
        columns = _columns(form, previewed, by_name=header_row == earlier.header_row)
    scheme = "" if as_works else form.get("scheme")
    return LoadChoices(
        as_works=as_works,
        scheme=scheme,
        # A file that is to be a new vocabulary may still name a stored one, and must not empty it.
        replace=form.flag("replace") and bool(as_works or scheme),
        format=format,
        encoding=encoding,
        header_row=header_row,
        columns=columns,
    )


def _header_row(form: URL, previewed: Outcome) -> int | None:
    table = unsure_table(previewed.layouts)
    if not table or not form.get("header_row"):
        return previewed.choices.header_row
    row = 0 if form.get("header_row") == _NO_HEADER else form.number("header_row")
    return previewed.choices.header_row if row == table.header_row else row


def _columns(form: URL, previewed: Outcome, *, by_name: bool) -> ColumnChoices:
    """Only the columns that the user has set: the others keep the meaning of their headers."""
    earlier = {reference: field for field, reference in previewed.choices.columns}
    kept: dict[str, str] = {}
    changed: dict[str, str] = {}
    for table, layout in enumerate(previewed.layouts):
        for column in layout.columns:
            reference = _reference(column, layout) if by_name else str(column.number)
            field = form.get(f"column.{table}.{column.number}", column.field)
            earlier_field = earlier.get(column.header) or earlier.get(str(column.number))
            if field != column.field:
                changed[reference] = field
            elif earlier_field:
                kept[reference] = earlier_field
    if by_name and not changed and len(kept) >= len(earlier):
        return previewed.choices.columns
    return tuple((field, reference) for reference, field in (kept | changed).items())


def _reference(column: Column, layout: Layout) -> str:
    """The header where it will do, since a number would apply to every sheet of a workbook."""
    if header_of(layout).count(column.header) == 1 and not column.header.isdecimal():
        return column.header
    return str(column.number)
