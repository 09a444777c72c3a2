"""Make Kingpost's environment from the pinned versions, and run something in it. Needs only Python 3.11 or later.

python packaging/start.py [ARGUMENTS]      the window, or any command of main.py
python packaging/start.py test [PYTEST…]   the tests
python packaging/start.py lint             ruff and mypy
python packaging/start.py benchmark NAME   a script of tests/benchmarks
python packaging/start.py build            the standalone program, in dist/kingpost
"""

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PINS = ROOT / "packaging" / "constraints.txt"
EXTRAS = {"test": ["test"], "lint": ["lint"], "benchmark": ["test", "benchmark"], "build": ["build"]}


def prepare(extras: list[str]) -> None:
    """Install what is not installed yet. A mark is left only after success, so a broken attempt is repeated."""
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    needed = [*project["dependencies"], *(name for extra in extras for name in project["optional-dependencies"][extra])]
    mark = ENVIRONMENT / f"ready-{hashlib.sha256(repr(needed).encode()).hexdigest()[:12]}"
    pins = PINS.read_text(encoding="utf-8")
    if PYTHON.exists() and mark.exists() and mark.read_text(encoding="utf-8") == pins:
        return
    print("Setting up the environment in .venv; this takes a few minutes, once.", file=sys.stderr)
    if not PYTHON.exists() or call(PYTHON, "-m", "pip", "--version", quiet=True):
        shutil.rmtree(ENVIRONMENT, ignore_errors=True)
        if call(sys.executable, "-m", "venv", ENVIRONMENT, quiet=True):
            shutil.rmtree(ENVIRONMENT, ignore_errors=True)
            sys.exit(f"Python cannot make an environment in {ENVIRONMENT}. On Debian: sudo apt install python3-venv")
    install = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-c", str(PINS), *needed]
    if subprocess.call(install, stdout=sys.stderr):
        sys.exit("The packages could not be installed; pip's message is above. Check the network and try again.")
    mark.write_text(pins, encoding="utf-8")


def call(*command: object, cwd: object = None, quiet: bool = False) -> int:
    """Run a command, and return its exit status."""
    stdout = subprocess.DEVNULL if quiet else None
    return subprocess.call([str(word) for word in command], cwd=str(cwd) if cwd else None, stdout=stdout)


def main(arguments: list[str]) -> int:
    """Do what the arguments ask, and return the exit status."""
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"Kingpost needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    task, rest = (arguments[0], arguments[1:]) if arguments else ("", [])
    prepare(EXTRAS.get(task, []))
    if task not in EXTRAS:
        return call(PYTHON, ROOT / "main.py", *arguments)
    if task == "test":
        steps = [["gui.libraries"], ["pytest", "-n", "auto", "--maxprocesses", "2", "--dist", "worksteal", *rest]]
    elif task == "lint":
        steps = [["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"]]
    elif task == "build":
        steps = [["PyInstaller", "--noconfirm", "packaging/kingpost.spec", *rest]]
    else:
        names = sorted(path.stem for path in (ROOT / "tests" / "benchmarks").glob("[!_]*.py"))
        if not rest or rest[0] not in names:
            sys.exit(f"Name a benchmark: {', '.join(names)}")
        steps = [[f"tests.benchmarks.{rest[0]}", *rest[1:]]]
    for step in steps:
        if status := call(PYTHON, "-m", *step, cwd=ROOT):
            return status
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
