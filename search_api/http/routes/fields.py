"""The route that gives a book's subject and class fields."""

from typing import Annotated

from fastapi import APIRouter, Request

from search_api.http.dependencies import CurrentIndex, house_style
from search_api.http.limits_middleware import API_PREFIX
from search_api.http.parameters import Repeated, values
from search_api.http.responses import Json
from search_api.operations.cataloguing import BookFields, book_fields

router = APIRouter(prefix=API_PREFIX, tags=["Catalogue"])


@router.get("/fields", response_model=BookFields, summary="Finish a book's 6XX fields")
def get_fields(
    request: Request,
    index: CurrentIndex,
    subject: Annotated[Repeated, values("A heading or an ID, then any $x, $y, $z or $j.")] = (),
    number: Annotated[Repeated, values("A CLC number.")] = (),
    style: Annotated[Repeated, values("A setting of the house style, such as pinyin=A.")] = (),
) -> Json:
    """Checks each part against the authorities, and writes the fields in the house style."""
    return Json(book_fields(index, subject, number, style=house_style(request).parsed(style)))
