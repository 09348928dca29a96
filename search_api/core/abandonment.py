"""Stops work whose answer nobody waits for any more. A thread cannot be stopped from outside."""

from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

from analyzers.messages import Message
from authority.errors import GuifanError

_T = TypeVar("_T")


class AbandonedError(GuifanError):
    """The client has gone, or the server is stopping."""


@dataclass(slots=True)
class Caller:
    has_gone: bool = False


current_caller: ContextVar[Caller | None] = ContextVar("current_caller", default=None)
"""A server sets it for each request, and the thread that answers inherits it."""


def stop_if_abandoned() -> None:
    caller = current_caller.get()
    if caller is not None and caller.has_gone:
        raise AbandonedError(Message("The request was abandoned before it was answered."))


def until_abandoned(values: Iterable[_T]) -> Iterator[_T]:
    """For a long loop that never asks the engine. Each use of `Index.snapshot` checks too."""
    for value in values:
        stop_if_abandoned()
        yield value
