"""Independent pieces of matrix assembly, run side by side."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from threadpoolctl import ThreadpoolController


@contextmanager
def assembly_threads() -> Iterator[ThreadPoolExecutor]:
    """As many threads as BLAS may use, each with a single-threaded BLAS.

    This spreads the bookkeeping over the cores as well as the products, and keeps every bit of the result
    independent of the number of threads.
    """
    blas = ThreadpoolController().select(user_api="blas")
    threads = max((library["num_threads"] for library in blas.info()), default=1)
    with blas.limit(limits=1):
        pool = ThreadPoolExecutor(threads)
        try:
            yield pool
        finally:
            pool.shutdown(cancel_futures=True)
