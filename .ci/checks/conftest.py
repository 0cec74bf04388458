"""What several checks share, made once for a run."""

import json
from collections.abc import Iterator
from pathlib import Path

import pytest
from pydicom import uid

from service import serve
from support import SCANS, TREES, run_map
from twin import Twin, write_fork


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """Long files start first, so that the workers end together."""
    items.sort(key=lambda item: item.get_closest_marker("long") is None)


@pytest.fixture(scope="session")
def results(tmp_path_factory: pytest.TempPathFactory) -> dict[str, Path]:
    """The folder of results for each real scan and tree, mapped with no options."""
    return {name: run_map(source, tmp_path_factory.mktemp(name)) for name, source in (SCANS | TREES).items()}


@pytest.fixture(scope="module")
def server(tmp_path_factory: pytest.TempPathFactory) -> Iterator[str]:
    """The origin of a service on a free loopback port."""
    with serve(tmp_path_factory.mktemp("service")) as service:
        yield service.origin


@pytest.fixture(scope="session")
def twin(tmp_path_factory: pytest.TempPathFactory) -> Twin:
    folder = tmp_path_factory.mktemp("twin")
    scan = write_fork(folder / "fork.nii")
    return Twin(scan, json.loads((run_map(scan, folder / "results") / "tree.json").read_text()))


@pytest.fixture
def study() -> str:
    return str(uid.generate_uid())
