"""Reading a run's items into the store: duplicates, bad records, and the readers' findings."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import filterfalse
from typing import ClassVar

import msgspec

from analyzers.messages import Message, Separator, counted, indented, joined, sentences
from authority.errors import SourceError
from authority.formats.sources import is_note
from authority.model import Concept, Work
from authority.positions import position_message
from authority.records import Finding, Layout, Origin, Original, Severity
from authority.stored_message import encodable
from indexer.progress import Progress
from indexer.sqlite import BATCH, listed
from indexer.store.damage import decode_or_none
from indexer.store.edit import Edit, StoreRow
from indexer.store.store import RecordKind
from indexer.store.unread_files import NOT_A_RECORD, UNREAD_FILE, FileWatch, base_name
from indexer.store.validation import MAX_TERM_LENGTH, validation_error
from indexer.summary import MAX_NAMED_FINDINGS

_encode = msgspec.json.Encoder().encode

# What a run has met is kept on disk, since it may be a million of each.
_RUN_TABLES = (
    "CREATE TEMP TABLE seen (id TEXT PRIMARY KEY, origin BLOB) WITHOUT ROWID",
    "CREATE TEMP TABLE spared (id TEXT PRIMARY KEY) WITHOUT ROWID",
    "CREATE TEMP TABLE files (name TEXT PRIMARY KEY) WITHOUT ROWID",
    "CREATE TEMP TABLE run_findings (scheme TEXT, finding BLOB)",
)

_FILE = "json_extract(CAST(origin AS TEXT), '$.file')"

_ABSENT_FROM_RUN = "id NOT IN (SELECT id FROM seen) AND id NOT IN spared"
"""Selects what a replacing run removes. A record that arrived damaged keeps its last version."""


class Load:
    """The base class for loading authority records and works."""

    kind: ClassVar[RecordKind]

    def __init__(self, edit: Edit, progress: Progress, *, replace: bool, strict: bool) -> None:
        self.edit = edit
        self.reasons: Counter[str] = Counter()
        self.guesses: Counter[str] = Counter()
        self.findings: list[Finding] = []
        self.layouts: dict[Layout, Layout] = {}
        """How the sources were read. Files that were read alike share an entry."""
        self.unread_files: list[str] = []
        """Those because of which a replacing run keeps what its sources lack."""
        self.withheld = 0
        """How many records it kept for that reason."""
        self._watch = FileWatch()
        self._progress = progress
        self.replace = replace
        self._strict = strict
        self._db = edit.store.db
        self._pending: dict[str, StoreRow] = {}
        self._file = ""
        self._usable = 0
        for statement in _RUN_TABLES:
            self._db.execute(statement)
        progress("reading", 0, None)

    def _put(self, value: Concept | Work, origin: Origin, original: Original | None) -> bool:
        """Store a record, or report why not."""
        if not origin.file.isprintable():
            origin = Origin(encodable(origin.file), origin.position)
        try:
            row = StoreRow(value.id, _encode(value), _encode(origin), _encode(original))
        except UnicodeEncodeError:
            return self._refuse(value.id, origin, Message("its text is not valid Unicode"))
        if cause := validation_error(value, len(row.body)):
            return self._refuse(value.id, origin, cause)
        if row.id in self._pending or len(self._pending) == BATCH:
            self._flush()
        self._pending[row.id] = row
        self._note_file(origin.file)
        self._watch.saw_record(origin.file)
        self._usable += 1
        return True

    def _delete(self, key: str, origin: Origin) -> None:
        if key in self._pending:
            self._flush()
        self._usable += 1
        self._note_file(origin.file)
        self._watch.saw_record(origin.file)
        self._db.execute("INSERT OR REPLACE INTO seen VALUES (?, NULL)", (key,))
        if not self.edit.delete(self.kind, "id = ?", (key,)):
            message = Message("The record to be deleted is not in the store.")
            self._report(Finding("nothing-to-delete", message, record=key, origin=origin))

    def _refuse(self, key: str, origin: Origin, cause: str) -> bool:
        message = Message("The record was left out because {cause}.", cause=cause)
        self._report(
            Finding(
                "unusable-record", message, Severity.ERROR, record=key, origin=origin, skipped=True
            )
        )
        return False

    def _flush(self) -> None:
        rows, ids = list(self._pending.values()), list(self._pending)
        self._pending.clear()
        query = f"SELECT id, origin FROM seen WHERE id IN {listed(ids)} AND origin IS NOT NULL"
        earlier = dict(self._db.execute(query, ids))
        replaced = self.edit.put(self.kind, [row for row in rows if row.id not in earlier])
        for row in rows:
            if row.id in replaced and row.body != replaced[row.id].body:
                self._check_likeness(replaced[row.id], row)
            if row.id in earlier:
                self._supersede(row, msgspec.json.decode(earlier[row.id], type=Origin))
        self._db.executemany(
            "INSERT OR REPLACE INTO seen VALUES (?, ?)", [(row.id, row.origin) for row in rows]
        )
        self._progress("reading", self._usable, None)

    def _check_likeness(self, old: StoreRow, new: StoreRow) -> None:
        """Warn of what looks like two files that number different records alike."""
        old_origin = decode_or_none(old.origin, Origin)
        origin = msgspec.json.decode(new.origin, type=Origin)
        if old_origin is None or old_origin.file == origin.file:
            return
        if name := self._name_if_unlike(old.body, new.body):
            message = Message(
                "It replaced the unlike record “{name}”, which {file} gave the same ID. If that "
                "was not meant, run `guifan undo`; a vocabulary of its own needs its own --scheme.",
                name=name,
                file=old_origin.file,
            )
            self._report(Finding("replaced-unlike-record", message, record=new.id, origin=origin))

    def _name_if_unlike(self, old: bytes, new: bytes) -> str:
        """What the old record is called, if the new one does not look like a version of it."""
        raise NotImplementedError

    def _supersede(self, row: StoreRow, earlier: Origin) -> None:
        """Let the later of two records with one ID stand, counted once."""
        counts = self.edit.counts.copy()
        self.edit.put(self.kind, [row])
        self.edit.counts = counts
        later = msgspec.json.decode(row.origin, type=Origin)
        where = joined([later.file, position_message(later.position)], Separator.COMMA) or Message(
            "a later record"
        )
        message = Message(
            "The same ID comes again ({where}); the later record was kept.", where=where
        )
        self._report(Finding("duplicate-id", message, record=row.id, origin=earlier, skipped=True))

    def _report(self, finding: Finding) -> None:
        finding = _storable(finding)
        self._watch.saw_finding(finding)
        counts = self.reasons if finding.skipped else self.guesses
        counts[finding.code] += 1
        if counts[finding.code] <= MAX_NAMED_FINDINGS:
            self.findings.append(finding)
        if finding.skipped:
            self._db.execute("INSERT OR IGNORE INTO spared VALUES (?)", (finding.record,))
        self._note_file(finding.origin.file)
        self._db.execute(
            "INSERT INTO run_findings VALUES (?, ?)",
            (self._scheme_of_finding(finding), _encode(finding)),
        )

    def _note_layout(self, layout: Layout) -> None:
        replace = msgspec.structs.replace
        columns = tuple(replace(column, example="") for column in layout.columns)
        key = replace(layout, file="", columns=columns, files=1, top_rows=())
        if earlier := self.layouts.get(key):
            self.layouts[key] = replace(earlier, files=earlier.files + layout.files)
        else:
            self.layouts[key] = replace(layout, file=encodable(layout.file))

    def _scheme_of_finding(self, finding: Finding) -> str:
        """The scheme that a finding belongs to, as far as can be told when it is met."""
        raise NotImplementedError

    def _note_file(self, name: str) -> None:
        if name != self._file:
            self._file = name
            self._db.execute("INSERT OR IGNORE INTO files VALUES (?)", (name,))

    def _run_findings(self) -> Iterator[tuple[str, Finding]]:
        for scheme, finding in self._db.execute("SELECT scheme, finding FROM run_findings"):
            yield scheme, msgspec.json.decode(finding, type=Finding)

    def _read_again(self) -> str:
        """Selects the findings that this run outdates: of its records, and of its files."""
        return f"""(record IN (SELECT id FROM seen) OR file IN files
            AND (record IN spared OR record NOT IN (SELECT id FROM {self.kind})))"""

    def _remove_absent(self, where: str = "TRUE", parameters: Sequence[str] = ()) -> None:
        """Remove what the run lacks, unless a file that was not read whole may hold it."""
        absent = f"{where} AND {_ABSENT_FROM_RUN}"
        if self.unread_files:
            query = f"SELECT count(*) FROM {self.kind} WHERE {absent}"
            self.withheld += self._db.execute(query, parameters).fetchone()[0]
        else:
            self.edit.delete(self.kind, absent, parameters)

    def _find_unread_files(self) -> None:
        if self._watch.without_records():
            stored_files = self._files_of_absent_records().values()
            for file in self._watch.should_have_records(stored_files, self._harmless_files()):
                message = Message("It should hold records, but is empty or in no known format.")
                origin = Origin(file)
                self._report(
                    Finding(UNREAD_FILE, message, Severity.ERROR, origin=origin, skipped=True)
                )
        unread = self._watch.unread()
        # A note holds one record, so only that one is in doubt. Any other file may hold any.
        self.unread_files = list(filterfalse(is_note, unread))
        if notes := {base_name(file) for file in unread if is_note(file)}:
            for key, file in self._files_of_absent_records().items():
                if base_name(file) in notes:
                    self._db.execute("INSERT OR IGNORE INTO spared VALUES (?)", (key,))

    def _files_of_absent_records(self) -> dict[str, str]:
        query = f"""SELECT id, {_FILE} FROM {self.kind}
            WHERE id NOT IN (SELECT id FROM seen) AND json_valid(CAST(origin AS TEXT))"""
        return {key: file for key, file in self._db.execute(query) if file and self._covers(key)}

    def _covers(self, key: str) -> bool:
        """Whether a stored record is among those that the run may replace."""
        return True

    def _harmless_files(self) -> set[str]:
        """The base names of files that an earlier load passed over without a fault."""
        codes: dict[str, set[str]] = defaultdict(set)
        for file, encoded in self._db.execute(
            "SELECT file, finding FROM findings WHERE record = ''"
        ):
            if finding := decode_or_none(encoded, Finding):
                codes[base_name(file)].add(finding.code)
        return {name for name, found in codes.items() if found == {NOT_A_RECORD}}

    def _flush_or_fail(self) -> None:
        """Write what is pending, and fail if the run is not to be kept."""
        self._flush()
        if self.replace and self._usable:
            self._find_unread_files()
        skipped = self.reasons.total()
        if self._usable and not (skipped and self._strict):
            return
        if self._usable:
            reason = Message(
                "With --strict, {records} stopped the run.", records=counted(skipped, "bad record")
            )
        else:
            reason = Message("The sources hold no usable record.")
        causes = [finding for finding in self.findings if finding.skipped] or self.findings
        lines = [
            sentences(reason, Message("Nothing was changed.")),
            *(indented(finding.located()) for finding in causes[:10]),
        ]
        if skipped > 10:
            lines.append(indented(Message("and {count:,} more", count=skipped - 10)))
        raise SourceError(joined(lines, Separator.LINE))


def _storable(finding: Finding) -> Finding:
    return msgspec.structs.replace(
        finding,
        message=encodable(finding.message),
        record=encodable(finding.record[:MAX_TERM_LENGTH]),
        origin=Origin(encodable(finding.origin.file), encodable(finding.origin.position)),
    )
