"""Compares the map job on the same vessels scanned at 512³ and at 1024³: bench_scale.py [VOLUME.nii].

The default volume is the 512³ phantom of BG001, which needs ANGIOMAP_DATA.
The large scan interpolates it and adds fresh noise. The two take turns, so a busy machine slows both.
The large one may cost 12 times the time and 10 times the memory.
"""

import os
import struct
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests/python"))

from phantoms import given_or_drawn
from support import PROGRAM, require

RUNS = 5
HEADER_BYTES = 352
# Interpolation leaves 0.5 of the phantom's noise of 50; with this much more it is 50 again.
FRESH_NOISE = 43


def doubled(values: np.ndarray, axis: int) -> np.ndarray:
    """Two samples for each one, a quarter of a step to either side of it."""
    places = np.arange(values.shape[axis])
    sides = [0.75 * values + 0.25 * values.take(places + step, axis, mode="clip") for step in (-1, 1)]
    shape = [side * (2 if index == axis else 1) for index, side in enumerate(values.shape)]
    finer: np.ndarray = np.stack(sides, axis + 1).reshape(shape)
    return finer


def write_finer(source: Path, target: Path) -> None:
    """From a NIfTI-1 file of 16-bit integers. Slice by slice, since a child's peak counts what its parent held."""
    rng = np.random.default_rng(1)
    with source.open("rb") as coarse, target.open("wb") as fine:
        header = bytearray(coarse.read(HEADER_BYTES))
        columns, rows, slices = struct.unpack_from("<3h", header, 42)
        struct.pack_into("<3h", header, 42, 2 * columns, 2 * rows, 2 * slices)
        for offset in (80, 280, 296, 312):  # The spacing, and the axes in the three rows of the sform.
            struct.pack_into("<3f", header, offset, *(step / 2 for step in struct.unpack_from("<3f", header, offset)))
        fine.write(header)

        def next_plane() -> np.ndarray:
            plane = np.frombuffer(coarse.read(2 * rows * columns), "<i2").reshape(rows, columns)
            return doubled(doubled(plane.astype(np.float32), 0), 1)

        below = plane = next_plane()
        for index in range(slices):
            above = next_plane() if index + 1 < slices else plane
            for neighbour in (below, above):
                noise = FRESH_NOISE * rng.standard_normal(plane.shape, np.float32)
                fine.write(np.rint(0.75 * plane + 0.25 * neighbour + noise).astype("<i2").tobytes())
            below, plane = plane, above


def cost(volume: Path) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as out:
        start = time.perf_counter()
        child = subprocess.Popen([PROGRAM, "map", volume, "--out", out], stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
    assert status == 0, f"{volume} was not mapped"
    return {"seconds": seconds, "cpu_seconds": usage.ru_utime + usage.ru_stime, "peak_mb": usage.ru_maxrss * 1024 / 1e6}


def compare(small: Path, large: Path) -> dict[str, float]:
    turns = [(cost(small), cost(large)) for _ in range(RUNS)]
    figures: dict[str, float] = {}
    for name in turns[0][0]:
        low, high = (median(run[name] for run in runs) for runs in zip(*turns, strict=True))
        figures |= {f"small_{name}": low, f"large_{name}": high, f"{name}_ratio": high / low}
    return {name: round(figure, 2) for name, figure in figures.items()}


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        small = given_or_drawn(folder)
        write_finer(small, folder / "finer.nii")
        limits = {"seconds_ratio": 12, "cpu_seconds_ratio": 12, "peak_mb_ratio": 10}
        require(compare(small, folder / "finer.nii"), at_most=limits)


if __name__ == "__main__":
    main()
