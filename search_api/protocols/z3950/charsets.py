"""Character-set negotiation, and the reading of terms in UTF-8 or GB18030."""

import re
from contextlib import suppress
from dataclasses import dataclass

from authority.formats.marc.containers.charsets import GB18030, UTF_8
from search_api.protocols.z3950 import ber
from search_api.protocols.z3950.ber import Choice, Fields
from search_api.protocols.z3950.diagnostics import Bib1Error, Condition

_NEGOTIATION = "1.2.840.10003.15.3"
_UTF_8_LEVEL = "1.0.10646.1.0.8"
_WRITING = re.compile(
    r"^[^\x80-\u07ff]+$|[A-Za-z][À-ɏ]|[À-ɏ][A-Za-z]|[А-я]{3}|[Α-ω]{3}|[\u4e00-\u9fff]{2}"
)
"""What GBK read as UTF-8 seldom gives: no stray letter, or a word in one alphabet."""
_NAMES = {
    "utf8": UTF_8,
    **dict.fromkeys(("gb18030", "gbk", "gb2312", "cp936", "euccn"), GB18030),
}


@dataclass(frozen=True, slots=True)
class Charsets:
    """A session's encodings."""

    text: str
    """Of scanned terms, database names and diagnostics."""
    records: str
    negotiated: bool = False

    def read(self, data: bytes) -> str:
        """A term or a name. Bytes that are valid either way, as 鲁迅 is in GBK, need a choice."""
        readings = {}
        for encoding in (GB18030, UTF_8):
            with suppress(UnicodeDecodeError):
                readings[encoding] = data.decode(encoding)
        if not readings:
            raise Bib1Error(Condition.MALFORMED_TERM, "The text is neither UTF-8 nor GB18030.")
        if len(readings) == 1 or data.isascii():
            return readings.popitem()[1]
        if self.negotiated:
            return readings[self.text]
        return readings[UTF_8 if _is_rather_utf8(data) else GB18030]


def _is_rather_utf8(data: bytes) -> bool:
    """A term is too short for the statistics by which a file's encoding is guessed."""
    try:
        data.decode("gb2312")
    except UnicodeDecodeError:  # As GBK it would have rare characters.
        return True
    return bool(_WRITING.search(data.decode(UTF_8)))


def negotiate(other_info: list[Fields], default: str) -> tuple[Charsets, list[Fields]]:
    """Take the first character set proposed that is known. Gives the `otherInfo` to answer with."""
    proposal = _proposal(other_info)
    if proposal is None:
        return Charsets(default, default), []
    charsets = Charsets(default, default)
    for_records = proposal.get("recordsInSelectedCharsets", True)
    response: Fields = {"charset": ("none", None)}
    for charset in proposal.get("charsets", ()):
        if encoding := _encoding_of(charset):
            charsets = Charsets(encoding, encoding if for_records else default, negotiated=True)
            response["charset"] = charset
            break
    if "recordsInSelectedCharsets" in proposal:
        response["recordsInSelectedCharsets"] = for_records and charsets.negotiated
    encoded = ber.encode(("response", response), "Negotiation")
    external = {"directReference": _NEGOTIATION, "encoding": ("singleType", encoded)}
    return charsets, [{"information": ("external", external)}]


def _proposal(other_info: list[Fields]) -> Fields | None:
    for unit in other_info:
        kind, external = unit["information"]
        if kind != "external" or external.get("directReference") != _NEGOTIATION:
            continue
        form, encoded = external["encoding"]
        if form == "singleType":
            role, fields = ber.decode(bytes(encoded), "Negotiation")
            if role == "proposal":
                return dict(fields)
    return None


def _encoding_of(charset: Choice) -> str:
    kind, value = charset
    if kind == "iso10646" and value["encodingLevel"] == _UTF_8_LEVEL:
        return UTF_8
    if kind == "private" and value[0] == "external":  # YAZ gives any other by its name.
        form, name = value[1]["encoding"]
        if form == "octetAligned":
            return _NAMES.get(re.sub(r"[\W_]", "", name.decode("latin-1").lower()), "")
    return ""
