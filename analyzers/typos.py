"""Edit distance, for typos in alphabetic words."""


def allowed_edits(word: str) -> int:
    """How many typos a word of this length may have."""
    if not (4 <= len(word) <= 40 and word.isalpha()):
        return 0
    if len(word) < 8:
        return 1
    return 2


def edits_between(word: str, other: str, most: int) -> int:
    """Insertions, deletions, substitutions and swaps of neighbours; `most + 1` if more."""
    if word == other:
        return 0
    if not most or abs(len(word) - len(other)) > most:
        return most + 1
    shortest = min(len(word), len(other))
    same = 0
    while same < shortest and word[same] == other[same]:
        same += 1
    if same == shortest:
        return abs(len(word) - len(other))
    word, other = word[same:], other[same:]
    rests = [(word[1:], other), (word, other[1:]), (word[1:], other[1:])]
    if word[:2] == other[1::-1]:
        rests.append((word[2:], other[2:]))
    return 1 + min(edits_between(left, right, most - 1) for left, right in rests)
