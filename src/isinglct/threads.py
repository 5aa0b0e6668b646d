"""This module makes the library safe to call from several threads, and to fork meanwhile."""

# This module takes a lock of its own before a fork. Imported first, it does so after ours is free.
import concurrent.futures.thread  # noqa: F401
import os
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

# Held by whatever fills a cache that all threads share, or changes the number of BLAS threads.
ONE_AT_A_TIME = threading.RLock()

# A child would inherit the lock, and a half-filled cache, from a thread that it does not have.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=ONE_AT_A_TIME.acquire,
        after_in_parent=ONE_AT_A_TIME.release,
        after_in_child=ONE_AT_A_TIME.release,
    )

if TYPE_CHECKING:
    from functools import cached_property as cached_property
else:

    class cached_property:
        """That of Python 3.11 holds a lock for all instances, on which a forked child would wait for ever."""

        def __init__(self, compute: Callable[[Any], Any]) -> None:
            self._compute = compute
            self.__doc__ = compute.__doc__

        def __get__(self, instance: Any, owner: type | None = None) -> Any:
            if instance is None:
                return self
            return vars(instance).setdefault(self._compute.__name__, self._compute(instance))
