"""Maps of real scans and trees have true lengths and no crossing, and those of the brain keep its vessels' shape."""

from pathlib import Path

import pytest

from support import TREES, require_true_map

pytestmark = pytest.mark.long

BRAIN_SCANS: dict[str, dict[str, float]] = {"aneurysm-3dra": {"length_mm": 900}, "avm-cta": {}, "willis-mra": {}}


@pytest.mark.parametrize("scan", BRAIN_SCANS)
def test_brain_maps_keep_their_shape(scan: str, results: dict[str, Path]) -> None:
    at_least = {"junctions": 0.65, **BRAIN_SCANS[scan]}
    require_true_map(results[scan], at_least=at_least, at_most={"bend_error": 0.45, "overlap": 0.03})


@pytest.mark.parametrize("name", ["aorta-mra", "chest-cta", *TREES])
def test_other_maps_are_true(name: str, results: dict[str, Path]) -> None:
    require_true_map(results[name])
