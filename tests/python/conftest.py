"""Shared fixtures, and the skipping of the tests that need ANGIOMAP_DATA."""

import json
from collections.abc import Iterator
from pathlib import Path

import pytest
from pydicom import uid

from reference_scan import Reference, write_bifurcation
from service import serve
from support import HAS_DATA, NO_DATA, SCANS, TREES, run_map


class SkippedModule(pytest.Module):
    """Is never imported, since the scoring scripts' packages may be missing too."""

    def collect(self) -> list[pytest.Item]:
        pytest.skip(NO_DATA)


def pytest_pycollect_makemodule(module_path: Path, parent: pytest.Collector) -> pytest.Module | None:
    """Only `test_service_*.py` run without the data."""
    if HAS_DATA or module_path.name.startswith("test_service_"):
        return None
    return SkippedModule.from_parent(parent, path=module_path)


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
def reference(tmp_path_factory: pytest.TempPathFactory) -> Reference:
    folder = tmp_path_factory.mktemp("reference")
    scan = write_bifurcation(folder / "bifurcation.nii")
    return Reference(scan, json.loads((run_map(scan, folder / "results") / "tree.json").read_text()))


@pytest.fixture
def study() -> str:
    return str(uid.generate_uid())
