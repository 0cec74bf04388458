"""The aneurysm of the rotational angiogram is found, marked and reached, and what only looks like one is not listed."""

import json
import math
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import SimpleITK as sitk

from support import DATA, PROGRAM, SCANS, run, run_map

SAC_MM = (110 * 0.3, 106 * 0.3, 160 * 0.3)
LANDMARKS = {DATA / path: marks for path, marks in json.loads((DATA / "scans/landmarks.json").read_text()).items()}
REAL_SCANS = SCANS | {path.name.split(".")[0]: path for path in LANDMARKS}


def aneurysms(folder: Path) -> list[dict[str, Any]]:
    listed: list[dict[str, Any]] = json.loads((folder / "findings.json").read_text())["aneurysms"]
    return listed


def route_to(node: int, folder: Path) -> tuple[dict[str, Any], list[float]]:
    """The route from the main root, and where it ends."""
    route = json.loads(run(PROGRAM, "route", folder, "--to", str(node)))
    assert route["nodes"][0] == 0
    return route, json.loads((folder / "tree.json").read_text())["nodes"][route["nodes"][-1]]["position"]


def vertex_attribute(glb: bytes, name: str) -> Any:
    """A row of floats for each vertex."""
    length = int.from_bytes(glb[12:16], "little")
    document = json.loads(glb[20 : 20 + length])
    accessor = document["accessors"][document["meshes"][0]["primitives"][0]["attributes"][name]]
    view = document["bufferViews"][accessor["bufferView"]]
    floats = np.frombuffer(glb, "<f4", view["byteLength"] // 4, 28 + length + view["byteOffset"])
    return floats.reshape(accessor["count"], -1)


def test_the_sac_is_listed_first_with_at_most_two_more(results: dict[str, Path]) -> None:
    sac, *others = aneurysms(results["aneurysm-3dra"])
    print(json.dumps(sac))
    assert sac["shape"] == "saccular"
    assert math.dist(sac["dome_centre"], SAC_MM) < 2
    assert len(others) <= 2, others


def test_the_ragged_mask_of_that_scan_lists_the_sac_too(tmp_path: Path) -> None:
    [sac] = aneurysms(run_map(DATA / "masks/aneurysm.nii.gz", tmp_path))
    assert math.dist(sac["dome_centre"], SAC_MM) < 2


def test_a_route_reaches_the_neck(results: dict[str, Path]) -> None:
    folder = results["aneurysm-3dra"]
    sac = aneurysms(folder)[0]
    route, end = route_to(sac["node"], folder)
    assert math.dist(end, sac["neck_centre"]) < sac["neck_diameter"] / 2
    assert route["min_diameter"] > 2, "the route left the carotid"


def test_a_route_ends_inside_the_dome(results: dict[str, Path]) -> None:
    folder = results["aneurysm-3dra"]
    sac = aneurysms(folder)[0]
    _, end = route_to(sac["dome_node"], folder)
    assert math.dist(end, sac["dome_centre"]) < sac["dome_diameter"] / 2
    assert np.subtract(end, sac["neck_centre"]) @ sac["neck_normal"] > 0
    mask = sitk.ReadImage(folder / "mask.nii.gz")
    assert mask[mask.TransformPhysicalPointToIndex(end)]


def test_the_mesh_marks_the_sac(results: dict[str, Path]) -> None:
    folder = results["aneurysm-3dra"]
    listed, glb = aneurysms(folder), (folder / "mesh.glb").read_bytes()
    marks = vertex_attribute(glb, "_ANEURYSM")[:, 0]
    assert set(marks) == set(range(-1, len(listed)))
    sac = listed[0]
    positions = vertex_attribute(glb, "POSITION")[:, [0, 2, 1]] * (1000, -1000, 1000)
    gaps = np.linalg.norm(positions - sac["dome_centre"], axis=1)
    heights = (positions - sac["neck_centre"]) @ sac["neck_normal"]
    assert gaps[marks == 0].max() < max(sac["dome_diameter"], sac["height"])
    # The wall is what is nearest to the dome's centre in each direction: twigs lie close around this sac.
    upper = np.flatnonzero((gaps < sac["dome_diameter"]) & (heights > sac["height"] / 2))
    directions = (positions[upper] - sac["dome_centre"]) / gaps[upper, None]
    in_line = directions @ directions.T > math.cos(math.radians(8))
    wall = np.unique(upper[np.where(in_line, gaps[upper], np.inf).argmin(axis=1)])
    assert len(wall) > 100
    assert (marks[wall] == 0).mean() > 0.95


@pytest.mark.parametrize("name", REAL_SCANS)
def test_no_cut_end_or_heart_chamber_is_an_aneurysm(name: str, results: dict[str, Path], tmp_path: Path) -> None:
    folder = results.get(name) or run_map(REAL_SCANS[name], tmp_path)
    mask = sitk.ReadImage(folder / "mask.nii.gz")
    size, spacing = np.array(mask.GetSize()), np.array(mask.GetSpacing())
    others = LANDMARKS.get(REAL_SCANS[name], {}).get("non_arteries", {})
    chambers = {label: mark for label, mark in others.items() if label.endswith(("atrium", "ventricle"))}
    for sac in aneurysms(folder):
        radius = sac["dome_diameter"] / 2
        index = np.array(mask.TransformPhysicalPointToContinuousIndex(sac["dome_centre"]))
        to_border = (np.minimum(index, size - 1 - index) * spacing).min()
        assert to_border > radius + 2, f"a cut end: {sac}"
        for label, (*centre, reach) in chambers.items():
            assert math.dist(sac["dome_centre"], centre) > radius + reach, f"the {label}: {sac}"
