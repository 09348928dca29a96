"""The commands `status` and `check`."""

import sys
from collections import Counter
from contextlib import closing
from dataclasses import astuple, fields
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from analyzers.messages import Message, Separator, coded, counted, in_language, joined
from guifan.cli.language import language_of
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
        for line in in_language(found, language_of(sys.stdout)).split("\n"):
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
    from search_api.operations.findings import FindingDetail, all_findings, findings

    schemes, codes, severities = scheme or (), code or (), severity or ()
    with opened_index(context) as index:
        counts = findings(index, scheme=schemes, code=codes, severity=severities, limit=0)
        with opened_report(path_of(context, output)) as report:
            as_json = as_json or format == "json"
            lang = "" if as_json else report.lang
            items = all_findings(index, scheme=schemes, code=codes, severity=severities, lang=lang)
            if as_json:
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
    kinds = [
        joined([coded("finding", name), f"{count:,}"], Separator.SPACE)
        for name, count in counts.codes.items()
        if not code or name in code
    ]
    warn_totals(
        Message(
            "{errors} and {warnings}",
            errors=counted(errors, "error"),
            warnings=counted(totals["warning"], "warning"),
        ),
        kinds,
    )
    if errors:
        raise typer.Exit(1)


def _line(finding: "FindingDetail") -> str:
    kind = Message(
        "{severity} [{code}]",
        severity=coded("severity", finding.severity),
        code=coded("finding", finding.code),
    )
    place = joined([finding.file, finding.position, finding.record], Separator.COMMA)
    return joined([kind, place, finding.message], Separator.COLON)
