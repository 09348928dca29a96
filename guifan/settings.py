"""The settings that locate the data folder and the index."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from engines.connect import EMBEDDED, ClusterOptions, open_engine
from engines.protocol import Engine

DEFAULT_DATA = Path("guifan-data")


@dataclass(frozen=True, slots=True)
class Settings:
    data: Path = DEFAULT_DATA
    engine: str = field(default=EMBEDDED, repr=False)
    """`embedded`, or a cluster's address, which may hold a password."""
    cluster: ClusterOptions = field(default_factory=ClusterOptions)

    @classmethod
    def from_environment(cls, overrides: Mapping[str, object]) -> Self:
        """The `GUIFAN_*` variables, with `overrides` by the same names. Empty counts as unset."""
        given = {name: str(value) for name, value in overrides.items() if value is not None}
        environment = {**os.environ, **given}
        data = Path(environment.get("GUIFAN_DATA") or DEFAULT_DATA).expanduser()
        engine = environment.get("GUIFAN_ENGINE", "").strip() or EMBEDDED
        if engine == EMBEDDED:
            return cls(data)
        return cls(data, engine, ClusterOptions.from_environment(environment))

    def open_engine(self) -> Engine:
        """Creates nothing and contacts nothing. The caller closes it."""
        return open_engine(self.engine, self.data, self.cluster)
