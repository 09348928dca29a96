"""Messages on the wire. asn1tools encodes and decodes them, once their bounds are checked here."""

from collections.abc import Callable
from functools import cache
from importlib.resources import files
from typing import Any

MAX_MESSAGE_BYTES = 64 * 1024
MAX_NESTING = 48
"""How deep a message's elements may nest: enough for a query with the most terms allowed."""
MAX_ELEMENTS = 4_000
_MAX_TAG_BYTES = 4

_CLASS_AND_FORM, _CONTEXT_CONSTRUCTED, _CONSTRUCTED = 0xE0, 0xA0, 0x20
_LONG_TAG, _MORE, _INDEFINITE = 0x1F, 0x80, 0x80
_END_OF_CONTENTS = b"\x00\x00"

Fields = dict[str, Any]
"""A SEQUENCE of messages.asn."""
Choice = tuple[str, Any]
"""A CHOICE of messages.asn: the name of the alternative, and its value."""


class ProtocolError(Exception):
    """What the client sent cannot be answered, so the session ends."""


@cache
def specification() -> Any:
    import asn1tools  # Slow to import, and most servers never speak Z39.50.

    text = files(__package__).joinpath("messages.asn").read_text(encoding="utf-8")
    return asn1tools.compile_string(text, "ber")


def encode(value: Choice, type_name: str = "PDU") -> bytes:
    return bytes(specification().encode(type_name, value))


def decode(data: bytes, type_name: str = "PDU") -> Choice:
    try:
        value: Choice = specification().decode(type_name, data)
    except Exception as error:  # On bad input the library also raises IndexError and the like.
        raise ProtocolError("The message is not a well-formed Z39.50 request.") from error
    return value


def read_message(read: Callable[[int], bytes]) -> bytes:
    """The next message, from a function that reads exactly so many bytes.

    YAZ leaves the lengths of long elements indefinite, so only a walk finds the message's end.
    The result has definite lengths throughout, without which unknown elements cannot be skipped.
    """
    return _MessageReader(read).element(depth=0)


class _MessageReader:
    def __init__(self, read: Callable[[int], bytes]) -> None:
        self._read = read
        self._position = 0
        self._elements = 0

    def element(self, depth: int) -> bytes:
        self._elements += 1
        if self._elements > MAX_ELEMENTS:
            raise ProtocolError(f"A message may have at most {MAX_ELEMENTS:,} elements.")
        if depth > MAX_NESTING:
            raise ProtocolError(f"A message's elements may nest {MAX_NESTING} deep.")
        tag = self._tag()
        if depth == 0 and tag[0] & _CLASS_AND_FORM != _CONTEXT_CONSTRUCTED:
            raise ProtocolError("This port speaks only Z39.50.")
        length = self._length()
        if tag[0] & _CONSTRUCTED:
            content = self._children(length, depth + 1)
        elif length is None:
            raise ProtocolError("A primitive element must state its length.")
        else:
            content = self._take(length)
        return tag + _definite(len(content)) + content

    def _children(self, length: int | None, depth: int) -> bytes:
        children = []
        if length is None:
            while (child := self.element(depth)) != _END_OF_CONTENTS:
                children.append(child)
            return b"".join(children)
        self._check_room(length)
        end = self._position + length
        while self._position < end:
            children.append(self.element(depth))
        if self._position > end:
            raise ProtocolError("An element is longer than the one that holds it.")
        return b"".join(children)

    def _tag(self) -> bytes:
        tag = self._take(1)
        goes_on = tag[0] & _LONG_TAG == _LONG_TAG
        while goes_on:
            if len(tag) == _MAX_TAG_BYTES:
                raise ProtocolError("A tag is longer than any in Z39.50.")
            tag += self._take(1)
            goes_on = tag[-1] >= _MORE
        return tag

    def _length(self) -> int | None:
        (first,) = self._take(1)
        if first == _INDEFINITE:
            return None
        if first < _MORE:
            return first
        return int.from_bytes(self._take(first - _MORE))

    def _take(self, count: int) -> bytes:
        self._check_room(count)
        self._position += count
        return self._read(count)

    def _check_room(self, count: int) -> None:
        if self._position + count > MAX_MESSAGE_BYTES:
            raise ProtocolError(f"A message may have at most {MAX_MESSAGE_BYTES:,} bytes.")


def _definite(length: int) -> bytes:
    if length < _MORE:
        return bytes([length])
    digits = length.to_bytes((length.bit_length() + 7) // 8)
    return bytes([_MORE + len(digits)]) + digits
