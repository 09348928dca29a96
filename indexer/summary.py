"""The summary of a run, as figures and as text, and helpers that word messages."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from analyzers.messages import Message, Separator, joined
from authority.history import Change, ChangeKind, Revision
from authority.records import Finding, Layout
from indexer.changes import report

MAX_NAMED_FINDINGS = 100
"""How many findings of one code a summary holds. `guifan check` lists them all."""

MAX_NAMED_CHANGES = 100
"""How many changes of one kind a summary holds, except in a dry run, which has them all."""

_PRINTED_FINDINGS = 3
_PRINTED_LAYOUTS = 5
_PRINTED_REMOVALS = 5


@dataclass(frozen=True, slots=True)
class LargeRemoval:
    """A run removes over half of a scheme or, if `scheme` is empty, of the works."""

    scheme: str
    removed: int
    stored: int

    def __str__(self) -> str:
        if self.scheme:
            return f"This removes {self.removed:,} of the {self.stored:,} records in {self.scheme}."
        return f"This removes {self.removed:,} of the {self.stored:,} works."


@dataclass(frozen=True, slots=True)
class Summary:
    schemes: tuple[str, ...] = ()
    """The schemes that the run loaded or removed."""
    added: int = 0
    updated: int = 0
    unchanged: int = 0
    removed: int = 0
    skipped: int = 0
    reasons: dict[str, int] = field(default_factory=dict)
    """How many records were skipped, by the code of the finding."""
    guesses: dict[str, int] = field(default_factory=dict)
    """What else was doubtful in reading or linking, by the code of the finding."""
    findings: tuple[Finding, ...] = ()
    """The first few behind each of the reasons and the guesses."""
    concepts: int = 0
    """This and the figures below describe the whole index after the run."""
    referenced: int = 0
    works: int = 0
    linked_works: int = 0
    errors: int = 0
    warnings: int = 0
    generation: str = ""
    seconds: float = 0.0
    layouts: tuple[Layout, ...] = ()
    """How each source was read: its format, encoding, shape and columns."""
    dry_run: bool = False
    """If so, nothing was changed, and the figures of the index are left at zero."""
    revision: Revision | None = None
    """The one that the run made, if it changed anything."""
    changes: tuple[Change, ...] = ()
    """The first few of each kind."""
    large_removals: tuple[LargeRemoval, ...] = ()
    unread_files: tuple[str, ...] = ()
    """The files, cut short or unreadable, because of which `replace` removed nothing."""
    withheld: int = 0
    """How many records it would otherwise have removed."""
    undone: Revision | None = None
    """The revision that an undo took back."""

    def __str__(self) -> str:
        return str(self.as_message())

    def as_message(self) -> Message:
        return joined((*self.doubts(), *self.outcome()), Separator.LINE)

    def doubts(self) -> Iterator[str]:
        """Lines that name what was skipped or guessed."""
        yield from self._named("Skipped", self.reasons, skipped=True)
        yield from self._named("Doubtful", self.guesses, skipped=False)
        if self.withheld:
            yield (
                f"--replace kept the records that the sources lack ({self.withheld:,}), because "
                f"these were not read whole: {short_list(list(self.unread_files))}. "
                "Fetch them again, or leave them out."
            )

    def outcome(self) -> Iterator[str]:
        """Lines that say what was done."""
        for layout in self.layouts[:_PRINTED_LAYOUTS]:
            yield from _layout_lines(layout)
        if unprinted := self.layouts[_PRINTED_LAYOUTS:]:
            yield f"--json says how {len(unprinted):,} more sources were read."
        if self.dry_run:
            yield from self._preview()
            return
        if self.undone:
            command = report.command_line(self.undone)
            yield f"Took back revision {self.undone.number} of {self.undone.time}: {command}."
        yield from self._counts()
        if self.revision and self.removed:
            yield from self.removals()
            yield "`guifan changes` lists what changed, and `guifan undo` takes it back."
        yield from self._totals()

    def removals(self) -> Iterator[str]:
        """Lines that name the first few records removed: those that most works use."""
        removed = [change for change in self.changes if ChangeKind.REMOVED in change.kinds]
        yield from (f"  {report.change_line(change)}" for change in removed[:_PRINTED_REMOVALS])
        if self.removed > _PRINTED_REMOVALS:
            yield f"  and {self.removed - _PRINTED_REMOVALS:,} more"

    def _preview(self) -> Iterator[str]:
        if self.revision:
            yield from report.report_lines(self.revision, self.revision.totals(), self.changes)
        yield from self._counts()
        yield from map(str, self.large_removals)
        yield "This was a dry run: nothing was changed."

    def _counts(self) -> Iterator[str]:
        counts = {
            "added": self.added,
            "updated": self.updated,
            "unchanged": self.unchanged,
            "removed": self.removed,
            "skipped": self.skipped,
        }
        if done := ", ".join(f"{count:,} {what}" for what, count in counts.items() if count):
            if self.schemes:
                yield f"Records in {', '.join(self.schemes)}: {done}."
            else:
                yield f"Records: {done}."

    def _totals(self) -> Iterator[str]:
        totals = f"The index holds {counted(self.concepts, 'concept')}"
        if self.referenced:
            totals += f" ({self.referenced:,} known only from links)"
        if self.works:
            totals += f" and {counted(self.works, 'work')} ({self.linked_works:,} linked)"
        yield f"{totals}."
        if self.errors or self.warnings:
            found = f"{counted(self.errors, 'error')} and {counted(self.warnings, 'warning')}"
            yield f"`guifan check` lists {found}."
        yield f"Done in {self.seconds:.1f} s."

    def _named(self, title: str, counts: dict[str, int], *, skipped: bool) -> Iterator[str]:
        for code, count in counts.items():
            yield f"{title}, {code}: {count:,}"
            named = [
                finding
                for finding in self.findings
                if (finding.code, finding.skipped) == (code, skipped)
            ]
            yield from (f"  {located(finding)}" for finding in named[:_PRINTED_FINDINGS])
            if count > _PRINTED_FINDINGS:
                yield f"  and {count - _PRINTED_FINDINGS:,} more"


def _layout_lines(layout: Layout) -> Iterator[str]:
    how = ", ".join(filter(None, (layout.format, layout.encoding, layout.shape)))
    place = f"{layout.file} [{layout.sheet}]" if layout.sheet else layout.file
    if layout.files > 1:
        yield f"Read {place} and {layout.files - 1:,} more as {how}."
    else:
        yield f"Read {place} as {how}."
    uses = [
        f"{' '.join(column.header.split())[:40] or column.number} → {column.field or '(not read)'}"
        for column in layout.columns
    ]
    if uses:
        yield f"  Columns: {short_list(uses, 30)}."


def counted(count: int, noun: str) -> str:
    if count == 1:
        return f"1 {noun}"
    return f"{count:,} {noun}s"


def short_list(items: list[str], most: int = 5, total: int | None = None) -> str:
    """The first few IDs or labels, for a message. With `total`, the rest need not be given."""
    shown = ", ".join(items[:most])
    if total is None:
        total = len(items)
    if total > most:
        return f"{shown} and {total - most:,} more"
    return shown


def encodable(text: str) -> str:
    """Text without half surrogates, which Python puts in a file name it cannot decode."""
    return text.encode(errors="backslashreplace").decode()


def located(finding: Finding) -> str:
    """A finding's message, after its file, position and record."""
    place = (finding.origin.file, finding.origin.position, finding.record)
    return ": ".join(filter(None, (", ".join(filter(None, place)), finding.message)))
