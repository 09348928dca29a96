"""The route for what loads changed."""

from typing import Annotated

from fastapi import APIRouter, Query

from authority.history import ChangeKind
from search_api.http.dependencies import CurrentIndex
from search_api.http.limits_middleware import API_PREFIX
from search_api.http.parameters import InSchemes, Limit, Offset, Repeated, values
from search_api.http.responses import Json
from search_api.operations.changes import History, changes

router = APIRouter(prefix=API_PREFIX, tags=["Explore"])


@router.get("/changes", response_model=History, summary="What each load changed")
def get_changes(
    index: CurrentIndex,
    revision: Annotated[int | None, Query(description="Only the load with this number.")] = None,
    scheme: InSchemes = (),
    kind: Annotated[Repeated, values("Only changes of these kinds.", ChangeKind)] = (),
    id: Annotated[Repeated, values("Only changes to these records, by ID.")] = (),
    offset: Offset = 0,
    limit: Limit = 20,
) -> Json:
    """The loads, newest first, each with its first ten changes.

    With `revision`, that load alone, and `offset` and `limit` page through its changes.
    """
    return Json(
        changes(
            index, revision=revision, scheme=scheme, kind=kind, id=id, offset=offset, limit=limit
        )
    )
