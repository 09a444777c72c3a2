"""The log of the program's own faults. It stays on this computer."""

import faulthandler
import platform
import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import TextIO

from gui import preferences
from projects.version import VERSION

LARGEST_BYTES = 2**20


def file() -> Path:
    """Return where the log is."""
    return preferences.folder() / "kingpost.log"


def details(error: BaseException) -> str:
    """Return what a developer needs to know of an error."""
    return f"Kingpost {VERSION} on {platform.platform()}\n{''.join(traceback.format_exception(error))}"


def write(error: BaseException) -> Path | None:
    """Add an error to the log, and return the file; None if it cannot be written."""
    try:
        with _opened() as log:
            log.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} {details(error)}\n")
    except OSError:
        return None
    return file()


def catch_crashes() -> None:
    """Have a crash in compiled code leave its trace in the log."""
    with suppress(OSError):
        faulthandler.enable(_opened())


def _opened() -> TextIO:
    """Open the log for adding to it. A full one is put aside first, in place of the one before."""
    log = file()
    log.parent.mkdir(parents=True, exist_ok=True)
    with suppress(OSError):
        if log.stat().st_size > LARGEST_BYTES:
            log.replace(log.with_suffix(".old.log"))
    return log.open("a", encoding="utf-8", errors="replace")
