"""What was found wrong, or had to be guessed, in the indexed vocabularies."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import PureWindowsPath

from msgspec.json import Decoder

from analyzers.messages import coded, in_language, is_chinese
from authority.positions import position_message
from authority.records import Finding, Severity
from engines.protocol import FacetRequest, Search
from engines.query import Query, all_of
from engines.schema import Table
from search_api.core.display_names import Wording
from search_api.core.fetching import count_facets, scan
from search_api.core.index import Index
from search_api.core.limits import MAX_PAGE_SIZE
from search_api.core.parameters import Values, check_choice, check_page, one_of, scope, several

_decode = Decoder(Finding).decode
_COLUMNS = (
    Wording("程度", "Severity"),
    Wording("问题", "Code"),
    Wording("标目", "Heading"),
    Wording("说明", "Message"),
    Wording("标识符", "ID"),
    Wording("文件", "File"),
    Wording("位置", "Position"),
    Wording("未载入", "Skipped"),
)
_YES = Wording("是", "yes")


@dataclass(frozen=True, slots=True)
class FindingDetail:
    """A finding, with the file and position that it came from."""

    code: str
    """The kind, stable and in lower case with hyphens: `damaged-record`, `cycle`."""
    severity: Severity
    message: str
    record: str
    """The full ID of the record concerned, when it is known."""
    file: str
    position: str
    """Where to look in the file: `record 12, byte 4096`, `line 7`, `row 3`."""
    skipped: bool
    """Whether the record was left out because of it."""


@dataclass(frozen=True, slots=True)
class Findings:
    total: int
    items: tuple[FindingDetail, ...]
    """Errors first, then by code and record."""
    codes: dict[str, int]
    """How many there are of each code, whichever codes were asked for; the commonest first."""
    severities: dict[str, int]
    """How many there are of each severity, whichever was asked for."""


def findings(
    index: Index,
    *,
    scheme: Values = (),
    code: Values = (),
    severity: Values = (),
    record: Values = (),
    offset: int = 0,
    limit: int = 100,
    lang: str = "",
) -> Findings:
    """A page of findings. Messages and positions are English, unless `lang` is Chinese."""
    check_page(offset, limit)
    query = _query(index, scheme=scheme, code=code, severity=severity, record=record)
    page = index.snapshot.search(
        Search(Table.FINDINGS, query, order="filing", offset=offset, limit=limit, count=True)
    )
    any_code = _query(index, scheme=scheme, code=(), severity=severity, record=record)
    any_severity = _query(index, scheme=scheme, code=code, severity=(), record=record)
    codes, severities = count_facets(
        index,
        [
            FacetRequest(Table.FINDINGS, "code", any_code, MAX_PAGE_SIZE),
            FacetRequest(Table.FINDINGS, "severity", any_severity, len(Severity)),
        ],
    )
    items = tuple(_detail(found.payload, lang) for found in page.found)
    return Findings(
        total=page.total or 0, items=items, codes=dict(codes), severities=dict(severities)
    )


def all_findings(
    index: Index,
    *,
    scheme: Values = (),
    code: Values = (),
    severity: Values = (),
    record: Values = (),
    lang: str = "",
) -> Iterator[FindingDetail]:
    """Every finding, in the order of `findings`, however many there are."""
    query = _query(index, scheme=scheme, code=code, severity=severity, record=record)
    return (_detail(payload, lang) for payload in scan(index, Table.FINDINGS, query))


def finding_rows(index: Index, found: Iterable[FindingDetail], lang: str) -> Iterator[list[str]]:
    """A header and a row for each finding, for a person to read."""
    yield [column.of(lang) for column in _COLUMNS]
    rest = iter(found)
    while batch := list(islice(rest, MAX_PAGE_SIZE)):
        concerned = index.summaries(finding.record for finding in batch if finding.record)
        for finding in batch:
            summary = concerned.get(finding.record)
            yield [
                in_language(coded("severity", finding.severity), lang),
                in_language(coded("finding", finding.code), lang),
                summary.label if summary else "",
                finding.message,
                finding.record,
                PureWindowsPath(finding.file).name,
                finding.position,
                _YES.of(lang) if finding.skipped else "",
            ]


def _query(
    index: Index, *, scheme: Values, code: Values, severity: Values, record: Values
) -> Query:
    severities = several("severity", severity)
    for name in severities:
        check_choice("severity", name, Severity)
    return all_of(
        scope(index, scheme),
        one_of("code", several("code", code)),
        one_of("severity", severities),
        one_of("record", several("record", record)),
    )


def _detail(payload: str, lang: str) -> FindingDetail:
    finding = _decode(payload)
    message, position = finding.message, finding.origin.position
    if is_chinese(lang):
        message = in_language(finding, lang)
        position = in_language(position_message(position), lang)
    return FindingDetail(
        code=finding.code,
        severity=finding.severity,
        message=message,
        record=finding.record,
        file=finding.origin.file,
        position=position,
        skipped=finding.skipped,
    )
