"""The summary of a run, as figures and as text."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from analyzers.messages import (
    Message,
    Separator,
    as_message,
    coded,
    counted,
    indented,
    joined,
    short_list,
    template,
)
from authority.history import Change, ChangeKind, Revision
from authority.records import Column, Finding, Layout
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
        return str(self.as_message())

    def as_message(self) -> Message:
        if self.scheme:
            return Message(
                "This removes {removed:,} of the {stored:,} records in {scheme}.",
                removed=self.removed,
                stored=self.stored,
                scheme=self.scheme,
            )
        return Message(
            "This removes {removed:,} of the {stored:,} works.",
            removed=self.removed,
            stored=self.stored,
        )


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
        yield from self._named(self.reasons, skipped=True)
        yield from self._named(self.guesses, skipped=False)
        if self.withheld:
            yield (
                Message(
                    "--replace kept the records that the sources lack ({withheld:,}), because "
                    "these were not read whole: {unread_files}. Fetch them again, or leave them "
                    "out.",
                    withheld=self.withheld,
                    unread_files=short_list(list(self.unread_files)),
                )
            )

    def outcome(self) -> Iterator[str]:
        """Lines that say what was done."""
        for layout in self.layouts[:_PRINTED_LAYOUTS]:
            yield from _layout_lines(layout)
        if unprinted := self.layouts[_PRINTED_LAYOUTS:]:
            yield Message("--json says how {count:,} more sources were read.", count=len(unprinted))
        if self.dry_run:
            yield from self._preview()
            return
        if self.undone:
            command = report.command_line(self.undone)
            yield Message(
                "Took back revision {number} of {time}: {command}.",
                number=self.undone.number,
                time=self.undone.time,
                command=command,
            )
        yield from self._counts()
        if self.revision and self.removed:
            yield from self.removals()
            yield Message("`guifan changes` lists what changed, and `guifan undo` takes it back.")
        yield from self._totals()

    def removals(self) -> Iterator[str]:
        """Lines that name the first few records removed: those that most works use."""
        removed = [change for change in self.changes if ChangeKind.REMOVED in change.kinds]
        yield from (indented(report.change_line(change)) for change in removed[:_PRINTED_REMOVALS])
        if self.removed > _PRINTED_REMOVALS:
            yield indented(Message("and {count:,} more", count=self.removed - _PRINTED_REMOVALS))

    def _preview(self) -> Iterator[str]:
        if self.revision:
            yield from report.report_lines(self.revision, self.revision.totals(), self.changes)
        yield from self._counts()
        yield from map(as_message, self.large_removals)
        yield Message("This was a dry run: nothing was changed.")

    def _counts(self) -> Iterator[str]:
        counts = {
            template("{count:,} added"): self.added,
            template("{count:,} updated"): self.updated,
            template("{count:,} unchanged"): self.unchanged,
            template("{count:,} removed"): self.removed,
            template("{count:,} skipped"): self.skipped,
        }
        figures = (Message(wording, count=count) for wording, count in counts.items() if count)
        if done := joined(figures, Separator.COMMA):
            if self.schemes:
                yield Message(
                    "Records in {schemes}: {done}.", schemes=joined(self.schemes), done=done
                )
            else:
                yield Message("Records: {done}.", done=done)

    def _totals(self) -> Iterator[str]:
        concepts = counted(self.concepts, "concept")
        if self.referenced:
            concepts = Message(
                "{concepts} ({count:,} known only from links)",
                concepts=concepts,
                count=self.referenced,
            )
        if self.works:
            yield Message(
                "The index holds {concepts} and {works} ({linked:,} linked).",
                concepts=concepts,
                works=counted(self.works, "work"),
                linked=self.linked_works,
            )
        else:
            yield Message("The index holds {concepts}.", concepts=concepts)
        if self.errors or self.warnings:
            yield Message(
                "`guifan check` lists {errors} and {warnings}.",
                errors=counted(self.errors, "error"),
                warnings=counted(self.warnings, "warning"),
            )
        yield Message("Done in {seconds:.1f} s.", seconds=self.seconds)

    def _named(self, counts: dict[str, int], *, skipped: bool) -> Iterator[str]:
        for code, count in counts.items():
            kind = coded("finding", code)
            if skipped:
                yield Message("Skipped, {kind}: {count:,}", kind=kind, count=count)
            else:
                yield Message("Doubtful, {kind}: {count:,}", kind=kind, count=count)
            named = [
                finding
                for finding in self.findings
                if (finding.code, finding.skipped) == (code, skipped)
            ]
            yield from (indented(finding.located()) for finding in named[:_PRINTED_FINDINGS])
            if count > _PRINTED_FINDINGS:
                yield indented(Message("and {count:,} more", count=count - _PRINTED_FINDINGS))


def _layout_lines(layout: Layout) -> Iterator[str]:
    how = joined(
        [coded("source_format", layout.format), layout.encoding, coded("shape", layout.shape)],
        Separator.COMMA,
    )
    place = f"{layout.file} [{layout.sheet}]" if layout.sheet else layout.file
    if layout.files > 1:
        yield Message(
            "Read {place} and {count:,} more as {how}.",
            place=place,
            count=layout.files - 1,
            how=how,
        )
    else:
        yield Message("Read {place} as {how}.", place=place, how=how)
    uses = [_column_use(column) for column in layout.columns]
    if uses:
        yield indented(Message("Columns: {columns}.", columns=short_list(uses, 30)))


def _column_use(column: Column) -> Message:
    header = " ".join(column.header.split())[:40] or str(column.number)
    field = coded("field", column.field) or Message("(not read)")
    return joined([header, "→", field], Separator.SPACE)
