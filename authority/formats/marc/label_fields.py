"""What each label of a concept becomes in a built record, in either flavour."""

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


def label_fields(concept: Concept, heading: Label) -> Iterator[LabelField]:
    """The heading first. Its language is written as the language of cataloguing."""
    cataloguing = codes.language_tag(codes.language_code(heading.lang))
    yield LabelField(heading, True, "", "", _reading(heading))
    for label in concept.labels:
        if label is heading:
            continue
        code = codes.language_code(label.lang)
        lang = codes.language_tag(code)
        implied = label.role in (Role.VARIANT, Role.HIDDEN) and lang == implied_language(
            label.text, heading.text, cataloguing
        )
        unmarked = label.role is Role.TRANSLATION and lang == cataloguing
        kind = phrases.TRANSLATION if unmarked else label.kind
        yield LabelField(label, False, "" if implied else code, kind, _reading(label))


def _reading(label: Label) -> str:
    return romanisation.reading(Label(label.reading), label) if label.reading else ""
