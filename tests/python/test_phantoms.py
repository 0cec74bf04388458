"""Trees and maps of the phantoms, whose right answer is known.

A phantom is large and slow to draw, so each is removed once it is mapped. To keep them between runs, or to use
those that `phantoms.py` has drawn, name a folder in PHANTOMS.
"""

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import fmean

import pytest

from phantoms import KINDS, drawn
from support import PROGRAM, TREES, Figures, require, require_true_map, run_map, score

pytestmark = pytest.mark.long

CACHE = os.environ.get("PHANTOMS")
TIMED = "BG001"


@pytest.fixture(scope="module")
def phantoms(tmp_path_factory: pytest.TempPathFactory) -> Path:
    return Path(CACHE) if CACHE else tmp_path_factory.mktemp("phantoms")


@pytest.fixture(scope="module")
def scores(phantoms: Path, tmp_path_factory: pytest.TempPathFactory) -> dict[str, Figures]:
    """The figures of the tree that is found in each phantom."""
    out = tmp_path_factory.mktemp("traced")

    def traced(tree: str, kind: str) -> Figures:
        phantom = drawn(phantoms, tree, kind)
        found = run_map(phantom / "volume.nii", out / phantom.name)
        if not CACHE and phantom.name != TIMED:
            (phantom / "volume.nii").unlink()
        return score("score_tree.py", found / "tree.json", phantom / "truth.swc")

    with ThreadPoolExecutor(2) as pool:
        pending = {tree + kind: pool.submit(traced, tree, kind) for kind in KINDS for tree in TREES}
        return {name: figures.result() for name, figures in pending.items()}


def mean(scores: dict[str, Figures], kind: str) -> Figures:
    for tree in TREES:
        print(tree + kind, scores[tree + kind])
    # Five figures of four decimals have a mean of five, so this rounding only removes floating-point error.
    return {name: round(fmean(scores[tree + kind][name] for tree in TREES), 5) for name in scores["BG001"]}


def test_tree_of_the_first_phantom(scores: dict[str, Figures]) -> None:
    at_least = {"recall": 0.996, "precision": 0.998, "routes": 0.98}
    require(scores["BG001"], at_least=at_least, at_most={"centre_error_mm": 0.036, "radius_error_mm": 0.012})


def test_trees_of_plain_phantoms(scores: dict[str, Figures]) -> None:
    at_least = {"recall": 0.996, "precision": 0.998, "routes": 0.97}
    require(mean(scores, ""), at_least=at_least, at_most={"centre_error_mm": 0.036, "radius_error_mm": 0.012})


def test_trees_of_phantoms_in_a_skull(scores: dict[str, Figures]) -> None:
    at_least = {"recall": 0.996, "precision": 0.998, "routes": 0.96}
    require(mean(scores, "-skull"), at_least=at_least, at_most={"centre_error_mm": 0.036, "radius_error_mm": 0.012})


def test_trees_of_phantoms_in_thick_slices(scores: dict[str, Figures]) -> None:
    at_least = {"recall": 0.98, "precision": 0.99, "routes": 0.87}
    require(mean(scores, "-thick"), at_least=at_least, at_most={"centre_error_mm": 0.062, "radius_error_mm": 0.049})


@pytest.mark.parametrize("tree", TREES)
def test_map_of_the_true_tree(tree: str, phantoms: Path, tmp_path: Path) -> None:
    results = run_map(drawn(phantoms, tree, "") / "truth.swc", tmp_path)
    at_least = {"junctions": 0.985, "orientation": 0.82}
    require_true_map(results, at_least=at_least, at_most={"bend_error": 0.13, "overlap": 0.0001})


@pytest.mark.timed
def test_peak_memory(phantoms: Path) -> None:
    """The times are printed but have no limit, since they depend on what else the machine does."""
    volume = drawn(phantoms, TIMED, "") / "volume.nii"
    require(score("score_speed.py", PROGRAM, volume), at_most={"peak_mb": 1000})
