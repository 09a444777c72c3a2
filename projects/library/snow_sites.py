"""Sites whose snow is known as a process of packs."""

import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any


@cache
def snow_sites() -> Mapping[str, Mapping[str, Any]]:
    """Return each site by name, as the data of an `Action` with its source. A pick is copied into the project."""
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
