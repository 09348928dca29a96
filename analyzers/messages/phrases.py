"""Parts of messages: lists, counts, coded values and other programs' words."""

from collections.abc import Iterable, Sequence

from analyzers.messages.message import CODED, JOINED, QUOTED, Message, Separator, as_message


def template(english: str) -> str:
    """Marks a template that is filled in elsewhere, so that the catalogue's test finds it."""
    return english


def joined(items: Iterable[object], separator: Separator = Separator.LIST) -> Message:
    """`str.join` that keeps the items' Chinese. Empty items are left out."""
    texts = tuple(filter(None, map(as_message, items)))
    english = separator.value.english.join(texts)
    return Message.restore(english, JOINED, {"separator": separator.name, "items": texts})


def sentences(*items: object) -> Message:
    return joined(items, Separator.SENTENCE)


def indented(line: str) -> Message:
    return joined([" ", line], Separator.SPACE)


def short_list(items: Sequence[str], most: int = 5, total: int | None = None) -> Message:
    """The first few IDs or labels. With `total`, the rest need not be given."""
    shown = joined(items[:most])
    if total is None:
        total = len(items)
    if total > most:
        return Message("{items} and {count:,} more", items=shown, count=total - most)
    return shown


def counted(count: int, noun: str) -> Message:
    """`1 work` or `2 works`. The catalogue has the plural, `{count:,} works`, for both."""
    plural = f"{{count:,}} {noun}s"
    english = f"1 {noun}" if count == 1 else plural.format(count=count)
    return Message.restore(english, plural, {"count": count})


def coded(group: str, code: str, english: str = "") -> Message:
    """In Chinese, the code's name in `codes.toml`. In English, by default, the code itself."""
    return Message.restore(english or str(code), CODED, {"group": group, "code": str(code)})


def quoted(words: object) -> str:
    """What a library or the system said. The catalogue has the Chinese for the usual ones."""
    message = as_message(words)
    if isinstance(message, Message):
        return message
    return Message.restore(message, QUOTED, {})


def reason_of(error: BaseException) -> str:
    """The cause of an error, without the number and the path that an `OSError` adds."""
    return quoted(getattr(error, "strerror", None) or error)
