"""Draws the phantoms. That is slow and needs no angiomap, so it can be done ahead: phantoms.py FOLDER."""

import sys
from pathlib import Path

from support import TREES, run_scorer

KINDS = {"": [], "-skull": ["--skull"], "-thick": ["--spacing", "0.45", "0.45", "0.9"]}


def drawn(folder: Path, tree: str, kind: str) -> Path:
    phantom = folder / (tree + kind)
    if not (phantom / "truth.swc").exists():
        run_scorer("phantom.py", TREES[tree], phantom, *KINDS[kind])
    return phantom


def given_or_drawn(folder: Path) -> Path:
    """For a benchmark: the volume that its command line names, or else the first phantom's."""
    return Path(sys.argv[1]) if len(sys.argv) > 1 else drawn(folder, "BG001", "") / "volume.nii"


if __name__ == "__main__":
    for kind in KINDS:
        for tree in TREES:
            drawn(Path(sys.argv[1]), tree, kind)
