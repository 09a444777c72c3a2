"""Whatever goes wrong while a file is saved, it is whole afterwards."""

import errno
import json
import os
import random
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from projects import limits
from projects.model.project import Project
from projects.results import CodeCheckResult
from projects.storage import backup_of, open_project, save_project, save_with_backup

FAILED = CodeCheckResult(error="No member carries any load.")

# Forks a process that saves two versions in turn without end, and kills it after each delay read, in saves.
KILLER = """
import os, signal, sys, time
from pathlib import Path
from projects.storage import open_project, save_with_backup
path = Path(sys.argv[1])
versions = [open_project(path).project.patched({"title": letter * 90_000}) for letter in "ab"]
began = time.perf_counter()
save_with_backup(path, versions[0], {})
one_save = time.perf_counter() - began
for first, delay in enumerate(sys.stdin):
    started, tell = os.pipe()
    if not (child := os.fork()):
        os.write(tell, b".")
        for turn in range(100_000):
            save_with_backup(path, versions[(turn + first) % 2], {})
        os._exit(0)
    os.read(started, 1)
    time.sleep(float(delay) * min(one_save, 0.1))
    os.kill(child, signal.SIGKILL)
    print(os.waitpid(child, 0)[1], flush=True)
"""


@pytest.fixture
def file(truss, tmp_path):
    save_project(path := tmp_path / "truss.kingpost", truss)
    return path


@pytest.mark.skipif(not hasattr(os, "fork"), reason="forking makes a hundred processes quick")
def test_a_hundred_kills_at_random_moments(file, truss):
    chance, seen = random.Random(1), set()
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", KILLER, file], cwd=Path(__file__).parents[2], **pipes) as killer:
        for _ in range(100):
            print(chance.uniform(0, 5), file=killer.stdin, flush=True)
            assert int(killer.stdout.readline()) == signal.SIGKILL
            project = open_project(file).project
            assert project.structure == truss.structure == open_project(backup_of(file)).project.structure
            seen.add(project.title)
    assert seen == {"a" * 90_000, "b" * 90_000}


def test_the_previous_save_is_kept(file, truss):
    for title in ("second", "third", "third"):
        save_with_backup(file, truss.patched({"title": title}), {})
    assert [open_project(own).project.title for own in (file, backup_of(file))] == ["third", "second"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_a_disk_that_fills_up_midway(file, truss):
    import resource

    before, usual = file.read_bytes(), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, usual[1]))
    try:
        with pytest.raises(OSError):
            save_with_backup(file, truss.patched({"title": "new"}), {})
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert file.read_bytes() == before and list(file.parent.iterdir()) == [file]


def test_a_read_only_folder(file, truss, monkeypatch):
    def refuse(path, mode="r", *more, real=Path.open, **named):  # an administrator may write to any real one
        if mode != "rb":
            raise PermissionError(errno.EACCES, "Permission denied")
        return real(path, mode, *more, **named)

    monkeypatch.setattr(Path, "open", refuse)
    with pytest.raises(PermissionError):
        save_with_backup(file, truss.patched({"title": "new"}), {})
    assert open_project(file).project == truss


def test_a_read_only_file_is_not_replaced(file, truss):
    file.chmod(0o444)
    with pytest.raises(PermissionError, match="read-only"):
        save_with_backup(file, truss.patched({"title": "new"}), {})
    assert open_project(file).project == truss


def test_a_file_too_large_to_open_is_not_written(file, truss, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 50_000)
    with pytest.raises(OSError, match="could not be opened again"):
        save_project(file, truss.patched({"title": "x" * 50_000}))
    assert open_project(file).project == truss


def test_old_leftovers_of_a_kill_are_cleared(file, truss):
    old, fresh = (file.with_name(f".kingpost-{name}.tmp") for name in ("old", "fresh"))
    old.touch(), fresh.touch()
    os.utime(old, (0, 0))
    save_project(file, truss)
    assert (old.exists(), fresh.exists()) == (False, True)


@pytest.mark.parametrize(
    "structure",
    [None, {"type": "frame", "nodes": {"A": [0, 0]}}, {"type": "formula", "formula": "R - (S *"}],
)
def test_an_unfinished_model_reopens(structure, tmp_path):
    project = Project.from_data({"structure": structure, "analyses": {"check": {"type": "code_check"}}})
    save_with_backup(tmp_path / "a.kingpost", project, {"check": FAILED})
    assert open_project(tmp_path / "a.kingpost") == (project, {"check": FAILED})


@pytest.mark.parametrize(
    "broken",
    ['{"type": "crystal_ball"}', "7", '{"type": "statics", "seconds": NaN}', '{"a": 1, "a": 2}', "[" * 99 + "]" * 99],
)
def test_a_result_that_cannot_be_read_is_left_out(file, truss, broken):
    data = truss.to_data() | {"results": {"sound": "BROKEN", "forces": FAILED.to_data()}}
    file.write_text(json.dumps(data).replace('"BROKEN"', broken))
    unread = []
    assert open_project(file, unread.append) == (truss, {"forces": FAILED})
    assert unread == ["sound"]
    file.write_text(json.dumps(data | {"results": "BROKEN"}).replace('"BROKEN"', broken))
    assert open_project(file) == (truss, {})
