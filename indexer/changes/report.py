"""Revisions and changes as lines of text."""

from collections.abc import Iterable, Iterator, Mapping

from authority.history import Change, ChangeKind, HeadingState, Revision


def report_lines(
    revision: Revision, totals: Mapping[ChangeKind, int], changes: Iterable[Change]
) -> Iterator[str]:
    """What `guifan changes` and a dry run print."""
    yield revision_line(revision, totals)
    yield from (f"  {change_line(change)}" for change in changes)
    if revision.unlisted:
        yield f"A whole scheme or catalogue came or went, so {revision.unlisted:,} are not listed."


def revision_line(revision: Revision, totals: Mapping[ChangeKind, int]) -> str:
    figures = ", ".join(f"{count:,} {kind}" for kind, count in totals.items())
    command = command_line(revision)
    if not figures:
        return f"Revision {revision.number}, {revision.time}, {command}: no record changed."
    return f"Revision {revision.number}, {revision.time}, {command}: {figures}."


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
    cells = [f"{'+'.join(change.kinds):<10}", " → ".join(names), change.id]
    if old and new and ChangeKind.MOVED in change.kinds:
        cells.append(f"broader: {_joined(old.broader)} → {_joined(new.broader)}")
    if new and new.successors:
        cells.append(f"use: {_joined(new.successors)}")
    if ChangeKind.UPDATED in change.kinds and change.fields:
        cells.append(f"fields: {', '.join(change.fields)}")
    if change.works:
        cells.append(f"works: {change.works:,}")
    elif change.works_now:
        cells.append(f"works now: {change.works_now:,}")
    return "  ".join(filter(None, cells))


def name_of(state: HeadingState) -> str:
    return " ".join(dict.fromkeys(filter(None, (state.notation, state.heading))))


def _joined(headings: tuple[str, ...]) -> str:
    return "; ".join(headings) or "-"
