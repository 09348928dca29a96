"""The command `export`."""

import sys
from functools import partial
from typing import Annotated

import typer

from analyzers.messages import Message, counted, joined
from guifan.cli.options import settings_of
from guifan.cli.output import Output, new_folder, opened_output, path_of
from guifan.cli.terminal import warn


def export(
    context: typer.Context,
    format: Annotated[
        str,
        typer.Option(
            "--format", metavar="F", help="Such as skos, cnkos, cnmarc, marc21-xml, notes or csv."
        ),
    ],
    scheme: Annotated[str | None, typer.Option(metavar="ID", help="Default: all.")] = None,
    base_uri: Annotated[
        str | None, typer.Option(metavar="URI", help="Prefix for concepts that have no URI.")
    ] = None,
    output: Output = None,
) -> None:
    """Write the records out, and report what the format cannot hold.

    For notes, -o names a new folder, or a .zip.
    """
    from tempfile import TemporaryFile

    from authority.formats import registry
    from authority.formats.notes.writer import unpack
    from indexer.export import export as export_records

    if format not in registry.writer_names():
        choices = joined(registry.writer_names())
        raise typer.BadParameter(
            Message("{value!r} is not one of {choices}.", value=format, choices=choices),
            param_hint="--format",
        )
    writer, path = registry.writer(format), path_of(context, output)
    write = partial(
        export_records, settings_of(context).data, writer, scheme=scheme, base_uri=base_uri
    )
    if path is None and writer.suffix in (".zip", ".mrc", ".iso", ".xlsx") and sys.stdout.isatty():
        context.fail(
            Message("A terminal cannot show {format}. Name a file with -o.", format=format)
        )
    if path and writer.suffix == ".zip" and path.suffix.lower() != ".zip":
        with new_folder(path) as folder, TemporaryFile(dir=folder.parent) as packed:
            exported = write(packed)
            unpack(packed, folder)
    else:
        with opened_output(path) as stream:
            exported = write(stream)
    for loss, count in exported.losses.items():
        warn(Message("Not kept: {loss}: {count:,}", loss=loss, count=count))
    for row in exported.damaged:
        warn(
            Message(
                "Not kept: {id} is damaged in the store. Load its source again to mend it.",
                id=row.id,
            )
        )
    records = counted(exported.records, "record")
    if path:
        warn(Message("Wrote {records} to {path}.", records=records, path=path))
    else:
        warn(Message("Wrote {records}.", records=records))
