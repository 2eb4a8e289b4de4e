"""Stopping Python code that takes too much time or memory."""

import ctypes
import threading
import time
import tracemalloc
from collections.abc import Callable

# The seconds between two looks at the limits.
PAUSE = 0.01


class OutOfTime(BaseException):
    """It is no `Exception`, so that the code under test does not catch it."""


class OutOfMemory(BaseException):
    """The code has allocated more than its limit."""


def within(seconds: float, most_bytes: int | None, work: Callable[[], None]) -> None:
    """Runs `work`, and raises `OutOfTime` or `OutOfMemory` in it at a limit.

    The bytes are those that `tracemalloc` sees. Tracing slows the code, so it needs a limit.
    """
    thread = ctypes.c_ulong(threading.get_ident())
    deadline = time.monotonic() + seconds
    lock = threading.Lock()
    has_ended = threading.Event()
    starts_tracing = most_bytes is not None and not tracemalloc.is_tracing()
    if starts_tracing:
        tracemalloc.start()
    if most_bytes is not None:
        tracemalloc.reset_peak()
    bytes_before = tracemalloc.get_traced_memory()[0]

    def is_too_large() -> bool:
        peak = tracemalloc.get_traced_memory()[1]
        return most_bytes is not None and peak - bytes_before > most_bytes

    def watch() -> None:
        while not has_ended.wait(PAUSE):
            if is_too_large() or time.monotonic() > deadline:
                error = OutOfMemory if is_too_large() else OutOfTime
                with lock:
                    if not has_ended.is_set():
                        ctypes.pythonapi.PyThreadState_SetAsyncExc(
                            thread, ctypes.py_object(error)
                        )
                return

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        work()
        if is_too_large():
            raise OutOfMemory
    finally:
        try:
            with lock:
                has_ended.set()
            # If the watcher has raised an exception, it arrives here at the latest.
            watcher.join()
        finally:
            if starts_tracing:
                tracemalloc.stop()
