"""Tells which files of a run were not read whole. `--replace` must not trust what they lack."""

from collections import Counter
from collections.abc import Iterable
from pathlib import PureWindowsPath

from authority.formats.sources import is_note
from authority.formats.truncation import TRUNCATED_FILE
from authority.records import Finding

UNREAD_FILE = "unread-file"
NOT_A_RECORD = "not-a-record"

_WHOLE_FILE_FAULTS = (TRUNCATED_FILE, "bad-file", UNREAD_FILE)


def base_name(file: str) -> str:
    """Files are compared by it, since one path has many spellings. Either separator counts."""
    return PureWindowsPath(file).name.casefold()


class FileWatch:
    """Is told of each record and finding of a run, in order."""

    def __init__(self) -> None:
        self._with_records: Counter[str] = Counter()
        self._headerless: list[str] = []
        self._without_records: dict[str, None] = {}
        self._broken: dict[str, None] = {}
        self._ending_in_damage: dict[str, None] = {}

    def saw_record(self, file: str) -> None:
        self._with_records[file] += 1
        self._ending_in_damage.pop(file, None)

    def saw_finding(self, finding: Finding) -> None:
        file = finding.origin.file
        if finding.code in _WHOLE_FILE_FAULTS:
            self._broken[file] = None
        elif finding.code == "no-header":
            self._headerless.append(file)
        elif finding.code == NOT_A_RECORD:
            self._without_records[file] = None
        elif finding.code == "damaged-record" and not finding.record:
            # With no record after it, nothing shows that the reader got to the end.
            self._ending_in_damage[file] = None

    def unread(self) -> list[str]:
        """The files that are cut short or unreadable."""
        # A server's one-line refusal passes for a table of one term.
        lone_lines = [file for file in self._headerless if self._with_records[file] == 1]
        return list(self._broken | self._ending_in_damage | dict.fromkeys(lone_lines))

    def without_records(self) -> list[str]:
        """The files that are empty, or in no known format. Most are pictures and the like."""
        return [file for file in self._without_records if file not in self._with_records]

    def should_have_records(self, stored_files: Iterable[str], harmless: set[str]) -> list[str]:
        """Those without records that are named as a file that gave some, or have its suffix.

        `harmless` has the base names of files that held no records when they were last loaded.
        """
        names: set[str] = set()
        for file in stored_files:
            names.update(PureWindowsPath(file.casefold()).parts)  # an archive is a part, too
        suffixes = {PureWindowsPath(name).suffix for name in names} - {""}
        suffixes |= {PureWindowsPath(base_name(file)).suffix for file in self._with_records}
        suspects = []
        for file in self.without_records():
            name = base_name(file)
            is_alike = PureWindowsPath(name).suffix in suffixes and not is_note(name)
            if name in names or (is_alike and name not in harmless):
                suspects.append(file)
        return suspects
