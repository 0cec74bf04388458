"""The trees of real scans agree with their anatomy.

Landmarks are voxel indices (column, row, slice), model-labelled on the scans' slices and projections.
"""

import json
import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import SimpleITK as sitk

from support import DATA, SCANS, require

Position = Sequence[float]

CAROTID_END = (187, 27, 154)
AORTA_END = (68, 392, 13)
RENAL_AND_ILIAC_ARTERIES = [(40, 223, 15), (100, 227, 16), (37, 10, 29), (131, 10, 28)]
VERTEBRAL_BODIES = [(45, 100, 10), (46, 102, 50), (45, 102, 90), (43, 101, 110), (42, 96, 130), (45, 88, 150)]
RIBS = [(16, 120, 10), (74, 118, 10), (112, 15, 50), (103, 123, 70), (107, 27, 90), (114, 91, 130), (84, 112, 150)]


def main_tree(results: Path) -> list[Position]:
    """The positions of the main root, first, and of the nodes below it."""
    positions: dict[int, Position] = {}
    for node in json.loads((results / "tree.json").read_text())["nodes"]:
        if node["id"] == 0 or node["parent"] in positions:
            positions[node["id"]] = node["position"]
    return list(positions.values())


def gaps(scan: str, landmarks: Sequence[Position], nodes: Sequence[Position]) -> list[float]:
    """The millimetres from each landmark to the nearest node."""
    image = sitk.ReadImage(SCANS[scan])
    points = [image.TransformContinuousIndexToPhysicalPoint([float(at) for at in index]) for index in landmarks]
    return [round(min(math.dist(point, node) for node in nodes), 1) for point in points]


def test_aneurysm_is_rooted_at_the_free_end_of_the_carotid(results: dict[str, Path]) -> None:
    [gap] = gaps("aneurysm-3dra", [CAROTID_END], main_tree(results["aneurysm-3dra"])[:1])
    require({"root_gap_mm": gap}, at_most={"root_gap_mm": 1})


def test_aorta_is_rooted_at_its_wide_free_end(results: dict[str, Path]) -> None:
    [gap] = gaps("aorta-mra", [AORTA_END], main_tree(results["aorta-mra"])[:1])
    require({"root_gap_mm": gap}, at_most={"root_gap_mm": 5})


def test_aorta_is_one_tree_with_its_renal_and_iliac_arteries(results: dict[str, Path]) -> None:
    gap = max(gaps("aorta-mra", RENAL_AND_ILIAC_ARTERIES, main_tree(results["aorta-mra"])))
    require({"artery_gap_mm": gap}, at_most={"artery_gap_mm": 2})


def test_chest_mask_covers_the_aorta(results: dict[str, Path]) -> None:
    files = SCANS["chest-cta"], DATA / "masks/chest-cta-aorta.nii.gz", results["chest-cta"] / "mask.nii.gz"
    intensity, label, mask = (sitk.GetArrayFromImage(sitk.ReadImage(file)) for file in files)
    covered = float(np.mean(mask[(label > 0) & (intensity > 200)] > 0))
    require({"covered": covered}, at_least={"covered": 0.9})


def test_chest_tree_keeps_clear_of_spine_and_ribs(results: dict[str, Path]) -> None:
    columns, rows, slices = zip(*VERTEBRAL_BODIES, strict=True)
    spine = [(np.interp(at, slices, columns), np.interp(at, slices, rows), at) for at in range(slices[0], slices[-1])]
    nodes = main_tree(results["chest-cta"])
    figures = {"spine_gap_mm": min(gaps("chest-cta", spine, nodes)), "rib_gap_mm": min(gaps("chest-cta", RIBS, nodes))}
    require(figures, at_least={"spine_gap_mm": 24, "rib_gap_mm": 55})
