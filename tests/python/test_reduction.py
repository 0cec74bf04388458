"""A reduced surface has far fewer triangles, lies within a quarter of a voxel diagonal, and is still closed."""

import math
from pathlib import Path

import igl
import numpy as np
import pytest
import SimpleITK as sitk
import trimesh

from support import DATA, PROGRAM, require, run

pytestmark = pytest.mark.long


def surface(mask: Path, out: Path, *options: str) -> trimesh.Trimesh:
    run(PROGRAM, "surface", mask, "--out", out, *options)
    return trimesh.load(out, force="mesh", process=False)


def farthest(mesh: trimesh.Trimesh, other: trimesh.Trimesh) -> float:
    """From the vertices, and from points scattered between them."""
    points = np.vstack([mesh.vertices, trimesh.sample.sample_surface(mesh, 200_000, seed=1)[0]])
    squares = igl.point_mesh_squared_distance(points, np.array(other.vertices), np.array(other.faces, np.int64))[0]
    return math.sqrt(squares.max())


@pytest.mark.parametrize(("name", "share"), [("pulmonary-arteries", 0.12), ("aneurysm", 0.22)])
def test_reduction(name: str, share: float, tmp_path: Path) -> None:
    mask = DATA / f"masks/{name}.nii.gz"
    diagonal = math.hypot(*sitk.ReadImage(mask).GetSpacing())
    full = surface(mask, tmp_path / "full.ply")
    reduced = surface(mask, tmp_path / "reduced.ply", "--max-error", str(0.25 * diagonal))
    figures = {
        "triangle_share": len(reduced.faces) / len(full.faces),
        "error": max(farthest(full, reduced), farthest(reduced, full)) / diagonal,
        "volume_change": abs(reduced.volume / full.volume - 1),
    }
    require(figures, at_most={"triangle_share": share, "error": 0.23, "volume_change": 1e-6})
    assert reduced.is_watertight
    assert reduced.is_winding_consistent
    assert reduced.euler_number == full.euler_number
