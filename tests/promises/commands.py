"""Each command's arguments and flags, and the environment variables that are read."""

import os
import re
from pathlib import Path
from typing import Any
from unittest.mock import patch

from tests.promises.snapshot import REQUIRES, Facts, Snapshot


def describe(command: Any, name: str = "guifan") -> Snapshot:
    snapshot = {f"command {name}": _command_facts(command)}
    for subcommand_name, subcommand in getattr(command, "commands", {}).items():
        snapshot |= describe(subcommand, f"{name} {subcommand_name}")
    return snapshot


def _command_facts(command: Any) -> Facts:
    headings = (REQUIRES, "arguments", "switches", "options", "repeatable", "defaults", "variables")
    facts: Facts = {heading: [] for heading in headings}
    for parameter in command.params:
        if parameter.param_type_name == "argument":
            # Nobody types an argument's name, so only its position is promised.
            names = [f"argument {len(facts['arguments']) + 1}"]
            facts["arguments"] += names
        else:
            names = [*parameter.opts, *parameter.secondary_opts]
            facts["switches" if parameter.is_flag else "options"] += names
        _add_details(facts, max(names, key=len), parameter)
    facts["switches"] += command.context_settings.get("help_option_names", [])
    return facts


def _add_details(facts: Facts, name: str, parameter: Any) -> None:
    if parameter.required:
        facts[REQUIRES].append(name)
    if parameter.multiple or parameter.nargs == -1:
        facts["repeatable"].append(name)
    if parameter.default is not False and parameter.default not in (None, ""):
        facts["defaults"].append(f"{name}={parameter.default}")
    if parameter.envvar:
        facts["variables"].append(parameter.envvar)
    if choices := parameter.type_descriptor.choices:
        facts[f"{name} values"] = [str(choice) for choice in choices]


def describe_environment(docs: Path) -> Snapshot:
    """The variables that the docs name and that change the settings. No cluster is contacted."""
    from guifan.settings import Settings

    documented = set()
    for page in docs.rglob("*.md"):
        documented.update(re.findall(r"GUIFAN_[A-Z_]+", page.read_text(encoding="utf-8")))
    read = []
    for name in sorted(documented):
        with patch.dict(os.environ, {"GUIFAN_ENGINE": "http://127.0.0.1:9200"}, clear=True):
            before = Settings.from_environment({})
            os.environ[name] = "7"
            if Settings.from_environment({}) != before:
                read.append(name)
    return {"environment": {"variables": read}}
