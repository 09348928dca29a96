"""The vocabularies in the index, with their metadata and statistics."""

from collections.abc import Iterable
from dataclasses import dataclass

from msgspec.structs import asdict

from authority.model import CLC, Scheme
from engines.payloads import SchemeSummary
from search_api.core.display_names import Wording
from search_api.core.index import Index
from search_api.core.model_views import SchemeStatistics
from search_api.core.parameters import summary_of

_CLC_TITLE = Wording("中国图书馆分类法", "Chinese Library Classification")


@dataclass(frozen=True, slots=True)
class SchemeDetail:
    id: str
    title: str
    """The ID, if the source gives no title."""
    uri: str
    kind: str
    """`thesaurus`, `main-table`, `classification`, `auxiliary-table` and so on."""
    description: str
    part_of: str
    """The scheme that this one is loaded and removed with, if any."""
    metadata: dict[str, tuple[str, ...]]
    """Other Dublin Core elements by their names: `creator`, `rights`, `issued`."""
    statistics: SchemeStatistics


@dataclass(frozen=True, slots=True)
class SchemeList:
    items: tuple[SchemeDetail, ...]
    works: int
    """How many bibliographic records are loaded."""
    linked_works: int
    """How many of them are linked to a concept."""
    built: str
    """When the index was published, in ISO 8601."""


def schemes(index: Index, *, lang: str = "") -> SchemeList:
    manifest = index.manifest
    items = tuple(_detail(summary, lang) for summary in manifest.schemes)
    return SchemeList(
        items=items, works=manifest.works, linked_works=manifest.linked_works, built=manifest.built
    )


def scheme(index: Index, id: str, *, lang: str = "") -> SchemeDetail:
    return _detail(summary_of(index, id), lang)


def title_of(scheme: Scheme, lang: str = "") -> str:
    if scheme.id == CLC and scheme.title in ("", _CLC_TITLE.chinese):
        return _CLC_TITLE.of(lang)
    return scheme.title or scheme.id


def grouped(pairs: Iterable[tuple[str, str]]) -> dict[str, tuple[str, ...]]:
    """Repeatable elements by their names."""
    values: dict[str, list[str]] = {}
    for name, value in pairs:
        values.setdefault(name, []).append(value)
    return {name: tuple(given) for name, given in values.items()}


def _detail(summary: SchemeSummary, lang: str) -> SchemeDetail:
    described = summary.scheme
    return SchemeDetail(
        id=described.id,
        title=title_of(described, lang),
        uri=described.uri,
        kind=described.kind,
        description=described.description,
        part_of=described.part_of,
        metadata=grouped((element.name, element.value) for element in described.metadata),
        statistics=SchemeStatistics(**asdict(summary.statistics)),
    )
