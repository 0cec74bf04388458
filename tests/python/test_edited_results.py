"""Other programs read the results of an edited job, and find in each that a person edited it."""

import json
from pathlib import Path

import highdicom
import pydicom
import pytest
import SimpleITK as sitk
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

from dicom_series import write_series
from support import PROGRAM, run, run_map
from test_dicom_results import RESULTS, require_valid, write_scan


@pytest.fixture(scope="module")
def job(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """A folder with a `source`, its `plain` results, and those `edited` by dismissing the stenosis."""
    folder = tmp_path_factory.mktemp("edited")
    write_series(write_scan(folder / "scan.mha"), folder / "source", number=-2147483647)
    findings = json.loads((run_map(folder / "source", folder / "plain") / "findings.json").read_text())
    edits = folder / "edits.json"
    edits.write_text(json.dumps([{"action": "dismiss", "at": findings["narrowings"][0]["position"]}]))
    run_map(folder / "source", folder / "edited", "--edits", str(edits))
    return folder


@pytest.mark.parametrize("name", RESULTS)
def test_a_dicom_result_is_valid_and_a_new_series(name: str, job: Path) -> None:
    require_valid(job / "edited" / name)
    plain, edited = (pydicom.dcmread(job / folder / name) for folder in ("plain", "edited"))
    assert "manually edited" in edited.SeriesDescription
    assert edited.SeriesInstanceUID != plain.SeriesInstanceUID
    assert edited.SOPInstanceUID != plain.SOPInstanceUID


def test_the_segment_is_semiautomatic_and_the_report_refers_to_it(job: Path) -> None:
    mask = highdicom.seg.segread(job / "edited/mask.dcm")
    assert mask.get_segment_description(1).algorithm_type.value == "SEMIAUTOMATIC"
    totals = highdicom.sr.srread(job / "edited/measures.dcm").content.get_volumetric_roi_measurement_groups()[0]
    assert totals.referenced_segment.referenced_sop_instance_uid == mask.SOPInstanceUID
    assert "Edited by a person (1 edit)" in [item.get("TextValue") for item in totals[0].ContentSequence]


def test_itk_and_vtk_find_the_mark(job: Path) -> None:
    assert sitk.ReadImage(job / "edited/mask.nii.gz").GetMetaData("descrip") == "Edited by a person"
    reader = vtkXMLPolyDataReader()
    reader.SetFileName(str(job / "edited/centrelines.vtp"))
    reader.Update()
    fields = reader.GetOutput().GetFieldData()
    assert (fields.GetAbstractArray("SPACE").GetValue(0), fields.GetArray("EditedByPerson").GetValue(0)) == ("LPS", 1)


def test_the_scan_is_recognised_after_another_program_reorders_its_voxels(job: Path) -> None:
    sitk.WriteImage(sitk.DICOMOrient(sitk.ReadImage(job / "scan.mha"), "SRA"), job / "reordered.nii.gz")
    run(PROGRAM, "route", job / "edited", "--to", "20", "--out", job / "plan", "--scan", job / "reordered.nii.gz")
