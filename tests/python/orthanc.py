"""Runs a real Orthanc beside the service, both set up by the files in `docker/orthanc`."""

import json
import os
import shutil
import socket
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path

import requests
from pydicom import Dataset, dcmread

from service import Json, Service, eventually, serve
from support import PROJECT

EXAMPLE = PROJECT / "docker/orthanc"
# The example's one line each that takes STOW-RS in place of C-STORE.
BY_STOW = {
    "forward.lua": {"'/modalities/angiomap/store'": "'/dicom-web/servers/angiomap/stow'"},
    "angiomap.toml": {'send_to = ["orthanc"]': 'send_to = ["orthanc-web"]'},
}
# Orthanc cannot be told on which address to listen, but it can turn away everyone else.
ONLY_LOOPBACK = {
    "RemoteAccessAllowed": False,
    "DicomAlwaysAllowEcho": False,
    "DicomAlwaysAllowStore": False,
    "DicomCheckModalityHost": True,
}


class Orthanc:
    def __init__(self, port: int) -> None:
        self.origin = f"http://127.0.0.1:{port}"
        self.session = requests.Session()
        self.session.trust_env, self.session.auth = False, ("orthanc", "change-me")

    def call(self, path: str, body: bytes | None = None) -> bytes:
        reply = self.session.request("GET" if body is None else "POST", self.origin + path, data=body, timeout=60)
        assert reply.ok, reply.text
        return bytes(reply.content)

    def post(self, path: str, request: Json) -> Json:
        return json.loads(self.call(path, json.dumps(request).encode()))

    def add(self, files: list[Path]) -> None:
        for file in files:
            self.call("/instances", file.read_bytes())

    def find(self, level: str, **query: str) -> list[str]:
        return list(self.post("/tools/find", {"Level": level, "Query": query}))

    def dataset(self, instance: str) -> Dataset:
        return dcmread(BytesIO(self.call(f"/instances/{instance}/file")))

    def is_up(self) -> bool:
        try:
            return bool(self.call("/system"))
        except requests.ConnectionError:
            return False


@dataclass
class Hospital:
    orthanc: Orthanc
    service: Service


@contextmanager
def run_example(folder: Path, *, by_stow: bool) -> Iterator[Hospital]:
    """Only addresses, folders and waiting times differ from the example."""

    def adapt(name: str, changes: dict[str, str]) -> Path:
        text = (EXAMPLE / name).read_text()
        for old, new in (changes | (BY_STOW.get(name, {}) if by_stow else {})).items():
            assert old in text, f"{name} no longer holds {old}"
            text = text.replace(old, new)
        (folder / name).write_text(text)
        return folder / name

    # Held until Orthanc starts, so that the service cannot be given them.
    held = [socket.create_server(("127.0.0.1", 0)) for _ in range(2)]
    http, dicom = (port.getsockname()[1] for port in held)
    config = adapt("angiomap.toml", {"orthanc:4242": f"127.0.0.1:{dicom}", "orthanc:8042": f"127.0.0.1:{http}"})
    flags = ["--config", str(config), "--dicom-callers", "ORTHANC", "--series-quiet-seconds", "1"]
    with serve(folder / "data", *flags) as service:
        changes = {
            "/var/lib/orthanc": str(folder),
            "/config/forward.lua": str(adapt("forward.lua", {})),
            '"Host": "angiomap", "Port": 11112': f'"Host": "127.0.0.1", "Port": {service.dicom_port}',
            "http://angiomap:8080": service.origin,
        }
        settings = adapt("orthanc.json", changes)
        own = {"HttpPort": http, "DicomPort": dicom, "StableAge": 1}
        settings.write_text(json.dumps(json.loads(settings.read_text()) | own | ONLY_LOOPBACK))
        for port in held:
            port.close()
        program = shutil.which("Orthanc") or "/usr/sbin/Orthanc"
        with subprocess.Popen([program, settings], env=os.environ | {"no_proxy": "*"}) as process:
            try:
                orthanc = Orthanc(http)
                eventually("Orthanc answers", lambda: process.poll() is not None or orthanc.is_up())
                assert process.poll() is None, "Orthanc did not start"
                yield Hospital(orthanc, service)
            finally:
                process.kill()
