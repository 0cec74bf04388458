"""Results go by C-STORE to a pynetdicom archive that accepts less than Orthanc."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from pydicom import Dataset, uid
from pynetdicom import AE, StoragePresentationContexts, evt

from dicom_series import write_series
from reference_scan import Reference
from service import Json, Service, serve
from support import dcmtk, run

CONFIG = """
retries.first_delay_seconds = 0
remotes.archive = {{ address = "127.0.0.1:{port}", title = "ARCHIVE" }}
rules = [{{ send_to = ["archive"] }}]
"""


@contextmanager
def mapped_for(archive: AE, store: object, reference: Reference, folder: Path) -> Iterator[tuple[Service, Json]]:
    """A job whose results are for an archive that calls `store` with each request."""
    archive.require_called_aet, archive.require_calling_aet = True, ["MAPPER"]
    server = archive.start_server(("127.0.0.1", 0), block=False, evt_handlers=[(evt.EVT_C_STORE, store)])
    (folder / "config.toml").write_text(CONFIG.format(port=server.server_address[1]))
    flags = ["--config", str(folder / "config.toml"), "--dicom-title", "MAPPER", "--series-quiet-seconds", "1"]
    study = str(uid.generate_uid())
    try:
        with serve(folder / "data", *flags) as service:
            files = write_series(reference.scan, folder, study=study)
            run(dcmtk("storescu"), "--call", "MAPPER", "127.0.0.1", str(service.dicom_port), *files)
            yield service, service.job(study)
    finally:
        server.shutdown()


def test_an_old_archive_that_is_full_at_first(reference: Reference, tmp_path: Path) -> None:
    archive = AE("ARCHIVE")
    archive.maximum_pdu_size = 4096
    for sop_class in [uid.SegmentationStorage, *(context.abstract_syntax for context in StoragePresentationContexts)]:
        archive.add_supported_context(sop_class, uid.ImplicitVRLittleEndian)
    received: list[Dataset] = []

    def store(event: evt.Event) -> int:
        received.append(event.dataset)
        return 0xA700 if len(received) == 1 else 0

    with mapped_for(archive, store, reference, tmp_path) as (service, job):
        delivery = service.delivery(job)
        assert (delivery["status"], delivery["attempts"]) == ("sent", 2)
        ours = [service.dataset(job, name) for name in ("map.dcm", "mask.dcm", "measures.dcm")]
    for sent, arrived in zip(ours, received[-3:], strict=True):
        # Types are left out, since pixels without one are read as words.
        values = [[(it.tag, it.value) for it in dataset.iterall() if it.VR != "SQ"] for dataset in (sent, arrived)]
        assert values[0] == values[1]


def test_an_archive_that_takes_only_pictures_gets_the_map(reference: Reference, tmp_path: Path) -> None:
    archive = AE("ARCHIVE")
    archive.add_supported_context(uid.SecondaryCaptureImageStorage)
    classes = []

    def store(event: evt.Event) -> int:
        classes.append(event.dataset.SOPClassUID)
        return 0

    with mapped_for(archive, store, reference, tmp_path) as (service, job):
        delivery = service.delivery(job)
    assert classes == [uid.SecondaryCaptureImageStorage]
    assert (delivery["status"], delivery["attempts"]) == ("failed", 1)
    assert "stored 1 of 3: it does not take the Segmentation" in delivery["last_error"]
