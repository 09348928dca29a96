"""Routes for monitoring: liveness, readiness and Prometheus metrics."""

from dataclasses import dataclass

from fastapi import APIRouter, Request, Response
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4
from starlette.responses import PlainTextResponse

from search_api.http.dependencies import CurrentIndex
from search_api.http.responses import Json
from search_api.operations.readiness import Readiness, check_readiness

router = APIRouter(tags=["Operations"])


@dataclass(frozen=True, slots=True)
class Health:
    status: str


@router.get("/healthz", response_model=Health, summary="Is the process alive?")
async def health() -> Json:
    """Answers whatever the state of the index."""
    return Json(Health("ok"))


@router.get("/readyz", response_model=Readiness, summary="Can it answer searches?")
def readiness(index: CurrentIndex) -> Json:
    """Runs a search, and answers 503 if nothing is indexed or the cluster cannot be reached."""
    return Json(check_readiness(index))


@router.get("/metrics", response_class=PlainTextResponse, summary="Prometheus metrics")
def metrics(request: Request) -> Response:
    """Requests and their times, summed over all workers, and the size and age of the index."""
    return Response(request.app.state.metrics.exposition(), media_type=CONTENT_TYPE_PLAIN_0_0_4)
