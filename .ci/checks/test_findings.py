"""The aneurysm of the rotational angiogram is found first, and a route reaches its neck."""

import json
import math
from pathlib import Path

from support import PROGRAM, run

SAC_MM = (110 * 0.3, 106 * 0.3, 160 * 0.3)


def test_the_sac_is_listed_first_and_can_be_reached(results: dict[str, Path]) -> None:
    folder = results["aneurysm-3dra"]
    sac = json.loads((folder / "findings.json").read_text())["aneurysms"][0]
    print(json.dumps(sac))
    assert sac["shape"] == "saccular"
    assert math.dist(sac["dome_centre"], SAC_MM) < 2
    route = json.loads(run(PROGRAM, "route", folder, "--to", str(sac["node"])))
    end = json.loads((folder / "tree.json").read_text())["nodes"][route["nodes"][-1]]
    assert route["nodes"][0] == 0
    assert math.dist(end["position"], sac["neck_centre"]) < sac["neck_diameter"] / 2
    assert route["min_diameter"] > 2, "the route left the carotid"
