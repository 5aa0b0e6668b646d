"""This module describes what decides the last digits of a result."""

import platform
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_info


def description() -> dict[str, str]:
    """Return the versions of Python, NumPy and SciPy, and the names of the processor and the BLAS."""
    libraries = {library: version(library) for library in ("numpy", "scipy")}
    return {"python": platform.python_version(), **libraries, "processor": _processor(), "blas": _blas()}


def _processor() -> str:
    with suppress(OSError, StopIteration), Path("/proc/cpuinfo").open(encoding="utf-8") as lines:
        return next(line for line in lines if line.startswith("model name")).partition(":")[2].strip()
    return platform.processor() or platform.machine()


def _blas() -> str:
    """Return the names of the loaded BLAS libraries and their kernels. Apple's is named from the build."""
    loaded = {
        " ".join(filter(None, map(library.get, ("internal_api", "version", "architecture"))))
        for library in threadpool_info()
        if library["user_api"] == "blas"
    }
    return ", ".join(sorted(loaded)) or np.show_config("dicts")["Build Dependencies"]["blas"]["name"]
