"""Tells a Linux user which system libraries Qt lacks, before Qt aborts with a message that blames the wrong one."""

import ctypes
import os
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

_DEBIAN = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libz.so.1": "zlib1g",
}


def complaint(window: bool) -> str | None:
    """Return what keeps Qt from starting, with the line that mends it. A `window` needs more than a report does."""
    if sys.platform != "linux":
        return None
    platform = os.environ.get("QT_QPA_PLATFORM", "") if window else "offscreen"
    if not (platform or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        return "There is no display to open the window on. The commands run, report and import need none."
    spec = find_spec("PySide6")
    if spec is None or spec.origin is None:
        return None
    qt = Path(spec.origin).parent / "Qt"
    files = [qt / "lib" / "libQt6Widgets.so.6"]
    if platform == "xcb" or not (platform or os.environ.get("WAYLAND_DISPLAY")):
        files.append(qt / "plugins" / "platforms" / "libqxcb.so")
    missing = sorted({name for file in files if file.exists() for name in missing_libraries(file)})
    return (
        f"Qt needs system libraries that are missing: {', '.join(missing)}\n{install_line(missing)}"
        if missing
        else None
    )


def missing_libraries(file: Path) -> list[str]:
    """Return the libraries without which this one cannot be loaded."""
    try:
        ctypes.CDLL(str(file))
    except OSError as error:
        listing = subprocess.run(["ldd", file], capture_output=True, text=True).stdout if shutil.which("ldd") else ""
        return re.findall(r"(\S+) => not found", listing) or re.findall(r"^(\S+): cannot open shared", str(error))
    return []


def install_line(libraries: list[str]) -> str:
    """Return the command that installs them: Fedora's if that is at hand, and else Debian's."""
    if shutil.which("dnf") and not shutil.which("apt-get"):
        return "Install them with: sudo dnf install " + " ".join(f"'{name}()(64bit)'" for name in libraries)
    return "Install them with: sudo apt install " + " ".join(dict.fromkeys(map(_debian_package, libraries)))


def _debian_package(library: str) -> str:
    stem, _, version = library.lower().partition(".so.")
    return _DEBIAN.get(library, stem + "-" * stem[-1].isdigit() + version)


if __name__ == "__main__":
    sys.exit(complaint(window=False))
