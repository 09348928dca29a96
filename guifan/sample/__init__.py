"""The bundled sample: model-written authority records, and invented books that use them."""

from collections.abc import Iterator
from pathlib import Path

from authority.formats import registry
from authority.formats.base import ReadOptions
from authority.model import CLC, Attribute, Scheme
from authority.records import Item, Layout, WorkItem
from indexer.pipeline import Indexer

FOLDER = Path(__file__).parent
PRACTICE_FILES = FOLDER / "practice"
"""The workbooks that the tutorial has its reader load."""

_MODEL_WRITTEN = (
    Attribute("creator", "由语言模型编写 (model-written)"),
    Attribute("language", "zh"),
)

_SOURCES = {
    "topics": Scheme(
        "topics",
        title="示例主题词表",
        kind="thesaurus",
        description="计算机、化学、中国文学和图书馆学的常用主题词。由模型编写，仅供演示。",
        metadata=_MODEL_WRITTEN,
    ),
    "names": Scheme(
        "names",
        title="示例名称规范档",
        description="真实的人物、地名、团体和题名。记录由模型编写，仅供演示。",
        metadata=_MODEL_WRITTEN,
    ),
    "clc.md": Scheme(
        CLC,
        title="中国图书馆分类法（节选）",
        kind="classification",
        description="基本大类和示例记录用到的类目。类号和类名依第五版，仅供演示。",
    ),
}


def authorities() -> Iterator[Item]:
    """The three schemes, each followed by its description, which the files have no place for."""
    for name, scheme in _SOURCES.items():
        items = registry.read(FOLDER / name, ReadOptions(scheme.id))
        yield from (item for item in items if not isinstance(item, Layout))
        yield scheme


def works() -> Iterator[WorkItem]:
    items = registry.read_works(FOLDER / "books.txt", ReadOptions("books"))
    return (item for item in items if not isinstance(item, Layout))


def load(indexer: Indexer) -> None:
    """Index the sample's authorities and works."""
    indexer.add(authorities())
    indexer.add_works(works())
