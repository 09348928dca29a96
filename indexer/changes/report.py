"""Revisions and changes as lines of text."""

from collections.abc import Iterable, Iterator, Mapping

from analyzers.messages import Message, Separator, coded, indented, joined
from authority.history import Change, ChangeKind, HeadingState, Revision


def report_lines(
    revision: Revision, totals: Mapping[ChangeKind, int], changes: Iterable[Change]
) -> Iterator[str]:
    """What `guifan changes` and a dry run print."""
    yield revision_line(revision, totals)
    yield from (indented(change_line(change)) for change in changes)
    if revision.unlisted:
        yield Message(
            "A whole scheme or catalogue came or went, so {count:,} are not listed.",
            count=revision.unlisted,
        )


def revision_line(revision: Revision, totals: Mapping[ChangeKind, int]) -> str:
    figures = joined(
        (
            Message("{count:,} {change}", count=count, change=coded("change", kind))
            for kind, count in totals.items()
        ),
        Separator.COMMA,
    )
    command = command_line(revision)
    if not figures:
        return Message(
            "Revision {number}, {time}, {command}: no record changed.",
            number=revision.number,
            time=revision.time,
            command=command,
        )
    return Message(
        "Revision {number}, {time}, {command}: {figures}.",
        number=revision.number,
        time=revision.time,
        command=command,
        figures=figures,
    )


def command_line(revision: Revision) -> str:
    words = [revision.command, *revision.sources[:3]]
    if len(revision.sources) > 3:
        words.append("...")
    if revision.replace:
        words.append("--replace")
    return " ".join(words)


def change_line(change: Change) -> str:
    """Such as `renamed  电脑 → 计算机  t:1  works: 3`."""
    old, new = change.old, change.new
    names = dict.fromkeys(name_of(state) for state in (old, new) if state)
    kinds = joined((coded("change", kind) for kind in change.kinds), Separator.PLUS)
    # Every kind has a short name in Chinese, so only the English is padded.
    cells = [
        Message.restore(f"{kinds:<10}", kinds.template, kinds.values),
        " → ".join(names),
        change.id,
    ]
    if old and new and ChangeKind.MOVED in change.kinds:
        cells.append(
            Message("broader: {old} → {new}", old=_joined(old.broader), new=_joined(new.broader))
        )
    if new and new.successors:
        cells.append(Message("use: {successors}", successors=_joined(new.successors)))
    if ChangeKind.UPDATED in change.kinds and change.fields:
        cells.append(
            Message(
                "fields: {fields}",
                fields=joined(coded("changed_field", name) for name in change.fields),
            )
        )
    if change.works:
        cells.append(Message("works: {count:,}", count=change.works))
    elif change.works_now:
        cells.append(Message("works now: {count:,}", count=change.works_now))
    return joined(cells, Separator.CELL)


def name_of(state: HeadingState) -> str:
    return " ".join(dict.fromkeys(filter(None, (state.notation, state.heading))))


def _joined(headings: tuple[str, ...]) -> str:
    return joined(headings, Separator.SEMICOLON) or "-"
