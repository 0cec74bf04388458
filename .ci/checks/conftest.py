"""What several checks share, made once for a run."""

import subprocess
from collections.abc import Iterator
from pathlib import Path

import pytest

from support import PROGRAM, SCANS, TREES, run_map


@pytest.fixture(scope="session")
def results(tmp_path_factory: pytest.TempPathFactory) -> dict[str, Path]:
    """The folder of results for each real scan and tree, mapped with no options."""
    return {name: run_map(source, tmp_path_factory.mktemp(name)) for name, source in (SCANS | TREES).items()}


@pytest.fixture(scope="module")
def server(tmp_path_factory: pytest.TempPathFactory) -> Iterator[str]:
    """The origin of a service on a free loopback port."""
    folder = tmp_path_factory.mktemp("service")
    command: list[str | Path] = [PROGRAM, "serve", "--listen", "127.0.0.1:0", "--data-dir", folder]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout
            line = process.stdout.readline()
            assert line.startswith("Listening on "), "the service did not start"
            yield line.split()[2]
        finally:
            process.kill()
