"""While its database, its bucket or its disk fails, the service says 503 and loses nothing. Then it goes on."""

import errno
import subprocess
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import pytest
import requests

from backends import Backends, Relay, run_backends, s3_settings
from cluster import Process, body, in_folder, run_cluster
from service import eventually
from small_inputs import bifurcation, tube_series

pytestmark = pytest.mark.long


@pytest.fixture(scope="module")
def backends() -> Iterator[Backends]:
    with run_backends() as running:
        yield running


@pytest.fixture
def small_disk(tmp_path: Path) -> Iterator[Path]:
    disk = tmp_path / "disk"
    disk.mkdir()
    mounted = subprocess.run(["mount", "-t", "tmpfs", "-o", "size=48m", "tmpfs", disk], capture_output=True, text=True)
    if mounted.returncode != 0:
        pytest.skip(f"a small disk cannot be mounted here: {mounted.stderr.strip()}")
    yield disk
    subprocess.run(["umount", disk], check=True)


def require_unavailable(*replies: requests.Response) -> None:
    for reply in replies:
        assert body(reply, 503)["code"] == "storage_unavailable"


def require_alive_but_not_ready(*processes: Process) -> None:
    for process in processes:
        require_unavailable(process.call("GET", "/readyz"))
        assert process.call("GET", "/healthz").status_code == 200


def test_a_running_job_outlasts_the_database(backends: Backends, tmp_path: Path) -> None:
    with closing(Relay(backends.s3_port)) as relay, run_cluster(tmp_path, backends.new_store().settings) as cluster:
        server, worker = cluster.server(), cluster.worker(**s3_settings(relay.port))
        digests = server.digests(server.ended(server.submit(bifurcation())))
        relay.flows.clear()
        running = server.submit(bifurcation())
        eventually("the worker asks for the input", lambda: relay.has_held)

        backends.postgres.stop()
        try:
            relay.flows.set()
            require_unavailable(server.call("GET", running), server.post(bifurcation()))
            require_alive_but_not_ready(server, worker)
            eventually("the job cannot be published", lambda: "a job waits for its storage" in worker.log())
        finally:
            backends.postgres.start()

        eventually("both are ready", lambda: server.is_ready() and worker.is_ready())
        for job in map(server.ended, (running, server.submit(bifurcation()))):
            assert (job["attempts"], server.digests(job)) == (1, digests)
        assert len(server.items("/v1/jobs")) == 3


def test_a_running_job_and_a_deletion_outlast_the_bucket(backends: Backends, tmp_path: Path) -> None:
    store = backends.new_store()
    relay = Relay(backends.s3_port)
    with closing(relay), run_cluster(tmp_path, store.settings | s3_settings(relay.port)) as cluster:
        server, worker = cluster.server(), cluster.worker()
        old, dataset = server.submit(bifurcation()), server.upload(bifurcation())
        finished = server.ended(old)
        digests = server.digests(finished)

        relay.is_cut = True
        on_dataset = {"kind": "map", "inputs": {"input": dataset}}
        running = server.call("POST", "/v1/jobs", json=on_dataset).headers["Location"]
        require_unavailable(server.call("GET", finished["results"]["tree.json"]), server.post(bifurcation()))
        assert server.stow(tube_series()[:1]).status_code == 503
        require_alive_but_not_ready(server, worker)
        require_unavailable(server.call("DELETE", old))
        eventually("the job cannot get its input", lambda: "a job waits for its storage" in worker.log())
        assert server.read(running)["status"] == "running"
        relay.is_cut = False

        assert server.is_ready()
        job = server.ended(running)
        assert (job["attempts"], server.digests(job)) == (1, digests)
        assert server.items("/v1/jobs") == [job]
        for url in (running, f"/v1/datasets/{dataset}"):
            assert server.call("DELETE", url).status_code == 204
        assert store.objects() == ["store.json"]


def fill(file: Path) -> None:
    with file.open("wb", buffering=0) as ballast, pytest.raises(OSError, check=lambda e: e.errno == errno.ENOSPC):
        ballast.writelines([bytes(1 << 20)] * 100)


def test_a_full_disk_takes_no_upload_until_a_deletion_makes_room(small_disk: Path, tmp_path: Path) -> None:
    with run_cluster(tmp_path, in_folder(small_disk)) as cluster:
        server = cluster.server(workers=1)
        kept = server.ended(server.submit(bifurcation()))
        digests = server.digests(kept)
        large = f"/v1/datasets/{server.upload(bytes(12 << 20))}"
        # Something else on the disk takes its share.
        (small_disk / "ballast").write_bytes(bytes(6 << 20))

        require_unavailable(server.post(bifurcation()))
        assert server.stow(tube_series()[:1]).status_code == 503
        require_alive_but_not_ready(server)
        assert server.digests(kept) == digests

        assert server.call("DELETE", large).status_code == 204
        assert server.is_ready()
        assert server.digests(server.ended(server.submit(bifurcation()))) == digests


def test_a_disk_that_was_full_to_the_last_byte_loses_nothing(small_disk: Path, tmp_path: Path) -> None:
    with run_cluster(tmp_path, in_folder(small_disk)) as cluster:
        server = cluster.server(workers=1)
        kept = server.ended(server.submit(bifurcation()))
        digests = server.digests(kept)

        fill(small_disk / "ballast")
        require_unavailable(server.post(bifurcation()))
        require_alive_but_not_ready(server)
        (small_disk / "ballast").unlink()

        assert server.is_ready()
        assert server.items("/v1/jobs") == [kept]
        assert server.digests(kept) == server.digests(server.ended(server.submit(bifurcation()))) == digests
