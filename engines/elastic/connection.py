"""The Elasticsearch client, and its errors translated into messages without credentials."""

import re
import ssl
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import unquote, urlsplit

import elastic_transport
import elasticsearch

from analyzers.messages import Message, reason_of
from authority.errors import EngineError, RequestError
from engines.cluster import ClusterOptions
from engines.generations import damaged

WRITE_TIMEOUT = 120.0
"""Seconds that a node has to answer one step of a build."""

_CONNECTIONS = 40
"""For each node: one for every thread that a server answers requests on."""

_TOO_COMPLEX = re.compile(
    r"too_many_(nested_)?clauses|maxClauseCount|too many clauses|max_nested_depth|too_complex"
)


class UnreachableError(EngineError):
    """No node answered."""


class TransientError(EngineError):
    """A node answered, but could not do all that was asked. It may if asked again."""


class ClusterConnection:
    def __init__(self, url: str, options: ClusterOptions) -> None:
        nodes, credentials = _parse_nodes(url)
        self.location = f"{','.join(nodes)} (prefix {options.prefix})"
        self.reader = elasticsearch.Elasticsearch(
            nodes,
            connections_per_node=_CONNECTIONS,
            request_timeout=options.timeout,
            # A lone node gets a second try too, since a kept-alive connection may have been cut.
            max_retries=max(len(nodes) - 1, 1),
            retry_on_timeout=len(nodes) > 1,
            **_authentication(options, credentials),
            **_trust(options, nodes),
        )
        # Saying which generation is current takes no work, and every request waits on it.
        self.prober = self.reader.options(request_timeout=options.timeout / 2)
        self.writer = self.reader.options(request_timeout=max(options.timeout, WRITE_TIMEOUT))

    def close(self) -> None:
        self.reader.close()

    @contextmanager
    def errors(self) -> Iterator[None]:
        """Translate the client's errors. They are not chained, for they hold the request."""
        try:
            yield
        except elasticsearch.ApiError as error:
            raise self._refusal(error) from None
        except elastic_transport.TransportError as error:
            raise UnreachableError(
                Message(
                    "Elasticsearch at {location} {fault}.",
                    location=self.location,
                    fault=_fault(error),
                )
            ) from None

    def _refusal(self, error: elasticsearch.ApiError) -> EngineError | RequestError:
        if isinstance(error, elasticsearch.UnsupportedProductError):
            return EngineError(
                Message(
                    "The server at {location} is not Elasticsearch 8 or later.",
                    location=self.location,
                )
            )
        if error.status_code == 401:
            return EngineError(
                Message(
                    "Elasticsearch at {location} did not accept the credentials. Set "
                    "GUIFAN_ES_API_KEY, or GUIFAN_ES_USERNAME and GUIFAN_ES_PASSWORD.",
                    location=self.location,
                )
            )
        cause = None
        if isinstance(error.body, dict):
            cause = error.body.get("error")
        if _TOO_COMPLEX.search(str(cause)):
            return RequestError(
                Message("The query has too many parts for the cluster. Shorten it.")
            )
        if is_missing_index(cause):
            return damaged(self.location, reason(cause))
        message = Message(
            "Elasticsearch at {location} answered {status}: {cause}",
            location=self.location,
            status=error.status_code,
            cause=reason(cause),
        )
        if error.status_code == 429 or error.status_code >= 500:
            return TransientError(message)
        return EngineError(message)


def is_missing_index(error: object) -> bool:
    return isinstance(error, dict) and error.get("type") == "index_not_found_exception"


def reason(error: object) -> str:
    """The innermost cause of an error that the cluster reported."""
    while isinstance(error, dict):
        inner = error.get("caused_by") or next(iter(error.get("root_cause", ())), None)
        if not inner:
            return f"{error.get('type')}: {error.get('reason')}"[:500]
        error = inner
    if isinstance(error, Message):
        return error
    return str(error)[:500] if error else Message("no reason given")


def _fault(error: elastic_transport.TransportError) -> str:
    if isinstance(error, elastic_transport.ConnectionTimeout):
        return Message("did not answer in time")
    if isinstance(error, elastic_transport.TlsError):
        return Message(
            "failed the TLS check. The address must be one that its certificate names, and "
            "GUIFAN_ES_CA_FILE the authority that signed it"
        )
    if isinstance(error, elastic_transport.SerializationError):
        return Message("gave an answer that is not JSON")
    return Message("cannot be reached. Check that it runs, and whether it speaks http or https")


def _parse_nodes(url: str) -> tuple[list[str], tuple[str, str] | None]:
    """The nodes' addresses, and apart from them any credentials that they held."""
    nodes, credentials = [], None
    # The address is not repeated: where it is malformed, any part of it may be a password.
    malformed = EngineError(
        Message(
            "The engine must be `embedded`, or addresses such as https://host:9200 separated by "
            "commas. Give a password in GUIFAN_ES_PASSWORD, or percent-encode it."
        )
    )
    for address in map(str.strip, re.split(r",(?=\s*+https?://)", url.strip(" ,"))):
        try:
            parts = urlsplit(address)
            port = parts.port or {"http": 80, "https": 443}[parts.scheme]
        except (ValueError, KeyError):
            raise malformed from None
        host = parts.hostname or ""
        if (
            parts.scheme not in ("http", "https")
            or not re.fullmatch(r"[\w.:-]+", host)
            or re.search(r"[@,\s]", parts.path)
            or parts.query
            or parts.fragment
        ):
            raise malformed
        if parts.username:
            credentials = (unquote(parts.username), unquote(parts.password or ""))
        if ":" in host:
            host = f"[{host}]"
        nodes.append(f"{parts.scheme}://{host}:{port}{parts.path.rstrip('/')}")
    return list(dict.fromkeys(nodes)), credentials


def _authentication(options: ClusterOptions, in_url: tuple[str, str] | None) -> dict[str, Any]:
    if options.api_key:
        if not re.fullmatch(r"[\w+/=-]+", options.api_key, re.ASCII):
            raise EngineError(
                Message("The API key must be the `encoded` value that the cluster gave.")
            )
        return {"api_key": options.api_key}
    username, password = in_url or ("", "")
    username, password = options.username or username, options.password or password
    if password and not username:
        raise EngineError(
            Message("A password for Elasticsearch needs a user: set GUIFAN_ES_USERNAME.")
        )
    if not username:
        return {}
    return {"basic_auth": (username, password)}


def _trust(options: ClusterOptions, nodes: list[str]) -> dict[str, Any]:
    if options.ca_file is None:
        return {}
    if not all(node.startswith("https:") for node in nodes):
        raise EngineError(
            Message("A CA file is set, so every Elasticsearch address must use https.")
        )
    try:
        ssl.create_default_context(cafile=options.ca_file)
    except OSError as error:
        raise EngineError(
            Message(
                "Cannot use the CA file {ca_file}: {cause}.",
                ca_file=options.ca_file,
                cause=reason_of(error),
            )
        ) from None
    return {"ca_certs": str(options.ca_file)}
