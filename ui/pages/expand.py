"""What a reader's words expand to, and the works that they find."""

import json
from typing import Any, cast

from fastapi import APIRouter, Request, Response

from search_api.http.dependencies import CurrentIndex
from search_api.http.parameters import Subjects
from search_api.operations.examples import examples
from search_api.operations.expand import FORMATS, Format, expand
from search_api.operations.works import works
from ui.rendering import render
from ui.urls import URL

_DEPTHS = ("narrower", "broader", "related", "mapped")
_TERMS_AT_FIRST = 200
_TERMS_ON_REQUEST = 2_000
_WORKS_COMPARED = 10

router = APIRouter()


@router.get("/expand")
def expansion(request: Request, index: CurrentIndex, subjects: Subjects) -> Response:
    here = URL.of(request)
    values: dict[str, object] = {
        "depths": {name: str(subjects[name]) for name in _DEPTHS},
        "formats": FORMATS,
        "most": _TERMS_ON_REQUEST,
    }
    if not (here.get("q") or here.get("id")):
        return render(here, "expand.html", {**values, "examples": examples(index)})
    found = expand(
        index,
        **subjects,
        limit=here.number("limit", _TERMS_AT_FIRST),
        format=cast(Format, here.get("format", "lucene")),
        field=here.get("field", "subject"),
        both_scripts=here.flag("both_scripts"),
        lang=here.lang,
    )
    query = found.query
    values["expansion"] = found
    values["labels"] = {concept.id: concept.label for concept in found.concepts}
    values["query"] = query if isinstance(query, str) else json.dumps(query, ensure_ascii=False)
    if index.manifest.works:
        unexpanded: dict[str, Any] = subjects | dict.fromkeys(_DEPTHS, 0)
        values["plain"] = works(
            index, **unexpanded, limit=_WORKS_COMPARED, facet_limit=0, lang=here.lang
        )
        values["expanded"] = works(
            index, **subjects, limit=_WORKS_COMPARED, facet_limit=0, lang=here.lang
        )
    return render(here, "expand.html", values)
