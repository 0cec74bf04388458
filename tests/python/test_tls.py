"""TLS with third-party tools: HTTPS, the DICOM listener, and C-STORE to an archive."""

import ssl
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import pytest
from pynetdicom import AE, AllStoragePresentationContexts, evt

from certificates import Certificate, make
from dicom_series import write_series
from reference_scan import Reference
from service import Service, serve
from support import PROGRAM, curl, dcmtk, run

CONFIG = """
retries.attempts = 1
remotes.archive = {{ address = "{address}", title = "ARCHIVE", tls = true }}
"""


@dataclass
class Hospital:
    authority: Certificate
    ours: Certificate
    pacs: Certificate
    stranger: Certificate

    def flags(self) -> list[str | Path]:
        return ["--tls-cert", self.ours.file, "--tls-key", self.ours.key]

    def trusting(self, service: Service) -> Service:
        return replace(service, curl_flags=("--cacert", self.authority.file))


@pytest.fixture(scope="module")
def hospital(tmp_path_factory: pytest.TempPathFactory) -> Hospital:
    folder = tmp_path_factory.mktemp("certificates")
    authority, foreign = make(folder, "authority"), make(folder, "foreign")
    return Hospital(authority, authority.issue("ours", rsa=True), authority.issue("pacs"), foreign.issue("stranger"))


@pytest.fixture(scope="module")
def service(hospital: Hospital, tmp_path_factory: pytest.TempPathFactory) -> Iterator[Service]:
    flags = [*hospital.flags(), "--dicom-client-ca", hospital.authority.file, "--series-quiet-seconds", "1"]
    with serve(tmp_path_factory.mktemp("service"), *flags) as service:
        yield hospital.trusting(service)


def attempt(*command: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)


def calling(service: Service, hospital: Hospital, own: Certificate | None) -> list[str | Path]:
    """DCMTK's arguments for a call by TLS."""
    manner: list[str | Path] = ["--enable-tls", own.key, own.file] if own else ["--anonymous-tls"]
    trust: list[str | Path] = ["--add-cert-file", hospital.authority.file]
    return [*manner, *trust, "--call", "ANGIOMAP", "127.0.0.1", str(service.dicom_port)]


def echoes(*arguments: str | Path) -> bool:
    done = attempt(dcmtk("echoscu"), "--verbose", *arguments)
    return "Received Echo Response (Success)" in done.stdout + done.stderr


@pytest.mark.parametrize("version", ["1.2", "1.3"])
def test_https(service: Service, version: str) -> None:
    assert service.origin.startswith("https://")
    assert "items" in curl(f"{service.origin}/v1/jobs", *service.curl_flags, f"--tlsv{version}", "--tls-max", version)


def test_plain_http_gets_no_answer(service: Service) -> None:
    done = attempt("curl", "--noproxy", "*", service.origin.replace("https", "http") + "/healthz")
    assert (done.returncode != 0, done.stdout) == (True, "")


def test_a_series_comes_by_mutual_tls(
    service: Service, hospital: Hospital, reference: Reference, study: str, tmp_path: Path
) -> None:
    run(
        dcmtk("storescu"),
        *calling(service, hospital, hospital.pacs),
        *write_series(reference.scan, tmp_path, study=study),
    )
    assert service.tree(study) == reference.tree


def test_only_the_authority_s_callers_are_accepted(service: Service, hospital: Hospital) -> None:
    assert not echoes("--call", "ANGIOMAP", "127.0.0.1", str(service.dicom_port))
    heard = [echoes(*calling(service, hospital, own)) for own in (None, hospital.stranger, hospital.pacs)]
    assert heard == [False, False, True]


def test_without_an_authority_any_caller_with_tls_is_accepted(hospital: Hospital, tmp_path: Path) -> None:
    with serve(tmp_path, *hospital.flags(), "--dicom-tls") as service:
        assert not echoes("--call", "ANGIOMAP", "127.0.0.1", str(service.dicom_port))
        assert echoes(*calling(service, hospital, None))


@pytest.mark.parametrize(
    ("shown", "host", "has_own", "error"),
    [
        ("pacs", "127.0.0.1", True, None),
        ("stranger", "127.0.0.1", True, "UnknownIssuer; SSL_CERT_FILE can name an authority"),
        ("pacs", "localhost", True, "not valid for name"),
        ("pacs", "127.0.0.1", False, "connection"),
    ],
)
def test_results_go_only_to_an_archive_that_is_trusted_and_trusts_us(
    hospital: Hospital,
    reference: Reference,
    study: str,
    tmp_path: Path,
    monkeypatch: pytest.MonkeyPatch,
    shown: str,
    host: str,
    has_own: bool,
    error: str | None,
) -> None:
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH, cafile=hospital.authority.file)
    context.verify_mode = ssl.CERT_REQUIRED
    context.load_cert_chain(getattr(hospital, shown).file, getattr(hospital, shown).key)
    received = []

    def store(event: evt.Event) -> int:
        received.append(event.dataset.StudyInstanceUID)
        return 0

    archive = AE("ARCHIVE")
    archive.supported_contexts = AllStoragePresentationContexts
    handlers = [(evt.EVT_C_STORE, store)]
    server = archive.start_server(("127.0.0.1", 0), block=False, ssl_context=context, evt_handlers=handlers)
    config = tmp_path / "config.toml"
    config.write_text(CONFIG.format(address=f"{host}:{server.server_address[1]}"))
    monkeypatch.setenv("SSL_CERT_FILE", str(hospital.authority.file))
    parts = [f"-Ffile=@{file}" for file in write_series(reference.scan, tmp_path, study=study)]
    try:
        with serve(tmp_path / "data", "--config", config, *(hospital.flags() if has_own else [])) as started:
            service = hospital.trusting(started)
            curl(f"{service.origin}/v1/jobs", *service.curl_flags, "-Fsend_to=archive", *parts)
            delivery = service.delivery(service.job(study))
    finally:
        server.shutdown()
    if error is None:
        assert (delivery["status"], received) == ("sent", [study] * 3)
    else:
        assert (delivery["status"], received) == ("failed", [])
        assert error in delivery["last_error"]


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--tls-cert ours.pem", "give --tls-cert and --tls-key together"),
        ("--tls-cert ours.pem --tls-key pacs.key", "certificate and key do not fit"),
        ("--tls-cert ours.key --tls-key ours.key", "ours.key holds no certificate"),
        ("--tls-cert absent.pem --tls-key ours.key", "cannot read certificates from absent.pem"),
        ("--tls-cert ours.pem --tls-key ours.pem", "cannot read a private key in PEM from ours.pem"),
        ("--dicom-tls", "TLS for DICOM needs --tls-cert and --tls-key"),
        ("--tls-cert ours.pem --tls-key ours.key --dicom-client-ca pacs.key", "pacs.key holds no certificate"),
    ],
)
def test_a_wrong_file_is_named(
    hospital: Hospital, tmp_path: Path, monkeypatch: pytest.MonkeyPatch, flags: str, said: str
) -> None:
    monkeypatch.chdir(hospital.authority.file.parent)
    addresses = ["--listen", "127.0.0.1:0", "--dicom-listen", "127.0.0.1:0"]
    done = attempt(PROGRAM, "serve", *addresses, "--data-dir", tmp_path, *flags.split())
    assert done.returncode == 1
    assert said in done.stderr
