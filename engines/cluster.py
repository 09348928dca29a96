"""The settings for an Elasticsearch cluster. Importing them loads no client."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from analyzers.messages import Message
from authority.errors import EngineError

_PREFIX = re.compile(r"[a-z0-9][a-z0-9_.-]{0,99}")


@dataclass(frozen=True, slots=True)
class ClusterOptions:
    prefix: str = "guifan"
    """What the names of this installation's indices and aliases start with."""
    shards: int = 1
    replicas: int | None = None
    """`None` keeps one replica if there is a second node to hold it."""
    api_key: str = field(default="", repr=False)
    username: str = ""
    password: str = field(default="", repr=False)
    ca_file: Path | None = None
    timeout: float = 5.0
    """Seconds that a node has to answer a search."""

    def __post_init__(self) -> None:
        if not _PREFIX.fullmatch(self.prefix):
            raise EngineError(
                Message(
                    "The index prefix {prefix!r} must be up to 100 lower-case letters, digits, "
                    "'_', '.' or '-', and start with a letter or a digit.",
                    prefix=self.prefix,
                )
            )
        if not 1 <= self.shards <= 1024:
            raise EngineError(Message("The number of shards must be from 1 to 1,024."))
        if self.replicas is not None and self.replicas < 0:
            raise EngineError(Message("The number of replicas cannot be negative."))
        if not 0 < self.timeout <= 3600:
            raise EngineError(
                Message("The time-out must be more than 0 and at most 3,600 seconds.")
            )

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> Self:
        """The options in the `GUIFAN_ES_*` variables. An empty one counts as unset."""
        default = cls()

        def text(name: str) -> str:
            return environment.get(f"GUIFAN_ES_{name}", "").strip()

        def number(name: str, pattern: str, kind: str) -> str:
            if text(name) and not re.fullmatch(pattern, text(name)):
                raise EngineError(
                    Message(
                        "GUIFAN_ES_{name} must be {kind}, not {value!r}.",
                        name=name,
                        kind=kind,
                        value=text(name),
                    )
                )
            return text(name)

        shards = number("SHARDS", r"\d{1,9}", Message("a whole number"))
        replicas = number("REPLICAS", r"\d{1,9}", Message("a whole number"))
        timeout = number("TIMEOUT", r"\d*\.?\d+", Message("a number of seconds"))
        ca_file = text("CA_FILE")
        return cls(
            prefix=text("PREFIX") or default.prefix,
            shards=int(shards or default.shards),
            replicas=int(replicas) if replicas else None,
            api_key=text("API_KEY"),
            username=text("USERNAME"),
            password=environment.get("GUIFAN_ES_PASSWORD", ""),
            ca_file=Path(ca_file) if ca_file else None,
            timeout=float(timeout or default.timeout),
        )
