"""The catalogue's works on a subject: by their links to concepts, and by the reader's words."""

from search_api.operations.works.results import Reason, WorkHit, Works, works

__all__ = ["Reason", "WorkHit", "Works", "works"]
