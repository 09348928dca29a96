"""A library's way of writing the fields that its cataloguers copy."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from analyzers.messages import Message, joined
from authority.errors import RequestError

CHOICES = {
    "marc": ("cnmarc", "marc21"),
    "delimiter": ("$", "ǂ", "▼", "@"),
    "ids": ("yes", "no"),
    "pinyin": ("none", "A", "9"),
}
SETTINGS = (*CHOICES, "edition", "system")
"""The names of the settings, on the command line and in a page's address alike."""
NONE = "none"

_EDITION = re.compile(r"[0-9A-Za-z.]{1,8}")
_SYSTEM = re.compile(r"([^:\s]+):([^$ǂ▼@\s]{1,32})")


@dataclass(frozen=True, slots=True)
class HouseStyle:
    marc: str = "cnmarc"
    delimiter: str = "$"
    ids: str = "yes"
    """Whether a heading has its record's number, in `$3` or `$0`."""
    pinyin: str = NONE
    """The CNMARC subfield for the pinyin of `$a`."""
    edition: str = ""
    """For 690 `$v`. By default, that of the record, or else 5."""
    systems: tuple[tuple[str, str], ...] = ()
    """The `$2` of each scheme. By default, the system that the record names."""

    def changed(self, settings: Iterable[tuple[str, str]]) -> "HouseStyle":
        """This style with other settings, each a name and a value: `("system", "cct:CT")`."""
        style = self
        for name, value in settings:
            style = style._with(name, value.strip())
        return style

    def parsed(self, settings: Iterable[str]) -> "HouseStyle":
        """The same for settings written as `NAME=VALUE`."""
        pairs = (setting.partition("=") for setting in settings)
        return self.changed((name.strip(), value) for name, _, value in pairs)

    def system_of(self, scheme: str, stated: str) -> str:
        system = dict(self.systems).get(scheme, stated)
        return "" if system == NONE else system

    def _with(self, name: str, value: str) -> "HouseStyle":
        if name not in SETTINGS:
            raise RequestError(
                Message(
                    "{name!r} is not a setting. They are: {choices}.",
                    name=name,
                    choices=joined(SETTINGS),
                )
            )
        if name == "system":
            found = _SYSTEM.fullmatch(value)
            if not found:
                raise RequestError(
                    Message(
                        "system must be SCHEME:CODE, such as cct:CT, not {value!r}.", value=value
                    )
                )
            systems = dict(self.systems) | {found[1]: found[2]}
            return replace(self, systems=tuple(systems.items()))
        if name == "edition" and not _EDITION.fullmatch(value):
            raise RequestError(
                Message(
                    "edition must be a short code such as 5, or none, not {value!r}.", value=value
                )
            )
        if name in CHOICES and value not in CHOICES[name]:
            raise RequestError(
                Message(
                    "{name} must be one of {choices}, not {value!r}.",
                    name=name,
                    choices=joined(CHOICES[name]),
                    value=value,
                )
            )
        return replace(self, **{name: value})  # type: ignore[arg-type]


DEFAULT_STYLE = HouseStyle()
