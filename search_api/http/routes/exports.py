"""The routes that give a whole vocabulary, or all its findings, as a file."""

from functools import partial
from typing import Annotated

from fastapi import APIRouter, Query, Response

from authority.formats import registry
from authority.records import Severity
from search_api.http.dependencies import CurrentIndex
from search_api.http.downloads import StreamedDownload, write_csv
from search_api.http.limits_middleware import API_PREFIX
from search_api.http.parameters import DisplayLanguage, InSchemes, Repeated, values
from search_api.operations.export import export
from search_api.operations.findings import all_findings, finding_rows

router = APIRouter(prefix=API_PREFIX, tags=["Explore"], default_response_class=Response)

_FORMATS = ", ".join(f"`{name}`" for name in registry.writer_names())


@router.get(
    "/export",
    summary="A whole vocabulary as a file",
    responses={
        200: {"description": "The file, in its format's media type.", "content": {"*/*": {}}}
    },
)
def get_export(
    index: CurrentIndex,
    scheme: Annotated[str, Query(description="The scheme's ID.", examples=["clc"])],
    format: Annotated[str, Query(description=f"One of {_FORMATS}.")] = "xlsx",
) -> Response:
    """Streamed in filing order. Every format but MARC has the scheme's parts too."""
    chosen = export(index, scheme, format)
    return StreamedDownload(scheme + chosen.writer.suffix, chosen.writer.media_type, chosen.write)


@router.get(
    "/export/findings",
    summary="All the findings as CSV",
    responses={200: {"description": "A row for each finding.", "content": {"text/csv": {}}}},
)
def get_findings_export(
    index: CurrentIndex,
    scheme: InSchemes = (),
    code: Annotated[Repeated, values("Only these kinds, such as `cycle`.")] = (),
    severity: Annotated[Repeated, values("Only errors, or only warnings.", Severity)] = (),
    lang: DisplayLanguage = "",
) -> Response:
    """What `/findings` lists, however many there are, for a spreadsheet."""
    lang = lang or "zh"
    found = all_findings(index, scheme=scheme, code=code, severity=severity, lang=lang)
    name = "-".join([*scheme[:1], "findings.csv"])
    return StreamedDownload(name, "text/csv", partial(write_csv, finding_rows(index, found, lang)))
