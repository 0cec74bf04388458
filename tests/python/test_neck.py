"""The tree of a CT angiogram from the aortic arch to the vertex, on a phantom whose right answer is known."""

import pytest

import neck_score
from neck_phantom import write_phantom
from support import Figures, require, run_map

pytestmark = pytest.mark.long


@pytest.fixture(scope="module")
def figures(tmp_path_factory: pytest.TempPathFactory) -> Figures:
    phantom = tmp_path_factory.mktemp("neck")
    volume = write_phantom(phantom)
    results = run_map(volume, phantom / "results")
    volume.unlink()
    return neck_score.score(results, phantom)


@pytest.mark.parametrize("artery", ["carotid_L", "carotid_R", "vertebral_L", "vertebral_R"])
def test_artery_runs_unbroken_from_the_arch_into_the_brain(artery: str, figures: Figures) -> None:
    own = {name: figures[f"{artery}_{name}"] for name in ("followed", "route", "length")}
    require(own, at_least={"followed": 0.995, "route": 0.995, "length": 0.98}, at_most={"length": 1.03})


def test_root_is_in_the_ascending_aorta(figures: Figures) -> None:
    require(figures, at_least={"root_in_ascending_aorta": 1})


def test_veins_and_bone_stay_out_of_the_main_tree(figures: Figures) -> None:
    require(figures, at_most={"vein_mm": 0, "stray_mm": 5, "bone_points": 0})
