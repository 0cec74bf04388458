"""One pullback, written by other tools in each form that is read, gives the same areas and length."""

import io
import json
import shutil
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import SimpleITK as sitk
from PIL import Image
from pydicom import Dataset, FileMetaDataset, encaps, uid
from pydicom.pixels import convert_color_space

from support import PROGRAM, run

COLUMNS, ROWS, COUNT = 176, 160, 12
PIXEL_MM, FRAME_MM = 0.04, 0.25
RADII = np.linspace(1.7, 1.3, COUNT)
SPACING = ("--pixel-mm", str(PIXEL_MM), "--frame-mm", str(FRAME_MM))


def echoes() -> Any:
    """A catheter in a tapering vessel, with speckle."""
    rows, columns = np.mgrid[:ROWS, :COLUMNS]
    x, y = (columns - COLUMNS / 2) * PIXEL_MM, (rows - ROWS / 2) * PIXEL_MM
    beyond = np.hypot(x - 0.3, y + 0.2) - RADII[:, None, None]
    depth = np.hypot(x, y)
    intensity = np.where(beyond > 0, 60 + 120 * np.exp(-np.abs(beyond)), 25)
    intensity = np.select([depth < 0.35, depth < 0.45, depth < 3.1], [0, 200, intensity], 0)
    return (intensity * np.random.default_rng(1).gamma(25, 1 / 25, intensity.shape)).clip(0, 255).astype(np.uint8)


GREY = echoes()
COLOUR = np.repeat(GREY[..., None], 3, axis=3)
# A yellow mark in the blood, just inside the wall.
COLOUR[:, 46:50, 88:104] = (255, 255, 0)
YBR = convert_color_space(COLOUR, "RGB", "YBR_FULL")


def image(photometric: str, pixels: Any) -> Any:
    data = Dataset()
    data.file_meta = FileMetaDataset()
    data.file_meta.TransferSyntaxUID = uid.ExplicitVRLittleEndian
    data.SOPClassUID, data.Modality = uid.UltrasoundMultiFrameImageStorage, "IVUS"
    data.set_pixel_data(pixels, photometric, 8 * pixels.itemsize)
    region = Dataset()
    region.RegionSpatialFormat = region.RegionDataType = 1
    region.RegionLocationMinX0 = region.RegionLocationMinY0 = 0
    region.RegionLocationMaxX1, region.RegionLocationMaxY1 = COLUMNS - 1, ROWS - 1
    region.PhysicalUnitsXDirection = region.PhysicalUnitsYDirection = 3
    region.PhysicalDeltaX = region.PhysicalDeltaY = PIXEL_MM / 10
    data.SequenceOfUltrasoundRegions = [region]
    data.IVUSAcquisition, data.IVUSPullbackRate, data.FrameTime = "MOTOR_PULLBACK", 2, 1000 * FRAME_MM / 2
    return data


def planar() -> Any:
    data = image("RGB", COLOUR)
    data.PlanarConfiguration, data.PixelData = 1, COLOUR.transpose(0, 3, 1, 2).tobytes()
    return data


def subsampled() -> Any:
    data = image("YBR_FULL", YBR)
    pairs = YBR.reshape(-1, 6)[:, [0, 3, 1, 2]]
    data.PhotometricInterpretation, data.PixelData = "YBR_FULL_422", pairs.tobytes()
    return data


def palette() -> Any:
    data = image("PALETTE COLOR", 255 - GREY)
    data.file_meta.TransferSyntaxUID = uid.ImplicitVRLittleEndian
    for colour in ("Red", "Green", "Blue"):
        data.add_new(f"{colour}PaletteColorLookupTableDescriptor", "US", [256, 0, 16])
        data.add_new(
            f"{colour}PaletteColorLookupTableData", "OW", (np.arange(255, -1, -1) * 257).astype("<u2").tobytes()
        )
    return data


def rle(photometric: str, pixels: Any) -> Any:
    data = image(photometric, pixels)
    data.compress(uid.RLELossless, encoding_plugin="pydicom")
    return data


def jpeg(photometric: str, pixels: Any, **options: Any) -> Any:
    def encode(frame: Any) -> bytes:
        file = io.BytesIO()
        Image.fromarray(frame).save(file, "JPEG", quality=92, **options)
        return file.getvalue()

    data = image("RGB" if pixels.ndim == 4 else photometric, pixels)
    data.PhotometricInterpretation, data.file_meta.TransferSyntaxUID = photometric, uid.JPEGBaseline8Bit
    data.PixelData = encaps.encapsulate([encode(frame) for frame in pixels])
    return data


IMAGES: dict[str, Callable[[], Any]] = {
    "grey": partial(image, "MONOCHROME2", GREY),
    "grey-16": partial(image, "MONOCHROME2", GREY.astype(np.uint16) * 16),
    "rgb": partial(image, "RGB", COLOUR),
    "planar": planar,
    "ybr": partial(image, "YBR_FULL", YBR),
    "ybr-422": subsampled,
    "palette": palette,
    "rle-grey": partial(rle, "MONOCHROME2", GREY),
    "rle-rgb": partial(rle, "RGB", COLOUR),
    "rle-ybr": partial(rle, "YBR_FULL", YBR),
    "jpeg-grey": partial(jpeg, "MONOCHROME2", GREY),
    "jpeg-422": partial(jpeg, "YBR_FULL_422", COLOUR, subsampling=1),
    "jpeg-rgb": partial(jpeg, "RGB", COLOUR, keep_rgb=True),
}


def require_true_lumen(source: Path, *options: str, frames: range = range(COUNT)) -> None:
    out = source.parent / "results"
    run(PROGRAM, "ivus", source, "--out", out, *options)
    lumen = json.loads((out / "lumen.json").read_text())
    assert [frame["frame"] for frame in lumen["frames"]] == list(frames)
    assert [frame["area"] for frame in lumen["frames"]] == pytest.approx(np.pi * RADII[frames] ** 2, rel=0.04)
    assert lumen["length"] == pytest.approx(FRAME_MM * (len(frames) - 1), abs=0.001)


@pytest.mark.parametrize("form", IMAGES)
def test_dicom(form: str, tmp_path: Path) -> None:
    IMAGES[form]().save_as(tmp_path / "IM1", enforce_file_format=True)
    require_true_lumen(tmp_path / "IM1")


def test_only_the_pullback_range_is_measured(tmp_path: Path) -> None:
    data = IMAGES["grey"]()
    data.IVUSPullbackStartFrameNumber, data.IVUSPullbackStopFrameNumber = 3, 10
    data.save_as(tmp_path / "IM1", enforce_file_format=True)
    require_true_lumen(tmp_path / "IM1", frames=range(2, 10))


@pytest.mark.parametrize(
    ("extension", "mode"),
    [("png", "L"), ("png", "RGBA"), ("png", "I;16"), ("jpg", "RGB"), ("bmp", "L"), ("bmp", "RGB")],
)
def test_zipped_pictures(extension: str, mode: str, tmp_path: Path) -> None:
    folder = tmp_path / "frames"
    folder.mkdir()
    (folder / "Thumbs.db").write_bytes(bytes(64))
    for number, frame in enumerate(COLOUR if "RGB" in mode else GREY):
        Image.fromarray(frame).convert(mode).save(folder / f"frame {number}.{extension}")
    require_true_lumen(Path(shutil.make_archive(str(folder), "zip", folder)), *SPACING)


@pytest.mark.parametrize(("name", "kind"), [("a.nii.gz", "uint8"), ("a.nii", "float32"), ("a.mha", "int16")])
def test_stack(name: str, kind: str, tmp_path: Path) -> None:
    stack = sitk.GetImageFromArray(GREY.astype(kind))
    stack.SetSpacing((PIXEL_MM, PIXEL_MM, FRAME_MM))
    sitk.WriteImage(stack, str(tmp_path / name))
    require_true_lumen(tmp_path / name)
