"""Every store under `tests/stores` opens in each of its forms, says what it said when it was written, and works on."""

import json
import shutil
from collections.abc import Iterator
from pathlib import Path

import pytest

from backends import Backends, run_backends
from cluster import body, in_folder, run_cluster, url_of
from kept_store import ARCHIVE, EXPECTED, HOLD_SERIES, IDEMPOTENCY, answers
from service import Json, eventually
from small_inputs import STUDY, bifurcation
from support import PROJECT

VERSIONS = sorted(folder for folder in (PROJECT / "tests/stores").iterdir() if folder.is_dir())


@pytest.fixture(scope="module")
def backends() -> Iterator[Backends]:
    with run_backends() as running:
        yield running


def without_new_fields(found: Json, expected: Json) -> Json:
    if isinstance(found, dict) and isinstance(expected, dict):
        return {name: without_new_fields(found[name], expected[name]) for name in found if name in expected}
    if isinstance(found, list) and isinstance(expected, list) and len(found) == len(expected):
        return list(map(without_new_fields, found, expected))
    return found


def test_only_a_new_field_is_overlooked() -> None:
    expected = {"items": [{"id": 1}]}
    assert without_new_fields({"items": [{"id": 1, "new": 2}], "new": 3}, expected) == expected
    changed: list[Json] = [[{"id": 2}], [{}], [], [{"id": 1}] * 2, None]
    for items in changed:
        assert without_new_fields({"items": items}, expected) != expected


def settings_for(form: str, forms: Path, backends: Backends) -> dict[str, str]:
    if form in ("folder", "backup into a folder"):
        return in_folder(forms / ("folder" if form == "folder" else "restored"))
    store = backends.new_store()
    if form == "postgres":
        backends.postgres.psql(store.name, "--file", forms / "postgres.sql")
        for file in filter(Path.is_file, (forms / "bucket").rglob("*")):
            store.s3("PUT", file.relative_to(forms / "bucket").as_posix(), file.read_bytes())
    return store.settings


@pytest.mark.parametrize("form", ["folder", "postgres"])
def test_the_first_store_is_backed_up_as_it_is_and_its_jobs_are_then_named_and_edited(
    form: str, backends: Backends, tmp_path: Path
) -> None:
    shutil.unpack_archive(VERSIONS[0] / ARCHIVE, tmp_path)
    with run_cluster(tmp_path, settings_for(form, tmp_path, backends)) as cluster:
        cluster.run("backup", tmp_path / "before-upgrade")
        assert json.loads((tmp_path / "before-upgrade/backup.json").read_text())["schema"] == 4
        server = cluster.server(*HOLD_SERIES, workers=1)
        eventually("all jobs are named", lambda: len(server.items("/v1/jobs?search=SCAN")) == 3)
        assert {job["scan"]["file_name"] for job in server.items("/v1/jobs")} == {"scan"}
        assert server.items("/v1/jobs?search=s_an") == []

        oldest = server.items("/v1/jobs?status=succeeded")[-1]
        edits = [{"action": "remove", "at": server.read(oldest["results"]["tree.json"])["nodes"][-1]["position"]}]
        child = server.ended(url_of(body(server.call("POST", f"{url_of(oldest)}/edits", json={"edits": edits}), 202)))
        assert server.items(f"/v1/jobs?parent={oldest['id']}&search={child['id']}") == [child]


@pytest.mark.parametrize("form", ["folder", "postgres", "backup into a folder", "backup into postgres"])
@pytest.mark.parametrize("version", VERSIONS, ids=lambda folder: folder.name)
def test_a_kept_store_opens(version: Path, form: str, backends: Backends, tmp_path: Path) -> None:
    expected = json.loads((version / EXPECTED).read_text())["shared" if form == "postgres" else "local"]
    shutil.unpack_archive(version / ARCHIVE, tmp_path)
    with run_cluster(tmp_path, settings_for(form, tmp_path, backends)) as cluster:
        if form.startswith("backup"):
            cluster.run("restore", tmp_path / "backup")
        server = cluster.server(*HOLD_SERIES)
        assert without_new_fields(answers(server), expected) == expected

        [queued] = [job for job in expected["jobs"] if job["status"] == "queued"]
        assert body(server.post(bifurcation(), IDEMPOTENCY), 202)["id"] == queued["id"]
        server.kill()
        server = cluster.server("--series-quiet-seconds", "0", workers=1)
        server.ended(url_of(queued))
        [received] = eventually("the series starts a job", lambda: server.items(f"/v1/jobs?study={STUDY}"))
        server.ended(url_of(received))
