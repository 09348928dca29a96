"""The command `number`."""

from typing import Annotated, Any

import typer

from guifan.cli.options import AsJson, opened_index
from guifan.cli.terminal import say_json


def _part(examples: str) -> Any:
    return typer.Option(metavar="TEXT", help=f"Add this, by caption or digits: {examples}.")


def number(
    context: typer.Context,
    number: Annotated[str, typer.Argument(metavar="NUMBER", help="Such as I712.45.")],
    place: Annotated[str, _part("美国, 712, 上海")] = "",
    period: Annotated[str, _part("明代, 现代")] = "",
    people: Annotated[str, _part("苗族")] = "",
    form: Annotated[str, _part("词典, 61")] = "",
    aspect: Annotated[str, _part("冬")] = "",
    part: Annotated[list[str] | None, _part("小说")] = None,
    as_json: AsJson = False,
) -> None:
    """Explain a CLC number, or build on it."""
    from guifan.cli import views
    from search_api.operations.numbers import build_number, explain_number

    parts = {"place": place, "period": period, "people": people, "form": form, "aspect": aspect}
    with opened_index(context) as index:
        if part or any(parts.values()):
            explained = build_number(index, number, part=part or (), **parts)
        else:
            explained = explain_number(index, number)
    if as_json:
        say_json(explained)
    else:
        views.show_number(explained)
    if not explained.parts:
        raise typer.Exit(1)
