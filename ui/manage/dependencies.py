"""The manage page's options, and what its routes are given."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated

from fastapi import Depends, Request

from indexer.jobs.manager import Manager
from indexer.jobs.tasks import Workplace
from ui.urls import URL

_MOST_FIELDS = 20_000
"""A preview's form has one for each column."""


@dataclass(frozen=True, slots=True)
class ManageOptions:
    workplace: Workplace
    secret: str = field(repr=False)
    max_upload: int
    """In bytes."""
    practice_files: Path
    """The folder of the tutorial's files."""
    host: str = ""
    """The name or address on which the server listens."""
    is_temporary: bool = False
    """Whether the data folder is removed when the server stops."""


def options_of(request: Request) -> ManageOptions:
    options: ManageOptions = request.app.state.manage_options
    return options


async def _manager(request: Request) -> Manager:
    manager: Manager = request.app.state.manager
    return manager


async def _form(request: Request) -> URL:
    return URL.of(request).posted(await request.body(), _MOST_FIELDS)


CurrentManager = Annotated[Manager, Depends(_manager)]
Form = Annotated[URL, Depends(_form)]
"""The fields that were posted, as if they were the page's parameters."""
