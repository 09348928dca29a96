"""Routes for a vocabulary as a whole: its tree, its A–Z list, its statistics and findings."""

from typing import Annotated

from fastapi import APIRouter, Path, Query

from authority.records import Severity
from search_api.core.limits import MAX_PAGE_SIZE
from search_api.http.dependencies import CurrentIndex
from search_api.http.limits_middleware import API_PREFIX
from search_api.http.parameters import (
    DisplayLanguage,
    InSchemes,
    Limit,
    MessageLanguage,
    Offset,
    OfTypes,
    Repeated,
    number,
    text,
    values,
)
from search_api.http.responses import Json
from search_api.operations.browse import BrowsePage, browse
from search_api.operations.findings import Findings, findings
from search_api.operations.schemes import SchemeDetail, SchemeList, scheme, schemes
from search_api.operations.tree import TreeLevel, tree

router = APIRouter(prefix=API_PREFIX, tags=["Explore"])

CursorToken = Annotated[str, Query(description="A cursor that an earlier answer gave.")]


@router.get("/tree", response_model=TreeLevel, summary="One level of a hierarchy")
def get_tree(
    index: CurrentIndex,
    scheme: InSchemes = (),
    parent: Annotated[str, Query(description="An ID or a class number.", examples=["clc:T"])] = "",
    terms: Annotated[bool, Query(description="A class's terms, not its subclasses.")] = False,
    offset: Offset = 0,
    limit: Limit = 100,
    cursor: CursorToken = "",
    lang: DisplayLanguage = "",
) -> Json:
    """The top concepts, or those directly below `parent`, each with its number of children."""
    return Json(
        tree(
            index,
            scheme=scheme,
            parent=parent,
            terms=terms,
            offset=offset,
            limit=limit,
            cursor=cursor,
            lang=lang,
        )
    )


@router.get("/browse", response_model=BrowsePage, summary="The A–Z list")
def get_browse(
    index: CurrentIndex,
    start: Annotated[str, text("Where to open it, in hanzi or pinyin.", "ji", alias="from")] = "",
    before: Annotated[int, number("How many lines above `from`.", 0, MAX_PAGE_SIZE)] = 0,
    cursor: CursorToken = "",
    scheme: InSchemes = (),
    type: OfTypes = (),
    limit: Annotated[int, number("How many lines.", 1, MAX_PAGE_SIZE)] = 20,
    lang: DisplayLanguage = "",
) -> Json:
    """Headings and see-references, interfiled in pinyin order."""
    return Json(
        browse(
            index,
            start,
            cursor=cursor,
            before=before,
            scheme=scheme,
            type=type,
            limit=limit,
            lang=lang,
        )
    )


@router.get("/schemes", response_model=SchemeList, summary="The vocabularies")
def get_schemes(index: CurrentIndex, lang: DisplayLanguage = "") -> Json:
    """Each with its metadata and statistics."""
    return Json(schemes(index, lang=lang))


@router.get("/schemes/{id:path}", response_model=SchemeDetail, summary="One vocabulary")
def get_scheme(
    index: CurrentIndex,
    id: Annotated[str, Path(description="The scheme's ID.", examples=["clc"])],
    lang: DisplayLanguage = "",
) -> Json:
    """Its metadata and statistics."""
    return Json(scheme(index, id, lang=lang))


@router.get("/findings", response_model=Findings, summary="What is wrong in the vocabularies")
def get_findings(
    index: CurrentIndex,
    scheme: InSchemes = (),
    code: Annotated[Repeated, values("Only these kinds, such as `cycle`.")] = (),
    severity: Annotated[Repeated, values("Only errors, or only warnings.", Severity)] = (),
    record: Annotated[Repeated, values("Only those about these records, by ID.")] = (),
    offset: Offset = 0,
    limit: Limit = 100,
    lang: MessageLanguage = "",
) -> Json:
    """What `guifan check` lists, errors first. Each names its record, file and position."""
    return Json(
        findings(
            index,
            scheme=scheme,
            code=code,
            severity=severity,
            record=record,
            lang=lang,
            offset=offset,
            limit=limit,
        )
    )
