"""Certificates for 127.0.0.1, made by `openssl` when they are needed."""

from dataclasses import dataclass
from pathlib import Path

from support import run

LEAF = ["basicConstraints=CA:FALSE", "subjectAltName=IP:127.0.0.1", "extendedKeyUsage=serverAuth,clientAuth"]


@dataclass
class Certificate:
    file: Path
    key: Path

    def issue(self, name: str, *, rsa: bool = False) -> "Certificate":
        extensions = [part for extension in LEAF for part in ("-addext", extension)]
        return make(self.file.parent, name, "-CA", self.file, "-CAkey", self.key, *extensions, rsa=rsa)


def make(folder: Path, name: str, *flags: str | Path, rsa: bool = False) -> Certificate:
    """An authority, unless the flags name one."""
    made = Certificate(folder / f"{name}.pem", folder / f"{name}.key")
    kind = ["rsa:2048"] if rsa else ["ec", "-pkeyopt", "ec_paramgen_curve:P-256"]
    request = ["req", "-x509", "-newkey", *kind, "-noenc", "-subj", f"/CN={name}"]
    run("openssl", *request, "-out", made.file, "-keyout", made.key, *flags)
    return made
