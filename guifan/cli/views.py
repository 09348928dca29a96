"""Results as tables for a terminal. Rich is given `Text` only, so it parses no markup."""

import sys
from collections.abc import Iterable, Iterator, Sequence

from rich.console import Console
from rich.text import Text

from analyzers.clc.explanation import ClassNumberExplanation
from analyzers.messages import Message, Separator, coded, counted, in_language, joined
from authority.model import ConceptType, Role, Status
from authority.positions import position_message
from guifan.cli.language import language_of
from guifan.cli.terminal import json_text, say, warn
from guifan.printable import printable
from search_api.core.hits import LOOSE_MATCHES, Hit
from search_api.operations.classify import Classification, Evidence
from search_api.operations.concepts import ConceptDetail, ConceptLabel
from search_api.operations.expand import ExpandedConcept, Expansion
from search_api.operations.search import Results
from search_api.operations.suggest import Suggestions

_WIDEST_COLUMN = 40
"""A longer cell pushes the rest of its own row along, and no other."""
_LINK_LISTS = {
    "successors": coded("relation", "successor", "Use"),
    "components": coded("relation", "component", "Use together"),
    "broader": coded("relation", "broader", "Broader"),
    "narrower": coded("relation", "narrower", "Narrower"),
    "related": coded("relation", "related", "Related"),
    "mappings": coded("relation", "mapped", "Mapped to"),
    "predecessors": coded("relation", "predecessor", "Replaces"),
    "compounds": coded("relation", "compound", "Part of"),
    "members": coded("relation", "member", "Member"),
    "member_of": coded("relation", "member-of", "Member of"),
}
_ROLES = {
    Role.PREFERRED: coded("role", Role.PREFERRED, "Heading"),
    Role.VARIANT: coded("role", Role.VARIANT, "Variant"),
    Role.TRANSLATION: coded("role", Role.TRANSLATION, "Translation"),
}


def show_suggestions(suggestions: Suggestions) -> None:
    if not suggestions.items:
        warn(Message("Nothing matches."))
    _table(map(_hit_row, suggestions.items))


def show_classification(suggested: Classification) -> None:
    for title, rows in (
        (
            Message("Classes"),
            [(item.notation, item.label, item.evidence) for item in suggested.classes],
        ),
        (
            Message("Subjects"),
            [(item.label, item.id, item.evidence) for item in suggested.subjects],
        ),
    ):
        if rows:
            say(title)
            _table(
                (_text(name), _text(detail), _text(evidence_line(first), "dim"))
                for name, detail, (first, *_) in rows
            )
    if not suggested.classes and not suggested.subjects:
        warn(
            Message("Nothing in the index has the words of this title. Try it with an --abstract.")
        )


def evidence_line(evidence: Evidence) -> str:
    return joined([coded("evidence", evidence.kind), evidence.text], Separator.COLON)


def show_number(number: ClassNumberExplanation) -> None:
    if number.parts:
        say(f"{number.number}  {number.caption}")
    _table(
        (_text(part.notation), _text(part.label), _text(coded("number_table", part.table), "dim"))
        for part in number.parts
    )
    for problem in number.problems:
        warn(problem.as_message())


def show_results(results: Results) -> None:
    _table(map(_hit_row, results.items))
    say(
        Message(
            "{count:,} of {concepts}.",
            count=len(results.items),
            concepts=counted(results.total, "concept"),
        )
    )
    rows = []
    for name, values in results.facets.items():
        listed = [f"{_named(item.notation, item.label)} ({item.count:,})" for item in values]
        if listed:
            rows.append((_text(coded("facet", name), "dim"), _text(joined(listed))))
    _table(rows)
    if results.partial:
        warn(Message("Nothing has all the words, so these have only some."))
    if not results.exhaustive:
        warn(Message("A limit cut the matches, so the counts are approximate. Be more specific."))


def show_expansion(expansion: Expansion) -> None:
    _table(map(_expanded_row, expansion.concepts))
    if expansion.see_also:
        say(
            Message(
                "See also: {terms}", terms=joined(concept.label for concept in expansion.see_also)
            )
        )
    query = expansion.query
    say(query if isinstance(query, str) else json_text(query, sys.stdout.encoding))
    if expansion.ignored:
        warn(Message("Not searched for: {words}", words=joined(expansion.ignored)))
    elif not expansion.concepts:
        warn(Message("No concept was found, so the query holds the words as they were given."))
    for group in expansion.groups:
        if group.homonyms:
            others = joined(f"{hit.label} ({hit.id})" for hit in group.homonyms)
            warn(
                Message(
                    "{text} was taken as {id}. With --id it can mean: {others}",
                    text=group.text,
                    id=group.id,
                    others=others,
                )
            )
    if expansion.truncated:
        warn(Message("Only the nearest concepts were kept. Raise --limit for more."))
    if expansion.omitted_terms:
        warn(
            Message(
                "The query leaves out the furthest {terms}.",
                terms=counted(expansion.omitted_terms, "term"),
            )
        )


def _expanded_row(concept: ExpandedConcept) -> Sequence[Text]:
    other_labels = [label for label in concept.labels if label != concept.label]
    return (
        _text(
            joined([coded("relation", concept.relation), concept.depth or ""], Separator.SPACE),
            "dim",
        ),
        _text(f"{concept.weight:.2f}", "dim"),
        _text(_named(concept.notation, concept.label), "bold"),
        _text(concept.id, "cyan"),
        _text(joined(other_labels)),
    )


def show_concept(detail: ConceptDetail) -> None:
    _table([(_text(_named(detail.notation, detail.label), "bold"), _text(detail.id, "cyan"))])
    _table(
        (_text(title, "dim"), _text(line))
        for title, value in _facts(detail)
        for line in in_language(value, language_of(sys.stdout)).splitlines()
    )


def _facts(detail: ConceptDetail) -> Iterator[tuple[str, str]]:
    yield (
        Message("Type"),
        joined([coded("type", detail.type), coded("status", detail.status)], Separator.COMMA),
    )
    yield "URI", detail.uri
    yield from ((_ROLES[label.role], _label(label)) for label in detail.labels)
    for path in detail.paths:
        if len(path) > 1:
            yield Message("Path"), " > ".join(_named(step.notation, step.label) for step in path)
    yield from _link_facts(detail)
    for assigned in detail.classes:
        number = "/".join(filter(None, (assigned.notation, assigned.end)))
        yield Message("Class"), f"{_named(number, assigned.label)} ({assigned.system})"
    yield from (
        (coded("note", note.kind, f"Note ({note.kind})"), note.text) for note in detail.notes
    )
    for group, named in (("attribute", detail.attributes), ("identifier", detail.identifiers)):
        for name, values in named.items():
            yield coded(group, name, name.capitalize()), joined(values)
    yield Message("Source"), joined(detail.sources)
    if detail.works:
        yield Message("Works"), f"{detail.works:,}"
    yield from ((flavour.upper(), "\n".join(lines)) for flavour, lines in detail.fields.items())
    if detail.origin:
        yield (
            Message("Read from"),
            joined([detail.origin.file, position_message(detail.origin.position)], Separator.COMMA),
        )


def _link_facts(detail: ConceptDetail) -> Iterator[tuple[str, str]]:
    for name, title in _LINK_LISTS.items():
        links = getattr(detail, name)
        for link in links:
            yield title, f"{_named(link.notation, link.label)}  {link.id}"
        unlisted = detail.totals[name] - len(links)
        if unlisted:
            yield title, Message("and {count:,} more", count=unlisted)


def _label(label: ConceptLabel) -> str:
    remarks = joined([label.pinyin or label.lang, coded("label", label.kind)], Separator.COMMA)
    if not remarks:
        return label.text
    return Message("{label}  ({remarks})", label=label.text, remarks=remarks)


def _hit_row(hit: Hit) -> Sequence[Text]:
    match, heading = hit.match, _text(hit.label)
    remarks: list[str] = [] if hit.type is ConceptType.TOPIC else [coded("type", hit.type)]
    if hit.status is not Status.ESTABLISHED:
        remarks.append(coded("status", hit.status))
    remarks += [part for part in hit.context.split(" · ") if part not in ("", hit.notation)]
    if match:
        matched = _text(match.label)
        if matched.plain == match.label:
            for start, end in match.ranges:
                matched.stylize("bold underline", start, end)
        if match.label == hit.label:
            heading = matched
        elif match.role == "note":
            remarks.append(Message("found in a note"))
        elif match.role not in ("notation", "id", "hidden"):
            heading = matched + " → " + heading
    remarks += _caveats(hit)
    if hit.notation:
        heading = _text(f"{hit.notation} ") + heading
    return heading, _text(hit.id, "cyan"), _text(joined(remarks, Separator.DOT), "dim")


def _caveats(hit: Hit) -> list[str]:
    """Return what makes a hit less than a plain match."""
    caveats: list[str] = []
    if hit.match and hit.match.by == "correction":
        caveats.append(Message("a correction"))
    elif hit.match and hit.match.by in LOOSE_MATCHES:
        caveats.append(Message("a looser match ({by})", by=coded("by", hit.match.by)))
    if hit.missing:
        caveats.append(Message("lacks {words}", words=joined(hit.missing)))
    if hit.via:
        caveats.append(
            Message(
                "{relation} term of {label}",
                relation=coded("relation", hit.via.relation),
                label=hit.via.label,
            )
        )
    return caveats


def _named(notation: str, label: str) -> str:
    if notation in ("", label):
        return label
    return f"{notation} {label}".strip()


def _text(text: str, style: str = "") -> Text:
    return Text(printable(in_language(text, language_of(sys.stdout))), style)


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
