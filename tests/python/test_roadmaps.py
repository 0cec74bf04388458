"""Roadmaps lie on the vessels of real X-ray runs, and follow every form in which a header states the geometry."""

import json
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from PIL import Image, ImageDraw
from pydicom import Dataset, uid
from pydicom.dataset import FileMetaDataset

from support import DATA, PROGRAM, require, run, score

TREE = DATA / "xray/phantom.swc"
INTENSITIES = np.broadcast_to(np.array([0, 100, 255], np.uint8)[:, None, None], (3, 40, 60))
GEOMETRY: dict[str, Any] = {
    "PositionerPrimaryAngle": 30,
    "PositionerSecondaryAngle": -10,
    "DistanceSourceToDetector": 1000,
    "DistanceSourceToPatient": 800,
    "ImagerPixelSpacing": [5, 4],
}


@pytest.mark.parametrize(
    ("name", "flags", "limit"),
    [
        ("run-1", [], 1.7),
        ("run-2", [], 2.2),
        ("run-3", [], 1.3),
        ("run-1", ["--correct-motion"], 0.95),
        ("run-2", ["--correct-motion"], 1.2),
        ("run-3", ["--correct-motion"], 1.05),
        ("run-moved", ["--correct-motion"], 0.95),
    ],
)
def test_real_run(name: str, flags: list[str], limit: float, tmp_path: Path) -> None:
    xray = DATA / f"xray/{name}.dcm"
    run(PROGRAM, "roadmap", TREE, xray, "--out", tmp_path, *flags)
    require(score("score_roadmap.py", tmp_path / "roadmap.json", xray, TREE), at_most={"median_miss_px": limit})


def item(**attributes: object) -> Dataset:
    dataset = Dataset()
    dataset.update(attributes)
    return dataset


def write(path: Path, intensities: Any = INTENSITIES, photometric: str = "MONOCHROME2", **attributes: object) -> Path:
    image = item(**{"SOPClassUID": uid.XRayAngiographicImageStorage, **attributes})
    image.file_meta = FileMetaDataset()
    image.set_pixel_data(np.array(intensities), photometric, 8 if intensities.dtype == np.uint8 else 12)
    image.save_as(path, enforce_file_format=True)
    return path


def attempt(xray: Path, *flags: str) -> subprocess.CompletedProcess[str]:
    command: list[str | Path] = [PROGRAM, "roadmap", TREE, xray, "--out", xray.parent / "out", *flags]
    return subprocess.run(command, capture_output=True, text=True, timeout=600, check=False)


def poses(xray: Path, *flags: str) -> list[dict[str, Any]]:
    done = attempt(xray, *flags)
    assert done.returncode == 0, done.stderr
    assert "warning" not in done.stderr
    return [frame["pose"] for frame in json.loads((xray.parent / "out/roadmap.json").read_text())["frames"]]


@pytest.mark.parametrize(
    ("increments", "flags", "expected"),
    [
        ([2], [], [30, 32, 34]),
        ([1, 2, 7], [], [31, 32, 37]),
        ([1, 2, 7], ["--primary-angle", "-5"], [-5, -4, 1]),
        ([1, 2], ["--primary-step", "-1"], [30, 29, 28]),
    ],
)
def test_angle_increments(increments: list[int], flags: list[str], expected: list[int], tmp_path: Path) -> None:
    turning: dict[str, Any] = {"PositionerMotion": "DYNAMIC", "PositionerPrimaryAngleIncrement": increments}
    found = poses(write(tmp_path / "run", **GEOMETRY | turning), *flags)
    assert [pose["primary_angle"] for pose in found] == expected
    assert all(pose["secondary_angle"] == -10 and pose["pixel_mm"] == [4, 5] for pose in found)


def test_enhanced_image(tmp_path: Path) -> None:
    shared = item(
        XRayGeometrySequence=[item(DistanceSourceToDetector=1100, DistanceSourceToIsocenter=750)],
        FieldOfViewSequence=[item(FieldOfViewDimensionsInFloat=[200, 240])],
    )
    own = [
        item(PositionerPositionSequence=[item(PositionerPrimaryAngle=angle, PositionerSecondaryAngle=angle / 2)])
        for angle in (10, 20, 40)
    ]
    groups: dict[str, Any] = {"SharedFunctionalGroupsSequence": [shared], "PerFrameFunctionalGroupsSequence": own}
    assert poses(write(tmp_path / "run", SOPClassUID=uid.EnhancedXAImageStorage, **groups))[2] == {
        "primary_angle": 40,
        "secondary_angle": 20,
        "source_to_detector": 1100,
        "source_to_isocentre": 750,
        "pixel_mm": [4, 5],
    }


def test_every_form_of_the_pixels_gives_the_same_animation(tmp_path: Path) -> None:
    (singles := tmp_path / "singles").mkdir()
    for number, name in enumerate("cab"):
        write(singles / name, INTENSITIES[number], InstanceNumber=number + 1, **GEOMETRY)
    animations = set()
    for xray in (
        write(tmp_path / "plain", **GEOMETRY),
        write(tmp_path / "inverted", 4095 - 16 * INTENSITIES.astype(np.uint16), "MONOCHROME1", **GEOMETRY),
        write(tmp_path / "signed", 8 * INTENSITIES.astype(np.int16) - 1000, **GEOMETRY),
        singles,
    ):
        poses(xray)
        animations.add((tmp_path / "out/roadmap.png").read_bytes())
    assert len(animations) == 1
    with Image.open(tmp_path / "out/roadmap.png") as animation:
        animation.seek(2)
        assert animation.getpixel((0, 0)) == (153, 153, 153)


def test_one_motion_is_found_for_a_turning_arm(tmp_path: Path) -> None:
    nodes = np.loadtxt(TREE)
    points = np.column_stack([nodes[:, 2:5], np.ones(len(nodes))])
    turning: dict[str, Any] = GEOMETRY | {"ImagerPixelSpacing": [1, 1], "PositionerPrimaryAngleIncrement": [-20]}

    def pixels(intensities: Any, *flags: str) -> Any:
        attempt(write(tmp_path / "run", intensities, **turning), *flags).check_returncode()
        frames = json.loads((tmp_path / "out/roadmap.json").read_text())["frames"]
        seen = points @ np.array([frame["projection"] for frame in frames]).transpose(0, 2, 1)
        return seen[..., :2] / seen[..., 2:]

    truth, pictures = pixels(np.zeros((5, 200, 200), np.uint8), "--isocentre", "6,-8,5"), []
    for seen in truth:
        picture = Image.new("L", (800, 800), 160)
        for node, parent in enumerate(nodes[:, 6].astype(int) - 1):
            if parent >= 0:
                ImageDraw.Draw(picture).line((4 * seen[[node, parent]] + 2).ravel().tolist(), 60, 12)
        pictures.append(np.array(picture.reduce(4)))
    misses = np.linalg.norm(pixels(np.array(pictures), "--correct-motion") - truth, axis=2).mean(1)
    require({"worst_frame_px": misses.max()}, at_most={"worst_frame_px": 0.25})


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"DistanceSourceToPatient": 0}, "lacks this geometry: distance from source to isocentre; give --source-to-"),
        ({"PositionerMotion": "DYNAMIC"}, "give --primary-step"),
        ({"TableMotion": "DYNAMIC"}, "the table moves"),
        ({"FieldOfViewHorizontalFlip": "YES"}, "is flipped or rotated"),
        ({"PatientOrientation": ["R", "F"]}, "is flipped or rotated"),
        ({"PatientPosition": "FFP"}, "head first and supine"),
    ],
)
def test_what_is_missing_or_not_followed_is_named(changes: dict[str, Any], expected: str, tmp_path: Path) -> None:
    assert expected in attempt(write(tmp_path / "run", **GEOMETRY | changes)).stderr
