"""The IDs that guifan's own exports state, by which they load again as the same records."""

import re
from urllib.parse import quote, unquote

from authority.formats.rdf.graph import RdfNode
from authority.model import URN_PREFIX

_URN = re.compile(rf"{URN_PREFIX}([^:]++)(?::(.+))?")


def urn(scheme: str, local_id: str = "") -> str:
    name = URN_PREFIX + quote(scheme, safe="")
    return f"{name}:{quote(local_id, safe='')}" if local_id else name


def parse_urn(iri: str) -> tuple[str, str]:
    """The scheme and the local ID that an IRI spells, if it does. A scheme has no local ID."""
    found = _URN.fullmatch(iri)
    return (unquote(found[1]), unquote(found[2] or "")) if found else ("", "")


def exported_ids(node: RdfNode) -> list[tuple[str, str]]:
    """What has another URI has its URN as an identifier. Records that share a URI give several."""
    names = [iri for iri in node.resources("dct:identifier") if iri.startswith(URN_PREFIX)]
    return [found for found in map(parse_urn, names or [node.subject]) if found[0]]
