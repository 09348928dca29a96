"""Slips of the fingers in words of an alphabet."""


def allowed_edits(word: str) -> int:
    """How many slips a word may hold and still be told from other words."""
    if not (4 <= len(word) <= 40 and word.isalpha()):
        return 0
    return 1 if len(word) < 8 else 2


def edits_between(one: str, other: str, most: int) -> int:
    """Insertions, deletions, substitutions and swaps of neighbours; `most + 1` if more."""
    if one == other:
        return 0
    if not most or abs(len(one) - len(other)) > most:
        return most + 1
    same = next(
        (at for at, pair in enumerate(zip(one, other, strict=False)) if pair[0] != pair[1]), None
    )
    if same is None:
        return abs(len(one) - len(other))
    one, other = one[same:], other[same:]
    rests = [(one[1:], other), (one, other[1:]), (one[1:], other[1:])]
    if one[:2] == other[1::-1]:
        rests.append((one[2:], other[2:]))
    return 1 + min(edits_between(left, right, most - 1) for left, right in rests)
