"""Times edits in the service beside the first run of their job: bench_edit.py [VOLUME.nii].

The default volume is the 512³ phantom of BG001, which needs ANGIOMAP_DATA. A time runs from the request to the answer
that the job has succeeded, and leaves the upload out.
"""

import json
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

sys.path.insert(0, str(Path(__file__).parents[1] / "tests/python"))

from cluster import Process, body, run_cluster, url_of
from phantoms import given_or_drawn
from service import Json

ROUNDS = 5
MIN_BRANCH_MM = 15


def timed(server: Process, path: str, request: Json) -> tuple[Json, float]:
    start = time.perf_counter()
    job = server.ended(url_of(body(server.call("POST", path, json=request), 202)))
    return job, time.perf_counter() - start


def measure(server: Process, scan: bytes, turn: int) -> dict[str, float]:
    first, seconds = timed(server, "/v1/jobs", {"kind": "map", "inputs": {"input": server.upload(scan)}})
    tree = server.read(first["results"]["tree.json"])
    nodes = [branch for branch in tree["branches"] if branch["length"] > MIN_BRANCH_MM][10 + 7 * turn]["nodes"]
    before, at, after = (tree["nodes"][nodes[len(nodes) * part // 4]]["position"] for part in (1, 2, 3))
    remove, cut = {"action": "remove", "at": at}, {"action": "cut", "at": at}
    sets = {
        "remove": [remove],
        "cut": [cut],
        "remove_and_add": [remove, {"action": "add", "at": at}],
        "cut_and_connect": [cut, {"action": "connect", "at": before, "to": after}],
    }
    ratios = {
        name: timed(server, f"{url_of(first)}/edits", {"edits": edits})[1] / seconds for name, edits in sets.items()
    }
    return {"first_run_seconds": seconds, **ratios}


def main() -> None:
    with TemporaryDirectory() as scratch, run_cluster(Path(scratch) / "service", {}) as cluster:
        scan, server = given_or_drawn(Path(scratch)).read_bytes(), cluster.server(workers=1)
        rounds = [measure(server, scan, turn) for turn in range(ROUNDS)]
    print(json.dumps({name: round(median(each[name] for each in rounds), 2) for name in rounds[0]}))


if __name__ == "__main__":
    main()
