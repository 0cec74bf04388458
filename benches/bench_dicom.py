"""Times the whole map job on a DICOM series beside the same volume as NIfTI: bench_dicom.py [VOLUME.nii].

The default volume is the 512³ phantom of BG001, which needs ANGIOMAP_DATA.
The two forms take turns, so a busy machine slows both.
"""

import json
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

sys.path.insert(0, str(Path(__file__).parents[1] / "tests/python"))

from dicom_series import write_series
from phantoms import given_or_drawn
from support import run_map

RUNS = 5


def seconds(source: Path) -> float:
    with tempfile.TemporaryDirectory() as out:
        start = time.perf_counter()
        run_map(source, Path(out))
        return time.perf_counter() - start


def compare(volume: Path, series: Path) -> dict[str, float]:
    slices = len(write_series(volume, series))
    turns = [(seconds(volume), seconds(series)) for _ in range(RUNS)]
    nifti, dicom = (median(times) for times in zip(*turns, strict=True))
    figures = {"slices": slices, "nifti_seconds": nifti, "dicom_seconds": dicom, "time_ratio": dicom / nifti}
    return {name: round(figure, 2) for name, figure in figures.items()}


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        print(json.dumps(compare(given_or_drawn(folder), folder / "series")))


if __name__ == "__main__":
    main()
