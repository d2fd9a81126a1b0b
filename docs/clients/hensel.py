"""A client for Hensel that needs only Python's standard library."""

import json
import os
import urllib.error
import urllib.request
from typing import Any, Iterable, Iterator

Json = dict[str, Any]


class HenselError(Exception):
    """A refused request or a failed job."""

    def __init__(self, problem: Json) -> None:
        super().__init__(problem["detail"])
        self.code: str = problem["code"]


def _open(path: str, body: object = None) -> Any:
    url = os.environ.get("HENSEL_URL", "http://127.0.0.1:8080").rstrip("/")
    # With default=str, Sage's polynomials and numbers go as text.
    data = None if body is None else json.dumps(body, default=str).encode()
    request = urllib.request.Request(url + path, data)
    if token := os.environ.get("HENSEL_TOKEN"):
        request.add_header("Authorization", f"Bearer {token}")
    try:
        return urllib.request.urlopen(request)
    except urllib.error.HTTPError as refusal:
        if "json" not in refusal.headers.get_content_type():
            raise
        raise HenselError(json.load(refusal)) from None


def _call(path: str, body: object = None) -> Json:
    with _open(path, body) as reply:
        document: Json = json.load(reply)
    return document


def solve(**job: object) -> Json:
    """Runs one job, and returns its result."""
    document = _call("/v1/jobs?wait=30", job)
    while document["state"] in ("queued", "running"):
        document = _call(f"/v1/jobs/{document['id']}?wait=30")
    if document["state"] != "succeeded":
        cancelled = {"code": "cancelled", "detail": "the job was cancelled"}
        raise HenselError(document.get("error") or cancelled)
    result: Json = document["result"]
    return result


def solve_all(jobs: Iterable[Json]) -> Iterator[Json]:
    """Runs a batch, and yields the documents of its jobs in order."""
    batch = _call("/v1/batches", list(jobs))
    while not batch["done"]:
        batch = _call(f"/v1/batches/{batch['id']}?wait=30")
    with _open(f"/v1/batches/{batch['id']}/results") as lines:
        yield from map(json.loads, lines)
