"""The default surface of real masks is smooth and true to them."""

from pathlib import Path

import pytest

from support import DATA, PROGRAM, require, run, score

pytestmark = pytest.mark.long


@pytest.mark.parametrize("name", ["pulmonary-arteries", "aneurysm"])
def test_surface_of_a_mask(name: str, tmp_path: Path) -> None:
    mask, mesh = DATA / f"masks/{name}.nii.gz", tmp_path / "mesh.glb"
    run(PROGRAM, "surface", mask, "--out", mesh)
    require(
        score("score_mesh.py", mesh, mask),
        at_least={"volume_ratio": 0.95, "centreline_inside": 0.99},
        at_most={
            "volume_ratio": 1.1,
            "median_deviation": 0.2,
            "max_deviation": 1.5,
            "open_edges": 0,
            "roughness": 0.35,
        },
    )
