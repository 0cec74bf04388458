"""The lumen in real ultrasound frames agrees with the published contours, and a known graft is rebuilt true."""

from pathlib import Path

import pytest

from support import DATA, PROGRAM, require, run, score

pytestmark = pytest.mark.long


def test_lumen_of_real_frames(tmp_path: Path) -> None:
    run(PROGRAM, "ivus", DATA / "ivus/frames", "--pixel-mm", "0.02", "--out", tmp_path)
    require(
        score("score_ivus.py", "lumen", tmp_path / "lumen.json", DATA / "ivus/lumen.json"),
        at_least={"mean_dice": 0.965, "worst_dice": 0.94},
    )


@pytest.mark.parametrize("seed", ["1", "2"])
def test_bent_graft(seed: str) -> None:
    require(
        score("score_ivus.py", "graft", PROGRAM, seed),
        at_most={"path_error_mm": 0.018, "diameter_error_mm": 0.018, "surface_error_mm": 0.005},
    )
