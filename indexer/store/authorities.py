"""Loading authority records and the schemes they belong to."""

from collections.abc import Iterable, Iterator

from msgspec.structs import asdict, replace

from analyzers.folding import fold
from analyzers.messages import Message
from authority.errors import RequestError
from authority.model import CLC, Concept, Scheme
from authority.records import Deletion, Finding, Item, Layout, Record
from indexer.progress import Progress
from indexer.sqlite import id_range, scheme_of
from indexer.store.damage import decode_or_none
from indexer.store.edit import Edit
from indexer.store.loading import Load
from indexer.store.store import RecordKind
from indexer.store.validation import check_scheme_id

_MAX_TITLE_LENGTH = 200


class AuthorityLoad(Load):
    kind = RecordKind.RECORDS

    def __init__(self, edit: Edit, progress: Progress, *, replace: bool, strict: bool) -> None:
        super().__init__(edit, progress, replace=replace, strict=strict)
        self.schemes: list[str] = []
        """Those that received a record or a deletion, in order of arrival."""
        self._descriptions: dict[str, Scheme] = {}
        self._replacing: list[str] = []
        self._source_scheme = ""

    def read(self, items: Iterable[Item], scheme: str) -> None:
        """Take one source, which was read as `scheme` but may bring others too."""
        self._source_scheme = scheme
        for item in items:
            if isinstance(item, Record):
                if self._put(item.concept, item.origin, item.original):
                    self._receive(item.concept.scheme)
            elif isinstance(item, Finding):
                self._report(item)
            elif isinstance(item, Layout):
                self._note_layout(item)
            elif isinstance(item, Deletion):
                self._receive(item.scheme)
                self._delete(f"{item.scheme}:{item.local_id}", item.origin)
            else:
                check_scheme_id(item.id)
                check_scheme_id(item.part_of or item.id)
                self._descriptions[item.id] = _merged(self._descriptions.get(item.id), item)

    def set_title(self, title: str, named: str | None) -> None:
        """Names the vocabulary that was read, and not the CLC classes that came with it."""
        _check_title(title)
        described = [self._descriptions.get(key, Scheme(key)) for key in self._described()]
        wholes = [scheme for scheme in described if not scheme.part_of]
        chosen = [scheme for scheme in wholes if scheme.id == named]
        chosen = chosen or [scheme for scheme in wholes if scheme.id != CLC] or wholes
        if len(chosen) > 1:
            raise RequestError(
                Message(
                    "--title names one vocabulary, but the sources hold {count}. Load them one at "
                    "a time, or as one with --scheme.",
                    count=len(chosen),
                )
            )
        for scheme in chosen:
            self._descriptions[scheme.id] = replace(scheme, title=title)

    def finish(self, named: str | None) -> None:
        """`named` is the scheme that the user asked for, if any."""
        self._describe()
        if self.replace:
            self._replacing = self._replaced(named)
        self._flush_or_fail()
        for scheme in self._replacing:
            self._remove_absent("id > ? AND id < ?", id_range(scheme))
            if scheme not in self._described() and not self.edit.store.count_records(scheme):
                self.edit.remove_scheme(scheme)
        self._keep_findings([] if self.unread_files else self._replacing)

    def _covers(self, key: str) -> bool:
        return scheme_of(key) in self._replacing

    def _name_if_unlike(self, old: bytes, new: bytes) -> str:
        earlier, later = decode_or_none(old, Concept), decode_or_none(new, Concept)
        if not (earlier and later) or (earlier.notation and earlier.notation == later.notation):
            return ""
        texts = {fold(label.text) for label in earlier.labels}
        if any(fold(label.text) in texts for label in later.labels):
            return ""
        return earlier.heading

    def _receive(self, scheme: str) -> None:
        if scheme not in self.schemes:
            check_scheme_id(scheme)
            self.schemes.append(scheme)

    def _described(self) -> list[str]:
        """The schemes that received records, and the wholes that these are parts of."""
        schemes = list(self.schemes)
        for key in schemes:
            whole = self._descriptions.get(key, Scheme(key)).part_of
            if whole and whole not in schemes:
                schemes.append(whole)
        return schemes

    def _describe(self) -> None:
        stored = self.edit.store.schemes()
        described = self._described()
        for key in dict.fromkeys([*described, *self._descriptions]):
            if key in described or key in stored:
                new = self._descriptions.get(key, Scheme(key))
                # A part that is called after its whole takes the whole's title.
                whole = self._descriptions.get(new.part_of, Scheme(new.part_of))
                title = _merged(stored.get(whole.id), whole).title
                if title and new.title.startswith(f"{whole.id} "):
                    new = replace(new, title=title + new.title.removeprefix(whole.id))
                self.edit.put_scheme(_merged(stored.get(key), new))

    def _replaced(self, named: str | None) -> list[str]:
        """The schemes whose whole content the run is.

        Classes go to `clc` whichever source brings them, so a source replaces the schedule
        only when it is loaded as `clc`, or is given no scheme and brings nothing else.
        """
        store = self.edit.store
        schedule = store.family(CLC)
        loaded = self._described()
        others = [scheme for scheme in loaded if scheme not in schedule]
        if named != CLC and (named or others):
            loaded = others
        elif CLC not in self.schemes:
            loaded = self.schemes  # an auxiliary table by itself is not the schedule
        return list(dict.fromkeys(part for scheme in loaded for part in store.family(scheme)))

    def _scheme_of_finding(self, finding: Finding) -> str:
        if ":" in finding.record:
            return scheme_of(finding.record)
        return self._source_scheme

    def _keep_findings(self, replaced: list[str]) -> None:
        # An outline is read as a scheme of its own name, but all that it holds goes to `clc`.
        known = self.edit.store.schemes()

        def findings() -> Iterator[tuple[str, Finding]]:
            for scheme, finding in self._run_findings():
                if scheme in known:
                    yield scheme, finding
                else:
                    yield self.schemes[0], finding

        # Scheme IDs have passed `check_scheme_id`, so they hold no quotation mark.
        whole = ",".join(f"'{scheme}'" for scheme in replaced)
        loaded = ",".join(f"'{scheme}'" for scheme in self.schemes)
        self.edit.put_findings(
            findings(), f"scheme IN ({whole}) OR scheme IN ({loaded}) AND {self._read_again()}"
        )


def retitle(edit: Edit, scheme: str, title: str) -> None:
    """Name a stored vocabulary, and those of its parts that are called after it."""
    _check_title(title)
    stored = edit.store.schemes()
    former = stored[scheme].title or scheme
    edit.put_scheme(replace(stored[scheme], title=title))
    for key in edit.store.family(scheme)[1:]:
        if stored[key].title.startswith(f"{former} "):
            own_words = stored[key].title.removeprefix(former)
            edit.put_scheme(replace(stored[key], title=(title or scheme) + own_words))


def _check_title(title: str) -> None:
    if len(title) > _MAX_TITLE_LENGTH or not " ".join(title.split()).isprintable():
        raise RequestError(
            Message("A title is up to {limit} printable characters.", limit=_MAX_TITLE_LENGTH)
        )


def _merged(old: Scheme | None, new: Scheme) -> Scheme:
    """The new description, with its empty fields filled from the old."""
    return replace(old or new, **{name: value for name, value in asdict(new).items() if value})
