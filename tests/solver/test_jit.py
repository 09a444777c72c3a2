"""The kernel cache never gives old or damaged code. Each run is a new process on a copy of the cache's module."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import solver.jit

CALLEE = "from solver.jit import inline\n\n@inline\ndef base():\n    return {}\n"
CALLER = (
    "from solver.callee import base\nfrom solver.jit import kernel\n\n@kernel\ndef total():\n    return base() + 1\n"
)
RUN = """
import pathlib, platformdirs
platformdirs.user_cache_path = lambda *_, **__: pathlib.Path("cache").resolve()
from solver.caller import total
print(total(), sum(total.stats.cache_hits.values()))
"""


@pytest.fixture
def launch(tmp_path):
    (tmp_path / "solver").mkdir()
    shutil.copy(solver.jit.__file__, tmp_path / "solver")
    (tmp_path / "solver" / "__init__.py").touch()
    (tmp_path / "solver" / "caller.py").write_text(CALLER)

    def run(constant):
        (tmp_path / "solver" / "callee.py").write_text(CALLEE.format(constant))
        environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
        done = subprocess.run(
            [sys.executable, "-c", RUN], cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return tuple(map(int, done.stdout.split()))

    return run


def test_a_change_in_another_file_compiles_anew(launch):
    assert [launch(1), launch(1), launch(100)] == [(2, 0), (2, 1), (101, 0)]


@pytest.mark.parametrize("damage", [lambda data: data[:40], lambda data: data[:-900] + bytes(200) + data[-700:]])
def test_a_damaged_cache_is_replaced(launch, tmp_path, damage):
    launch(1)
    for file in Path(tmp_path / "cache").rglob("*.nbc"):
        file.write_bytes(damage(file.read_bytes()))
    assert [launch(1), launch(1)] == [(2, 0), (2, 1)]


def test_a_cache_folder_that_cannot_be_made_is_no_obstacle(launch, tmp_path):
    (tmp_path / "cache").write_text("a file in the way")
    assert launch(1) == (2, 0)
