"""Synthetic inputs for the checks of the service, whose jobs should cost next to nothing."""

import math
from io import BytesIO

import numpy as np
from pydicom import Dataset, uid
from pydicom.dataset import FileMetaDataset

STUDY = "2.25.1"


def bifurcation(spread: int = 6) -> bytes:
    """A trunk with two branches, as SWC."""
    return f"1 3 0 0 0 2 -1\n2 3 0 0 10 2 1\n3 3 {-spread} -1 18 1 2\n4 3 7 2 17 1.2 2\n".encode()


def comb(nodes: int) -> bytes:
    """A winding trunk with a side branch at every tenth node, as SWC. With 200,000 it is a job to stop, not await."""

    def line(node: int) -> str:
        tooth, step = divmod(node, 20)
        along, out = tooth * 10 + min(step, 9), max(step - 9, 0)
        parent = node if step else node - 10 if tooth else -1
        x, y = 5 * math.sin(along / 7) + out * math.cos(along), out * math.sin(along)
        return f"{node + 1} 3 {x:.3f} {y:.3f} {along} 0.4 {parent}\n"

    return "".join(map(line, range(nodes))).encode()


def tube() -> np.ndarray:
    """One slanted vessel in 24 slices of 24² voxels."""
    slices, rows, columns = np.indices((24, 24, 24))
    filled = np.clip(3 - np.hypot(rows - 12, columns - 9 - slices / 4), 0, 1)
    intensity: np.ndarray = (100 + 900 * filled).astype("<i2")
    return intensity


def tube_nrrd() -> bytes:
    fields = "type: short\ndimension: 3\nsizes: 24 24 24\nspacings: 1 1 1\nendian: little\nencoding: raw"
    return f"NRRD0004\n{fields}\n\n".encode() + bytes(tube().tobytes())


def tube_series() -> list[bytes]:
    """The same as CT slices."""

    def instance(index: int, pixels: np.ndarray) -> bytes:
        dataset, file = Dataset(), BytesIO()
        dataset.file_meta = FileMetaDataset()
        dataset.file_meta.TransferSyntaxUID = uid.ExplicitVRLittleEndian
        dataset.set_pixel_data(pixels, "MONOCHROME2", 16)
        dataset.SOPClassUID, dataset.Modality = uid.CTImageStorage, "CT"
        dataset.StudyInstanceUID, dataset.SeriesInstanceUID, dataset.FrameOfReferenceUID = STUDY, "2.25.2", "2.25.3"
        dataset.SOPInstanceUID, dataset.InstanceNumber = f"2.25.{100 + index}", index + 1
        dataset.ImagePositionPatient, dataset.ImageOrientationPatient = [0, 0, index], [1, 0, 0, 0, 1, 0]
        dataset.PixelSpacing = [1, 1]
        dataset.save_as(file, enforce_file_format=True)
        return file.getvalue()

    return [instance(index, pixels) for index, pixels in enumerate(tube())]
