"""Rendering Jinja templates, and the filters that they use."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from pathlib import PureWindowsPath
from typing import TypeVar
from urllib.parse import unquote

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape
from starlette.responses import HTMLResponse

from analyzers.clc.notation import unusable
from authority.formats.marc.house_style import CHOICES
from authority.model import CLC
from authority.positions import position_message
from search_api.core.hits import Match
from search_api.core.model_views import ConceptNote
from search_api.operations.concepts import ConceptLabel
from search_api.operations.schemes import SchemeDetail
from ui.assets import asset_path
from ui.hierarchy import from_its_table
from ui.urls import URL, is_web_url, segment
from ui.wording import Translator

CONTENT_SECURITY_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_MOST_LANGUAGES_OPEN = 3

_InLanguage = TypeVar("_InLanguage", ConceptLabel, ConceptNote)


def render(
    here: URL,
    template: str,
    values: Mapping[str, object],
    status: int = 200,
    headers: Mapping[str, str] | None = None,
) -> HTMLResponse:
    page = _environment().get_template(template).render(values, here=here, t=Translator(here.lang))
    return HTMLResponse(
        # An error message may quote a lone surrogate, which UTF-8 cannot spell.
        page.encode("utf-8", "replace"),
        status,
        {"Content-Security-Policy": CONTENT_SECURITY_POLICY, **(headers or {})},
    )


def highlighted(match: Match) -> Markup:
    def pieces() -> Iterator[str]:
        position = 0
        for start, end in match.ranges:
            yield match.label[position:start]
            yield Markup("<mark>{}</mark>").format(match.label[start:end])
            position = end
        yield match.label[position:]

    return Markup().join(pieces())


def with_code(text: str) -> Markup:
    """The API's descriptions are Markdown, of which they use only backticks."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def file_name(path: str) -> str:
    """The server's folders mean nothing to a reader. Windows paths take either separator."""
    return PureWindowsPath(path).name


def fold_languages(texts: Iterable[_InLanguage]) -> tuple[list[_InLanguage], list[_InLanguage]]:
    """Those to show and those to fold away: of many languages, all but Chinese and English."""
    given = list(texts)
    foreign = [text for text in given if text.lang.partition("-")[0] not in ("", "zh", "en")]
    if len({text.lang for text in foreign}) <= _MOST_LANGUAGES_OPEN:
        return given, []
    return [text for text in given if text not in foreign], foreign


def is_classification(scheme: SchemeDetail) -> bool:
    return CLC in (scheme.id, scheme.part_of) or scheme.kind == "classification"


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("ui"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters.update(
        highlighted=highlighted,
        with_code=with_code,
        segment=segment,
        unusable=unusable,
        file_name=file_name,
        position=position_message,
        fold_languages=fold_languages,
        from_its_table=from_its_table,
        unquoted=unquote,
        number="{:,}".format,
    )
    environment.tests.update(web_url=is_web_url, classification=is_classification)
    environment.globals.update(asset_path=asset_path, style_choices=CHOICES)
    return environment
