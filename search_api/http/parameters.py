"""The query parameters that routes share.

Limits are only described here. The operations enforce them, alike for every caller.
"""

from collections.abc import Iterable
from typing import Annotated, Any

from fastapi import Depends, Query

from authority.model import ConceptType, Status
from engines.protocol import MAX_WINDOW
from search_api.core.limits import MAX_DEPTH, MAX_FILTER_VALUES, MAX_PAGE_SIZE, MAX_QUERY_LENGTH
from search_api.core.parameters import depth_and_ids, parse_depth
from search_api.operations.expand import RelatedFrom
from search_api.operations.search.facets import FACETS


def text(description: str, *examples: str, alias: str | None = None) -> Any:
    return Query(
        alias=alias,
        description=description,
        examples=list(examples) or None,
        json_schema_extra={"maxLength": MAX_QUERY_LENGTH},
    )


def number(description: str, least: int, most: int) -> Any:
    return Query(description=description, json_schema_extra={"minimum": least, "maximum": most})


def values(description: str, choices: Iterable[str] = (), alias: str | None = None) -> Any:
    schema: dict[str, Any] = {"maxItems": MAX_FILTER_VALUES}
    if choices:
        schema["items"] = {"type": "string", "enum": [str(choice) for choice in choices]}
    return Query(alias=alias, description=description, json_schema_extra=schema)


def depth(links: str) -> Any:
    return Query(
        description=f"How many {links} to follow in a row: 0 to {MAX_DEPTH}, or `all`.",
        json_schema_extra={"pattern": "^([0-9]{1,3}|all)$"},
    )


Repeated = tuple[str, ...]

DisplayLanguage = Annotated[
    str,
    Query(description="The display language, such as `en`. By default, Chinese if there is any."),
]
MessageLanguage = Annotated[str, text("`zh` gives the messages in Chinese. By default, English.")]
InSchemes = Annotated[Repeated, values("Only these schemes, by ID.")]
OfTypes = Annotated[Repeated, values("Only these types.", ConceptType)]
Offset = Annotated[
    int, number(f"How many to skip. With `limit`, it reaches to {MAX_WINDOW:,}.", 0, MAX_WINDOW)
]
Limit = Annotated[int, number("How many to give.", 0, MAX_PAGE_SIZE)]
Partial = Annotated[
    bool, Query(description="Whether to give hits that have only some words, if none has all.")
]


async def _search(
    q: Annotated[str, text("What to find. If empty, everything.", "计算机")] = "",
    scheme: InSchemes = (),
    type: OfTypes = (),
    status: Annotated[Repeated, values("Only these statuses.", Status)] = (),
    class_: Annotated[
        Repeated, values("A class, by number or ID, and all below it.", alias="class")
    ] = (),
    top: Annotated[Repeated, values("A top term's ID: only its family.")] = (),
    source: Annotated[Repeated, values("The volume or agency that a record is from.")] = (),
    language: Annotated[Repeated, values("A value of the `language` facet.")] = (),
    dynasty: Annotated[Repeated, values("A value of the `dynasty` facet.")] = (),
    narrower: Annotated[str, depth("narrower links from the matches")] = "0",
    broader: Annotated[
        Repeated,
        values("A depth adds the matches' broader terms; an ID keeps only its descendants."),
    ] = (),
    related: Annotated[
        Repeated, values("A depth adds the matches' related terms; an ID keeps only its relatives.")
    ] = (),
    partial: Partial = True,
) -> dict[str, Any]:
    up, ancestors = depth_and_ids("broader", broader)
    across, relatives = depth_and_ids("related", related)
    filters = {
        "scheme": scheme,
        "type": type,
        "status": status,
        "class": class_,
        "broader": ancestors,
        "related": relatives,
        "top": top,
        "source": source,
        "language": language,
        "dynasty": dynasty,
    }
    down = parse_depth("narrower", narrower)
    return {
        "q": q,
        "filters": filters,
        "narrower": down,
        "broader": up,
        "related": across,
        "partial": partial,
    }


SearchTerms = Annotated[dict[str, Any], Depends(_search)]
"""The keyword arguments that `search` and `facet_values` share."""
FacetNames = Annotated[
    Repeated | None, values("The facets to count. By default, all; if blank, none.", ["", *FACETS])
]


async def _subjects(
    q: Annotated[str, text("What the reader typed.", "关于电脑和人工智能的书")] = "",
    id: Annotated[Repeated, values("A concept to expand, or the homonym that `q` means.")] = (),
    narrower: Annotated[str, depth("narrower links")] = "2",
    broader: Annotated[str, depth("broader links")] = "0",
    related: Annotated[str, depth("related links")] = "0",
    mapped: Annotated[str, depth("mappings, to other schemes and to classes,")] = "0",
    related_from: Annotated[
        RelatedFrom, Query(description="Follow related links from the matches, or from every term.")
    ] = "matches",
    scheme: Annotated[Repeated, values("Where to look for the words. Links may lead out.")] = (),
) -> dict[str, Any]:
    return {
        "q": q,
        "id": id,
        "narrower": parse_depth("narrower", narrower),
        "broader": parse_depth("broader", broader),
        "related": parse_depth("related", related),
        "mapped": parse_depth("mapped", mapped),
        "related_from": related_from,
        "scheme": scheme,
    }


Subjects = Annotated[dict[str, Any], Depends(_subjects)]
"""The keyword arguments that `expand` and `works` share."""


async def _work_filters(
    class_: Annotated[
        Repeated, values("A class, by number or ID, and all below it.", alias="class")
    ] = (),
    subject: Annotated[Repeated, values("A value of the `subject` facet.")] = (),
    year: Annotated[Repeated, values("A year of publication.")] = (),
    partial: Partial = True,
) -> dict[str, Any]:
    return {"filters": {"class": class_, "subject": subject, "year": year}, "partial": partial}


WorkFilters = Annotated[dict[str, Any], Depends(_work_filters)]
"""The further keyword arguments of `works`."""
