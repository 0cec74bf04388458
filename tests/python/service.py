"""Runs the service on free loopback ports, and follows the jobs that it starts by itself."""

import json
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any, TypeVar

from pydicom import Dataset, dcmread

from support import PROGRAM, curl

T = TypeVar("T")
Json = Any


@dataclass
class Service:
    origin: str
    dicom_port: int
    curl_flags: tuple[str | Path, ...] = ()

    def read(self, path: str) -> Json:
        return json.loads(curl(f"{self.origin}{path}", *self.curl_flags))

    def jobs(self, study: str) -> list[Json]:
        return list(self.read(f"/v1/jobs?study={study}")["items"])

    def succeeded(self, job: Json) -> Json:
        job = self.read(f"/v1/jobs/{job['id']}?wait=120")
        assert job["status"] == "succeeded", job
        return job

    def job(self, study: str) -> Json:
        """The one job that a study starts, once it has succeeded."""
        [job] = eventually("a job starts", lambda: self.jobs(study))
        return self.succeeded(job)

    def tree(self, study: str) -> Json:
        return self.read(self.job(study)["results"]["tree.json"])

    def dataset(self, job: Json, name: str) -> Dataset:
        with NamedTemporaryFile() as file:
            curl(f"{self.origin}{job['results'][name]}", "--output", file.name, *self.curl_flags)
            return dcmread(file.name)

    def delivery(self, job: Json) -> Json:
        """The one delivery of a job, once it has ended."""

        def ended() -> Json:
            [delivery] = self.read(f"/v1/jobs/{job['id']}")["deliveries"]
            return delivery["status"] in ("sent", "failed") and delivery

        return eventually("the delivery ends", ended)


@contextmanager
def serve(folder: Path, *flags: str | Path) -> Iterator[Service]:
    addresses = ["--listen", "127.0.0.1:0", "--dicom-listen", "127.0.0.1:0"]
    command: list[str | Path] = [PROGRAM, "serve", *addresses, "--data-dir", folder, *flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout
            http, dicom = process.stdout.readline(), process.stdout.readline()
            assert http.startswith("Listening on "), "the service did not start"
            yield Service(http.split()[2], int(dicom.split()[4].rpartition(":")[2]))
        finally:
            process.kill()


def eventually(what: str, attempt: Callable[[], T]) -> T:
    """The first value that is true."""
    deadline = time.monotonic() + 120
    while not (value := attempt()):
        assert time.monotonic() < deadline, f"gave up waiting until {what}"
        time.sleep(0.1)
    return value
