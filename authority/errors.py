"""The errors a user can act on. Each message is whole: it names the cause and the way out."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:  # `import guifan` loads the errors, and should load no library.
    from authority.records import Layout


class GuifanError(Exception):
    """Base of every error that is shown as a plain message, without a traceback."""


class SourceError(GuifanError):
    """A whole source is unusable: missing, empty, unrecognised or of the wrong kind."""


class ColumnsError(SourceError):
    """A table lacks a column that it needs. `layout` has the columns that it does have."""

    def __init__(self, message: str, layout: "Layout | None" = None) -> None:
        super().__init__(message)
        self.layout = layout


class StoreError(GuifanError):
    """The data folder cannot be opened or written."""


class RequestError(GuifanError):
    """A question is malformed, or past a stated limit."""


class NotFoundError(GuifanError):
    """No concept or scheme has the ID asked for."""


class EngineError(GuifanError):
    """The engine could not give a whole answer, or refused a write."""


class NotIndexedError(EngineError):
    """The engine holds no index that this release can serve."""
