"""A study goes out from a real Orthanc and our series appear in it, by C-STORE and by DICOMweb."""

import json
from collections.abc import Iterator
from pathlib import Path

import pytest
from pydicom import dcmread, uid

from dicom_series import write_series
from orthanc import Hospital, run_example
from reference_scan import Reference
from service import Json, eventually
from support import curl

pytestmark = pytest.mark.long

RESULTS = ["map.dcm", "mask.dcm", "measures.dcm"]


@pytest.fixture(scope="module")
def by_dimse(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Hospital]:
    with run_example(tmp_path_factory.mktemp("dimse"), by_stow=False) as hospital:
        yield hospital


@pytest.fixture(scope="module")
def by_web(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Hospital]:
    with run_example(tmp_path_factory.mktemp("web"), by_stow=True) as hospital:
        yield hospital


def require_results_in_study(hospital: Hospital, job: Json, files: list[Path], origin: str) -> None:
    """Orthanc holds each result as we serve it, with the source's patient, and got it by the protocol `origin`."""
    orthanc, service, source = hospital.orthanc, hospital.service, dcmread(files[0])
    assert service.delivery(job)["status"] == "sent"
    [study] = orthanc.find("Study", StudyInstanceUID=source.StudyInstanceUID)
    for name in RESULTS:
        ours = service.dataset(job, name)
        [instance] = orthanc.find("Instance", SOPInstanceUID=ours.SOPInstanceUID)
        theirs = json.loads(orthanc.call(f"/instances/{instance}/study"))
        assert (theirs["ID"], theirs["PatientMainDicomTags"]["PatientName"]) == (study, "Müller^Zoë")
        assert orthanc.dataset(instance) == ours
        assert orthanc.call(f"/instances/{instance}/metadata/Origin").decode() == origin
        if name == "map.dcm":
            assert orthanc.call(f"/instances/{instance}/preview").startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("setup", "route", "origin"),
    [
        ("by_dimse", "/modalities/angiomap/store", "DicomProtocol"),
        ("by_web", "/dicom-web/servers/angiomap/stow", "Plugins"),
    ],
)
def test_round_trip(
    request: pytest.FixtureRequest,
    reference: Reference,
    study: str,
    tmp_path: Path,
    setup: str,
    route: str,
    origin: str,
) -> None:
    hospital: Hospital = request.getfixturevalue(setup)
    orthanc, service = hospital.orthanc, hospital.service
    files = write_series(reference.scan, tmp_path, study=study)
    orthanc.add(files)
    assert service.tree(study) == reference.tree
    job = service.job(study)
    require_results_in_study(hospital, job, files, origin)
    assert len(orthanc.find("Series", StudyInstanceUID=study)) == 1 + len(RESULTS)

    # The whole study comes again, now with our series in it. One that matches no rule would become a dataset.
    datasets = {dataset["id"] for dataset in service.read("/v1/datasets")["items"]}
    orthanc.post(route, {"Resources": orthanc.find("Study", StudyInstanceUID=study), "Synchronous": True})
    # Once a later series has been quiet for long enough, so have those.
    later = str(uid.generate_uid())
    orthanc.add(write_series(reference.scan, tmp_path / "later", study=later))
    [last] = eventually("a later study starts a job", lambda: service.jobs(later))
    assert [again["id"] for again in service.jobs(study)] == [job["id"]]
    assert {dataset["id"] for dataset in service.read("/v1/datasets")["items"]} - datasets <= {last["inputs"]["input"]}


def test_echo(by_dimse: Hospital) -> None:
    assert by_dimse.orthanc.post("/modalities/angiomap/echo", {}) == {}


def test_pull(by_web: Hospital, reference: Reference, study: str, tmp_path: Path) -> None:
    """No rule matches either series, so only the request can start a job."""
    write = [(1, "Native"), (2, "Arterial")]
    series = [
        write_series(reference.scan, tmp_path, study=study, number=n, SeriesDescription=name) for n, name in write
    ]
    by_web.orthanc.add(series[0][:20] + series[1])
    inputs = {"input": {"remote": "orthanc-web", "study": study}}
    request = {"kind": "map", "inputs": inputs, "options": {"series": "2"}, "send_to": ["orthanc-web"]}
    job = by_web.service.succeeded(json.loads(curl(f"{by_web.service.origin}/v1/jobs", "--json", json.dumps(request))))
    assert by_web.service.read(job["results"]["tree.json"]) == reference.tree
    require_results_in_study(by_web, job, series[1], "Plugins")
