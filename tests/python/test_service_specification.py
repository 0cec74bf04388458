"""Schemathesis draws requests from the OpenAPI document. None gets a 5xx, or a reply that the document rules out.

EXAMPLES sets how many it draws at random for each operation.
"""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from backends import own_environment
from cluster import KEY, in_folder, run_cluster
from small_inputs import bifurcation, tube_nrrd
from support import PROJECT

pytestmark = pytest.mark.long

DOCUMENT = PROJECT / "openapi/openapi.json"
CHECKS = [
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_headers_conformance",
    "response_schema_conformance",
]
# Left to itself, it would delete the jobs that it finds in lists.
SETTINGS = """
cache.enabled = false
phases.coverage.extra-data-sources.responses = false
phases.coverage.unexpected-methods = []
phases.fuzzing.extra-data-sources.responses = false
"""
PLACES = ["12,12,12", "14,12,20", "10,12,3"]
REACHED = ["/v1/datasets/{id}", "/v1/jobs/{id}", "/v1/jobs/{id}/results/{name}", "/v1/jobs/{id}/route"]


def test_every_reply_is_within_the_specification(tmp_path: Path) -> None:
    (tmp_path / "schemathesis.toml").write_text(SETTINGS)
    with run_cluster(tmp_path, in_folder(tmp_path / "data")) as cluster:
        server = cluster.server(workers=1)
        job, spare = (server.ended(server.submit(scan)) for scan in (tube_nrrd(), bifurcation()))
        real = {"id": [job["id"]], "name": list(job["results"])}
        real |= {"get_dataset": [job["inputs"]["input"]], "mask": [job["inputs"]["input"]]}
        real |= {"delete_job": [spare["id"]], "delete_dataset": [server.upload(bifurcation())]}
        real |= dict.fromkeys(["to", "from", "at", "centre", "junction"], PLACES)
        hooks = Path(__file__).with_name("specification_hooks.py")
        environment = own_environment() | {"SCHEMATHESIS_HOOKS": str(hooks), "REAL_VALUES": json.dumps(real)}

        command = [sys.executable, "-m", "schemathesis.cli", "run", str(DOCUMENT), f"--url={server.origin}"]
        command += [f"--header=Authorization: Bearer {KEY}", f"--checks={','.join(CHECKS)}", "--max-redirects=0"]
        command += ["--phases=coverage,fuzzing", f"--max-examples={os.environ.get('EXAMPLES', 5)}", "--no-shrink"]
        command += ["--generation-deterministic", "--suppress-health-check=all", "--request-timeout=120"]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        print(*re.findall(r"\d+ generated.*", done.stdout))

        metrics = server.call("GET", "/metrics").text
        for route in REACHED:
            assert f'{{route="{route}",status="200"}}' in metrics, f"no request got through to {route}"
