"""A work's documents: itself with its links, and the findings on the headings it uses."""

import re
import sqlite3
from collections.abc import Iterator, Sequence

from analyzers.messages import Message, sentences, short_list, template
from authority.model import Status, Work
from authority.records import Finding, Origin
from authority.successors import SuccessorLinks, follow_successors
from engines.payloads import LinkedWork, Statistics, SubjectLink
from engines.schema import Table, subject_term, title_term
from indexer.flattening.ancestry import Ancestry
from indexer.flattening.checks import Fault, class_numbers
from indexer.flattening.documents import (
    Flattened,
    document,
    finding_documents,
    severities,
)
from indexer.flattening.summaries import with_digest
from indexer.linking import subjects
from indexer.linking.linked_concepts import decode_origin, read_linked
from indexer.linking.subjects import Use, parts_of
from indexer.linking.works import decode_work
from indexer.sqlite import listed
from indexer.store.edit import NO_SCHEME

_YEAR = re.compile(r"[0-9]{4}")
_LAST_YEAR = 9999


def flatten_works(
    db: sqlite3.Connection, ids: Sequence[str], ancestry: Ancestry
) -> dict[str, Flattened]:
    uses: dict[str, list[Use]] = {key: [] for key in ids}
    for key, *use in db.execute(
        f"""SELECT work, concept, heading, by, doubt FROM uses WHERE work IN {listed(ids)}
        ORDER BY work, position""",
        ids,
    ):
        uses[key].append(Use(*use))
    rows = db.execute(f"SELECT id, work, origin FROM store.works WHERE id IN {listed(ids)}", ids)
    return {
        key: _flatten(
            db, decode_work(work), origin=decode_origin(origin), uses=uses[key], ancestry=ancestry
        )
        for key, work, origin in rows
    }


def _flatten(
    db: sqlite3.Connection, work: Work, origin: Origin, uses: list[Use], ancestry: Ancestry
) -> Flattened:
    links = tuple(dict.fromkeys(SubjectLink(*use[:3]) for use in uses if use.concept))
    concepts = list(dict.fromkeys(link.concept_id for link in links))
    found_year = _YEAR.search(work.year)
    year = int(found_year[0]) if found_year else 0
    classes = [link.concept_id for link in links if link.by == "class"]
    captions = (*_captions(classes, ancestry), *ancestry.numbers.captions(work.classes))
    linked = LinkedWork(work, links, tuple(dict.fromkeys(captions)))
    headings = [subject.text for subject in work.subjects]
    main_headings = [parts_of(subject)[0].text for subject in work.subjects]
    fields: dict[str, object] = {
        "concepts": concepts,
        "class": ancestry.with_classes_above(classes),
        "subject": list(dict.fromkeys(main_headings)),
        "year": str(year or ""),
        "keys": sorted({title_term(work.title), *map(subject_term, headings + main_headings)}),
        "grams": " ".join(linked.main_grams()),
        "all_grams": " ".join(sorted(linked.all_grams())),
        "rank": with_digest(_LAST_YEAR - year, work.id),
    }
    number_faults = (*class_numbers(work.classes), *ancestry.numbers.faults(work.classes))
    faults = dict.fromkeys((*_doubts(db, uses), *number_faults))
    findings = [Finding(code, message, record=work.id, origin=origin) for code, message in faults]
    errors, warnings = severities(findings)
    return Flattened(
        [
            document(Table.WORKS, work.id, linked, fields),
            *finding_documents(f"w{work.id}", NO_SCHEME, findings),
        ],
        Statistics(errors=errors, warnings=warnings),
        linked_works=1 if links else 0,
    )


def _captions(classes: Sequence[str], ancestry: Ancestry) -> tuple[str, ...]:
    captions: list[str] = []
    for key in classes:
        main_class, *below = ancestry.captions_down_to(key) or ("",)
        # A book under 历史、地理 is on only one of the two.
        if "、" not in main_class:
            captions.append(main_class)
        captions += below
    return tuple(dict.fromkeys(filter(None, captions)))


def _doubts(db: sqlite3.Connection, uses: list[Use]) -> Iterator[Fault]:
    for use in uses:
        if use.doubt == subjects.UNKNOWN:
            yield (
                use.doubt,
                Message("The subject “{subject}” is in no loaded scheme.", subject=use.heading),
            )
        elif use.doubt == subjects.AMBIGUOUS:
            yield (
                use.doubt,
                Message(
                    "The subject “{subject}” fits several concepts, and was linked to none of "
                    "them.",
                    subject=use.heading,
                ),
            )
        elif use.doubt in (subjects.VARIANT, subjects.INEXACT):
            query = "SELECT heading FROM concepts WHERE id = ?"
            (heading,) = db.execute(query, (use.concept,)).fetchone()
            wording = template("The subject “{subject}” was taken to mean “{heading}” ({id}).")
            if use.doubt == subjects.VARIANT:
                wording = template("The subject “{subject}” uses a variant of “{heading}” ({id}).")
            yield use.doubt, Message(wording, subject=use.heading, heading=heading, id=use.concept)
        elif use.doubt == subjects.DEPRECATED:
            message = Message(
                "The subject “{subject}” uses the deprecated heading {id}.",
                subject=use.heading,
                id=use.concept,
            )
            yield use.doubt, sentences(message, _advice(db, use.concept))


def _advice(db: sqlite3.Connection, deprecated_id: str) -> str:
    """A sentence that names what to use instead, if anything replaces the heading."""
    headings: dict[str, str] = {}

    def links_of(concept_id: str) -> SuccessorLinks:
        linked = read_linked(db, [concept_id])[concept_id]
        headings.update((end.id, end.heading) for end in linked.neighbours)
        links = ((end.relation, end.id) for end in linked.neighbours)
        return SuccessorLinks.of(links, deprecated=linked.concept.status is Status.DEPRECATED)

    ids, together = follow_successors(deprecated_id, links_of).replacement()
    if not ids:
        return ""
    names = [f"“{headings[concept_id]}”" for concept_id in ids]
    return Message("Use {headings}.", headings=" + ".join(names) if together else short_list(names))
