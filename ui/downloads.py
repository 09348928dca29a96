"""CSV downloads that Excel opens correctly."""

import csv
import io
from collections.abc import Iterable

from starlette.responses import Response

from authority.formats.cells import safe_cell


def csv_download(name: str, rows: Iterable[Iterable[str]]) -> Response:
    text = io.StringIO()
    csv.writer(text).writerows(map(safe_cell, row) for row in rows)
    return Response(
        # Without the byte-order mark, Excel on a Chinese Windows reads the file as GBK.
        text.getvalue().encode("utf-8-sig"),
        headers={"Content-Disposition": f'attachment; filename="{name}.csv"'},
        media_type="text/csv",
    )
