"""What a PACS sends belongs to the PACS group, by whichever protocol it comes."""

import json
from collections.abc import Iterator
from dataclasses import replace
from hashlib import sha256
from pathlib import Path

import pytest
import requests
from dicomweb_client import DICOMwebClient
from pydicom import dcmread

from dicom_series import write_series
from reference_scan import Reference
from service import Service, serve
from support import curl, dcmtk, run

# Each key is its own name.
KEYS = {
    "archive": (["write"], ["radiology"]),
    "reader": (["read"], ["radiology"]),
    "outsider": (["read", "write"], ["pacs"]),
    "root": (["admin"], []),
}


@pytest.fixture(scope="module")
def service(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Service]:
    folder = tmp_path_factory.mktemp("service")
    entries = [
        f"[[keys]]\nname = '{name}'\nsha256 = '{sha256(name.encode()).hexdigest()}'\n"
        f"rights = {json.dumps(rights)}\ngroups = {json.dumps(groups)}\n"
        for name, (rights, groups) in KEYS.items()
    ]
    (folder / "config.toml").write_text("access.pacs_group = 'radiology'\n" + "".join(entries))
    with serve(folder / "data", "--config", folder / "config.toml", "--series-quiet-seconds", "1") as service:
        yield service


def using(service: Service, key: str) -> Service:
    return replace(service, curl_flags=("--oauth2-bearer", key))


def status(service: Service, key: str, path: str, *flags: str) -> str:
    flags += ("--silent", "--noproxy", "*", "--output", "/dev/null", "--write-out", "%{http_code}")
    return run("curl", service.origin + path, "--oauth2-bearer", key, *flags)


def stow(service: Service, key: str, files: list[Path]) -> None:
    session = requests.Session()
    session.trust_env, session.auth = False, ("any", key)
    DICOMwebClient(f"{service.origin}/dicom-web", session).store_instances([dcmread(file) for file in files])


@pytest.mark.parametrize("protocol", ["C-STORE", "STOW-RS"])
def test_only_the_group_sees_a_series(
    service: Service, reference: Reference, study: str, tmp_path: Path, protocol: str
) -> None:
    files = write_series(reference.scan, tmp_path, study=study)
    if protocol == "C-STORE":
        run(dcmtk("storescu"), "--call", "ANGIOMAP", "127.0.0.1", str(service.dicom_port), *files)
    else:
        stow(service, "archive", files)
    reader, outsider = using(service, "reader"), using(service, "outsider")
    job = reader.job(study)
    assert job["owner"] == "group:radiology"
    assert reader.tree(study) == reference.tree
    assert outsider.read("/v1/jobs")["items"] == outsider.read("/v1/datasets")["items"] == []
    for path in (f"/v1/jobs/{job['id']}", job["results"]["map.dcm"], f"/v1/datasets/{job['inputs']['input']}"):
        assert [status(service, key, path) for key in KEYS] == ["403", "200", "404", "200"]
    deleting = [status(service, key, f"/v1/jobs/{job['id']}", "-XDELETE") for key in ("reader", "outsider", "archive")]
    assert deleting == ["403", "404", "204"]


@pytest.mark.parametrize(("key", "refusal"), [("outsider", "403"), ("reader", "403"), ("wrong", "401")])
def test_only_the_group_s_writers_store(
    service: Service, reference: Reference, study: str, tmp_path: Path, key: str, refusal: str
) -> None:
    with pytest.raises(requests.HTTPError, match=f"^{refusal} "):
        stow(service, key, write_series(reference.scan, tmp_path, study=study)[:1])


def test_an_upload_of_the_same_series_stays_its_sender_s(
    service: Service, reference: Reference, study: str, tmp_path: Path
) -> None:
    files = write_series(reference.scan, tmp_path, study=study)
    reader, outsider = using(service, "reader"), using(service, "outsider")
    curl(f"{service.origin}/v1/jobs", *outsider.curl_flags, *(f"-Ffile=@{file}" for file in files))
    own = outsider.job(study)
    stow(service, "archive", files)
    assert reader.job(study)["id"] != own["id"]
    assert outsider.job(study) == own
    assert status(service, "outsider", f"/v1/jobs/{own['id']}", "-XDELETE") == "204"
