"""Registration of real heads: its accuracy, its verdict, and its files as SimpleITK reads them."""

import json
import runpy
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import SimpleITK as sitk

from support import DATA, JUDGE, PROGRAM, SCANS, require, run

pytestmark = pytest.mark.long

T1, T2 = (DATA / f"registration/brain-{name}.nii.gz" for name in ("t1", "t2"))
CT, THICK_T2 = (DATA / f"registration/head-{name}.mha" for name in ("ct", "t2"))


def register(fixed: Path, moving: Path, out: Path, *options: str | Path) -> Any:
    run(PROGRAM, "register", fixed, moving, "--out", out, *options)
    return json.loads((out / "transform.json").read_text())


def distance(found: Any, truth: Any, fixed: Any) -> float:
    """The largest distance between two ITK transforms at the first and last corner of the fixed image."""
    corners = [fixed.TransformIndexToPhysicalPoint(index) for index in ((0, 0, 0), fixed.GetSize())]
    return max(float(np.linalg.norm(np.subtract(found.TransformPoint(at), truth.TransformPoint(at)))) for at in corners)


def test_twenty_displaced_headers() -> None:
    scorer = runpy.run_path(str(JUDGE / "score_registration.py"))
    figures = scorer["trials"](scorer["with_program"](PROGRAM), str(T1), str(T2), 20, 1)
    require(figures, at_least={"within_2_mm": 1}, at_most={"median_error_mm": 0.26})


def test_simpleitk_resamples_thick_slices_to_the_same_image(tmp_path: Path) -> None:
    assert register(CT, THICK_T2, tmp_path, "--resample")["fit"]["good"]
    fixed, moving, ours = (sitk.ReadImage(at, sitk.sitkFloat32) for at in (CT, THICK_T2, tmp_path / "resampled.nii.gz"))
    intensities, transform = sitk.GetArrayFromImage(moving), sitk.ReadTransform(tmp_path / "transform.tfm")
    theirs = sitk.Resample(moving, fixed, transform, sitk.sitkLinear, float(intensities.min()))
    difference = np.abs(sitk.GetArrayFromImage(theirs - ours)).max() / np.ptp(intensities)
    require({"difference": float(difference)}, at_most={"difference": 1e-5})


@pytest.mark.parametrize("kind", ["euler", "euler-zyx", "versor"])
def test_an_itk_start_reaches_a_turn_beyond_the_search(kind: str, tmp_path: Path) -> None:
    truth = sitk.Euler3DTransform((10, 20, 30), 1.2, -0.7, 2.5, (400, -300, 50))
    truth.SetComputeZYX(kind == "euler-zyx")
    moving = sitk.ReadImage(T2)
    turn: Any = np.reshape(truth.GetMatrix(), (3, 3))
    moving.SetOrigin(truth.TransformPoint(moving.GetOrigin()))
    moving.SetDirection((turn @ np.reshape(moving.GetDirection(), (3, 3))).ravel().tolist())
    sitk.WriteImage(moving, tmp_path / "moving.nii")
    start = type(truth)(truth)
    if kind == "versor":
        start = sitk.VersorRigid3DTransform()
        start.SetCenter(truth.GetCenter())
        start.SetMatrix(truth.GetMatrix())
    start.SetTranslation((405, -304, 53))
    sitk.WriteTransform(start, tmp_path / "start.tfm")
    register(T1, tmp_path / "moving.nii", tmp_path, "--start", tmp_path / "start.tfm")
    error = distance(sitk.ReadTransform(tmp_path / "transform.tfm"), truth, sitk.ReadImage(T1))
    require({"error_mm": error}, at_most={"error_mm": 0.45})


def test_a_small_field_off_centre_and_500_mm_away(tmp_path: Path) -> None:
    box = sitk.ReadImage(T1)[10:70, 85:145, 60:120]
    box.SetOrigin(np.add(box.GetOrigin(), (300, 400, 0)).tolist())
    sitk.WriteImage(box, tmp_path / "box.nii")
    assert register(tmp_path / "box.nii", T2, tmp_path)["fit"]["good"]
    error = distance(sitk.ReadTransform(tmp_path / "transform.tfm"), sitk.TranslationTransform(3, (-300, -400, 0)), box)
    require({"error_mm": error}, at_most={"error_mm": 0.9})


@pytest.mark.parametrize("other", [SCANS["chest-cta"], THICK_T2, CT], ids=["chest", "other-mr", "other-ct"])
def test_other_anatomy_is_a_poor_fit(other: Path, tmp_path: Path) -> None:
    fit = register(T1, other, tmp_path)["fit"]
    assert not fit["good"]
    require(fit, at_most={"agreement": 0.06})
