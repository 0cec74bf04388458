"""Writes a small store in each form, and what the service says of it: kept_store.py tests/stores/VERSION"""

import json
import shutil
import sys
import tarfile
from pathlib import Path
from tempfile import TemporaryDirectory

from backends import postgres_program, run_backends
from cluster import Cluster, Process, body, in_folder, run_cluster, url_of
from service import Json
from small_inputs import bifurcation, tube_series
from support import run

ARCHIVE, EXPECTED = "store.tar.xz", "expected.json"
# With these, and without workers, a server leaves the store as it finds it.
HOLD_SERIES = ("--series-quiet-seconds", "3600")
# The job that waits is sent with this.
IDEMPOTENCY = {"Idempotency-Key": "kept"}


def answers(server: Process) -> Json:
    """The audit log comes first, since reading adds to it."""
    events = [event for event in server.items("/v1/audit") if event["action"] != "GET /v1/audit"]
    jobs = server.items("/v1/jobs")
    digests = {job["id"]: server.digests(job) for job in jobs}
    return {"audit": events, "jobs": jobs, "datasets": server.items("/v1/datasets"), "sha256": digests}


def stop(process: Process) -> None:
    process.child.terminate()
    assert process.child.wait() == 0


def fill(cluster: Cluster) -> Process:
    """Returns a server that still runs."""
    server = cluster.server(*HOLD_SERIES, workers=1)
    on_dataset = {"kind": "map", "inputs": {"input": server.upload(bifurcation())}, "options": {"colouring": "radius"}}
    mapped = server.ended(url_of(body(server.call("POST", "/v1/jobs", json=on_dataset), 202)))
    edits = [{"action": "remove", "at": server.read(mapped["results"]["tree.json"])["nodes"][-1]["position"]}]
    server.ended(url_of(body(server.call("POST", f"{url_of(mapped)}/edits", json={"edits": edits}), 202)))
    server.ended(server.submit(b"no scan"), "failed")
    stop(server)
    server = cluster.server(*HOLD_SERIES)
    body(server.post(bifurcation(), IDEMPOTENCY), 202)
    body(server.stow(tube_series()), 200)
    return server


def write_local(forms: Path, scratch: Path) -> Json:
    with run_cluster(scratch, in_folder(scratch / "data")) as cluster:
        stop(fill(cluster))
        shutil.copytree(scratch / "data", forms / "folder")
        cluster.run("backup", forms / "backup")
        return answers(cluster.server(*HOLD_SERIES))


def write_shared(forms: Path, scratch: Path) -> Json:
    with run_backends() as backends:
        store = backends.new_store()
        with run_cluster(scratch, store.settings) as cluster:
            stop(fill(cluster))
            dump = run(postgres_program("pg_dump"), "--no-owner", store.settings["ANGIOMAP_DATABASE_URL"])
            # Only a recent `psql` knows these two commands.
            lines = [line for line in dump.splitlines() if not line.startswith(("\\restrict", "\\unrestrict"))]
            (forms / "postgres.sql").write_text("\n".join(lines) + "\n")
            for key in store.objects():
                (forms / "bucket" / key).parent.mkdir(parents=True, exist_ok=True)
                (forms / "bucket" / key).write_bytes(store.s3("GET", key))
            return answers(cluster.server(*HOLD_SERIES))


def anonymous(entry: tarfile.TarInfo) -> tarfile.TarInfo:
    entry.uid, entry.gid, entry.uname, entry.gname, entry.mtime = 0, 0, "", "", 0
    return entry


def main(target: Path) -> None:
    target.mkdir()
    with TemporaryDirectory() as name:
        scratch, forms = Path(name), Path(name) / "forms"
        expected = {"local": write_local(forms, scratch / "local"), "shared": write_shared(forms, scratch / "shared")}
        with tarfile.open(target / ARCHIVE, "w:xz") as archive:
            for form in sorted(forms.iterdir()):
                archive.add(form, form.name, filter=anonymous)
    (target / EXPECTED).write_text(json.dumps(expected, indent=1) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
