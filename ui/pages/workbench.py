"""The workbench, where a cataloguer finishes a book: headings, class numbers, and the fields.

The address holds the book. A form's request is applied to it, and answered with a redirect to
the new address, whose fragment puts the focus where the work goes on.
"""

from collections import defaultdict

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from analyzers.clc.building import Addition
from analyzers.clc.captions import short_path
from analyzers.clc.explanation import ClassNumberExplanation
from analyzers.clc.notation import dotted, is_clc, normalize
from analyzers.messages import Message, as_message
from authority.errors import RequestError
from authority.formats.marc.house_style import SETTINGS
from authority.headings import in_main_table
from search_api.core.hits import Hit
from search_api.core.index import Index
from search_api.core.parameters import check_text
from search_api.graph.schedule import explain_numbers
from search_api.http.dependencies import CurrentIndex
from search_api.operations.cataloguing import (
    TERM_TYPES,
    book_fields,
    split_subject,
    subdivisions_in,
)
from search_api.operations.classify import Classification, classify
from search_api.operations.numbers import (
    build_number,
    number_choices,
    offer_numbers,
)
from search_api.operations.schemes import schemes
from search_api.operations.search import search
from ui.book import Book
from ui.rendering import render
from ui.styles import style_of, style_settings
from ui.urls import URL

_PART_KINDS = ("place", "part", "period", "people", "form")
_FORM_FIELDS = ("do", "n", "text", "id", "code", *_PART_KINDS)
_SUGGESTED = 8

router = APIRouter()


@router.get("/workbench")
def workbench(request: Request, index: CurrentIndex) -> Response:
    asked = URL.of(request)
    book = Book(asked.changed(**dict.fromkeys(_FORM_FIELDS)))
    refusal = ""
    if asked.get("do"):
        try:
            following = _apply(request, index, asked, book)
            _check(request, index, following)
            return RedirectResponse(str(following), 303)
        except RequestError as error:  # shown on the page, so that the book is not lost
            refusal = as_message(error)
            if asked.get("do") == "style":
                book = Book(book.url.changed(**dict.fromkeys(SETTINGS)))
    here = book.url
    style = style_of(request, here)
    fields = book_fields(index, here.all("subject"), here.all("class"), style=style)
    title, words = check_text("title", here.get("title")), check_text("find", here.get("find"))
    suggested = _suggestions(index, here)
    numbers = [found.notation for found in suggested.classes]
    numbers += [number.number for number in fields.classes]
    values = {
        "book": book,
        "refusal": refusal,
        "fields": fields,
        "choices": [_choices(index, number) for number in fields.classes],
        "suggested": suggested,
        "paths": _paths(index, numbers),
        "offers": offer_numbers(index, words, partial=True),
        "named": subdivisions_in(index, title),
        "found": _classes_found(index, words, here.lang),
        "term_types": " ".join(TERM_TYPES),
        "style": style,
        "style_names": SETTINGS,
        "schemes": schemes(index, lang=here.lang).items,
    }
    return render(here, "workbench.html", values, 400 if refusal else 200)


def _apply(request: Request, index: Index, asked: URL, book: Book) -> Book:
    action, text = asked.get("do"), asked.get("text").strip()
    if action == "subject" and text:
        return book.with_subject(asked.get("id") or text)
    if action == "subdivision" and text:
        code = asked.get("code", "x")
        if code not in ("x", "y", "z", "j"):
            raise RequestError(Message("code must be x, y, z or j, not {code!r}.", code=code))
        # Subdivisions may be typed with their codes: $y中国$z明代.
        (_, first), *others = split_subject(asked.get("id") or text)
        for typed_code, typed in [(code, first), *others]:
            book = book.with_subdivision(asked.number("n"), typed_code, typed)
        return book
    if action == "class" and text:
        if is_clc(dotted(normalize(text))):
            return book.with_class(dotted(normalize(text)))
        return Book(book.url.changed(find=text), "found")
    if action == "build":
        position = asked.number("n")
        parts = {kind: asked.get(kind) for kind in _PART_KINDS}
        built = build_number(index, book.value_at("class", position), **parts)
        return book.with_class_at(position, built.number)
    if action == "style":
        return Book(style_settings(request, book.url), "fields")
    return Book(book.url, "suggestions")


def _check(request: Request, index: Index, book: Book) -> None:
    """Raises `RequestError` for a book that could not be shown."""
    style = style_of(request, book.url)
    book_fields(index, book.url.all("subject"), book.url.all("class"), style=style)


def _choices(index: Index, number: ClassNumberExplanation) -> dict[str, list[Addition]]:
    """What may be added next, by kind."""
    by_kind = defaultdict(list)
    if number.complete:
        for addition in number_choices(index, number.number).items:
            by_kind[addition.kind].append(addition)
    return {kind: by_kind[kind] for kind in _PART_KINDS if kind in by_kind}


def _suggestions(index: Index, here: URL) -> Classification:
    title = here.get("title")
    if not title:
        return Classification((), ())
    return classify(index, title, abstract=here.get("abstract"), limit=_SUGGESTED, lang=here.lang)


def _paths(index: Index, numbers: list[str]) -> dict[str, str]:
    """The captions above each number's class: J609.2 is only called 中国."""
    paths = {}
    for number, explained in explain_numbers(index, numbers).items():
        base = [part.id for part in explained.parts[:1]]
        above = [caption for listed in index.summaries(base).values() for caption in listed.path]
        paths[number] = short_path(above)
    return paths


def _classes_found(index: Index, words: str, lang: str) -> tuple[Hit, ...]:
    if not words:
        return ()
    filters = {"type": "class"}
    found = search(index, words, filters=filters, limit=3 * _SUGGESTED, facets=(), lang=lang)
    return tuple(hit for hit in found.items if in_main_table(hit.id))[:_SUGGESTED]
