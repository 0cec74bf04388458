"""The Rust tests of the HTTP and DICOM interfaces pass on PostgreSQL and S3 as they do on SQLite and a folder.

INTEGRATION_TESTS names their executable, if it is not the newest beside the program.
"""

import os
import re
import subprocess
from pathlib import Path

import pytest

from backends import own_environment, postgres_program, run_backends, s3_settings
from support import PROGRAM, PROJECT

pytestmark = pytest.mark.long

WITHOUT_A_SERVER = ["command_line", "hostile"]
# These hold a pipeline's files to what they should be, and use the store as any other job does.
PIPELINES = ["fusion", "ivus", "registration", "roadmaps", "surfaces"]


def executable() -> Path:
    if named := os.environ.get("INTEGRATION_TESTS"):
        return Path(named)
    built = [file for file in PROGRAM.parent.glob("deps/it-*") if not file.suffix]
    assert built, "build the tests first, with `cargo checked-test --no-run`"
    return max(built, key=lambda file: file.stat().st_mtime)


def test_the_integration_tests_pass_on_the_shared_store() -> None:
    skips = [f"--skip={module}::" for module in WITHOUT_A_SERVER + PIPELINES]
    with run_backends() as backends:
        store = backends.new_store()
        environment = own_environment() | s3_settings(backends.s3_port)
        environment |= {"TEST_POSTGRES": backends.postgres.url, "TEST_BUCKET": store.name}
        environment["PATH"] = f"{postgres_program('psql').parent}:{environment['PATH']}"
        command = [str(executable()), "--test-threads=6", *skips]
        done = subprocess.run(command, cwd=PROJECT, env=environment, capture_output=True, text=True, timeout=900)
        assert done.returncode == 0, done.stdout + done.stderr
        [passed] = re.findall(r"(\d+) passed", done.stdout)
        count = "SELECT COUNT(*) FROM pg_database WHERE datname LIKE 'test%'"
        databases = int(backends.postgres.psql("postgres", "--command", count))
    print(f"{passed} tests passed on {databases} databases")
    assert databases > int(passed) / 2, "the tests did not use PostgreSQL"
