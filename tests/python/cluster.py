"""Servers and workers as processes that a check may stop, kill and start again."""

import hashlib
import subprocess
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

import requests

from backends import own_environment, request
from service import Json, eventually
from support import PROGRAM

KEY = "only-for-the-checks"
CONFIG = f"""
[[keys]]
name = "checker"
sha256 = "{hashlib.sha256(KEY.encode()).hexdigest()}"
rights = ["admin"]
"""
ADDRESS_FLAGS = {"serve": "--listen", "worker": "--probe-listen"}


class Process:
    """`serve` or `worker`, with its `data` and its log in a folder of its own."""

    def __init__(self, folder: Path, role: str, flags: list[str], environment: Mapping[str, str]) -> None:
        self.folder, self.environment = folder, environment
        self.command = [str(PROGRAM), role, ADDRESS_FLAGS[role], "127.0.0.1:0", *flags]
        self.start()

    def start(self) -> None:
        with (self.folder / "log").open("a") as log:
            self.child = subprocess.Popen(
                self.command, cwd=self.folder, env=self.environment, stdout=subprocess.PIPE, stderr=log, text=True
            )
        assert self.child.stdout
        said = self.child.stdout.readline()
        assert said.startswith("Listening on "), f"it did not start:\n{self.log()}"
        self.origin: str | None = said.split()[2]

    def kill(self) -> None:
        # Another process may take the port.
        self.origin = None
        with self.child:
            self.child.kill()

    def log(self) -> str:
        return (self.folder / "log").read_text()

    def call(self, method: str, path: str, headers: Mapping[str, str] = {}, **arguments: Any) -> requests.Response:
        if not (origin := self.origin):
            raise requests.ConnectionError("the process is down")
        return request(method, origin + path, headers={"Authorization": f"Bearer {KEY}", **headers}, **arguments)

    def read(self, path: str) -> Json:
        return body(self.call("GET", path), 200)

    def items(self, path: str) -> list[Json]:
        pages = [self.read(path)]
        while pages[-1]["next"]:
            pages.append(self.read(pages[-1]["next"]))
        return [item for page in pages for item in page["items"]]

    def is_ready(self) -> bool:
        return bool(self.call("GET", "/readyz").status_code == 200)

    def post(self, scan: bytes, headers: Mapping[str, str] = {}) -> requests.Response:
        return self.call("POST", "/v1/jobs", headers, files={"file": ("scan", scan)})

    def submit(self, scan: bytes) -> str:
        """The new job's URL."""
        return url_of(body(self.post(scan), 202))

    def upload(self, scan: bytes) -> str:
        """The new dataset's id."""
        return str(body(self.call("POST", "/v1/datasets", files={"file": ("scan", scan)}), 201)["id"])

    def stow(self, instances: list[bytes]) -> requests.Response:
        parts = b"".join(b"--cut\r\nContent-Type: application/dicom\r\n\r\n%b\r\n" % part for part in instances)
        kind = {"Content-Type": 'multipart/related; type="application/dicom"; boundary=cut'}
        return self.call("POST", "/dicom-web/studies", kind, data=parts + b"--cut--\r\n")

    def await_start(self, job: str) -> None:
        eventually("the job starts", lambda: self.read(job)["status"] != "queued")

    def ended(self, job: str, status: str = "succeeded") -> Json:
        found = self.read(f"{job}?wait=120")
        assert found["status"] == status, found
        return found

    def digests(self, job: Json) -> dict[str, str]:
        """The SHA-256 of each result, as it is downloaded."""
        replies = {name: self.call("GET", url) for name, url in job["results"].items()}
        assert all(reply.status_code == 200 for reply in replies.values()), replies
        return {name: hashlib.sha256(reply.content).hexdigest() for name, reply in replies.items()}


class Cluster:
    """The processes of one store. Without `settings`, each has a store of its own in its folder."""

    def __init__(self, folder: Path, settings: Mapping[str, str], config: str) -> None:
        self.folder, self.processes = folder, list[Process]()
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "angiomap.toml").write_text(config)
        own = {"ANGIOMAP_CONFIG": str(folder / "angiomap.toml"), "ANGIOMAP_DATA_DIR": "data"}
        self.environment = own_environment() | own | dict(settings)

    def server(self, *flags: str, workers: int = 0) -> Process:
        return self.add("serve", ["--workers", str(workers), *flags], {})

    def worker(self, **settings: str) -> Process:
        return self.add("worker", [], settings)

    def add(self, role: str, flags: list[str], settings: Mapping[str, str]) -> Process:
        folder = Path(mkdtemp(prefix=f"{role}-", dir=self.folder))
        process = Process(folder, role, flags, self.environment | dict(settings))
        self.processes.append(process)
        return process

    def run(self, *arguments: str | Path) -> None:
        """Another command on the same store."""
        subprocess.run([PROGRAM, *arguments], cwd=self.folder, env=self.environment, timeout=120, check=True)


@contextmanager
def run_cluster(folder: Path, settings: Mapping[str, str], config: str = CONFIG) -> Iterator[Cluster]:
    cluster = Cluster(folder, settings, config)
    try:
        yield cluster
    except BaseException:
        for process in cluster.processes:
            notable = [line for line in process.log().splitlines() if " INFO " not in line]
            print(f"{process.folder.name} logged:", *notable[-30:], sep="\n")
        raise
    finally:
        for process in cluster.processes:
            process.kill()
    assert not [process.log() for process in cluster.processes if "panicked" in process.log()]


def in_folder(data: Path) -> dict[str, str]:
    """The settings of a store on SQLite."""
    return {"ANGIOMAP_DATA_DIR": str(data)}


def body(reply: requests.Response, status: int) -> Json:
    assert reply.status_code == status, reply.text
    return reply.json()


def url_of(job: Json) -> str:
    return f"/v1/jobs/{job['id']}"
