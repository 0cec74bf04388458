"""Servers and workers that share only PostgreSQL and S3 act as one service."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

from backends import Backends, Relay, run_backends, s3_settings
from cluster import Process, body, in_folder, run_cluster, url_of
from service import Json, eventually
from small_inputs import STUDY, bifurcation, comb, tube_series

pytestmark = pytest.mark.long


@pytest.fixture(scope="module")
def backends() -> Iterator[Backends]:
    with run_backends() as running:
        yield running


def test_progress_waiting_and_cancellation_cross_processes(backends: Backends, tmp_path: Path) -> None:
    with ThreadPoolExecutor() as pool, run_cluster(tmp_path, backends.new_store().settings) as cluster:
        first, second = cluster.server(), cluster.server()
        long, short = first.submit(comb(200_000)), first.submit(bifurcation())
        waits = [pool.submit(second.ended, long, "cancelled"), pool.submit(second.ended, short)]
        worker = cluster.worker(ANGIOMAP_WORKERS="1")

        eventually("there is progress", lambda: second.read(long)["progress"] > 0)
        assert second.read(short)["status"] == "queued"
        body(first.call("POST", f"{long}/cancel"), 200)
        cancelled, succeeded = (wait.result() for wait in waits)
        assert cancelled["results"] == {}
        assert first.digests(succeeded) == second.digests(succeeded) != {}
        assert worker.log().count("job succeeded") == 1


def test_a_series_sent_half_to_each_server_starts_one_job(backends: Backends, tmp_path: Path) -> None:
    store, series = backends.new_store(), tube_series()
    with run_cluster(tmp_path, store.settings) as cluster:
        # However slowly the halves arrive, the series is not complete before these two are replaced.
        for half in (series[::2], series[1::2]):
            receiver = cluster.server("--series-quiet-seconds", "3600")
            body(receiver.stow(half), 200)
            receiver.kill()
        with ThreadPoolExecutor() as pool:
            flags = ["--series-quiet-seconds", "0.5"]
            starting = [pool.submit(cluster.server, *flags) for _ in range(2)]
            first, second = (started.result() for started in starting)
        cluster.worker()

        [job] = eventually("a job starts", lambda: first.items(f"/v1/jobs?study={STUDY}"))
        job = second.ended(url_of(job))
        assert second.read(f"/v1/datasets/{job['inputs']['input']}")["file_count"] == len(series)
        assert second.items("/v1/jobs") == [job]
        assert (first.log() + second.log()).count("started a job") == 1

        assert first.call("DELETE", url_of(job)).status_code == 204
        eventually("the bucket is empty", lambda: store.objects() == ["store.json"])


def test_a_worker_that_is_told_to_stop_finishes_its_job_and_takes_no_other(backends: Backends, tmp_path: Path) -> None:
    with closing(Relay(backends.s3_port)) as relay, run_cluster(tmp_path, backends.new_store().settings) as cluster:
        server, worker = cluster.server(), cluster.worker(**s3_settings(relay.port))
        relay.flows.clear()
        running = server.submit(bifurcation())
        server.await_start(running)
        worker.child.terminate()
        eventually("it drains", lambda: "finishing the running jobs" in worker.log())
        eventually("it says so", lambda: body(worker.call("GET", "/readyz"), 503)["code"] == "draining")
        queued = server.submit(bifurcation())
        relay.flows.set()

        assert worker.child.wait(120) == 0
        assert [server.read(job)["status"] for job in (running, queued)] == ["succeeded", "queued"]
        cluster.worker()
        assert [server.ended(job)["attempts"] for job in (running, queued)] == [1, 1]


def test_deleting_leaves_no_object_in_the_bucket(backends: Backends, tmp_path: Path) -> None:
    store = backends.new_store()
    with run_cluster(tmp_path, store.settings) as cluster:
        first, second, _ = cluster.server(), cluster.server(), cluster.worker()
        # The dataset is large enough to be stored in parts.
        dataset = f"/v1/datasets/{first.upload(bytes(11 << 20))}"
        succeeded, failed, running = map(first.submit, (bifurcation(), b"no scan", comb(200_000)))
        first.ended(succeeded)
        first.ended(failed, "failed")
        first.await_start(running)
        assert {key.split("/")[0] for key in store.objects()} == {"datasets", "results", "store.json"}

        for url in (running, succeeded, failed, dataset):
            assert second.call("DELETE", url).status_code == 204
            assert first.call("GET", url).status_code == 404
        assert store.objects() == ["store.json"]
        assert b"<Upload>" not in store.s3("GET", "?uploads")


def test_an_upload_that_breaks_off_leaves_no_part_in_the_bucket(backends: Backends, tmp_path: Path) -> None:
    store = backends.new_store()
    part = b'--cut\r\nContent-Disposition: form-data; name="file"; filename="scan"\r\n\r\n'

    def stored() -> tuple[int, int]:
        """Whole files, and those of which there are only parts."""
        return len(store.objects()) - 1, store.s3("GET", "?uploads").count(b"<Upload>")

    def breaking_off() -> Iterator[bytes]:
        yield part + bifurcation() + b"\r\n" + part + bytes(12 << 20)
        eventually("both files reach the bucket", lambda: stored() == (1, 1))
        raise EOFError

    with run_cluster(tmp_path, store.settings) as cluster:
        kind = {"Content-Type": "multipart/form-data; boundary=cut"}
        with pytest.raises(EOFError):
            cluster.server().call("POST", "/v1/jobs", kind, data=breaking_off())
        eventually("both are gone", lambda: stored() == (0, 0))


def test_a_backup_moves_from_sqlite_to_postgres_and_s3_and_back(backends: Backends, tmp_path: Path) -> None:
    def contents(server: Process) -> Json:
        jobs = server.items("/v1/jobs")
        return jobs, server.items("/v1/datasets"), [server.digests(job) for job in jobs]

    with run_cluster(tmp_path / "first", in_folder(tmp_path / "first/data")) as cluster:
        server = cluster.server(workers=1)
        digests = server.digests(server.ended(server.submit(bifurcation())))
        server.ended(server.submit(b"no scan"), "failed")
        server.kill()
        server = cluster.server()
        queued, before = server.submit(bifurcation()), contents(server)
        cluster.run("backup", tmp_path / "first/backup")

    with run_cluster(tmp_path / "second", backends.new_store().settings) as cluster:
        cluster.run("restore", tmp_path / "first/backup")
        server = cluster.server()
        assert contents(server) == before
        cluster.run("backup", tmp_path / "second/backup")
        cluster.worker()
        assert server.digests(server.ended(queued)) == digests

    with run_cluster(tmp_path / "third", in_folder(tmp_path / "third/data")) as cluster:
        cluster.run("restore", tmp_path / "second/backup")
        server = cluster.server()
        assert contents(server) == before
        cluster.worker()
        assert server.digests(server.ended(queued)) == digests
