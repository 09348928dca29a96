"""Where the schemes of an export go when it is loaded again."""

from collections.abc import Mapping

from authority.model import CLC


def renaming(wholes: Mapping[str, str], wanted: str) -> dict[str, str]:
    """New IDs for schemes, given what each is part of. The CLC always keeps its own.

    A file of one vocabulary goes to the scheme asked for; one of several keeps their IDs.
    """
    vocabularies = [scheme for scheme, whole in wholes.items() if not whole and scheme != CLC]
    if len(vocabularies) != 1:
        return {}
    (old,) = vocabularies
    family = [old, *(scheme for scheme in wholes if scheme.startswith(f"{old}-"))]
    return {scheme: wanted + scheme.removeprefix(old) for scheme in family}
