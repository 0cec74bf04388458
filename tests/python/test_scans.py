"""Raw scans, mapped with no options: angiograms give their arteries, and other scans do not pass for angiograms."""

import json

import pytest

from support import DATA, PROGRAM, curl, require, run_scorer

pytestmark = pytest.mark.long


def test_trees_pass_the_landmarks_in_arteries_and_no_others() -> None:
    *scans, totals = run_scorer("score_scans.py", PROGRAM).splitlines()
    print(*scans, sep="\n")
    at_least = {"arteries_found": 1, "roots_right": 1}
    require(json.loads(totals), at_least=at_least, at_most={"non_arteries_in_main_tree": 1 / 32})


@pytest.mark.parametrize("scan", ["head-ct.mha", "brain-t2.nii.gz"])
def test_scan_without_bright_arteries_is_refused_or_warned_of_on_its_map(scan: str, server: str) -> None:
    job = json.loads(curl("--form", f"file=@{DATA / 'registration' / scan}", f"{server}/v1/jobs"))
    url = f"{server}/v1/jobs/{job['id']}"
    job = json.loads(curl(f"{url}?wait=300"))
    if job["status"] == "failed":
        assert job["error"]["code"] == "no_vessels", job
        return
    warnings = json.loads(curl(f"{url}/results/review.json"))["warnings"]
    assert warnings, job
    assert set(warnings) <= set(job["warnings"])
    for drawing in "results/map.svg", "map.svg?colouring=territory":
        assert '<g id="warnings"' in curl(f"{url}/{drawing}"), drawing
