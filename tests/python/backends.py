"""PostgreSQL and an S3 server (moto) on loopback, and a relay that cuts or holds the way to one."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import threading
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from xml.etree import ElementTree

import requests

from service import eventually
from support import run

# PostgreSQL refuses to run as root.
ACCOUNT: dict[str, Any] = {"user": "nobody", "extra_groups": []} if os.geteuid() == 0 else {}
# `moto_server` would work out for each request which of its services is meant, and log it. It would also
# trip over an object that is deleted while it lists.
MOTO = """
import io, logging, threading
from moto.moto_server.werkzeug_app import create_backend_app
from werkzeug.serving import make_server
logging.getLogger("werkzeug").setLevel(logging.ERROR)
s3, lock = create_backend_app("s3"), threading.Lock()
def in_turn(request, respond):
    request["wsgi.input"] = io.BytesIO(request["wsgi.input"].read(int(request.get("CONTENT_LENGTH") or 0)))
    with lock:
        return s3(request, respond)
server = make_server("127.0.0.1", 0, in_turn, threaded=True)
print(server.port, flush=True)
server.serve_forever()
"""


def postgres_program(name: str) -> Path:
    """Debian keeps the server's programs off PATH."""
    installed = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda path: float(path.parts[-3]))
    initdb = installed[-1] if installed else shutil.which("initdb")
    assert initdb, "PostgreSQL is not installed"
    return Path(initdb).resolve().with_name(name)


def memory_folder() -> Path | None:
    """A database is hundreds of files, which a disk is slow to make and to delete."""
    folder = Path("/dev/shm")
    return folder if folder.is_dir() and shutil.disk_usage(folder).free > 4 << 30 else None


def request(method: str, url: str, **arguments: Any) -> requests.Response:
    with requests.Session() as session:
        session.trust_env = False
        return session.request(method, url, timeout=180, **arguments)


def own_environment() -> dict[str, str]:
    """Without the settings, keys and proxies of whoever runs the checks."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("ANGIOMAP_", "AWS_", "PG"))}
    return {name: value for name, value in kept.items() if not name.lower().endswith("_proxy")}


def s3_settings(port: int) -> dict[str, str]:
    keys = {"AWS_ACCESS_KEY_ID": "dummy", "AWS_SECRET_ACCESS_KEY": "dummy"}
    return keys | {"AWS_ENDPOINT_URL": f"http://127.0.0.1:{port}", "AWS_REGION": "us-east-1"}


class Postgres:
    def __init__(self, folder: Path, port: int) -> None:
        self.folder, self.port, self.url = folder, port, f"postgres://angiomap@127.0.0.1:{port}"
        self.process: subprocess.Popen[bytes] | None = None

    def start(self) -> None:
        flags = ["-h", "127.0.0.1", "-p", str(self.port), "-k", "", "--max_connections=200"]
        # These guard against a power cut, which no check makes.
        flags += ["--fsync=off", "--full_page_writes=off"]
        command: list[str | Path] = [postgres_program("postgres"), "-D", self.folder, *flags]
        self.process = process = subprocess.Popen(command, cwd="/", stderr=subprocess.DEVNULL, **ACCOUNT)
        probe: list[str | Path] = [postgres_program("pg_isready"), "--quiet", "--dbname", f"{self.url}/postgres"]
        eventually("PostgreSQL answers", lambda: process.poll() is not None or subprocess.call(probe) == 0)
        assert process.poll() is None, "PostgreSQL did not start"

    def stop(self) -> None:
        """As in a crash: no client is waited for, and the next start recovers from the log."""
        if self.process:
            self.process.send_signal(signal.SIGQUIT)
            self.process.wait()

    def psql(self, database: str, *arguments: str | Path) -> str:
        flags = ["--no-psqlrc", "--quiet", "--tuples-only", "--no-align", "--set", "ON_ERROR_STOP=1"]
        return run(postgres_program("psql"), *flags, *arguments, f"{self.url}/{database}")


@dataclass
class SharedStore:
    """A database and a bucket of one name."""

    postgres: Postgres
    s3_port: int
    name: str

    @property
    def settings(self) -> dict[str, str]:
        urls = {"ANGIOMAP_DATABASE_URL": f"{self.postgres.url}/{self.name}", "ANGIOMAP_S3_URL": f"s3://{self.name}"}
        return urls | s3_settings(self.s3_port)

    def s3(self, method: str, key: str, body: bytes = b"") -> bytes:
        # moto asks only that there be such a header.
        signed = {"Authorization": "dummy", "Content-Type": "application/octet-stream"}
        reply = request(method, f"http://127.0.0.1:{self.s3_port}/{self.name}/{key}", data=body, headers=signed)
        assert reply.ok, reply.text
        return bytes(reply.content)

    def objects(self) -> list[str]:
        listing = ElementTree.fromstring(self.s3("GET", "?list-type=2"))
        assert listing.findtext("{*}IsTruncated") == "false"
        return [str(key.text) for key in listing.iterfind(".//{*}Key")]


@dataclass
class Backends:
    postgres: Postgres
    s3_port: int

    def new_store(self) -> SharedStore:
        store = SharedStore(self.postgres, self.s3_port, f"store{uuid.uuid4().hex}")
        self.postgres.psql("postgres", "--command", f"CREATE DATABASE {store.name}")
        store.s3("PUT", "")
        return store


@contextmanager
def run_backends() -> Iterator[Backends]:
    with ExitStack() as stack:
        environment = own_environment() | s3_settings(0) | {"MOTO_DISABLE_GLOBAL_CORS": "true"}
        moto = stack.enter_context(
            subprocess.Popen([sys.executable, "-c", MOTO], stdout=subprocess.PIPE, env=environment)
        )
        stack.callback(moto.kill)

        folder = Path(stack.enter_context(TemporaryDirectory(prefix="angiomap-postgres-", dir=memory_folder())))
        if ACCOUNT:
            shutil.chown(folder, ACCOUNT["user"])
        flags = ["--username=postgres", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync"]
        create: list[str | Path] = [postgres_program("initdb"), *flags, folder]
        subprocess.run(create, cwd="/", stdout=subprocess.DEVNULL, check=True, **ACCOUNT)
        # Bound but not listening, this keeps the port from others while PostgreSQL is down.
        held = stack.enter_context(socket.socket())
        held.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        held.bind(("127.0.0.1", 0))
        postgres = Postgres(folder, held.getsockname()[1])
        stack.callback(postgres.stop)
        postgres.start()
        # The service has no more rights than it would in a hospital's database.
        as_superuser = f"postgres://postgres@127.0.0.1:{postgres.port}/postgres"
        run(postgres_program("psql"), "--no-psqlrc", "--command", "CREATE ROLE angiomap LOGIN CREATEDB", as_superuser)

        assert moto.stdout
        yield Backends(postgres, int(moto.stdout.readline()))


class Relay:
    """Passes connections on to a loopback port. While `is_cut` it drops new ones, and until `flows` it holds them."""

    def __init__(self, target: int) -> None:
        self.target, self.is_cut, self.flows = target, False, threading.Event()
        self.has_held = False
        self.flows.set()
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port: int = self.listener.getsockname()[1]
        threading.Thread(target=self.accept, daemon=True).start()

    def close(self) -> None:
        self.listener.shutdown(socket.SHUT_RDWR)
        self.listener.close()

    def accept(self) -> None:
        with suppress(OSError):
            while True:
                threading.Thread(target=self.serve, args=self.listener.accept()[:1], daemon=True).start()

    def serve(self, client: socket.socket) -> None:
        with client:
            if not self.flows.is_set():
                self.has_held = True
                self.flows.wait()
            if not self.is_cut:
                with socket.create_connection(("127.0.0.1", self.target)) as server:
                    threading.Thread(target=self.copy, args=(client, server), daemon=True).start()
                    self.copy(server, client)

    @staticmethod
    def copy(source: socket.socket, target: socket.socket) -> None:
        with suppress(OSError):
            while data := source.recv(1 << 16):
                target.sendall(data)
            target.shutdown(socket.SHUT_WR)
