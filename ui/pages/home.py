"""The home page."""

from fastapi import APIRouter, Request, Response

from analyzers.clc.notation import MAIN_CLASSES
from authority.model import CLC
from search_api.http.dependencies import CurrentIndex
from search_api.operations.examples import examples
from search_api.operations.schemes import schemes
from search_api.operations.tree import tree
from ui.rendering import render
from ui.urls import URL

router = APIRouter()


@router.get("/")
def home(request: Request, index: CurrentIndex) -> Response:
    here = URL.of(request)
    listed = schemes(index, lang=here.lang)
    main_classes = []
    if any(scheme.id == CLC for scheme in listed.items):
        roots = tree(index, scheme=CLC, lang=here.lang).items
        main_classes = [node for node in roots if node.notation in MAIN_CLASSES]
    values = {
        "schemes": listed,
        "examples": examples(index),
        "main_classes": main_classes,
    }
    return render(here, "home.html", values)
