"""Takes branches off the trees of real scans, and puts each back with one `add`."""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.typing import NDArray
from scipy.spatial import KDTree

from support import SCANS, require, require_true_map, run_map

BRANCHES, MIN_BRANCH_MM, MIN_RADIUS_MM, FOUND_MM = 10, 10, 0.3, 1.0


def spheres(results: Path) -> NDArray[np.float64]:
    nodes = json.loads((results / "tree.json").read_text())["nodes"]
    return np.array([[*node["position"], node["radius"]] for node in nodes])


def end_branches(results: Path) -> list[list[int]]:
    """The nodes of some long branches that end in a tip, spread over the tree."""
    branches, radii = json.loads((results / "tree.json").read_text())["branches"], spheres(results)[:, 3]
    inner = {branch["parent"] for branch in branches}
    ends = [
        branch["nodes"]
        for branch in branches
        if branch["id"] not in inner
        and branch["parent"] is not None
        and branch["length"] > MIN_BRANCH_MM + 3 * radii[branch["nodes"][0]]
        and np.median(radii[branch["nodes"]]) > MIN_RADIUS_MM
    ]
    return ends[:: max(len(ends) // BRANCHES, 1)][:BRANCHES]


@pytest.mark.parametrize("scan", ["aneurysm-3dra", "willis-mra"])
def test_add_puts_back_the_branches_that_were_removed(scan: str, tmp_path: Path) -> None:
    first = run_map(SCANS[scan], tmp_path / "first")
    before, branches = spheres(first), end_branches(first)
    middles = [before[nodes[len(nodes) // 2], :3].tolist() for nodes in branches]

    def edited(*actions: str) -> NDArray[np.float64]:
        edits = tmp_path / "edits.json"
        edits.write_text(json.dumps({"edits": [{"action": action, "at": at} for action in actions for at in middles]}))
        results = run_map(SCANS[scan], tmp_path / actions[-1], "--edits", str(edits))
        require_true_map(results)
        return spheres(results)

    without, after = edited("remove"), edited("remove", "add")
    gone = before[KDTree(without[:, :3]).query(before[:, :3])[0] > FOUND_MM]
    distances, nearest = KDTree(after[:, :3]).query(gone[:, :3])
    found = distances < FOUND_MM
    figures = {
        "removed_nodes": len(gone),
        "restored": float(found.mean()),
        "radius_error_mm": float(np.median(np.abs(after[nearest, 3] - gone[:, 3])[found])),
        "new": float((KDTree(before[:, :3]).query(after[:, :3])[0] > FOUND_MM).sum() / len(gone)),
    }
    require(figures, at_least={"removed_nodes": 100, "restored": 0.93}, at_most={"radius_error_mm": 0.02, "new": 0.06})
