"""This module provides the threads in which independent pieces of a matrix are computed side by side."""

import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from threadpoolctl import ThreadpoolController

from isinglct.threads import ONE_AT_A_TIME


@contextmanager
def assembly_threads() -> Iterator[ThreadPoolExecutor]:
    """Open a pool of as many threads as BLAS may use, each with a single-threaded BLAS.

    This spreads the bookkeeping over the cores as well as the products, and keeps every bit of the result
    independent of the number of threads.
    """
    # The limit on BLAS is the whole process's. Two assemblies at once would restore each other's.
    with ONE_AT_A_TIME:
        blas = ThreadpoolController().select(user_api="blas")
        threads = max((library["num_threads"] for library in blas.info()), default=0)
        if not threads:
            # Some libraries cannot be asked, such as Apple's Accelerate.
            threads = _threads_asked_for()
        with blas.limit(limits=1):
            # With MKL or OpenMP, a limit holds only in the thread that sets it.
            pool = ThreadPoolExecutor(threads, initializer=lambda: blas.limit(limits=1))
            try:
                yield pool
            finally:
                pool.shutdown(cancel_futures=True)


def _threads_asked_for() -> int:
    """Return the number of threads that the environment asks for, or else the number of cores."""
    for name in ("VECLIB_MAXIMUM_THREADS", "OMP_NUM_THREADS"):
        text = os.environ.get(name, "")
        if text.isdigit() and int(text) > 0:
            return int(text)
    return os.cpu_count() or 1
