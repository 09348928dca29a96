"""The commands `status` and `check`."""

from collections import Counter
from contextlib import closing
from dataclasses import astuple, fields
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from guifan.cli.options import AsJson, Schemes, opened_index, settings_of
from guifan.cli.output import Output, path_of
from guifan.cli.reports import opened_report
from guifan.cli.terminal import say, say_json, warn_totals

if TYPE_CHECKING:
    from search_api.operations.findings import FindingDetail


def status(context: typer.Context, as_json: AsJson = False) -> None:
    """Say what is loaded, and whether the index is up to date."""
    from indexer.status import status

    settings = settings_of(context)
    with closing(settings.open_engine()) as engine:
        found = status(settings.data, engine)
    if as_json:
        say_json(found)
    else:
        for line in str(found).split("\n"):
            say(line)
    if found.state == "unreachable":
        raise typer.Exit(1)


def check(
    context: typer.Context,
    scheme: Schemes = None,
    code: Annotated[
        list[str] | None, typer.Option(metavar="KIND", help="Only this kind, such as cycle.")
    ] = None,
    severity: Annotated[
        Literal["error", "warning"] | None, typer.Option(help="Only errors, or only warnings.")
    ] = None,
    format: Annotated[Literal["text", "json", "csv"], typer.Option(help="The report.")] = "text",
    as_json: AsJson = False,
    output: Output = None,
) -> None:
    """List what is wrong in the vocabularies. Exits 1 on errors."""
    from indexer.summary import counted
    from search_api.operations.findings import FindingDetail, all_findings, findings

    schemes, codes, severities = scheme or (), code or (), severity or ()
    with opened_index(context) as index:
        counts = findings(index, scheme=schemes, code=codes, severity=severities, limit=0)
        items = all_findings(index, scheme=schemes, code=codes, severity=severities)
        with opened_report(path_of(context, output)) as report:
            if as_json or format == "json":
                report.write_json(
                    items, total=counts.total, codes=counts.codes, severities=counts.severities
                )
            elif format == "csv":
                report.write_csv(
                    [field.name for field in fields(FindingDetail)], map(astuple, items)
                )
            else:
                report.write_lines(map(_line, items))
    totals = Counter(counts.severities)
    if severity:
        totals = Counter({str(severity): totals[severity]})
    errors = totals["error"]
    kinds = [f"{name} {n:,}" for name, n in counts.codes.items() if not code or name in code]
    warn_totals(f"{counted(errors, 'error')} and {counted(totals['warning'], 'warning')}", kinds)
    if errors:
        raise typer.Exit(1)


def _line(finding: "FindingDetail") -> str:
    place = ", ".join(filter(None, (finding.file, finding.position, finding.record)))
    return ": ".join(filter(None, (f"{finding.severity} [{finding.code}]", place, finding.message)))
