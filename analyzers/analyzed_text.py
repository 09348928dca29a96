"""The result of analysing a label: its folded text, word starts and pinyin."""

from msgspec import Struct

Span = tuple[int, int]
"""From one unit of a label's key up to another."""


class AnalyzedText(Struct, frozen=True, array_like=True, omit_defaults=True, gc=False):
    key: str
    """The folded text. Each of its characters is a unit of matching."""
    starts: tuple[int, ...] = ()
    """The units, other than the first, at which a word starts."""
    readings: tuple[str, ...] = ()
    """The likeliest readings, best first; none if there is no hanzi.

    Each has one toneless syllable a unit, with spaces between; a unit that is no hanzi
    stands for itself.
    """
    core: int = 0
    """How many units come before a qualifier such as a person's dates; 0 if there is none."""
    lead: int = 0
    """How many units are written before the core. `key` has them after it: (宋)曾巩 is 曾巩宋."""

    def written_spans(self, start: int, stop: int) -> list[Span]:
        """Where these units of `key` lie in the fold of the label as it is written."""
        core, lead = self.core, self.lead
        pieces = ((core, core + lead, -core), (0, core, lead), (core + lead, len(self.key), 0))
        spans = []
        for low, high, shift in pieces:
            span_start, span_stop = max(start, low), min(stop, high)
            if span_start < span_stop:
                spans.append((span_start + shift, span_stop + shift))
        return spans

    def written_reading(self) -> list[str]:
        """The likeliest syllables, in the order in which the label is written."""
        if not self.readings:
            return []
        syllables = self.readings[0].split()
        core, end = self.core, self.core + self.lead
        return syllables[core:end] + syllables[:core] + syllables[end:]
