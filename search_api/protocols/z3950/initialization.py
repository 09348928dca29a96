"""Init: what the client and the server agree on for a session."""

from dataclasses import dataclass

from search_api.protocols.z3950.ber import Fields, ProtocolError
from search_api.protocols.z3950.charsets import Charsets, negotiate

MAX_RESPONSE_BYTES = 4 * 1024 * 1024

_VERSION_3, _NEGOTIATION_MODEL = 2, 17
_VERSIONS = {0, 1, _VERSION_3}
_OPTIONS = {0, 1, 2, 7, 14, _NEGOTIATION_MODEL}
"""The bits of search, present, delete, scan, named result sets and negotiation."""


@dataclass(frozen=True, slots=True)
class Agreement:
    version: int
    charsets: Charsets
    message_size: int
    record_size: int


def initialize(request: Fields, *, encoding: str, release: str) -> tuple[Agreement, Fields]:
    """The agreement, and the response that states it. `encoding` holds if none is negotiated."""
    versions = _bits_of(request["protocolVersion"]) & _VERSIONS
    if not versions:
        raise ProtocolError("The server speaks versions 2 and 3 of Z39.50.")
    version = 3 if _VERSION_3 in versions else 2
    charsets, other_info = negotiate(request.get("otherInfo", []), encoding)
    message_size = _agreed_size(request["preferredMessageSize"])
    record_size = max(_agreed_size(request["exceptionalRecordSize"]), message_size)
    options = _bits_of(request["options"]) & _OPTIONS
    response = {
        "protocolVersion": _bit_string(set(range(version))),
        "preferredMessageSize": message_size,
        "exceptionalRecordSize": record_size,
        "result": True,
        "implementationName": b"guifan",
        "implementationVersion": release.encode(),
    }
    if other_info:
        response["otherInfo"] = other_info
        options.add(_NEGOTIATION_MODEL)
    response["options"] = _bit_string(options)
    return Agreement(version, charsets, message_size, record_size), response


def _agreed_size(proposed: int) -> int:
    return proposed if 0 < proposed < MAX_RESPONSE_BYTES else MAX_RESPONSE_BYTES


def _bits_of(bit_string: tuple[bytes, int]) -> set[int]:
    data, _ = bit_string
    bits = "".join(f"{byte:08b}" for byte in data[:4])
    return {number for number, bit in enumerate(bits) if bit == "1"}


def _bit_string(bits: set[int]) -> tuple[bytes, int]:
    size = max(bits, default=0) // 8 + 1
    value = sum(1 << (8 * size - 1 - number) for number in bits)
    return value.to_bytes(size), 8 * size
