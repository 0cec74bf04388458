"""The demo's fusion finds where its MR belongs."""

from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

from service import eventually, serve
from support import require

# How `pipeline::phantom::head` displaces the MR.
TURN = Rotation.from_rotvec([0.15, -0.05, 0.1])
SHIFT = np.array([-18.0, 25.0, 140.0])


def test_the_demo_registers_its_head(tmp_path: Path) -> None:
    with serve(tmp_path, "--demo") as service:
        [job] = eventually("the fusion starts", lambda: service.read("/v1/jobs?kind=fuse")["items"])
        job = service.succeeded(job)
        transform = service.read(job["results"]["transform.json"])
    found = np.array(transform["moving_to_fixed"])
    among_vessels = np.array([[x, y, z] for x in (-20, 70) for y in (-45, 45) for z in (-50, 45)])
    moved = TURN.inv().apply(among_vessels - SHIFT) @ found[:3, :3].T + found[:3, 3]
    error = float(np.linalg.norm(moved - among_vessels, axis=1).max())
    require({"error_mm": error}, at_most={"error_mm": 0.35})
    assert transform["fit"]["good"]
    assert job["warnings"] == []
