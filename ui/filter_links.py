"""The links on a results page that add and remove filters, and switch expansion on and off."""

from collections.abc import Iterator
from dataclasses import dataclass

from search_api.operations.search import Results
from search_api.operations.search.facets import FacetValue
from ui.urls import URL

_SWITCHED_ON = {"narrower": "all", "broader": "1", "related": "1"}
_SIDEBAR = (
    "type",
    "scheme",
    "dynasty",
    "broader",
    "top",
    "related",
    "source",
    "language",
    "status",
)


@dataclass(frozen=True, slots=True)
class FilterLinks:
    here: URL
    found: Results

    @classmethod
    def of(cls, here: URL, found: Results) -> "FilterLinks":
        # A class may be asked for by any number that falls in it; links use the listed one.
        classes = [item.value for item in found.selected.get("class", ())]
        return cls(here.with_values("class", classes), found)

    def facets(self) -> Iterator[tuple[str, tuple[FacetValue, ...]]]:
        """The facets that can narrow these results, or are doing so. Classes are shown apart."""
        names = [*_SIDEBAR, *(name for name in self.found.facets if name not in _SIDEBAR)]
        for name in names:
            values = self.found.facets.get(name, ())
            narrows = any(item.selected or item.count < self.found.total for item in values)
            if name != "class" and (len(values) > 1 or narrows):
                yield name, values

    def chips(self) -> list[tuple[str, FacetValue]]:
        return [(name, item) for name, values in self.found.selected.items() for item in values]

    def unfiltered(self) -> URL:
        url = self.here
        for name, chosen in self.chips():
            others = [value for value in url.all(name) if value != chosen.value]
            url = url.with_values(name, others)
        return url

    def switches(self) -> Iterator[tuple[str, bool, URL]]:
        """For each kind of link: whether it is followed, and the URL with that reversed."""
        for name, depth in _SWITCHED_ON.items():
            # `broader` and `related` carry a facet's IDs too, which alone have a colon.
            ids = [value for value in self.here.all(name) if ":" in value]
            on = any(value != "0" for value in self.here.all(name) if value not in ids)
            yield name, on, self.here.with_values(name, ids if on else [*ids, depth])
