"""A small scan whose geometry NIfTI and DICOM both hold exactly, so that either must give the very same tree."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

SPACING = (0.5, 0.625, 0.75)
# The two ends and the radius of each vessel, in millimetres.
VESSELS = [((18, 16, 0), (18, 17, 11), 2.2), ((18, 17, 11), (7, 12, 22), 1.5), ((18, 17, 11), (28, 22, 21), 1.3)]


@dataclass
class Reference:
    scan: Path
    tree: object


def write_bifurcation(scan: Path) -> Path:
    # Installed only with the scoring scripts, and conftest.py must load without them.
    import SimpleITK as sitk

    points = np.moveaxis(np.indices((32, 56, 72))[::-1], 0, -1) * SPACING
    filled = np.zeros(points.shape[:3])
    for start, end, radius in VESSELS:
        offsets, axis = points - start, np.subtract(end, start)
        along = np.clip(offsets @ axis / (axis @ axis), 0, 1)
        distance = np.linalg.norm(offsets - along[..., None] * axis, axis=-1)
        filled = np.maximum(filled, np.clip(0.5 + (radius - distance) / 0.6, 0, 1))
    intensity = 100 + 900 * filled + np.random.default_rng(1).normal(0, 10, filled.shape)
    image = sitk.GetImageFromArray(intensity.astype(np.int16))
    image.SetSpacing(SPACING)
    image.SetOrigin((-12.5, 30.25, 100.0))
    sitk.WriteImage(image, scan)
    return scan
