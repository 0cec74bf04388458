"""Runs the program and the scoring scripts, and holds figures to their limits.

A limit lies a small margin from the measured figure, which the docs publish. Change the two together.

ANGIOMAP names the program to check. ANGIOMAP_DATA names a folder with the real scans in `data` and the scoring scripts
in `judge`, which are not part of the project.
"""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("ANGIOMAP", PROJECT / "target/release/angiomap")).resolve()
HAS_DATA = bool(os.environ.get("ANGIOMAP_DATA"))
NO_DATA = "ANGIOMAP_DATA is not set: it names a folder with real scans in `data` and scoring scripts in `judge`"
# The placeholder lets the tests that need no data import this module.
DATA_ROOT = Path(os.environ["ANGIOMAP_DATA"]).resolve() if HAS_DATA else Path("$ANGIOMAP_DATA")
DATA, JUDGE = DATA_ROOT / "data", DATA_ROOT / "judge"

SCANS = {
    "aneurysm-3dra": DATA / "angiograms/aneurysm-3dra.nrrd",
    "avm-cta": DATA / "angiograms/avm-cta.nii.gz",
    "willis-mra": DATA / "angiograms/willis-mra.nii.gz",
    "aorta-mra": DATA / "angiograms/aorta-mra.mha",
    "chest-cta": DATA / "angiograms/chest-cta.nii.gz",
}
TREES = {name: DATA / f"trees/{name}.swc" for name in ("BG001", "BG0002", "BG0003", "BG04", "BG05")}

Figures = Mapping[str, float]


def run(*command: str | Path) -> str:
    """The standard output of a command that must succeed."""
    done = subprocess.run(command, capture_output=True, text=True, timeout=600, check=False)
    assert done.returncode == 0, f"{done.args} failed:\n{done.stdout}{done.stderr}"
    return done.stdout


def curl(*arguments: str | Path) -> str:
    return run("curl", "--silent", "--show-error", "--fail-with-body", "--noproxy", "*", *arguments)


def dcmtk(name: str) -> Path:
    """One of DCMTK's programs. It is looked for beside `dcmdump`, since pynetdicom has scripts of the same names."""
    dcmdump = shutil.which("dcmdump")
    assert dcmdump, "DCMTK is not on PATH"
    return Path(dcmdump).resolve().with_name(name)


def run_map(source: Path, out: Path, *options: str) -> Path:
    run(PROGRAM, "map", source, "--out", out, *options)
    return out


def run_scorer(script: str, *arguments: str | Path) -> str:
    assert HAS_DATA, NO_DATA
    # Packages may be installed without bytecode, which is then worth keeping, but not beside the scripts.
    flags = [] if sys.pycache_prefix else ["-B"]
    return run(sys.executable, *flags, JUDGE / script, *arguments)


def score(script: str, *arguments: str | Path) -> Figures:
    figures: Figures = json.loads(run_scorer(script, *arguments))
    return figures


def require(figures: Figures, *, at_least: Figures | None = None, at_most: Figures | None = None) -> None:
    """Prints the figures, and fails with every limit that they miss. NaN misses any limit."""
    print(json.dumps(figures))
    missed = [f"{name} is under {limit}" for name, limit in (at_least or {}).items() if not figures[name] >= limit]
    missed += [f"{name} is over {limit}" for name, limit in (at_most or {}).items() if not figures[name] <= limit]
    assert not missed, f"{'; '.join(missed)}: {figures}"


def require_true_map(results: Path, *, at_least: Figures | None = None, at_most: Figures | None = None) -> None:
    """Holds a map to the invariants of every map, and to any further limits."""
    invariants = {"crossings": 0, "length_error_mm": 0.001}
    require(score("score_map.py", results), at_least=at_least, at_most={**invariants, **(at_most or {})})
