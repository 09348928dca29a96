"""The URL of a page, which holds all of its state, and the URLs that lead on from it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from urllib.parse import parse_qsl, quote, urlencode, urlsplit

from starlette.requests import Request

from analyzers.messages import Message
from authority.errors import RequestError
from authority.formats.marc.house_style import SETTINGS
from search_api.http.limits_middleware import API_PREFIX

Change = str | int | Iterable[str] | None
"""A parameter's new value or values. One that is empty or 0 leaves the parameter out."""

_PLACE_IN_LIST = ("page", "cursor")
_MOST_DIGITS = 9
_TRUE = ("1", "true", "t", "on", "yes", "y")
"""What the API takes for true."""


@dataclass(frozen=True, slots=True)
class URL:
    root: str
    """The path prefix that the application is served under."""
    path: str
    """Below the prefix, and percent-encoded."""
    query: tuple[tuple[str, str], ...] = ()
    can_manage: bool = False
    """Whether the server has the manage page."""

    @classmethod
    def of(cls, request: Request) -> "URL":
        root = request.scope.get("root_path", "").rstrip("/")
        path: str = request.scope["path"]
        if path == root or path.startswith(f"{root}/"):
            path = path[len(root) :]
        given = request.query_params.multi_items()
        query = tuple((name, value) for name, value in given if value.strip())
        # Two slashes at the start of a link would name another host.
        path = "/" + quote(path.lstrip("/"), safe="/:")
        return cls(quote(root), path, query, can_manage=hasattr(request.app.state, "manager"))

    def posted(self, body: bytes, most_fields: int) -> "URL":
        """This page, with a form's fields as its parameters."""
        try:
            fields = parse_qsl(body.decode(), errors="strict", max_num_fields=most_fields)
        except ValueError:
            message = Message("The form is not URL-encoded UTF-8, or has too many fields.")
            raise RequestError(message) from None
        return replace(self, query=tuple(fields))

    def __str__(self) -> str:
        if not self.query:
            return self.root + self.path
        return f"{self.root}{self.path}?{urlencode(self.query, safe=':')}"

    @property
    def message_lang(self) -> str:
        """The language of findings and errors, which are English unless Chinese is asked for."""
        return self.lang or "zh"

    @property
    def lang(self) -> str:
        """The language of the interface, as the operations take it: Chinese is empty."""
        return "en" if self.get("lang").lower().startswith("en") else ""

    def all(self, name: str) -> tuple[str, ...]:
        return tuple(value for key, value in self.query if key == name)

    def get(self, name: str, default: str = "") -> str:
        return next(reversed(self.all(name)), default)

    def flag(self, name: str) -> bool:
        return self.get(name).lower() in _TRUE

    def number(self, name: str, default: int = 1) -> int:
        text = self.get(name, str(default))
        if not (text.isdecimal() and len(text) <= _MOST_DIGITS and int(text)):
            raise RequestError(
                Message("{name} must be a number from 1 up, not {text!r}.", name=name, text=text)
            )
        return int(text)

    def to(self, path: str, **parameters: Change) -> "URL":
        """Another page, in the same language and house style."""
        style = tuple(setting for setting in self.query if setting[0] in SETTINGS)
        return replace(self, path=path, query=style).changed(**parameters, lang=self.lang)

    def api(self, route: str, **parameters: Change) -> "URL":
        return URL(self.root, API_PREFIX + route).changed(**parameters)

    def at(self, path: str) -> "URL":
        """Another page, with the same parameters."""
        return replace(self.changed(), path=path)

    def concept(self, id: str) -> "URL":
        return self.to(f"/concepts/{segment(id)}")

    def scheme(self, id: str) -> "URL":
        return self.to(f"/schemes/{segment(id)}")

    def changed(self, **parameters: Change) -> "URL":
        """This page with other parameters, and so back at the start of its list."""
        dropped = {*parameters, *_PLACE_IN_LIST}
        query = [(name, value) for name, value in self.query if name not in dropped]
        for name, change in parameters.items():
            values = [change] if isinstance(change, str | int) else change or ()
            query += [(name, str(value)) for value in values if value]
        return replace(self, query=tuple(query))

    def with_values(self, name: str, values: Change) -> "URL":
        return self.changed(**{name: values})

    def toggled(self, name: str, value: str) -> "URL":
        values = self.all(name)
        if value in values:
            return self.with_values(name, [other for other in values if other != value])
        return self.with_values(name, [*values, value])

    def in_language(self, lang: str) -> "URL":
        """The same place in the same list."""
        query = [(name, value) for name, value in self.query if name != "lang"]
        if lang:
            query.append(("lang", lang))
        return replace(self, query=tuple(query))


def segment(id: str) -> str:
    """An ID in a path. Apache refuses `%2F`, so a slash stays unless it would be tidied away."""
    if any(part in ("", ".", "..") for part in id.split("/")):
        return quote(id, safe=":")
    return quote(id, safe=":/")


def is_web_url(text: str) -> bool:
    """Whether a record's URI may be made a hyperlink."""
    try:
        return text.lower().startswith(("http://", "https://")) and bool(urlsplit(text).hostname)
    except ValueError:
        return False
