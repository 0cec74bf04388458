"""No accepted job is lost, doubled or changed while servers and workers are killed and the database crashes."""

import random
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path

import pytest
import requests

from backends import Postgres, run_backends
from cluster import Process, body, in_folder, run_cluster, url_of
from service import eventually
from small_inputs import bifurcation, tube_nrrd

pytestmark = pytest.mark.long

JOBS, KILLS_OF_EACH, SEED = 200, 3, 1
SCANS = [bifurcation(4), bifurcation(6), bifurcation(9), tube_nrrd()]


def undisturbed_digests(folder: Path) -> list[dict[str, str]]:
    with run_cluster(folder, in_folder(folder / "data")) as cluster:
        server = cluster.server(workers=2)
        return [server.digests(server.ended(server.submit(scan))) for scan in SCANS]


def submit(servers: list[Process], number: int) -> str:
    """As a careful client does: with a key, and to the servers in turn until one accepts it."""
    turns = count(number)

    def attempt() -> str:
        server = servers[next(turns) % len(servers)]
        try:
            reply = server.post(SCANS[number % len(SCANS)], {"Idempotency-Key": f"job-{number}"})
        except (requests.ConnectionError, requests.exceptions.ChunkedEncodingError):
            return ""
        return "" if reply.status_code == 503 else url_of(body(reply, 202))

    return eventually("the job is accepted", attempt)


def submit_amid_kills(servers: list[Process], workers: list[Process], postgres: Postgres) -> list[str]:
    """Each kill comes while a batch of jobs is on its way, once a random number of them has been accepted."""
    chance, jobs = random.Random(SEED), [""] * JOBS
    victims: list[Process | Postgres] = [*(servers + workers) * KILLS_OF_EACH, postgres]
    chance.shuffle(victims)

    def send(number: int, accepted: threading.Semaphore) -> None:
        try:
            jobs[number] = submit(servers, number)
        finally:
            accepted.release()

    with ThreadPoolExecutor(4) as clients:
        for turn, victim in enumerate(victims):
            accepted = threading.Semaphore(0)
            batch = [clients.submit(send, number, accepted) for number in range(turn, JOBS, len(victims))]
            for _ in range(chance.randrange(4, len(batch) - 2)):
                accepted.acquire()
            if isinstance(victim, Postgres):
                victim.stop()
            else:
                assert victim.child.poll() is None, "a process has ended by itself"
                victim.kill()
            victim.start()
            for sent in batch:
                sent.result()
    return jobs


def test_every_accepted_job_succeeds_once_with_the_same_bytes(tmp_path: Path) -> None:
    expected = undisturbed_digests(tmp_path / "undisturbed")
    with run_backends() as backends, run_cluster(tmp_path, backends.new_store().settings) as cluster:
        servers, workers = [cluster.server(), cluster.server()], [cluster.worker(), cluster.worker()]
        jobs = submit_amid_kills(servers, workers, backends.postgres)
        # Last to first, since those that were interrupted end last.
        for number in reversed(range(JOBS)):
            server = servers[number % 2]
            assert server.digests(server.ended(jobs[number])) == expected[number % len(SCANS)]

        listed = servers[0].items("/v1/jobs")
        assert sorted(map(url_of, listed)) == sorted(jobs)
        assert len(servers[1].items("/v1/datasets")) == JOBS
        assert [submit(servers, number) for number in range(0, JOBS, 20)] == jobs[::20]
        assert all(process.is_ready() for process in servers + workers)
        attempts = Counter(job["attempts"] for job in listed)
        print(f"jobs by their number of attempts: {dict(sorted(attempts.items()))}")
        assert max(attempts) > 1, "no kill hit a running job"
