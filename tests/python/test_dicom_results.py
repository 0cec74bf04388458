"""The results in DICOM are valid, belong to their source, and say the same as the other results."""

import json
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path

import highdicom
import numpy as np
import pydicom
import pytest
import SimpleITK as sitk
from pydicom import Dataset, uid
from pydicom.sr.codedict import codes
from scipy import ndimage

from dicom_series import item, pixel_positions, voxel_indices, write_series
from support import DATA, PROGRAM, curl, run, run_map

RESULTS = ["map.dcm", "mask.dcm", "measures.dcm"]
NAMES = ["chrFren.dcm", "chrGerm.dcm", "chrH31.dcm", "chrRuss.dcm", "chrX1.dcm"]


def write_scan(path: Path) -> Path:
    """An oblique vessel with a stenosis and a side branch. A slice has an odd number of pixels."""
    spacing = (0.4, 0.5, 0.6)
    z, y, x = np.mgrid[:80, :45, :71] * np.reshape(spacing[::-1], (3, 1, 1, 1))
    trunk = np.hypot(x - 9, y - 12) < 2.4 - 1.5 * np.exp(-(((z - 16) / 2.5) ** 2))
    branch = (np.hypot(y - 12, z - 36) < 1.5) & (x > 9)
    intensity = ndimage.gaussian_filter(1500.0 * (trunk | branch), 0.7) + np.random.default_rng(1).normal(
        40, 15, x.shape
    )
    image = sitk.GetImageFromArray(intensity.astype(np.int16))
    image.SetSpacing(spacing)
    image.SetOrigin((-12, 30, -85))
    image.SetDirection(sitk.Euler3DTransform((0, 0, 0), 0.2, -0.1, 0.4).GetMatrix())
    sitk.WriteImage(image, path)
    return path


def tilted(slices: list[Dataset]) -> list[Dataset]:
    """Shifts each slice by a third of a row more than the last, and leaves out every second one at the top."""
    for index, dataset in enumerate(slices):
        shift = np.array(dataset.ImageOrientationPatient[3:]) * index * 0.17
        dataset.ImagePositionPatient = np.round(dataset.ImagePositionPatient + shift, 6).tolist()
    return slices[:68] + slices[69::2]


def multi_frame(slices: list[Dataset]) -> list[Dataset]:
    """One X-Ray 3D Angiographic object, with its frames from the top down."""
    whole, frames = slices[0], slices[::-1]
    whole.set_pixel_data(np.stack([frame.pixel_array for frame in frames]), "MONOCHROME2", 16)
    whole.SOPClassUID, whole.Modality = uid.XRay3DAngiographicImageStorage, "XA"
    whole.PerFrameFunctionalGroupsSequence = [
        item(PlanePositionSequence=[item(ImagePositionPatient=frame.ImagePositionPatient)]) for frame in frames
    ]
    measures = [item(PixelSpacing=whole.PixelSpacing)]
    orientation = [item(ImageOrientationPatient=whole.ImageOrientationPatient)]
    whole.SharedFunctionalGroupsSequence = [item(PixelMeasuresSequence=measures, PlaneOrientationSequence=orientation)]
    del whole.ImagePositionPatient, whole.ImageOrientationPatient, whole.PixelSpacing
    return [whole]


FORMS: dict[str, Callable[[list[Dataset]], list[Dataset]]] = {
    "slices": list,
    "tilted": tilted,
    "multi-frame": multi_frame,
}


@pytest.fixture(scope="module")
def scan(tmp_path_factory: pytest.TempPathFactory) -> Path:
    return write_scan(tmp_path_factory.mktemp("scan") / "scan.mha")


@pytest.fixture(scope="module", params=FORMS)
def job(request: pytest.FixtureRequest, scan: Path, tmp_path_factory: pytest.TempPathFactory) -> Path:
    """A folder with a `source` and what came `out` of it."""
    folder = tmp_path_factory.mktemp(request.param)
    (folder / "source").mkdir()
    slices = [pydicom.dcmread(file) for file in write_series(scan, folder / "plain")]
    for index, dataset in enumerate(FORMS[request.param](slices)):
        dataset.save_as(folder / f"source/{index}", enforce_file_format=True)
    run_map(folder / "source", folder / "out")
    return folder


def sources(job: Path) -> list[Dataset]:
    return [pydicom.dcmread(file) for file in sorted((job / "source").iterdir())]


def planes(source: Dataset) -> list[Dataset]:
    """The size and geometry of each frame."""
    if "PerFrameFunctionalGroupsSequence" not in source:
        return [source]
    shared = source.SharedFunctionalGroupsSequence[0]
    common = {
        "Rows": source.Rows,
        "Columns": source.Columns,
        "PixelSpacing": shared.PixelMeasuresSequence[0].PixelSpacing,
        "ImageOrientationPatient": shared.PlaneOrientationSequence[0].ImageOrientationPatient,
    }
    positions = [frame.PlanePositionSequence[0] for frame in source.PerFrameFunctionalGroupsSequence]
    return [item(ImagePositionPatient=at.ImagePositionPatient, **common) for at in positions]


def mask_on(plane: Dataset, mask: sitk.Image) -> np.ndarray:
    """What `mask.nii.gz` holds at each pixel of a plane; -1 midway between two voxels that differ."""
    voxels, places = sitk.GetArrayViewFromImage(mask), voxel_indices(mask, pixel_positions(plane))
    low, high = (ndimage.map_coordinates(voxels, places + nudge, order=0, mode="nearest") for nudge in (-1e-3, 1e-3))
    held: np.ndarray = np.where(low == high, low.astype(int), -1)
    return held


def values(group: highdicom.sr.ContentSequence) -> list[tuple[str, float]]:
    return [(measured.name.meaning, measured.value) for measured in group.get_measurements()]


def require_valid(file: Path) -> None:
    done = subprocess.run(["dciodvfy", file], capture_output=True, text=True, errors="replace", check=False)
    assert done.returncode == 0, done.stderr
    assert "Error" not in done.stderr


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_is_valid_and_joins_the_study(name: str, job: Path) -> None:
    require_valid(job / "out" / name)
    result, source = pydicom.dcmread(job / "out" / name), sources(job)[0]
    for keyword in ("StudyInstanceUID", "PatientName", "PatientID", "PatientBirthDate", "AccessionNumber", "StudyDate"):
        assert result[keyword] == source[keyword]
    assert result.SeriesInstanceUID != source.SeriesInstanceUID
    assert result.Manufacturer == "angiomap"


def test_the_capture_is_the_map(job: Path) -> None:
    picture = sitk.GetArrayFromImage(sitk.ReadImage(job / "out/map.png"))
    assert np.array_equal(pydicom.dcmread(job / "out/map.dcm").pixel_array, picture)


def test_the_segmentation_is_the_mask_on_the_frames_that_it_names(job: Path) -> None:
    segmentation, mask = highdicom.seg.segread(job / "out/mask.dcm"), sitk.ReadImage(job / "out/mask.nii.gz")
    marked = 0
    for source in sources(job):
        assert segmentation.FrameOfReferenceUID == source.FrameOfReferenceUID
        expected = np.stack([mask_on(plane, mask) for plane in planes(source)])
        if len(expected) == 1:
            found = segmentation.get_pixels_by_source_instance([source.SOPInstanceUID])
        else:
            found = segmentation.get_pixels_by_source_frame(source.SOPInstanceUID, list(range(1, len(expected) + 1)))
        assert np.array_equal(found[..., 0][expected >= 0], expected[expected >= 0])
        marked += (expected == 1).sum()
    assert marked > 3000


def test_the_segmentation_is_the_mask_by_its_own_geometry(job: Path) -> None:
    segmentation, mask = pydicom.dcmread(job / "out/mask.dcm"), sitk.ReadImage(job / "out/mask.nii.gz")
    expected = np.stack([mask_on(plane, mask) for plane in planes(segmentation)])
    assert np.array_equal(segmentation.pixel_array[expected >= 0], expected[expected >= 0])


def test_the_report_gives_the_measures_and_findings(job: Path) -> None:
    run("dsrdump", job / "out/measures.dcm")
    report = highdicom.sr.srread(job / "out/measures.dcm").content

    branches = json.loads((job / "out/measures.json").read_text())["branches"]
    groups = {group.tracking_identifier: values(group) for group in report.get_image_measurement_groups()}
    assert len(groups) == len(branches) == 3
    for branch in branches:
        expected = [branch[name] for name in ("length", "mean_diameter", "min_diameter", "max_diameter")]
        assert [value for _, value in groups[f"Branch {branch['id']}"]] == expected

    [totals] = report.get_volumetric_roi_measurement_groups()
    mask = sitk.ReadImage(job / "out/mask.nii.gz")
    volume = sitk.GetArrayViewFromImage(mask).sum() * np.prod(mask.GetSpacing())
    assert dict(values(totals))["Volume"] == pytest.approx(volume, rel=1e-5)
    assert dict(values(totals))["Length"] == pytest.approx(sum(branch["length"] for branch in branches), abs=1e-3)
    assert totals.referenced_segment.referenced_sop_instance_uid == pydicom.dcmread(job / "out/mask.dcm").SOPInstanceUID

    [stenosis] = json.loads((job / "out/findings.json").read_text())["narrowings"]
    [found] = report.get_planar_roi_measurement_groups()
    assert found.roi.frame_of_reference_uid == sources(job)[0].FrameOfReferenceUID
    assert found.roi.value[0] == pytest.approx(stenosis["position"], abs=1e-3)
    assert dict(values(found))["Lumen Diameter Stenosis"] == pytest.approx(stenosis["diameter_percent"], abs=0.05)
    assert dict(values(found))["Certainty of Finding"] == pytest.approx(100 * stenosis["confidence"], abs=0.01)
    [reference] = [measured for measured in found.get_measurements() if measured.name.meaning == "Reference diameter"]
    expected_site = {"proximal": codes.DCM.ProximalReference, "distal": codes.DCM.DistalReference}
    assert [site.value for site in reference.finding_sites] == [expected_site[stenosis["reference"]]]


def test_the_report_gives_an_aneurysm(tmp_path: Path) -> None:
    run(PROGRAM, "phantom", tmp_path / "scan.nii")
    write_series(tmp_path / "scan.nii", tmp_path / "source")
    run_map(tmp_path / "source", tmp_path)
    require_valid(tmp_path / "measures.dcm")
    [aneurysm] = json.loads((tmp_path / "findings.json").read_text())["aneurysms"]
    groups = highdicom.sr.srread(tmp_path / "measures.dcm").content.get_planar_roi_measurement_groups()
    [found] = [group for group in groups if group.tracking_identifier == "Possible aneurysm 1"]
    assert found.roi.value[0] == pytest.approx(aneurysm["dome_centre"], abs=1e-3)
    names = ["dome_diameter", "neck_diameter", "height", "volume", "neck_width", "max_diameter", "aspect_ratio"]
    names += ["dome_to_neck_ratio", "size_ratio", "parent_diameter_before", "parent_diameter_after"]
    *measures, (_, certainty) = values(found)
    assert [value for _, value in measures] == [aneurysm[name] for name in names if aneurysm[name] is not None]
    assert certainty == pytest.approx(100 * aneurysm["confidence"], abs=0.01)


@pytest.mark.parametrize("name", NAMES)
def test_a_name_comes_back_as_it_went_in(name: str, scan: Path, tmp_path: Path) -> None:
    named = pydicom.dcmread(DATA / "dicom/names" / name)
    attributes = {"SpecificCharacterSet": named.SpecificCharacterSet, "PatientName": named.PatientName}
    first, *_ = write_series(scan, tmp_path / "source", **attributes)
    sent = pydicom.dcmread(first).get_item("PatientName").value
    run_map(tmp_path / "source", tmp_path)
    for file in RESULTS:
        result = pydicom.dcmread(tmp_path / file)
        assert result.get_item("PatientName").value == sent
        assert str(result.PatientName) == str(named.PatientName)
        require_valid(tmp_path / file)


def test_uids_follow_the_content_and_results_are_no_input(scan: Path, tmp_path: Path) -> None:
    study = tmp_path / "study"
    write_series(scan, study)
    first = run_map(study, tmp_path / "first")
    for name in RESULTS:
        shutil.copy(first / name, study)
    again = run_map(study, tmp_path / "again")
    assert all((again / name).read_bytes() == (first / name).read_bytes() for name in RESULTS)
    other = run_map(study, tmp_path / "other", "--colouring", "curvature")
    for keyword in ("SOPInstanceUID", "SeriesInstanceUID"):
        same = [pydicom.dcmread(other / name)[keyword] == pydicom.dcmread(first / name)[keyword] for name in RESULTS]
        assert same == [False, True, True]
    assert not list(run_map(scan, first).glob("*.dcm"))


def test_slices_without_uids_give_valid_results_in_a_new_study(scan: Path, tmp_path: Path) -> None:
    write_series(scan, tmp_path / "source", StudyInstanceUID=None, FrameOfReferenceUID=None)
    run_map(tmp_path / "source", tmp_path)
    for name in RESULTS:
        require_valid(tmp_path / name)
    assert len({pydicom.dcmread(tmp_path / name).StudyInstanceUID for name in RESULTS}) == 1


def test_the_service_gives_the_same_files_as_dicom(server: str, scan: Path, tmp_path: Path) -> None:
    parts = [f"-Ffile=@{file}" for file in write_series(scan, tmp_path / "source")]
    run_map(tmp_path / "source", tmp_path)
    request = {"kind": "map", "inputs": {"input": json.loads(curl(*parts, f"{server}/v1/datasets"))["id"]}}
    started = json.loads(curl("--json", json.dumps(request), f"{server}/v1/jobs"))
    links = json.loads(curl(f"{server}/v1/jobs/{started['id']}?wait=120"))["results"]
    for name in RESULTS:
        media_type = curl("--output", tmp_path / "sent", "--write-out", "%{content_type}", server + links[name])
        assert media_type == "application/dicom"
        assert (tmp_path / "sent").read_bytes() == (tmp_path / name).read_bytes()
