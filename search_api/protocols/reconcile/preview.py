"""The small page that a client shows in a frame when the pointer rests on a candidate."""

import base64
import hashlib
from html import escape

from starlette.responses import HTMLResponse

from search_api.core.index import Index
from search_api.matching.exact import find_concept
from search_api.protocols.reconcile.properties import PROPERTIES, TYPES, IdAndName, values_of

WIDTH, HEIGHT = 420, 220

_SHOWN = ("pinyin", "english", "variants", "broader", "class", "dynasty")
_STYLE = (
    "body{font:13px/1.5 system-ui,sans-serif;margin:8px;background:#fff;color:#222}"
    "h1{font-size:16px;margin:0}p{margin:2px 0}b,small{color:#555;font-weight:normal}"
)
_DIGEST = base64.b64encode(hashlib.sha256(_STYLE.encode()).digest()).decode()
# Unlike every other page, this one may be framed: it has no script, form or link.
_HEADERS = {"Content-Security-Policy": f"default-src 'none'; style-src 'sha256-{_DIGEST}'"}


def preview(index: Index, id: str) -> HTMLResponse:
    concept = find_concept(index, id)
    record = index.records([concept.id])[concept.id]
    facts = " · ".join((concept.id, TYPES.get(concept.type, concept.type), concept.status))
    lines = [f"<h1>{escape(concept.label)}</h1><p><small>{escape(facts)}</small></p>"]
    for name in _SHOWN:
        if values := values_of(index, record, name)[:20]:
            text = "；".join(
                value.name if isinstance(value, IdAndName) else value for value in values
            )
            lines.append(f"<p><b>{PROPERTIES[name].name}:</b> {escape(text)}</p>")
    lines += [f"<p>{escape(note.text)}</p>" for note in record.concept.notes[:2]]
    page = (
        f'<!doctype html><html lang="zh"><head><meta charset="utf-8"><title>{escape(concept.label)}'
        f"</title><style>{_STYLE}</style></head><body>{''.join(lines)}</body></html>"
    )
    return HTMLResponse(page, headers=_HEADERS)
