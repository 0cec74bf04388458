"""Khronos's validator finds no error in the meshes. Node finds the validator through NODE_PATH."""

import json
from pathlib import Path

import pytest

from support import SCANS, TREES, run

VALIDATE = """
require("gltf-validator")
    .validateBytes(new Uint8Array(require("fs").readFileSync(process.argv[1])))
    .then((report) => console.log(JSON.stringify(report)));
"""


@pytest.mark.parametrize("name", SCANS | TREES)
def test_mesh_is_valid(name: str, results: dict[str, Path]) -> None:
    report = json.loads(run("node", "--eval", VALIDATE, results[name] / "mesh.glb"))
    assert report["issues"]["numErrors"] == 0, report["issues"]["messages"][:10]
    assert report["info"]["totalTriangleCount"] > 0
