"""Trees and findings of real heads, whose artery surfaces are rendered as a scan, as a CTA and as a mask."""

import json

import pytest

from support import DATA, PROGRAM, Figures, require, run_scorer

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
