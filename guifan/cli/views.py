"""Results as tables for a terminal. Rich is given `Text` only, so it parses no markup."""

import sys
from collections.abc import Iterable, Iterator, Sequence

from rich.console import Console
from rich.text import Text

from analyzers.clc.explanation import ClassNumberExplanation
from authority.model import ConceptType, Role, Status
from guifan.cli.terminal import json_text, say, warn
from guifan.printable import printable
from indexer.summary import counted
from search_api.core.hits import LOOSE_MATCHES, Hit
from search_api.operations.classify import Classification
from search_api.operations.concepts import ConceptDetail, ConceptLabel
from search_api.operations.expand import ExpandedConcept, Expansion
from search_api.operations.search import Results
from search_api.operations.suggest import Suggestions

_WIDEST_COLUMN = 40
"""A longer cell pushes the rest of its own row along, and no other."""
_LINK_LISTS = {
    "successors": "Use",
    "components": "Use together",
    "broader": "Broader",
    "narrower": "Narrower",
    "related": "Related",
    "mappings": "Mapped to",
    "predecessors": "Replaces",
    "compounds": "Part of",
    "members": "Member",
    "member_of": "Member of",
}
_ROLES = {Role.PREFERRED: "Heading", Role.VARIANT: "Variant", Role.TRANSLATION: "Translation"}


def show_suggestions(suggestions: Suggestions) -> None:
    if not suggestions.items:
        warn("Nothing matches.")
    _table(map(_hit_row, suggestions.items))


def show_classification(suggested: Classification) -> None:
    for title, rows in (
        ("Classes", [(item.notation, item.label, item.evidence) for item in suggested.classes]),
        ("Subjects", [(item.label, item.id, item.evidence) for item in suggested.subjects]),
    ):
        if rows:
            say(title)
            _table(
                (_text(name), _text(detail), _text(f"{first.kind}: {first.text}", "dim"))
                for name, detail, (first, *_) in rows
            )
    if not suggested.classes and not suggested.subjects:
        warn("Nothing in the index has the words of this title. Try it with an --abstract.")


def show_number(number: ClassNumberExplanation) -> None:
    if number.parts:
        say(f"{number.number}  {number.caption}")
    _table(
        (_text(part.notation), _text(part.label), _text(part.table, "dim")) for part in number.parts
    )
    for problem in number.problems:
        warn(problem.message)


def show_results(results: Results) -> None:
    _table(map(_hit_row, results.items))
    say(f"{len(results.items):,} of {counted(results.total, 'concept')}.")
    rows = []
    for name, values in results.facets.items():
        listed = [f"{_named(item.notation, item.label)} ({item.count:,})" for item in values]
        if listed:
            rows.append((_text(name, "dim"), _text(", ".join(listed))))
    _table(rows)
    if results.partial:
        warn("Nothing has all the words, so these have only some.")
    if not results.exhaustive:
        warn("A limit cut the matches, so the counts are approximate. Be more specific.")


def show_expansion(expansion: Expansion) -> None:
    _table(map(_expanded_row, expansion.concepts))
    if expansion.see_also:
        say(f"See also: {', '.join(concept.label for concept in expansion.see_also)}")
    query = expansion.query
    say(query if isinstance(query, str) else json_text(query, sys.stdout.encoding))
    if expansion.ignored:
        warn(f"Not searched for: {', '.join(expansion.ignored)}")
    elif not expansion.concepts:
        warn("No concept was found, so the query holds the words as they were given.")
    for group in expansion.groups:
        if group.homonyms:
            others = ", ".join(f"{hit.label} ({hit.id})" for hit in group.homonyms)
            warn(f"{group.text} was taken as {group.id}. With --id it can mean: {others}")
    if expansion.truncated:
        warn("Only the nearest concepts were kept. Raise --limit for more.")
    if expansion.omitted_terms:
        warn(f"The query leaves out the furthest {counted(expansion.omitted_terms, 'term')}.")


def _expanded_row(concept: ExpandedConcept) -> Sequence[Text]:
    other_labels = [label for label in concept.labels if label != concept.label]
    return (
        _text(f"{concept.relation} {concept.depth or ''}", "dim"),
        _text(f"{concept.weight:.2f}", "dim"),
        _text(_named(concept.notation, concept.label), "bold"),
        _text(concept.id, "cyan"),
        _text(", ".join(other_labels)),
    )


def show_concept(detail: ConceptDetail) -> None:
    _table([(_text(_named(detail.notation, detail.label), "bold"), _text(detail.id, "cyan"))])
    _table(
        (_text(title, "dim"), _text(line))
        for title, value in _facts(detail)
        for line in value.splitlines()
    )


def _facts(detail: ConceptDetail) -> Iterator[tuple[str, str]]:
    yield "Type", f"{detail.type}, {detail.status}"
    yield "URI", detail.uri
    yield from ((_ROLES[label.role], _label(label)) for label in detail.labels)
    for path in detail.paths:
        if len(path) > 1:
            yield "Path", " > ".join(_named(step.notation, step.label) for step in path)
    yield from _link_facts(detail)
    for assigned in detail.classes:
        number = "/".join(filter(None, (assigned.notation, assigned.end)))
        yield "Class", f"{_named(number, assigned.label)} ({assigned.system})"
    yield from ((f"Note ({note.kind})", note.text) for note in detail.notes)
    for name, values in (*detail.attributes.items(), *detail.identifiers.items()):
        yield name.capitalize(), ", ".join(values)
    yield "Source", ", ".join(detail.sources)
    if detail.works:
        yield "Works", f"{detail.works:,}"
    yield from ((flavour.upper(), "\n".join(lines)) for flavour, lines in detail.fields.items())
    if detail.origin:
        yield "Read from", ", ".join(filter(None, (detail.origin.file, detail.origin.position)))


def _link_facts(detail: ConceptDetail) -> Iterator[tuple[str, str]]:
    for name, title in _LINK_LISTS.items():
        links = getattr(detail, name)
        for link in links:
            yield title, f"{_named(link.notation, link.label)}  {link.id}"
        unlisted = detail.totals[name] - len(links)
        if unlisted:
            yield title, f"and {unlisted:,} more"


def _label(label: ConceptLabel) -> str:
    remarks = ", ".join(filter(None, (label.pinyin or label.lang, label.kind)))
    if not remarks:
        return label.text
    return f"{label.text}  ({remarks})"


def _hit_row(hit: Hit) -> Sequence[Text]:
    match, heading = hit.match, _text(hit.label)
    remarks = [] if hit.type is ConceptType.TOPIC else [str(hit.type)]
    if hit.status is not Status.ESTABLISHED:
        remarks.append(hit.status)
    remarks += [part for part in hit.context.split(" · ") if part not in ("", hit.notation)]
    if match:
        matched = _text(match.label)
        if matched.plain == match.label:
            for start, end in match.ranges:
                matched.stylize("bold underline", start, end)
        if match.label == hit.label:
            heading = matched
        elif match.role == "note":
            remarks.append("found in a note")
        elif match.role not in ("notation", "id", "hidden"):
            heading = matched + " → " + heading
    remarks += _caveats(hit)
    if hit.notation:
        heading = _text(f"{hit.notation} ") + heading
    return heading, _text(hit.id, "cyan"), _text(" · ".join(remarks), "dim")


def _caveats(hit: Hit) -> list[str]:
    """Return what makes a hit less than a plain match."""
    caveats = []
    if hit.match and hit.match.by == "correction":
        caveats.append("a correction")
    elif hit.match and hit.match.by in LOOSE_MATCHES:
        caveats.append(f"a looser match ({hit.match.by})")
    if hit.missing:
        caveats.append(f"lacks {', '.join(hit.missing)}")
    if hit.via:
        caveats.append(f"{hit.via.relation} term of {hit.via.label}")
    return caveats


def _named(notation: str, label: str) -> str:
    if notation in ("", label):
        return label
    return f"{notation} {label}".strip()


def _text(text: str, style: str = "") -> Text:
    return Text(printable(text), style)


def _table(rows: Iterable[Sequence[Text]]) -> None:
    """Aligned, but never wrapped or cut, so that an ID can be copied and a row found by grep."""
    listed = list(rows)
    widths = [
        max((cell.cell_len for cell in column if cell.cell_len <= _WIDEST_COLUMN), default=0)
        for column in zip(*listed, strict=True)
    ]
    console = Console(soft_wrap=True)
    for row in listed:
        line = Text()
        for cell, width in zip(row, widths, strict=True):
            line.append_text(cell).append(" " * (max(width - cell.cell_len, 0) + 2))
        line.rstrip()
        console.print(line)
