"""Routes that explain and build class numbers."""

from typing import Annotated

from fastapi import APIRouter

from analyzers.clc.explanation import ClassNumberExplanation
from search_api.http.dependencies import CurrentIndex
from search_api.http.limits_middleware import API_PREFIX
from search_api.http.parameters import MessageLanguage, Repeated, text, values
from search_api.http.responses import Json
from search_api.operations.numbers import (
    NumberChoices,
    build_number,
    explain_number,
    number_choices,
)

router = APIRouter(prefix=API_PREFIX, tags=["Catalogue"])


@router.get("/number", response_model=ClassNumberExplanation, summary="Explain a class number")
def get_number(
    index: CurrentIndex,
    q: Annotated[str, text("A CLC number.", "I712.45")],
    lang: MessageLanguage = "",
) -> Json:
    """Takes a listed or built number apart. Digits that nothing accounts for are in `problems`."""
    return Json(explain_number(index, q).in_language(lang))


@router.get("/number/build", response_model=ClassNumberExplanation, summary="Build a class number")
def get_built_number(
    index: CurrentIndex,
    base: Annotated[str, text("A class, a span or a built number.", "I3/7")],
    place: Annotated[str, text("A country, or a region of China.", "美国")] = "",
    period: Annotated[str, text("A period, such as 明代 or 现代.")] = "",
    people: Annotated[str, text("A people, such as 苗族.")] = "",
    form: Annotated[str, text("A form, such as 词典 or -61.")] = "",
    aspect: Annotated[str, text("A general time, place, environment or person.")] = "",
    part: Annotated[Repeated, values("A division of the class's own, such as 小说.")] = (),
    lang: MessageLanguage = "",
) -> Json:
    """Each part is a caption or digits. It is added directly if a rule allows, else with a sign."""
    return Json(
        build_number(
            index,
            base,
            place=place,
            period=period,
            people=people,
            form=form,
            aspect=aspect,
            part=part,
        ).in_language(lang)
    )


@router.get("/number/choices", response_model=NumberChoices, summary="List what a number can take")
def get_number_choices(
    index: CurrentIndex, q: Annotated[str, text("A class, a span or a built number.", "I712")]
) -> Json:
    """Each place, period, form or division that could come next, with the number it would make."""
    return Json(number_choices(index, q))
