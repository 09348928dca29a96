"""Results as Markdown, ready for the docs."""

from collections.abc import Iterable, Sequence


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    rule = ["---", *["--:"] * (len(header) - 1)]
    lines = [" | ".join(cells) for cells in (header, rule, *rows)]
    return "\n".join(f"| {line} |" for line in lines)


def share(outcomes: Iterable[bool]) -> float:
    """The fraction of the outcomes that are true, or 0 if there are none."""
    listed = list(outcomes)
    return listed.count(True) / max(len(listed), 1)


def percent(fraction: float) -> str:
    return f"{fraction:.2%}"
