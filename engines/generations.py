"""What both engines know of a generation: its name and its manifest."""

import secrets
from datetime import UTC, datetime

import msgspec

from analyzers.analyzer import ANALYZER_VERSION
from authority.errors import EngineError, NotIndexedError
from engines.payloads import Manifest
from engines.schema import SCHEMA_VERSION

GENERATION_PATTERN = r"\d{8}t\d{6}z[0-9a-f]{8}"
"""Clean-up touches nothing that is not named so."""


class _Versioned(msgspec.Struct):
    schema_version: int
    analyzer_version: str = ""


def new_generation() -> str:
    return f"{datetime.now(UTC):%Y%m%dt%H%M%Sz}{secrets.token_hex(4)}"


def decode_manifest(text: bytes | str, location: str) -> Manifest:
    try:
        # Read alone first, because another version's manifest may have another shape.
        made = msgspec.json.decode(text, type=_Versioned)
        if made == _Versioned(SCHEMA_VERSION, ANALYZER_VERSION):
            return msgspec.json.decode(text, type=Manifest)
    except (msgspec.DecodeError, UnicodeError) as error:
        raise damaged(location, f"its manifest is unreadable: {error}") from None
    raise NotIndexedError(
        f"The index at {location} has format {made.schema_version}.{made.analyzer_version}, and "
        f"this release of guifan reads format {SCHEMA_VERSION}.{ANALYZER_VERSION}. "
        "Run `guifan rebuild`."
    )


def nothing_indexed(location: str) -> NotIndexedError:
    return NotIndexedError(
        f"Nothing is indexed at {location}. Run `guifan index SOURCE`, or `guifan demo` for a "
        "sample. If records were loaded before, `guifan rebuild` indexes them again."
    )


def damaged(location: str, cause: object) -> NotIndexedError:
    return NotIndexedError(f"The index at {location} is damaged ({cause}). Run `guifan rebuild`.")


def superseded(location: str) -> EngineError:
    return EngineError(
        f"The index at {location} was replaced by another run. Run this command again."
    )
