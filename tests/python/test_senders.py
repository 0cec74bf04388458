"""Third-party DICOM tools each send a study, which becomes the same tree as the same scan in NIfTI."""

import subprocess
from collections.abc import Iterator
from pathlib import Path

import pytest
import requests
from dicomweb_client import DICOMwebClient
from pydicom import dcmread, uid
from pynetdicom import AE, build_role
from pynetdicom.pdu_primitives import AsynchronousOperationsWindowNegotiation, SOPClassExtendedNegotiation

from dicom_series import write_series
from reference_scan import Reference
from service import Service, serve
from support import dcmtk, run


@pytest.fixture(scope="module")
def service(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Service]:
    callers = "ECHOSCU,STORESCU@127.0.0.1,PYNETDICOM"
    with serve(
        tmp_path_factory.mktemp("service"), "--series-quiet-seconds", "1", "--dicom-callers", callers
    ) as service:
        yield service


@pytest.fixture
def files(reference: Reference, study: str, tmp_path: Path) -> list[Path]:
    return write_series(reference.scan, tmp_path, study=study)


def test_dicomweb_client(service: Service, reference: Reference, study: str, files: list[Path]) -> None:
    session = requests.Session()
    session.trust_env = False
    reply = DICOMwebClient(f"{service.origin}/dicom-web", session).store_instances([dcmread(file) for file in files])
    assert len(reply.ReferencedSOPSequence) == len(files)
    assert service.tree(study) == reference.tree


@pytest.mark.parametrize(
    "syntax", [uid.ImplicitVRLittleEndian, uid.DeflatedExplicitVRLittleEndian, uid.JPEG2000Lossless], ids=str
)
def test_pynetdicom_with_roles(
    service: Service, reference: Reference, study: str, files: list[Path], syntax: uid.UID
) -> None:
    datasets = [dcmread(file) for file in files]
    if syntax.is_compressed:
        for dataset in datasets:
            dataset.compress(syntax)
    sender = AE()
    sender.add_requested_context(uid.CTImageStorage, [uid.JPEGBaseline8Bit, syntax])
    terms = SOPClassExtendedNegotiation()
    terms.sop_class_uid, terms.service_class_application_information = uid.CTImageStorage, b"\3\0\0\0\2\0"
    window = AsynchronousOperationsWindowNegotiation()
    window.maximum_number_operations_invoked = window.maximum_number_operations_performed = 5
    proposals = [build_role(uid.CTImageStorage, scu_role=True, scp_role=True), terms, window]
    association = sender.associate("127.0.0.1", service.dicom_port, ae_title="ANGIOMAP", ext_neg=proposals)
    try:
        [context] = association.accepted_contexts
        assert (context.transfer_syntax, context.as_scu, context.as_scp) == ([syntax], True, False)
        assert uid.CTImageStorage in association.acceptor.role_selection
        assert uid.CTImageStorage in association.acceptor.sop_class_extended
        assert {association.send_c_store(dataset).Status for dataset in datasets} == {0}
    finally:
        association.release()
    assert association.is_released
    assert service.tree(study) == reference.tree


@pytest.mark.parametrize(
    ("convert", "flags"),
    [
        ("dcmconv +te", ""),
        ("dcmconv +ti", "--propose-implicit --max-send-pdu 4096"),
        ("dcmconv +tb", "--propose-big"),
        ("dcmcjpeg", "--propose-lossless --required"),
        ("dcmcjpls", "--propose-jls-lossless --combine"),
        ("dcmcrle", "--propose-rle"),
    ],
)
def test_storescu(
    service: Service, reference: Reference, study: str, files: list[Path], convert: str, flags: str
) -> None:
    converted = [file.with_suffix(".dcm") for file in files]
    for source, target in zip(files, converted, strict=True):
        run(*convert.split(), source, target)
    run(dcmtk("storescu"), *flags.split(), "--call", "ANGIOMAP", "127.0.0.1", str(service.dicom_port), *converted)
    assert service.tree(study) == reference.tree


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--call ANGIOMAP --propose-pc 128 --propose-ts 38", "Received Echo Response (Success)"),
        ("--call OTHER", "Called AE Title Not Recognized"),
        ("--call ANGIOMAP --aetitle OTHER", "Calling AE Title Not Recognized"),
    ],
)
def test_echoscu(service: Service, flags: str, said: str) -> None:
    command = [str(dcmtk("echoscu")), "--verbose", *flags.split(), "127.0.0.1", str(service.dicom_port)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
    assert said in done.stdout + done.stderr
