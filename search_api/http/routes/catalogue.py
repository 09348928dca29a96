"""Routes for a library catalogue: query expansion, works, classifying and resolving."""

from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import BaseModel, Field

from search_api.core.limits import MAX_EXPANSION, MAX_HEADINGS, MAX_PAGE_SIZE, MAX_SUGGESTIONS
from search_api.http.dependencies import CurrentIndex
from search_api.http.limits_middleware import API_PREFIX
from search_api.http.parameters import (
    DisplayLanguage,
    Limit,
    Offset,
    Repeated,
    Subjects,
    WorkFilters,
    number,
    values,
)
from search_api.http.responses import Json
from search_api.operations.classify import Classification, classify
from search_api.operations.expand import Expansion, Format, expand
from search_api.operations.resolve import Resolutions, resolve
from search_api.operations.works import Works, works

router = APIRouter(prefix=API_PREFIX, tags=["Catalogue"])

MostConcepts = Annotated[int, number("How many concepts: the nearest are kept.", 1, MAX_EXPANSION)]


@router.get("/expand", response_model=Expansion, summary="Turn a reader's words into a query")
def get_expansion(
    index: CurrentIndex,
    subjects: Subjects,
    limit: MostConcepts = 200,
    format: Annotated[Format, Query(description="The language of `query`.")] = "lucene",
    field: Annotated[str, Query(description="The catalogue's field for headings.")] = "subject",
    class_field: Annotated[str, Query(description="For class numbers. By default, `field`.")] = "",
    word_field: Annotated[str, Query(description="For other words. By default, `field`.")] = "",
    both_scripts: Annotated[bool, Query(description="Simplified and traditional forms.")] = False,
    lang: DisplayLanguage = "",
) -> Json:
    """Finds the concepts in `q`, or takes those in `id`, and follows their links.

    Each becomes a group of alternatives; a record must match every group and the leftover words.
    """
    return Json(
        expand(
            index,
            **subjects,
            limit=limit,
            format=format,
            field=field,
            class_field=class_field,
            word_field=word_field,
            both_scripts=both_scripts,
            lang=lang,
        )
    )


@router.get("/works", response_model=Works, summary="Find works by an expanded subject search")
def get_works(
    index: CurrentIndex,
    subjects: Subjects,
    filters: WorkFilters,
    max_concepts: MostConcepts = 1000,
    offset: Offset = 0,
    limit: Limit = 20,
    facet_limit: Annotated[int, number("How many values of each facet.", 0, MAX_PAGE_SIZE)] = 10,
    lang: DisplayLanguage = "",
) -> Json:
    """The loaded bibliographic records, each with the reason it was found."""
    return Json(
        works(
            index,
            **subjects,
            **filters,
            facet_limit=facet_limit,
            max_concepts=max_concepts,
            offset=offset,
            limit=limit,
            lang=lang,
        )
    )


@router.get("/classify", response_model=Classification, summary="Suggest classes and subjects")
def get_classification(
    index: CurrentIndex,
    title: Annotated[str, Query(description="The book's title.", examples=["中国古代数学史"])],
    abstract: Annotated[str, Query(description="Its abstract or summary, if it has one.")] = "",
    scheme: Annotated[Repeated, values("Subjects only from these schemes, by ID.")] = (),
    limit: Annotated[int, number("How many of each.", 1, MAX_SUGGESTIONS)] = 10,
    lang: DisplayLanguage = "",
) -> Json:
    """CLC numbers and subject headings for a book, each with its evidence.

    It draws on the vocabularies and on the loaded works. Nothing is trained.
    """
    return Json(classify(index, title, abstract=abstract, scheme=scheme, limit=limit, lang=lang))


class Headings(BaseModel, use_attribute_docstrings=True):
    headings: list[str] = Field(
        examples=[["电脑", "魯迅", "物里化学"]],
        json_schema_extra={"maxItems": MAX_HEADINGS},
        fail_fast=True,
    )
    scheme: str | list[str] | None = Field(None, examples=[[]])
    """Only these schemes, by ID."""
    type: str | list[str] | None = Field(None, examples=[[]])
    """Only these types."""


@router.post("/resolve", response_model=Resolutions, summary="Judge a batch of headings")
def post_resolve(index: CurrentIndex, batch: Headings, lang: DisplayLanguage = "") -> Json:
    """Is each authorized, a variant, ambiguous, deprecated or unknown? Nothing is changed.

    It never settles on a homophone or a correction.
    """
    scheme, type = batch.scheme or (), batch.type or ()
    return Json(resolve(index, batch.headings, scheme=scheme, type=type, lang=lang))
