"""The judge, on a Python class."""

import ctypes
import operator
import sys
import threading
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from . import _native
from ._arrays import count

Case = tuple[list[int], list[tuple[int, int]]]


@dataclass(frozen=True)
class Report:
    """What a check that has passed covered. `str()` gives it in full."""

    cases: int
    queries: int
    text: str

    def __str__(self) -> str:
        return self.text


class CheckError(AssertionError):
    """A class has given a wrong answer, raised an exception, or run out of time.

    `cases` are the shrunk words, each with its pairs. `protocol` is the same as input for
    `lccp check --replay`.
    """

    cases: list[Case]
    protocol: str


class _OutOfTime(BaseException):
    """It is no `Exception`, so that the code under test does not catch it."""


def _within(seconds: float, work: Callable[[], list[int]]) -> list[int]:
    """Runs `work`, and raises `_OutOfTime` in it if it takes longer."""
    thread, lock, is_running = (
        ctypes.c_ulong(threading.get_ident()),
        threading.Lock(),
        True,
    )

    def interrupt() -> None:
        with lock:
            if is_running:
                ctypes.pythonapi.PyThreadState_SetAsyncExc(
                    thread, ctypes.py_object(_OutOfTime)
                )

    timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), interrupt)
    timer.daemon = True
    timer.start()
    try:
        return work()
    finally:
        with lock:
            is_running = False
        # If the timer has fired, its exception arrives here at the latest.
        timer.cancel()
        timer.join()


def _answers(build: Callable[[list[int]], Any], cases: list[Case]) -> list[int]:
    answers = []
    for word, pairs in cases:
        built = build(word)
        query = (
            built.lccp
            if hasattr(built, "lccp") or not hasattr(built, "query")
            else built.query
        )
        for i, j in pairs:
            if not 0 <= (answer := operator.index(query(i, j))) <= sys.maxsize:
                raise ValueError(f"the answer to ({i}, {j}) is {answer}")
            answers.append(answer)
    return answers


def check(
    build: Callable[[list[int]], Any],
    *,
    seed: int = 0,
    seconds: float | None = None,
    cases: int | None = None,
    timeout: float = 1.0,
    max_letter: int | None = None,
    max_length: int | None = None,
    max_holes: int | None = None,
    max_blocks: int | None = None,
) -> Report:
    """Checks a class against the definition, and raises `CheckError` with a small case if it fails.

    `build(word)` takes a list of integers with -1 for a hole. What it makes has a method
    `lccp(i, j)`, or `query(i, j)`, for positions below the length.

    The check starts with all small words, and words aimed at each known kind of fault. With
    `seconds` or `cases` it runs for that long, on seeded words too. A large word that takes over
    `timeout` seconds is skipped, and the report says so. The `max_` options limit the words;
    with `max_holes=0`, the answer is the ordinary longest common extension.
    """
    if not callable(build):
        raise TypeError(
            f"check takes a class or a function, not {type(build).__name__}"
        )

    def run(given: list[Case], time: float) -> list[int] | tuple[str, str]:
        try:
            return _within(time, lambda: _answers(build, given))
        except _OutOfTime:
            return "hang", f"ran for over {time:g} s"
        except MemoryError:
            return "memory", "ran out of memory"
        except Exception as error:  # noqa: BLE001 (whatever it raises is a finding)
            place = traceback.extract_tb(error.__traceback__)[-1]
            return "crash", f"raised {error!r} at {place.filename}:{place.lineno}"

    text, right, queries, finding = _native.judge(
        getattr(build, "__qualname__", repr(build)),
        run,
        (
            count("seed", seed),
            seconds,
            None if cases is None else count("cases", cases),
            timeout,
        ),
        (
            min(count("max_letter", max_letter), 2**32 - 1),
            count("max_length", max_length),
            count("max_holes", max_holes),
            count("max_blocks", max_blocks),
        ),
    )
    if finding is None and right > 0:
        return Report(right, queries, text)
    failure = CheckError(text)
    failure.cases, failure.protocol = finding or ([], "")
    raise failure


CheckError.__module__ = Report.__module__ = "lccp"
