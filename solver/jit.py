"""How kernels are compiled and cached.

numba keys its cache on a kernel's own file alone, so a changed callee or constant in another file would silently
give old numbers. Here the key covers every project file that the kernel's file imports, directly or not.
"""

import hashlib
import re
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core import caching, serialize, sigutils

F = TypeVar("F", bound=Callable[..., Any])

_ROOT = Path(__file__).parent.parent
_IMPORT = re.compile(r"^from (solver[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_KEEP_SECONDS = 30 * 24 * 3600
# No flag that lets the compiler assume finite numbers or reorder sums: NaN must survive, and digits must repeat.
_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}


def kernel(function: F) -> F:
    """Compile a function that Python calls: cached on disk, and free of the GIL."""
    dispatcher = numba.njit(**_OPTIONS)(function)
    dispatcher._cache = _Cache(function)
    return cast(F, dispatcher)


def inline(function: F) -> F:
    """Compile a small function into its callers, so that their loops can be vectorised. Python may call it too."""
    dispatcher = numba.njit(forceinline=True, **_OPTIONS)(function)
    dispatcher._cache = _Cache(function)
    return cast(F, dispatcher)


def part(function: F) -> F:
    """Compile a part of a kernel that makes no array, and that only kernels call.

    It counts no references, which for a tuple of many arrays would cost more than the work.
    """
    options = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(F, numba.njit(forceinline=True, **options, **_OPTIONS)(function))


def sources(file: Path) -> set[Path]:
    """Return the file and every solver module that it imports with `from solver… import`, directly or not."""
    found, waiting = {file}, [file]
    while waiting:
        for module, names in _IMPORT.findall(_text(waiting.pop())):
            base = _ROOT.joinpath(*module.split("."))
            for path in (base.with_suffix(".py"), *(base / f"{name}.py" for name in re.findall(r"\w+", names))):
                if path not in found and path.is_file():
                    found.add(path)
                    waiting.append(path)
    return found


@cache
def _text(file: Path) -> str:
    return file.read_text(encoding="utf-8")


@cache
def _stamp(file: Path | None) -> str:
    """Return the hash of a file's sources; for None, that of the standalone program, which holds all code."""
    if file is None:
        content = Path(sys.executable).read_bytes()
    else:
        content = "".join(_text(path) for path in sorted(sources(file))).encode()
    return hashlib.sha256(numba.__version__.encode() + content).hexdigest()[:16]


@cache
def _cache_root() -> Path:
    """Return a folder that this user can write to, cleared of kernels that have long been unused."""
    root = platformdirs.user_cache_path("kingpost", appauthor=False) / "kernels"
    try:
        root.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root).close()
        for folder in root.iterdir():
            if time.time() - folder.stat().st_mtime > _KEEP_SECONDS:
                shutil.rmtree(folder, ignore_errors=True)
    except OSError:
        return Path(tempfile.mkdtemp(prefix="kingpost-"))
    return root


class _Locator(caching.UserWideCacheLocator):
    def __init__(self, function: Any) -> None:
        self._py_file = function.__code__.co_filename
        self._lineno = function.__code__.co_firstlineno

    def get_cache_path(self) -> str:
        return str(_cache_root() / self.get_source_stamp())

    def get_source_stamp(self) -> str:
        return _stamp(None if getattr(sys, "frozen", False) else Path(self._py_file))

    @classmethod
    def from_function(cls, function: Any, file: str) -> "_Locator":
        locator = cls(function)
        locator.ensure_cache_path()  # its trial file also marks the folder as in use
        return locator


class _CacheImpl(caching.CompileResultCacheImpl):
    """Keeps a checksum with each kernel, as damaged machine code might well load, and run."""

    _locator_classes = (_Locator,)

    def reduce(self, compiled: Any) -> tuple[bytes, bytes]:
        content = serialize.dumps(super().reduce(compiled))
        return hashlib.sha256(content).digest(), content

    def rebuild(self, context: Any, payload: tuple[bytes, bytes]) -> Any:
        checksum, content = payload
        if hashlib.sha256(content).digest() != checksum:
            raise ValueError("damaged kernel")
        return super().rebuild(context, serialize.loads(content))


class _Cache(caching.FunctionCache):
    _impl_class = _CacheImpl

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Load a kernel; forget one whose files are damaged, so that it is compiled again."""
        try:
            compiled = super().load_overload(signature, context)
            # Two programs that compile at once can leave one signature's file under another's name.
            return (
                compiled
                if compiled is None or compiled.signature.args == sigutils.normalize_signature(signature)[0]
                else None
            )
        except Exception:  # damage can take any form
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """Keep a kernel if the disk allows."""
        with suppress(OSError):
            super().save_overload(signature, compiled)
