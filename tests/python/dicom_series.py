"""Writes a volume as the slices of a valid DICOM series, and finds their pixels in a volume."""

from pathlib import Path

import numpy as np
import SimpleITK as sitk
from pydicom import Dataset, uid
from pydicom.dataset import FileMetaDataset

COMMON: dict[str, object] = {
    "SpecificCharacterSet": "ISO_IR 192",
    "PatientName": "Müller^Zoë",
    "PatientID": "PHANTOM-1",
    "PatientBirthDate": "19700102",
    "PatientSex": "O",
    "StudyDate": "20240304",
    "StudyTime": "101112",
    "StudyID": "7",
    "StudyDescription": "Head angiography",
    "AccessionNumber": "A0001",
    "ReferringPhysicianName": "Doe^Jane",
    "SeriesDescription": "Angiogram",
    "BodyPartExamined": "HEAD",
    "PatientPosition": "HFS",
    "PositionReferenceIndicator": "",
    "Manufacturer": "Phantom works",
}
CT: dict[str, object] = {
    "SOPClassUID": uid.CTImageStorage,
    "Modality": "CT",
    "ImageType": ["ORIGINAL", "PRIMARY", "AXIAL"],
    "KVP": 120,
    "AcquisitionNumber": 1,
    "RescaleIntercept": 0,
    "RescaleSlope": 1,
}
MR: dict[str, object] = {
    "SOPClassUID": uid.MRImageStorage,
    "Modality": "MR",
    "ImageType": ["ORIGINAL", "PRIMARY", "OTHER"],
    "ScanningSequence": "GR",
    "SequenceVariant": "SP",
    "ScanOptions": "",
    "MRAcquisitionType": "3D",
    "RepetitionTime": 25,
    "EchoTime": 3.5,
    "EchoTrainLength": 1,
}


def write_series(
    scan: Path, folder: Path, *, number: int = 1, study: str | None = None, **attributes: object
) -> list[Path]:
    """One file for each slice of a 16-bit `scan`, in a new series of the study with the UID `study`, or of a new one.

    `attributes` replace the usual ones by keyword, and None removes one. The class is MR Image for the modality MR,
    and CT Image for any other.
    """
    image = sitk.ReadImage(scan)
    spacing, direction = image.GetSpacing(), image.GetDirection()
    shared = COMMON | (MR if attributes.get("Modality") == "MR" else CT)
    shared |= {
        "StudyInstanceUID": study or uid.generate_uid(),
        "SeriesInstanceUID": uid.generate_uid(),
        "FrameOfReferenceUID": uid.generate_uid(),
        "SeriesNumber": number,
        "ImageOrientationPatient": [round(part, 8) for part in (*direction[0::3], *direction[1::3])],
        "PixelSpacing": [round(step, 6) for step in spacing[1::-1]],
        "SliceThickness": round(spacing[2], 6),
    }
    folder.mkdir(parents=True, exist_ok=True)
    files = []
    for index, pixels in enumerate(sitk.GetArrayFromImage(image)):
        dataset = Dataset()
        dataset.file_meta = FileMetaDataset()
        dataset.file_meta.TransferSyntaxUID = uid.ExplicitVRLittleEndian
        dataset.set_pixel_data(pixels, "MONOCHROME2", 16)
        dataset.InstanceNumber = index + 1
        dataset.ImagePositionPatient = [round(at, 6) for at in image.TransformIndexToPhysicalPoint((0, 0, index))]
        for keyword, value in (shared | attributes).items():
            if value is not None:
                setattr(dataset, keyword, value)
            elif keyword in dataset:
                delattr(dataset, keyword)
        files.append(folder / f"{number}-{index}")
        dataset.save_as(files[-1], enforce_file_format=True)
    return files


def item(**attributes: object) -> Dataset:
    dataset = Dataset()
    dataset.update(attributes)
    return dataset


def pixel_positions(plane: Dataset) -> np.ndarray:
    """The patient coordinates of each pixel of a slice, by row and column."""
    across, down = np.array(plane.ImageOrientationPatient).reshape(2, 3)
    rows, columns = np.mgrid[: plane.Rows, : plane.Columns][..., None]
    row_step, column_step = np.array(plane.PixelSpacing)
    positions: np.ndarray = rows * row_step * down + columns * column_step * across + plane.ImagePositionPatient
    return positions


def voxel_indices(volume: sitk.Image, points: np.ndarray) -> np.ndarray:
    """Where points lie in a volume's array, in the form that `map_coordinates` takes."""
    axes = np.array(volume.GetDirection()).reshape(3, 3) * volume.GetSpacing()
    indices: np.ndarray = (points - volume.GetOrigin()) @ np.linalg.inv(axes).T
    return np.moveaxis(indices, -1, 0)[::-1]
