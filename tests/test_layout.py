"""Imports run one way: main → gui → solver → projects."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
QT, COMPILED = {"PySide6", "pyqtgraph", "shiboken6"}, {"numba", "llvmlite"}
FORBIDDEN = {
    "projects": {"main", "gui", "solver", "scipy"} | QT | COMPILED,
    "solver": {"main", "gui"} | QT,
    "gui": {"main"} | COMPILED,
}


def imports(file):
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module


@pytest.mark.parametrize("package", FORBIDDEN)
def test_imports_run_one_way(package):
    files = sorted((ROOT / package).rglob("*.py"))
    wrong = [(file.name, name) for file in files for name in imports(file) if name.split(".")[0] in FORBIDDEN[package]]
    assert files and not wrong


def test_the_window_imports_nothing_heavy():
    check = "import sys, gui.app, gui.window; sys.exit(', '.join({'numba', 'scipy'} & set(sys.modules)) or 0)"
    done = subprocess.run([sys.executable, "-c", check], cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_packaging_is_no_package():
    """It would hide the `packaging` library from pytest and PyInstaller."""
    assert not (ROOT / "packaging" / "__init__.py").exists()
