"""The words of the interface, in Chinese and in English."""

import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from analyzers.messages import in_language
from analyzers.messages.catalogue import code_names
from search_api.core.display_names import Wording, language_name


@cache
def table(name: str) -> dict[str, dict[str, Any]]:
    return tomllib.loads(files("ui").joinpath("words", f"{name}.toml").read_text("utf-8"))


@dataclass(frozen=True, slots=True)
class Translator:
    lang: str

    def __call__(self, key: str, **values: str | int) -> str:
        """The message `section.name`. Where it has a singular and a plural, `n` chooses."""
        section, _, name = key.partition(".")
        forms: list[str] = table("messages")[section][name]
        chinese, *english = forms
        if not self.lang:
            message = chinese
        elif values.get("n") == 1:
            message = english[0]
        else:
            message = english[-1]
        for field, value in values.items():
            if isinstance(value, int):
                values[field] = f"{value:,}"
        return message.format(**values)

    def message(self, subject: object) -> str:
        """An error, a finding, a summary or any other message of the catalogue."""
        return in_language(subject, self.lang or "zh")

    def code(self, group: str, code: str) -> str:
        """What a coded value is called. Sources may bring codes that no table has."""
        if group == "language":
            return language_name(code, self.lang)
        codes = code_names()
        # A link may be qualified as a label is: the target is an earlier name, or a pen name.
        name: str | list[str] = codes[group].get(code) or codes["label"].get(code, code)
        if isinstance(name, list):
            return Wording(*name).of(self.lang)
        if not self.lang:
            return name
        # A code is English already.
        return code[:1].upper() + code[1:].replace("-", " ")
