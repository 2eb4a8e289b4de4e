"""The judge, on a Python class or function."""

import operator
import sys
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import _native
from ._arrays import count
from ._watch import OutOfMemory, OutOfTime, within

Case = tuple[Any, ...]


@dataclass(frozen=True)
class Report:
    """What a check that has passed covered. `str()` gives it in full."""

    cases: int
    queries: int
    text: str
    declined: int = 0

    def __str__(self) -> str:
        return self.text


class CheckError(AssertionError):
    """A class has given a wrong answer, raised an exception, or run out of time, or its check is incomplete.

    `verdict` is `"failed"` or `"incomplete"`. `cases` are the shrunk cases of a failure. Each has the
    arguments of the class or function, and then the list of queries if there is one. `protocol` is
    the same as input for `lccp check --replay`.
    """

    verdict: str
    cases: list[Case]
    protocol: str


class Skip(Exception):
    """Raise this in the code under test to decline a case that is outside its preconditions."""


@dataclass(frozen=True)
class Settings:
    """The arguments of `check`, as the judge takes them."""

    seed: int
    seconds: float | None
    cases: int | None
    timeout: float
    memory: str | None
    min_letter: int | None
    max_letter: int | None
    min_length: int | None
    max_length: int | None
    max_holes: int | None
    max_blocks: int | None
    max_mismatches: int | None
    no_holes: bool


def _limit(name: str, value: int | None, most: int = sys.maxsize) -> int | None:
    return None if value is None else min(count(name, value), most)


def _stack(error: BaseException) -> str:
    """The last frames of the code under test, each on a line of its own."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [f for f in frames if Path(f.filename).parent != Path(__file__).parent]
    return "".join(f"\n  | in {f.name} at {f.filename}:{f.lineno}" for f in own[-10:])


def _number(value: Any, what: object) -> int:
    if not 0 <= (number := operator.index(value)) <= sys.maxsize:
        raise ValueError(f"the answer to {what} is {number}")
    return number


def _answers(
    build: Callable[..., Any], problem: str, word: list[int], queries: list[Case]
) -> list[int]:
    built = build(word)
    methods = [getattr(built, name, None) for name in (problem, "query")]
    query = next(filter(callable, [*methods, built]), None)
    if query is None:
        raise TypeError(f"{type(built).__name__} has no method {problem} or query")
    return [_number(query(*arguments), arguments) for arguments in queries]


def _output(items: Any, width: int | None) -> list[int]:
    """The numbers of the protocol, in which rows follow their count."""
    rows = [tuple(item) if width and width > 1 else (item,) for item in items]
    if any(len(row) != (width or 1) for row in rows):
        raise ValueError(f"each row must have {width} numbers")
    numbers = [_number(value, "the case") for row in rows for value in row]
    return numbers if width is None else [len(rows), *numbers]


def check(
    build: Callable[..., Any],
    *,
    problem: str = "lccp",
    seed: int = 0,
    seconds: float | None = None,
    cases: int | None = None,
    timeout: float = 1.0,
    memory: int | str | None = None,
    min_letter: int | None = None,
    max_letter: int | None = None,
    min_length: int | None = None,
    max_length: int | None = None,
    max_holes: int | None = None,
    max_blocks: int | None = None,
    max_mismatches: int | None = None,
    no_holes: bool = False,
) -> Report:
    """Checks an implementation against the definition, and raises `CheckError` with a small case if it fails.

    `build(word)` takes a list of integers with -1 for a hole. What it makes has a method
    `lccp(i, j)`, or `query(i, j)`, for positions below the length.

    In the problems `lcp`, `rmq` and `mismatches`, it makes a function or has a method `query`, which
    takes `i, j`, `l, r` or `i, j, k`. In the others, `build` returns the output:

    - `suffix-array`, `prefix-table`: `build(word)` gives a number for each symbol.
    - `lcp-array`: so does `build(word, suffix_array)`.
    - `search`: `build(text, pattern, k)` gives the starts, in increasing order.
    - `runs`: `build(word)` gives `(start, end, period)` for each run.
    - `matches`: `build(target, query, L, K)` gives `(target_start, query_start, length)` for each.

    The check starts with the core list, whose words have up to some thousands of symbols. If that list
    is not finished, or fewer than 100 cases are accepted, `CheckError` has the verdict `"incomplete"`.
    Larger words follow, and with `seconds` of CPU time or `cases`, seeded words too. A large word that
    takes over `timeout` seconds is left out, and the report says so; in the core list it gets four
    times as long. `memory` limits what `tracemalloc` sees, in bytes or as a size such as `"1G"`.

    The other options limit the cases, as those of `lccp check` do. With `no_holes`, the answer is the
    ordinary longest common extension. To decline any other case, raise `lccp.Skip`.
    """
    if not callable(build):
        raise TypeError(
            f"check takes a class or a function, not {type(build).__name__}"
        )

    has_queries, width = _native.layout(problem)

    def answers(case: Case) -> list[int]:
        if has_queries:
            return _answers(build, problem, *case)
        return _output(build(*case), width)

    def run(
        given: list[Case], time: float, most_bytes: int
    ) -> tuple[list[int], list[int]] | tuple[str, str, int]:
        outputs: list[list[int] | None] = []

        def work() -> None:
            for case in given:
                try:
                    outputs.append(answers(case))
                except Skip:
                    outputs.append(None)

        try:
            within(time, None if memory is None else most_bytes, work)
        except OutOfTime as error:
            return "hang", f"ran for over {time:.3g} s{_stack(error)}", len(outputs)
        except (MemoryError, OutOfMemory):
            return "memory", "ran out of memory", len(outputs)
        except RecursionError:
            return "memory", "exceeded sys.getrecursionlimit()", len(outputs)
        except Exception as error:  # noqa: BLE001 (whatever it raises is a finding)
            place = traceback.extract_tb(error.__traceback__)[-1]
            message = f"raised {error!r} at {place.filename}:{place.lineno}"
            return "crash", message, len(outputs)
        declined = [at for at, output in enumerate(outputs) if output is None]
        return [number for output in outputs for number in output or ()], declined

    settings = Settings(
        seed=count("seed", seed),
        seconds=seconds,
        cases=_limit("cases", cases),
        timeout=timeout,
        memory=None if memory is None else str(memory),
        min_letter=_limit("min_letter", min_letter, 2**32 - 1),
        max_letter=_limit("max_letter", max_letter, 2**32 - 1),
        min_length=_limit("min_length", min_length),
        max_length=_limit("max_length", max_length),
        max_holes=_limit("max_holes", max_holes),
        max_blocks=_limit("max_blocks", max_blocks),
        max_mismatches=_limit("max_mismatches", max_mismatches),
        no_holes=bool(no_holes),
    )
    name = getattr(build, "__qualname__", repr(build))
    outcome = _native.judge(name, problem, run, settings)
    if outcome["verdict"] == "ok":
        return Report(
            outcome["cases"], outcome["queries"], outcome["text"], outcome["declined"]
        )
    failure = CheckError(outcome["text"])
    failure.verdict = outcome["verdict"]
    failure.cases = outcome["failing_cases"]
    failure.protocol = outcome["protocol"]
    raise failure


CheckError.__module__ = Skip.__module__ = Report.__module__ = "lccp"
