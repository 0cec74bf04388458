"""Trees and findings of real heads, whose artery surfaces are rendered as a scan, as a CTA and as a mask."""

import json
import math
from pathlib import Path

import pytest

from support import DATA, PROGRAM, Figures, require, run_map, run_scorer

pytestmark = pytest.mark.long

# All 29 would take too long. AN11 has a large aneurysm, and AN40 and AN209 have arteries that touch.
HEADS = "AN11,AN40,AN163,AN209"

FINDINGS_AT_LEAST = {"aneurysms_found": 0.85, "saccular": 0.9, "stenoses_found": 0.95}
FINDINGS_AT_MOST = {
    "aneurysms_extra": 0.7,
    "neck_error": 0.12,
    "volume_error": 0.15,
    "degree_error": 5,
    "narrowings_extra": 1.5,
    "severe_extra": 0.3,
}


def scored(form: str) -> Figures:
    options = "--form", form, "--only", HEADS, "--stenoses", "2"
    *heads, totals = run_scorer("score_heads.py", PROGRAM, DATA / "heads", *options).splitlines()
    print(*heads, sep="\n")
    figures: Figures = json.loads(totals)
    return figures


def test_heads_as_grey_scans() -> None:
    at_least = {"lumen_kept": 0.995, "lumen_kept_worst": 0.994, "routes": 0.98, "precision": 0.998}
    at_most = {"heads_with_loss": 0, "silent_losses": 0, "review_places": 16}
    require(scored("grey"), at_least=at_least | FINDINGS_AT_LEAST, at_most=FINDINGS_AT_MOST | at_most)


def test_heads_as_cta() -> None:
    at_least = {"lumen_kept": 0.984, "lumen_kept_worst": 0.97, "routes": 0.88, "precision": 0.998}
    at_most = {"heads_with_loss": 0, "silent_losses": 0, "review_places": 18}
    require(scored("cta"), at_least=at_least | {"aneurysms_found": 0.8}, at_most=at_most)


def test_heads_as_masks() -> None:
    at_least = {"lumen_kept": 0.997, "lumen_kept_worst": 0.993, "routes": 0.94, "precision": 0.998}
    at_most = {"heads_with_loss": 0, "review_places": 14}
    require(scored("mask"), at_least=at_least | FINDINGS_AT_LEAST, at_most=FINDINGS_AT_MOST | at_most)


def test_one_click_measures_each_sac(tmp_path: Path) -> None:
    """One sac of this head is flat and lies on a bend, so it is not listed unless a person asks for it."""
    run_scorer("score_heads.py", PROGRAM, DATA / "heads", "--form", "mask", "--only", "AN186", "--keep", tmp_path)
    head, edits = tmp_path / "AN186", tmp_path / "edits.json"
    sacs = json.loads((head / "truth.json").read_text())["aneurysms"]
    edits.write_text(json.dumps({"edits": [{"action": "aneurysm", "at": sac["centre"]} for sac in sacs + sacs]}))
    edited = run_map(head / "volume.nii", tmp_path / "edited", "--edits", str(edits))
    before, after = (json.loads((folder / "findings.json").read_text()) for folder in (head, edited))
    confirmed = [found for found in after["aneurysms"] if found.get("confirmed")]
    assert len(confirmed) == len(sacs)
    assert len(after["narrowings"]) <= len(before["narrowings"])
    for sac in sacs:
        (found,) = (found for found in confirmed if math.dist(found["dome_centre"], sac["centre"]) < sac["size"] / 2)
        assert found["shape"] == "saccular"
        assert found["confidence"] == 1
        assert found["neck_diameter"] == pytest.approx(sac["neck_diameter"], rel=0.25)
        assert found["volume"] == pytest.approx(sac["volume"], rel=0.3)
