"""Time each stage, and the paper's exact algorithms at small sizes. Each size gets a fresh process."""

import multiprocessing
import os
import sys
import threading
import time
from collections.abc import Callable
from typing import TypeVar

import numpy as np
import psutil
from threadpoolctl import threadpool_limits

from isinglct.exact import c_mode_route, virasoro_route
from isinglct.lightcone.basis import Basis
from isinglct.lightcone.bilinears import mass_matrices, stress_matrix
from isinglct.lightcone.counting import state_count
from isinglct.lightcone.eigenstates import diagonalize
from isinglct.lightcone.matrices import Matrices
from isinglct.lightcone.regulator import find_xi
from isinglct.lightcone.sigma import sigma_matrix
from isinglct.lightcone.workload import sigma_flops
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.tables import Rows, write_table
from isinglct.progress import progress
from isinglct.vacuum.magnetization import sigma_vev

Result = TypeVar("Result")
_ETA = -2.0
_FURTHER_ETA = -3.0
# The exact algorithms take minutes at the first of these sizes, so only a long benchmark goes that far.
_LARGEST_EXACT = 28
_LARGEST_EXACT_IN_SHORT_RUN = 16
_LARGEST_SHORT_RUN = 48


class _Stopwatch:
    def __init__(self, delta_max: int, threads: int) -> None:
        self._labels = {"delta_max": delta_max, "states": state_count(delta_max), "threads": threads}
        self.rows: list[Rows] = []

    def measure(self, stage: str, work: Callable[[], Result], flops: float = np.nan) -> Result:
        """Do the work, note its time and the peak memory of the whole process, and return its result."""
        process = psutil.Process()
        done = threading.Event()
        samples = [process.memory_info().rss]

        def sample() -> None:
            while not done.wait(0.02):
                samples.append(process.memory_info().rss)

        threading.Thread(target=sample, daemon=True).start()
        started = time.perf_counter()
        result = work()
        seconds = time.perf_counter() - started
        done.set()
        peak = max(*samples, process.memory_info().rss) / 1e6
        measured = {
            "seconds": round(seconds, 4),
            "peak_mb": round(peak),
            "gflops": round(flops / seconds / 1e9, 1),
        }
        self.rows.append({**self._labels, "stage": stage, **measured})
        return result


def time_size(delta_max: int, threads: int, with_exact: bool) -> list[Rows]:
    """Return a row with the time and memory of each stage at one Δmax."""
    watch = _Stopwatch(delta_max, threads)
    vev = sigma_vev(_ETA)
    with threadpool_limits(threads):
        basis = watch.measure("basis", lambda: Basis.build(delta_max))
        sigma = watch.measure("sigma", lambda: sigma_matrix(basis), sigma_flops(delta_max))
        matrices = Matrices(delta_max, sigma, *watch.measure("mass", lambda: mass_matrices(basis)))
        watch.measure("stress", lambda: stress_matrix(basis))
        square = np.ones((min(len(basis), 3000),) * 2)
        watch.measure("dgemm", lambda: square @ square.copy(), 2.0 * len(square) ** 3)
    # The workflow gives one thread to each η.
    with threadpool_limits(1):
        xi = watch.measure("xi", lambda: find_xi(matrices, _ETA, vev, "goldilocks"))
        watch.measure("stable_states", lambda: diagonalize(matrices, _ETA, vev, xi.value, "stable"))
        watch.measure("further_eta", lambda: _solve_further(matrices))
    if with_exact:
        watch.measure("exact_virasoro", lambda: virasoro_route.sigma_matrix(delta_max))
        watch.measure("exact_c_modes", lambda: c_mode_route.sigma_matrix(delta_max))
    return watch.rows


def _solve_further(matrices: Matrices) -> None:
    vev = sigma_vev(_FURTHER_ETA)
    diagonalize(
        matrices, _FURTHER_ETA, vev, find_xi(matrices, _FURTHER_ETA, vev, "goldilocks").value, "stable"
    )


def main(job: Job, sizes: list[int]) -> None:
    threads = int(os.environ.get("OMP_NUM_THREADS", 1))
    largest_exact = _LARGEST_EXACT if max(sizes) > _LARGEST_SHORT_RUN else _LARGEST_EXACT_IN_SHORT_RUN
    rows: list[Rows] = []
    # The server would otherwise import a signal.py from the working folder.
    os.environ["PYTHONSAFEPATH"] = "1"
    processes = multiprocessing.get_context("forkserver")
    processes.set_forkserver_preload([name for name in sys.modules if name.startswith("isinglct.")])
    for size in progress(sizes, "timing", [1e10 + sigma_flops(size) for size in sizes]):
        with processes.Pool(1) as pool:
            rows += pool.apply(time_size, (size, threads, size <= largest_exact))
    write_table(job.outputs[0], "delta_max states threads stage seconds peak_mb gflops", rows)


if __name__ == "__main__":
    run(main)
