"""A message's template and values, as the store and the index keep them beside its English."""

import msgspec

from analyzers.messages import Message, as_message
from analyzers.messages.message import Value as MessageValue
from authority.model import Value


class StoredMessage(Value, frozen=True):
    template: str
    values: "tuple[tuple[str, _Stored], ...]" = ()
    english: str = ""
    """Empty for a finding's own message, since the finding has it."""

    @classmethod
    def of(cls, message: Message, english: str = "") -> "StoredMessage":
        values = tuple((name, _store(value)) for name, value in message.values.items())
        return cls(message.template, values, english)

    def restored(self, english: str) -> Message:
        values = {name: _restore(value) for name, value in self.values}
        return Message.restore(english, self.template, values)


_Stored = str | int | float | StoredMessage | tuple[str | StoredMessage, ...]

_encode = msgspec.json.Encoder().encode
_decode = msgspec.json.Decoder(StoredMessage).decode


def encodable(text: str) -> str:
    """Text without half surrogates, which Python puts in a file name it cannot decode."""
    return text.encode(errors="backslashreplace").decode()


def encodable_message(subject: object) -> str:
    """`encodable`, keeping the Chinese."""
    return _restore_text(_store_text(as_message(subject)))


def packed(message: str) -> str | bytes:
    """For a column of a table: a `Message` is encoded, and a plain string stays as it is."""
    if isinstance(message, Message):
        return _encode(StoredMessage.of(message, str(message)))
    return message


def unpacked(cell: str | bytes) -> str:
    return _restore_text(_decode(cell)) if isinstance(cell, bytes) else cell


def _store(value: MessageValue) -> _Stored:
    if isinstance(value, tuple):
        return tuple(map(_store_text, value))
    if isinstance(value, str):
        return _store_text(value)
    return value


def _store_text(text: str) -> str | StoredMessage:
    if isinstance(text, Message):
        return StoredMessage.of(text, encodable(text))
    return encodable(text)


def _restore(value: _Stored) -> MessageValue:
    if isinstance(value, tuple):
        return tuple(map(_restore_text, value))
    if isinstance(value, StoredMessage):
        return _restore_text(value)
    return value


def _restore_text(text: str | StoredMessage) -> str:
    if isinstance(text, StoredMessage):
        return text.restored(text.english)
    return text
