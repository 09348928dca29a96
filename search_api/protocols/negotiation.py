"""Content negotiation."""

from collections.abc import Iterable


def best_media_type(accept: str, offered: Iterable[str]) -> str:
    """What an `Accept` header likes best (RFC 9110, 12.5.1), if any. A tie goes to the first."""
    weights = dict(map(_weighted, (accept.strip() or "*/*").lower().split(",")))

    def preference(media_type: str) -> tuple[float, int]:
        """The weight of the most specific range that matches, then how specific that is."""
        main_type = media_type.partition("/")[0]
        for media_range, specificity in ((media_type, 2), (f"{main_type}/*", 1), ("*/*", 0)):
            if media_range in weights:
                return weights[media_range], specificity
        return 0, 0

    best = max(offered, key=preference)
    weight, _ = preference(best)
    return best if weight > 0 else ""


def _weighted(media_range: str) -> tuple[str, float]:
    name, *parameters = map(str.strip, media_range.split(";"))
    for parameter in parameters:
        if parameter.startswith("q="):
            try:
                return name, float(parameter.removeprefix("q="))
            except ValueError:
                return name, 0
    return name, 1.0
