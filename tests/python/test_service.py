"""A real scan, posted with curl and no options, gives the same files as the command line."""

import filecmp
import json
from pathlib import Path

import pytest

from support import SCANS, curl

FILES = {
    "findings.json",
    "tree.json",
    "tree.swc",
    "branches.csv",
    "map.json",
    "map.svg",
    "map.png",
    "mesh.glb",
    "mask.nii.gz",
    "measures.json",
    "review.json",
    "centrelines.vtp",
}


@pytest.mark.parametrize("scan", SCANS)
def test_same_bytes_as_the_command(scan: str, server: str, results: dict[str, Path], tmp_path: Path) -> None:
    job = json.loads(curl("--form", f"file=@{SCANS[scan]}", f"{server}/v1/jobs"))
    job = json.loads(curl(f"{server}/v1/jobs/{job['id']}?wait=300"))
    assert job["status"] == "succeeded", job
    assert set(job["results"]) >= FILES
    assert set(job["results"]) == {file.name for file in results[scan].iterdir()}
    for name, url in job["results"].items():
        curl("--output", tmp_path / name, server + url)
        assert filecmp.cmp(tmp_path / name, results[scan] / name, shallow=False), f"{name} differs"
