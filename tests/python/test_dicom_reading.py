"""Third-party files are read as pydicom reads them, and lie where their headers say."""

import csv
import zipfile
from pathlib import Path

import numpy as np
import pydicom
import pytest
import SimpleITK as sitk
from scipy import ndimage

from dicom_series import item, pixel_positions, voxel_indices
from support import DATA, PROGRAM, require, run

ENCODINGS = DATA / "dicom/encodings"
TABLE = ENCODINGS / "stored-values.tsv"
LOSSY = "JPGExtended.dcm"


def converted(source: Path, folder: Path) -> sitk.Image:
    run(PROGRAM, "convert", source, folder / "volume.nii")
    return sitk.ReadImage(folder / "volume.nii")


def write_stack(source: Path, folder: Path) -> None:
    """Two copies of an image, one above the other and without a rescale. Its encoded pixels are not touched."""
    dataset = pydicom.dcmread(source)
    frames = int(dataset.get("NumberOfFrames", 1))
    for keyword in ("ImageType", "RescaleSlope", "RescaleIntercept", "SharedFunctionalGroupsSequence"):
        dataset.pop(keyword, None)
    dataset.ImageOrientationPatient, dataset.PixelSpacing = [1, 0, 0, 0, 1, 0], [1, 1]
    folder.mkdir()
    for copy in range(2):
        positions = [item(ImagePositionPatient=[0, 0, copy * frames + frame]) for frame in range(frames)]
        dataset.PerFrameFunctionalGroupsSequence = [item(PlanePositionSequence=[at]) for at in positions]
        dataset.save_as(folder / str(copy))


@pytest.mark.filterwarnings("ignore:.*excess padding")
@pytest.mark.parametrize("name", sorted(file.name for file in ENCODINGS.glob("*") if file != TABLE))
def test_stored_values(name: str, tmp_path: Path) -> None:
    [row] = [row for row in csv.DictReader(TABLE.read_text().splitlines(), delimiter="\t") if row["file"] == name]
    write_stack(ENCODINGS / name, tmp_path / "stack")
    ours, _ = np.split(sitk.GetArrayFromImage(converted(tmp_path / "stack", tmp_path)).astype(np.int64), 2)
    assert ours.shape == tuple(int(row[column]) for column in ("frames", "rows", "columns"))
    # The standard lets decoders of lossy JPEG round differently.
    allowed = 1 if name == LOSSY else 0
    assert abs(ours.min() - int(row["min"])) <= allowed
    assert abs(ours.max() - int(row["max"])) <= allowed
    assert abs(ours.sum() - int(row["sum"])) <= allowed * ours.size
    assert np.abs(ours - pydicom.dcmread(ENCODINGS / name).pixel_array).max() <= allowed


def test_the_tilted_phantom_is_undistorted(tmp_path: Path) -> None:
    """Each slice is found again at the place that its header gives, and fits worse a quarter of a millimetre away."""
    source = DATA / "dicom/tilted-ct-phantom.zip"
    volume = converted(source, tmp_path)
    axes = np.array(volume.GetDirection()).reshape(3, 3)
    assert np.allclose(axes.T @ axes, np.eye(3), atol=1e-5)
    voxels = sitk.GetArrayFromImage(volume).astype(np.float32)
    shifts = [np.zeros(3), *(0.25 * axes.T), *(-0.25 * axes.T)]
    with zipfile.ZipFile(source) as archive:
        slices = [pydicom.dcmread(archive.open(name)) for name in archive.namelist()]
    assert len(slices) == 54
    errors = []
    for dataset in slices:
        points = pixel_positions(dataset)[::4, ::4]
        intensity = dataset.pixel_array[::4, ::4] * float(dataset.RescaleSlope) + float(dataset.RescaleIntercept)
        places = [voxel_indices(volume, points + shift) for shift in shifts]
        found = [ndimage.map_coordinates(voxels, place, order=1, mode="nearest") for place in places]
        errors.append([np.abs(values - intensity).mean() for values in found])
    in_place, *shifted = np.mean(errors, axis=0)
    figures = {"worst_slice_error_hu": np.max(errors, axis=0)[0], "error_over_shifted": in_place / min(shifted)}
    require(figures, at_most={"worst_slice_error_hu": 2, "error_over_shifted": 0.17})
