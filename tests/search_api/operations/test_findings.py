import pytest

from authority.errors import RequestError
from search_api.core import fetching
from search_api.operations.findings import all_findings, findings


def test_a_code_filters_the_list_but_not_the_counts_by_code(thesaurus):
    everything, cycles = findings(thesaurus), findings(thesaurus, code="cycle")
    assert sum(everything.codes.values()) == everything.total == len(everything.items)
    assert cycles.codes == everything.codes
    assert cycles.total == everything.codes["cycle"] == sum(cycles.severities.values())
    assert {finding.record for finding in cycles.items} <= {"t:鸡", "t:蛋"}


def test_errors_come_first_and_pages_add_up(thesaurus):
    whole = findings(thesaurus).items
    severities = [finding.severity for finding in whole]
    assert severities == sorted(severities)
    assert findings(thesaurus, offset=1, limit=2).items == whole[1:3]


def test_filters(thesaurus):
    first = findings(thesaurus, code="cycle").items[0]
    assert first in findings(thesaurus, scheme="t", record=first.record).items
    assert first not in findings(thesaurus, scheme="n").items
    with pytest.raises(RequestError, match="severity must be one of error, warning"):
        findings(thesaurus, severity="fatal")


def test_all_findings_goes_on_from_page_to_page(thesaurus, monkeypatch):
    monkeypatch.setattr(fetching, "_SCAN_PAGE", 2)
    whole = findings(thesaurus).items
    assert len(whole) > 2
    assert tuple(all_findings(thesaurus)) == whole
