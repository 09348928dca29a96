"""Decides which field each label of a concept is written in, for either flavour."""

from collections.abc import Iterator
from typing import NamedTuple

from authority.formats.marc import codes, phrases, romanisation
from authority.formats.marc.concept_builder import implied_language
from authority.model import Concept, Label, Role


class LabelField(NamedTuple):
    label: Label
    is_heading: bool
    language: str
    """Its code, where a reader could not infer it."""
    kind: str
    reading: str
    """Empty if the label's reading would be taken for another name."""

    @property
    def is_parallel(self) -> bool:
        """A heading in another language or script."""
        return self.label.role is Role.PREFERRED and not self.is_heading

    @property
    def is_variant(self) -> bool:
        return not (self.is_heading or self.is_parallel)

    def block(self, heading_block: str) -> str:
        """The first digit of its tag, given that of the heading's."""
        if self.is_heading:
            return heading_block
        return "7" if self.is_parallel else "4"


def label_fields(concept: Concept, heading: Label) -> Iterator[LabelField]:
    """The heading first. Its language is written as the language of cataloguing."""
    cataloguing = codes.language_tag(codes.language_code(heading.lang))
    yield LabelField(heading, is_heading=True, language="", kind="", reading=_reading(heading))
    for label in concept.labels:
        if label is heading:
            continue
        code = codes.language_code(label.lang)
        lang = codes.language_tag(code)
        kind = label.kind
        if label.role is Role.TRANSLATION and lang == cataloguing:
            kind = phrases.TRANSLATION
        is_variant = label.role in (Role.VARIANT, Role.HIDDEN)
        if is_variant and lang == implied_language(label.text, heading.text, cataloguing):
            code = ""
        yield LabelField(label, is_heading=False, language=code, kind=kind, reading=_reading(label))


def _reading(label: Label) -> str:
    if not label.reading:
        return ""
    return romanisation.reading(Label(label.reading), label)
