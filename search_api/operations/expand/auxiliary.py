"""Entries of the CLC's auxiliary tables, which only ever end a number: no book is classed at ②2."""

from collections.abc import Sequence
from dataclasses import replace

from authority.formats.schedule import SCHEMES
from authority.model import ConceptType
from engines.payloads import ConceptSummary
from search_api.matching.exact import LabelMatch, ranked


def is_auxiliary(concept: ConceptSummary) -> bool:
    """A number of the main table starts with a letter."""
    scheme, _, number = concept.id.partition(":")
    return concept.type is ConceptType.CLASS and scheme in SCHEMES and not "A" <= number[:1] <= "Z"


def main_table_first(found: Sequence[LabelMatch]) -> list[LabelMatch]:
    main = [one for one in found if not is_auxiliary(one.concept)]
    return ranked(
        main + [replace(one, favoured=False) for one in found if is_auxiliary(one.concept)]
    )
