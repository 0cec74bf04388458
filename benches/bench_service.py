"""Measures the service: bench_service.py [--shared]. With the flag it runs on PostgreSQL and S3.

First the time to read a job's status, with no job running and with every worker busy. Then its memory over 1,000 jobs.
"""

import asyncio
import json
import re
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory

sys.path.insert(0, str(Path(__file__).parents[1] / "tests/python"))

from backends import run_backends
from cluster import CONFIG, KEY, Process, in_folder, run_cluster
from small_inputs import bifurcation, tube_nrrd
from support import PROGRAM, require, run

WORKERS, CLIENTS, ROUNDS, SECONDS, JOBS = 2, 50, 5, 3, 1000
UNLIMITED = "[limits]\nrequests_per_second = 1000000\n"


async def poll(port: int, job: str, until: float) -> list[float]:
    """Asks again as soon as it has the answer. Returns the milliseconds that each took."""
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    question = f"GET {job} HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {KEY}\r\n\r\n".encode()
    times = []
    while (start := time.perf_counter()) < until:
        writer.write(question)
        head = await reader.readuntil(b"\r\n\r\n")
        assert head.startswith(b"HTTP/1.1 200"), head
        await reader.readexactly(int(head.split(b"content-length: ")[1].split(b"\r")[0]))
        times.append(1000 * (time.perf_counter() - start))
    writer.close()
    return times


async def poll_together(server: Process, job: str) -> list[float]:
    port, until = int(str(server.origin).rpartition(":")[2]), time.perf_counter() + SECONDS
    polled = await asyncio.gather(*(poll(port, job, until) for _ in range(CLIENTS)))
    return [each for times in polled for each in times]


def latency(server: Process, scan: Path) -> dict[str, float]:
    """Idle and busy take turns, so that whatever else the machine does weighs on both."""
    job, on_scan = server.submit(bifurcation()), {"kind": "map", "inputs": {"input": server.upload(scan.read_bytes())}}
    server.ended(job)
    times: dict[str, list[float]] = {"idle": [], "busy": []}
    for _ in range(ROUNDS):
        times["idle"] += asyncio.run(poll_together(server, job))
        load = [server.call("POST", "/v1/jobs", json=on_scan).headers["Location"] for _ in range(60)]
        times["busy"] += asyncio.run(poll_together(server, job))
        assert server.read(load[-1])["status"] == "queued", "the workers ran out of jobs"
        for other in reversed(load):
            server.call("DELETE", other)
        time.sleep(1)
    figures = {}
    for state, each in times.items():
        figures[f"{state}_p50_ms"], figures[f"{state}_p99_ms"] = median(each), quantiles(each, n=100)[-1]
        figures[f"{state}_per_second"] = len(each) / ROUNDS / SECONDS
    return figures | {"p99_ratio": figures["busy_p99_ms"] / figures["idle_p99_ms"]}


def resident_mb(process: Process) -> float:
    [kilobytes] = re.findall(r"VmRSS:\s+(\d+)", Path(f"/proc/{process.child.pid}/status").read_text())
    return round(int(kilobytes) * 1024 / 1e6, 1)


def memory(server: Process) -> dict[str, float]:
    """Read after every hundredth job, with none running."""
    scans, resident = [bifurcation(), tube_nrrd()] * 50, []
    with ThreadPoolExecutor(2 * WORKERS) as clients:
        for _ in range(JOBS // len(scans)):
            list(clients.map(lambda scan: server.ended(server.submit(scan)), scans))
            resident.append(resident_mb(server))
    print(json.dumps({"resident_mb": resident}))
    return {"second_half_over_first": max(resident[5:]) / max(resident[:5])}


def main() -> None:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory()))
        is_shared = "--shared" in sys.argv
        settings = stack.enter_context(run_backends()).new_store().settings if is_shared else in_folder(folder / "data")
        cluster = stack.enter_context(run_cluster(folder, settings, CONFIG + UNLIMITED))
        run(PROGRAM, "phantom", folder / "scan.nii")
        server = cluster.server(workers=WORKERS)
        require(latency(server, folder / "scan.nii"), at_most={"p99_ratio": 5})
        server.kill()
        require(memory(cluster.server(workers=WORKERS)), at_most={"second_half_over_first": 1.1})


if __name__ == "__main__":
    main()
