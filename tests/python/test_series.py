"""A job on one series of a study maps that series, and its pictures show that series."""

import json
from pathlib import Path

from dicom_series import write_series
from support import PROGRAM, curl, run


def test_each_job_keeps_to_its_series(server: str, tmp_path: Path) -> None:
    study = tmp_path / "study"
    parts = []
    for number in (1, 2):
        run(PROGRAM, "phantom", tmp_path / "scan.nii", "--seed", str(number))
        parts += [f"-Ffile=@{file}" for file in write_series(tmp_path / "scan.nii", study, number=number)]
    dataset = json.loads(curl(*parts, f"{server}/v1/datasets"))["id"]
    sent = []
    for series in ("1", "2"):
        request = json.dumps({"kind": "map", "inputs": {"input": dataset}, "options": {"series": series}})
        job = f"{server}/v1/jobs/{json.loads(curl('--json', request, f'{server}/v1/jobs'))['id']}"
        assert json.loads(curl(f"{job}?wait=120"))["status"] == "succeeded"
        curl("--output", tmp_path / "sent.png", f"{job}/reformat.png?to=200")
        sent.append((tmp_path / "sent.png").read_bytes())
        out = tmp_path / series
        run(PROGRAM, "map", study, "--series", series, "--out", out)
        run(PROGRAM, "route", out, "--to", "200", "--out", out, "--scan", study, "--series", series)
        assert sent[-1] == (out / "reformat.png").read_bytes()
    assert sent[0] != sent[1]
