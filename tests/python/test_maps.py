"""Maps of real scans and trees have true lengths and no crossing, and keep the vessels' shape."""

from pathlib import Path

import pytest

from support import TREES, require_true_map

pytestmark = pytest.mark.long

# The least `junctions` and `orientation`, and the greatest `bend_error` and `overlap`.
LIMITS = {
    "aneurysm-3dra": (0.86, 0.72, 0.23, 0.003),
    "avm-cta": (0.94, 0.60, 0.18, 0.003),
    "willis-mra": (0.94, 0.92, 0.15, 0.001),
    "aorta-mra": (0.95, 0.98, 0.08, 0.001),
    "chest-cta": (0.84, 0.92, 0.13, 0.001),
} | dict.fromkeys(TREES, (0.97, 0.81, 0.165, 0.001))
MIN_LENGTH_MM = {"aneurysm-3dra": 2500}


@pytest.mark.parametrize("name", LIMITS)
def test_map_keeps_lengths_and_shape(name: str, results: dict[str, Path]) -> None:
    junctions, orientation, bend_error, overlap = LIMITS[name]
    at_least = {"junctions": junctions, "orientation": orientation, "length_mm": MIN_LENGTH_MM.get(name, 0)}
    require_true_map(results[name], at_least=at_least, at_most={"bend_error": bend_error, "overlap": overlap})
