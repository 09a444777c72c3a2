"""What goes into the standalone program beside its code. kingpost.spec calls these."""

import re
import shutil
import sys
import sysconfig
import tomllib
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement

from projects.version import VERSION

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = ("gui", "solver", "projects")
NOTICES = "third-party.txt"
LEFT_OUT = [
    *("tkinter", "pytest", "_pytest", "hypothesis", "setuptools", "pygments", "mypy", "pydantic.mypy", "pydantic.v1"),
    *("matplotlib", "PIL", "openturns", "Pynite", "psutil", "numba.np.ufunc.tbbpool"),
    *("PySide6.QtNetwork", "PySide6.QtDBus", "PySide6.QtQml", "PySide6.QtQuick"),
]
_NOT_NEEDED = re.compile(
    r"Qt[/\\]translations|platformthemes[/\\]libqgtk3|eglfs|libqvnc|libgtk-3|libgdk-3", re.IGNORECASE
)
_LICENCE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_QT = """Qt and PySide6 are used under the GNU Lesser General Public License, version 3, and are not changed. They are
separate libraries in the folder _internal/PySide6, which you may replace. The Qt Company publishes their source."""
_WINDOWS_VERSION = """VSVersionInfo(
    ffi=FixedFileInfo(filevers={numbers}, prodvers={numbers}),
    kids=[
        StringFileInfo([StringTable("040904B0", [
            StringStruct("FileDescription", "Kingpost"), StringStruct("ProductName", "Kingpost"),
            StringStruct("FileVersion", "{version}"), StringStruct("ProductVersion", "{version}"),
        ])]),
        VarFileInfo([VarStruct("Translation", [1033, 1200])]),
    ],
)"""


def modules() -> list[str]:
    """Return all of the project's modules, since many are imported by name on first use."""
    files = (file.relative_to(ROOT) for package in PACKAGES for file in (ROOT / package).rglob("*.py"))
    return sorted(".".join(file.with_suffix("").parts).removesuffix(".__init__") for file in files)


def data_files() -> list[tuple[str, str]]:
    """Return the examples, library, fonts and manual, each with its folder in the program."""
    return [
        (str(file), str(Path(inside) / file.parent.relative_to(ROOT / folder)))
        for folder, inside in (*((package, package) for package in PACKAGES), ("docs", "gui/manual"))
        for file in sorted((ROOT / folder).rglob("*"))
        if file.is_file() and file.suffix not in (".py", ".pyc")
    ]


def is_needed(name: str) -> bool:
    """Tell whether a file that PyInstaller has collected is ever used."""
    return not _NOT_NEEDED.search(name)


def make_files(folder: Path) -> Path:
    """Write the icons, the version resource and the licence notices into a folder, and return it."""
    from PySide6.QtGui import QGuiApplication, QImage, QPainter
    from PySide6.QtSvg import QSvgRenderer

    folder.mkdir(parents=True, exist_ok=True)
    _application = QGuiApplication.instance() or QGuiApplication(["kingpost", "-platform", "offscreen"])
    image = QImage(256, 256, QImage.Format.Format_ARGB32)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(ROOT / "gui" / "style" / "kingpost.svg")).render(painter)
    for ending in ("png", "ico", "icns"):
        if not image.save(str(folder / f"kingpost.{ending}")):
            raise OSError(f"Qt could not write the .{ending} icon")
    numbers = (*map(int, VERSION.split(".")), 0)
    (folder / "version.txt").write_text(_WINDOWS_VERSION.format(numbers=numbers, version=VERSION), encoding="utf-8")
    (folder / NOTICES).write_text(notices(), encoding="utf-8")
    return folder


def add_loose_files(made: Path, program: Path) -> None:
    """Put beside the program what its user should see."""
    shutil.copy(made / NOTICES, program)
    if sys.platform == "linux":
        for file in (made / "kingpost.png", *(ROOT / "packaging" / "linux").iterdir()):
            shutil.copy(file, program)


def notices() -> str:
    """Return the licence of everything that the program carries."""
    sections = {"Qt": _QT}
    for name in ("LGPL-3", "GPL-3"):
        sections[name] = (ROOT / "packaging" / "licences" / f"{name}.txt").read_text(encoding="utf-8")
    python = (Path(sysconfig.get_path("stdlib")) / "LICENSE.txt", Path(sys.base_prefix) / "LICENSE.txt")
    found = next((file for file in python if file.exists()), None)
    sections[f"Python {sys.version.split()[0]}"] = found.read_text(encoding="utf-8") if found else "PSF License"
    for package in _carried():
        files = [
            file for file in package.files or () if _LICENCE.search(file.name) and file.suffix not in (".py", ".pyc")
        ]
        stated = ", ".join(package.metadata.get_all("License-Expression") or package.metadata.get_all("License") or ())
        texts = (file.read_binary().decode(errors="replace") for file in files)
        sections[f"{package.name} {package.version}"] = "\n\n".join(texts) or stated
    for file in sorted((ROOT / "gui").rglob("*LICENSE*")):
        sections[f"Typeface: {file.relative_to(ROOT).as_posix()}"] = file.read_text(encoding="utf-8")
    body = "\n\n".join(f"{'=' * 79}\n{title}\n{'=' * 79}\n{text.strip()}" for title, text in sections.items())
    return f"Kingpost {VERSION} carries the following software and typefaces.\n\n{body}\n"


def _carried() -> list[metadata.Distribution]:
    waiting = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    found: dict[str, metadata.Distribution] = {}
    while waiting:
        requirement = Requirement(waiting.pop())
        if requirement.marker is None or requirement.marker.evaluate({"extra": ""}):
            package = metadata.distribution(requirement.name)
            if package.name not in found:
                found[package.name] = package
                waiting += package.requires or []
    return [found[name] for name in sorted(found, key=str.lower)]
