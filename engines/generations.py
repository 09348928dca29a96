"""Generation names, manifest decoding and the errors that both engines share."""

import secrets
from datetime import UTC, datetime

import msgspec

from analyzers.analyzer import ANALYZER_VERSION
from analyzers.messages import Message, quoted
from authority.errors import EngineError, NotIndexedError
from engines.payloads import Manifest
from engines.schema import SCHEMA_VERSION

GENERATION_PATTERN = r"\d{8}t\d{6}z[0-9a-f]{8}"
"""Clean-up touches nothing that is not named so."""


class ManifestHeader(msgspec.Struct, frozen=True):
    """The fields that the manifest of every release has, whatever else it holds."""

    schema_version: int
    analyzer_version: str = ""
    store_id: str = ""
    store_revision: str = ""


class IndexVersionError(NotIndexedError):
    """The index was made by another release."""

    header: ManifestHeader
    older: bool


def new_generation() -> str:
    return f"{datetime.now(UTC):%Y%m%dt%H%M%Sz}{secrets.token_hex(4)}"


def decode_manifest(text: bytes | str, location: str) -> Manifest:
    try:
        # Read alone first, because another version's manifest may have another shape.
        header = msgspec.json.decode(text, type=ManifestHeader)
        if (header.schema_version, header.analyzer_version) == (SCHEMA_VERSION, ANALYZER_VERSION):
            return msgspec.json.decode(text, type=Manifest)
    except (msgspec.DecodeError, UnicodeError) as error:
        raise damaged(
            location, Message("its manifest is unreadable: {cause}", cause=quoted(error))
        ) from None
    raise _version_error(header, location)


def _version_error(header: ManifestHeader, location: str) -> IndexVersionError:
    analyzer_version = header.analyzer_version or "0"
    older = (
        header.schema_version <= SCHEMA_VERSION
        and analyzer_version.isdecimal()
        and int(analyzer_version) <= int(ANALYZER_VERSION)
    )
    if older:
        release = Message("an older")
        advice = Message(
            "Run `guifan rebuild` on the data folder it was made from, which must be writable."
        )
    else:
        release = Message("a newer")
        advice = Message("Upgrade guifan, or run `guifan rebuild` to replace the index.")
    error = IndexVersionError(
        Message(
            "The index at {location} was made by {release} release of guifan: its format is "
            "{found}, and this release reads {wanted}. {advice}",
            location=location,
            release=release,
            found=f"{header.schema_version}.{analyzer_version}",
            wanted=f"{SCHEMA_VERSION}.{ANALYZER_VERSION}",
            advice=advice,
        )
    )
    error.header = header
    error.older = older
    return error


def nothing_indexed(location: str) -> NotIndexedError:
    return NotIndexedError(
        Message(
            "Nothing is indexed at {location}. Run `guifan index SOURCE`, or `guifan demo` for a "
            "sample. If records were loaded before, `guifan rebuild` indexes them again.",
            location=location,
        )
    )


def damaged(location: str, cause: object) -> NotIndexedError:
    return NotIndexedError(
        Message(
            "The index at {location} is damaged ({cause}). Run `guifan rebuild`.",
            location=location,
            cause=quoted(cause),
        )
    )


def superseded(location: str) -> EngineError:
    return EngineError(
        Message(
            "The index at {location} was replaced by another run. Run this command again.",
            location=location,
        )
    )
