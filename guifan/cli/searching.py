"""The commands `suggest`, `search`, `expand` and `show`, which mirror the API's routes."""

from typing import Annotated, Any, Literal

import typer

from analyzers.messages import Message
from guifan.cli.options import AsJson, Language, Schemes, Types, opened_index
from guifan.cli.terminal import say_json


def _depth(links: str) -> Any:
    return typer.Option(metavar="DEPTH", help=f"How far to follow {links}: a number, or all.")


TextArgument = Annotated[
    list[str] | None, typer.Argument(metavar="TEXT", help="Hanzi, pinyin, English or a number.")
]
LimitOption = Annotated[int, typer.Option(metavar="N", help="How many concepts.")]
Narrower = Annotated[str, _depth("narrower links")]
Broader = Annotated[str, _depth("broader links")]
Related = Annotated[str, _depth("related links")]


def suggest(
    context: typer.Context,
    text: TextArgument,
    limit: LimitOption = 10,
    scheme: Schemes = None,
    type: Types = None,
    lang: Language = "",
    as_json: AsJson = False,
) -> None:
    """Complete a heading, as the search box does."""
    from guifan.cli import views
    from search_api.operations.suggest import suggest

    with opened_index(context) as index:
        found = suggest(
            index, _joined(text), limit=limit, scheme=scheme or (), type=type or (), lang=lang
        )
    if as_json:
        say_json(found)
    else:
        views.show_suggestions(found)


def search(
    context: typer.Context,
    text: TextArgument = None,
    scheme: Schemes = None,
    type: Types = None,
    filter: Annotated[
        list[str] | None,
        typer.Option(metavar="FACET=VALUE", help="Such as class=TP3 or dynasty=唐."),
    ] = None,
    narrower: Narrower = "0",
    broader: Broader = "0",
    related: Related = "0",
    sort: Annotated[
        Literal["relevance", "filing"], typer.Option(help="Filing order is by pinyin.")
    ] = "relevance",
    offset: Annotated[int, typer.Option(metavar="N", help="How many to skip.")] = 0,
    limit: LimitOption = 20,
    whole: Annotated[bool, typer.Option("--whole", help="Give no hit that lacks a word.")] = False,
    lang: Language = "",
    as_json: AsJson = False,
) -> None:
    """Search labels, numbers and notes, with facets."""
    from guifan.cli import views
    from search_api.core.parameters import parse_depth
    from search_api.operations.search import search

    filters = {"scheme": scheme or [], "type": type or []}
    for given in filter or ():
        name, equals, value = given.partition("=")
        if not equals:
            raise typer.BadParameter(
                Message("{text!r} is not FACET=VALUE.", text=given), param_hint="--filter"
            )
        filters.setdefault(name, []).append(value)
    with opened_index(context) as index:
        results = search(
            index,
            _joined(text),
            filters=filters,
            narrower=parse_depth("--narrower", narrower),
            broader=parse_depth("--broader", broader),
            related=parse_depth("--related", related),
            sort=sort,
            offset=offset,
            partial=not whole,
            limit=limit,
            lang=lang,
        )
    if as_json:
        say_json(results)
    else:
        views.show_results(results)


def expand(
    context: typer.Context,
    text: TextArgument = None,
    id: Annotated[
        list[str] | None,
        typer.Option("--id", metavar="ID", help="A concept to expand, or the homonym meant."),
    ] = None,
    narrower: Narrower = "2",
    broader: Broader = "0",
    related: Related = "0",
    mapped: Annotated[str, _depth("mappings")] = "0",
    related_from: Annotated[
        Literal["matches", "all"], typer.Option(help="Whose related links to follow.")
    ] = "matches",
    scheme: Schemes = None,
    limit: LimitOption = 200,
    format: Annotated[
        Literal["lucene", "elasticsearch", "cql", "ccl"], typer.Option(help="The query's language.")
    ] = "lucene",
    field: Annotated[str, typer.Option(metavar="NAME", help="The field for headings.")] = "subject",
    class_field: Annotated[str, typer.Option(metavar="NAME", help="For class numbers.")] = "",
    word_field: Annotated[str, typer.Option(metavar="NAME", help="For other words.")] = "",
    both_scripts: Annotated[
        bool, typer.Option("--both-scripts", help="Simplified and traditional forms.")
    ] = False,
    lang: Language = "",
    as_json: AsJson = False,
) -> None:
    """Turn a reader's words into headings and a catalogue query."""
    from guifan.cli import views
    from search_api.core.parameters import parse_depth
    from search_api.operations.expand import expand

    if not (text or id):
        context.fail(Message("Give a TEXT, or a concept's --id."))
    with opened_index(context) as index:
        expansion = expand(
            index,
            _joined(text),
            id=id or (),
            narrower=parse_depth("--narrower", narrower),
            broader=parse_depth("--broader", broader),
            related=parse_depth("--related", related),
            mapped=parse_depth("--mapped", mapped),
            related_from=related_from,
            scheme=scheme or (),
            limit=limit,
            both_scripts=both_scripts,
            format=format,
            field=field,
            class_field=class_field,
            word_field=word_field,
            lang=lang,
        )
    if as_json:
        say_json(expansion)
    else:
        views.show_expansion(expansion)


def show(
    context: typer.Context,
    id: Annotated[
        str, typer.Argument(metavar="ID", help="An ID, a URI, a class number or a heading.")
    ],
    lang: Language = "",
    as_json: AsJson = False,
) -> None:
    """Show one concept in full."""
    from guifan.cli import views
    from guifan.cli.showing import concept_or_heading

    with opened_index(context) as index:
        detail = concept_or_heading(index, id, lang)
    if as_json:
        say_json(detail)
    else:
        views.show_concept(detail)


def _joined(words: list[str] | None) -> str:
    """Several words need no quotes."""
    return " ".join(words or ())
