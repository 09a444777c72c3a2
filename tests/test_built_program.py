"""The smoke test of the standalone program. It is skipped until `python packaging/start.py build` has made one."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from pypdf import PdfReader
from pytest import approx

from projects.storage import save_project

BUILT = Path(__file__).parent.parent / "dist" / "kingpost"


@pytest.mark.skipif(not BUILT.exists(), reason="the program has not been built")
def test_a_copy_runs_an_example_and_prints_its_report(truss, tmp_path):
    folder = shutil.copytree(BUILT, tmp_path / "somewhere else", symlinks=True)
    program = folder / ("kingpost-console.exe" if sys.platform == "win32" else "kingpost")
    kept = {
        key: os.environ[key]
        for key in ("SYSTEMROOT", "TEMP", "TMP", "LOCALAPPDATA", "USERPROFILE")
        if key in os.environ
    }
    environment = kept | {"PATH": "", "HOME": str(tmp_path)}
    others = {name: None for name in truss.analyses if name not in ("forces", "sound")}
    save_project(tmp_path / "truss.kingpost", truss.patched({"analyses": others}))

    def call(*arguments):
        done = subprocess.run([program, *arguments], cwd=tmp_path, env=environment, capture_output=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    before = sorted(folder.rglob("*"))
    beta = json.loads(call("run", "truss.kingpost", "--json"))["analyses"]["sound"]["beta"]
    assert beta == approx(5.33, abs=0.03)
    call("report", "truss.kingpost", "-o", "truss.pdf")
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "truss.pdf").pages)
    assert "β" in text and truss.title in text and "5.3" in text
    assert sorted(folder.rglob("*")) == before
    assert "Lesser General Public" in (folder / "third-party.txt").read_text(encoding="utf-8")
