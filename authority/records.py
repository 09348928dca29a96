"""What a reader yields: model values with their provenance, and the problems it met."""

from enum import StrEnum

from msgspec.structs import force_setattr

from analyzers.messages import Message, Separator, coded, joined
from analyzers.messages.message import has_chinese
from authority.model import Concept, Scheme, Value, Work
from authority.positions import position_message
from authority.stored_message import StoredMessage


class Origin(Value, frozen=True):
    file: str = ""
    position: str = ""
    """Where a person would look in the file: `record 12, byte 4096`, `line 7`, `row 3`."""


class Original(Value, frozen=True):
    """A record as its source had it, so that nothing is lost to the model."""

    format: str
    """`cnmarc`, `marc21`, `rdf`, `note`, `row` or `outline`."""
    text: str
    """Readable, and exact enough for the format's writer to restore the record."""


class Record(Value, frozen=True):
    concept: Concept
    origin: Origin = Origin()
    original: Original | None = None


class WorkRecord(Value, frozen=True):
    work: Work
    origin: Origin = Origin()
    original: Original | None = None


class Deletion(Value, frozen=True):
    """An order to remove a record, from a source that leaves no heading to deprecate."""

    scheme: str
    local_id: str
    origin: Origin = Origin()


class WorkDeletion(Value, frozen=True):
    id: str
    origin: Origin = Origin()


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


class Finding(Value, frozen=True):
    """Something wrong or guessed, met while reading or checking."""

    code: str
    """The kind, stable and in lower case with hyphens: `damaged-record`, `cycle`."""
    message: str
    """In English. `as_message` has the Chinese too."""
    severity: Severity = Severity.WARNING
    record: str = ""
    """The full ID of the record concerned, when it is known."""
    origin: Origin = Origin()
    skipped: bool = False
    """Whether a record was left out because of it."""
    wording: StoredMessage | None = None
    """Set from `message` where that is given as a `Message`. Older stores have none."""

    def __post_init__(self) -> None:
        if isinstance(self.message, Message):
            force_setattr(self, "wording", StoredMessage.of(self.message))
            force_setattr(self, "message", str(self.message))

    def as_message(self) -> str:
        if self.wording and has_chinese(message := self.wording.restored(self.message)):
            return message
        # An older release wrote it: in Chinese, the name of its kind leads the English.
        named = joined([coded("finding", self.code), self.message], Separator.COLON)
        return Message.restore(self.message, named.template, named.values)

    def located(self) -> Message:
        """The message, after its file, position and record."""
        place = (self.origin.file, position_message(self.origin.position), self.record)
        return joined([joined(place, Separator.COMMA), self], Separator.COLON)


class Column(Value, frozen=True):
    """A column of a table, and what it was read as."""

    number: int
    """From 1, as `--column` counts."""
    header: str
    """Empty if the table has none."""
    field: str
    """Empty if the column was not recognised."""
    example: str = ""
    """Its first value."""


class Layout(Value, frozen=True):
    """How a source was read. The registry fills in a file and a format that a reader omits."""

    file: str = ""
    format: str = ""
    encoding: str = ""
    shape: str = ""
    """How the records are arranged, in lower case with hyphens: `term-per-row`, `cnmarc`."""
    sheet: str = ""
    columns: tuple[Column, ...] = ()
    fields: tuple[str, ...] = ()
    """The fields that `--column` can give to a column of this source."""
    files: int = 1
    """How many files were read in just this way. `file` is the first."""
    top_rows: tuple[tuple[str, ...], ...] = ()
    """The cells with content in a table's first rows, if its header is not known by its names."""
    header_row: int = 0
    """Which of those was taken for the header, from 1."""


def damaged_record(message: str, origin: Origin) -> Finding:
    """The finding for a record that could not be read, in any format."""
    return Finding("damaged-record", message, Severity.ERROR, origin=origin, skipped=True)


Item = Record | Deletion | Scheme | Finding | Layout
"""One step of reading an authority source. A finding follows the record it is about."""

WorkItem = WorkRecord | WorkDeletion | Finding | Layout
