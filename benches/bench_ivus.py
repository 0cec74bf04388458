"""Times the whole ivus job on a multi-frame DICOM pullback of 512² pixels: bench_ivus.py [FRAMES].

The pullback is a speckled tube with a stenosis, taken at 30 frames and 0.5 mm a second.
"""

import json
import resource
import struct
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import numpy as np
from pydicom import Dataset, uid
from pydicom.dataset import FileMetaDataset

sys.path.insert(0, str(Path(__file__).parents[1] / "tests/python"))

from support import PROGRAM, run

RUNS, SIDE, PIXEL_MM = 3, 512, 0.02


def write_header(file: Path, frames: int) -> None:
    header = Dataset()
    header.file_meta = FileMetaDataset()
    header.file_meta.TransferSyntaxUID = uid.ExplicitVRLittleEndian
    header.SOPClassUID, header.Modality = uid.UltrasoundMultiFrameImageStorage, "IVUS"
    header.StudyInstanceUID, header.SeriesInstanceUID, header.SOPInstanceUID = (uid.generate_uid() for _ in range(3))
    header.NumberOfFrames, header.Rows, header.Columns = frames, SIDE, SIDE
    header.SamplesPerPixel, header.PhotometricInterpretation = 1, "MONOCHROME2"
    header.BitsAllocated, header.BitsStored, header.HighBit, header.PixelRepresentation = 8, 8, 7, 0
    header.save_as(file, enforce_file_format=True)


def write_pullback(file: Path, frames: int) -> None:
    """Frame by frame, since a child's peak memory counts what its parent held."""
    write_header(file, frames)
    rng = np.random.default_rng(1)
    noise = rng.standard_normal((2, 2 * SIDE + 1, 2 * SIDE + 1))
    speckle = np.hypot(*(noise[:, 1:, 1:] + noise[:, :-1, 1:] + noise[:, 1:, :-1] + noise[:, :-1, :-1]))
    speckle = (speckle / speckle.mean()).astype(np.float32)
    rows, columns = (np.indices((SIDE, SIDE), np.float32) - (SIDE - 1) / 2) * PIXEL_MM
    depth, off_axis = np.hypot(rows, columns), np.hypot(rows - 0.3, columns + 0.2)
    with file.open("ab") as out:
        out.write(struct.pack("<HH2sHI", 0x7FE0, 0x0010, b"OB", 0, frames * SIDE * SIDE))
        for index in range(frames):
            if index % 10 == 0:
                radius = 2.2 - 0.9 * np.exp(-((8 * (index / frames - 0.5)) ** 2))
                regions = [depth < 0.4, depth < 0.55, depth > 5.1, off_axis < radius, off_axis < radius + 1]
                level = np.select(regions, [0, 200, 0, 18, 150], 70).astype(np.float32)
            top, left = rng.integers(SIDE, size=2)
            out.write(np.minimum(level * speckle[top : top + SIDE, left : left + SIDE], 255).astype(np.uint8).tobytes())


def seconds(pullback: Path) -> float:
    with tempfile.TemporaryDirectory() as out:
        start = time.perf_counter()
        run(PROGRAM, "ivus", pullback, "--pixel-mm", str(PIXEL_MM), "--frame-mm", str(0.5 / 30), "--out", out)
        return time.perf_counter() - start


def main() -> None:
    frames = int(sys.argv[1]) if len(sys.argv) > 1 else 2000
    with tempfile.TemporaryDirectory() as scratch:
        pullback = Path(scratch, "pullback.dcm")
        write_pullback(pullback, frames)
        taken = median(seconds(pullback) for _ in range(RUNS))
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024 / 1e6
    print(json.dumps({"seconds": round(taken, 2), "frames_per_second": round(frames / taken), "peak_mb": round(peak)}))


if __name__ == "__main__":
    main()
