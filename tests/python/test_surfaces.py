"""The default surface of real masks is smooth and true to them."""

from pathlib import Path

import pytest

from support import DATA, PROGRAM, require, run, score

pytestmark = pytest.mark.long

AT_MOST = {
    "pulmonary-arteries": {"volume_ratio": 1.02, "median_deviation": 0.07, "max_deviation": 0.53, "roughness": 0.23},
    "aneurysm": {"volume_ratio": 1.05, "median_deviation": 0.08, "max_deviation": 0.62, "roughness": 0.34},
}


@pytest.mark.parametrize("name", AT_MOST)
def test_surface_of_a_mask(name: str, tmp_path: Path) -> None:
    mask, mesh = DATA / f"masks/{name}.nii.gz", tmp_path / "mesh.glb"
    run(PROGRAM, "surface", mask, "--out", mesh)
    require(
        score("score_mesh.py", mesh, mask),
        at_least={"volume_ratio": 0.99, "centreline_inside": 0.999},
        at_most=AT_MOST[name] | {"open_edges": 0},
    )
