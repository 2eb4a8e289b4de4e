"""Numbers and arrays, as users give them and as the native part takes them."""

import operator
import sys
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray


def count(name: str, value: SupportsIndex | None, default: int = sys.maxsize) -> int:
    """An argument that is a whole number from 0 up."""
    number = default if value is None else operator.index(value)
    if number < 0:
        raise ValueError(f"{name} is {number}, and cannot be negative")
    return min(number, sys.maxsize)


def optional_count(name: str, value: SupportsIndex | None) -> int | None:
    """A whole number from 0 up, or `None` for the library's default."""
    return None if value is None else count(name, value)


def gap_length(stop_at_holes: SupportsIndex | str | None) -> int | None:
    """The length of the shortest block of holes that ends a match or a run."""
    if not isinstance(stop_at_holes, str):
        return optional_count("stop_at_holes", stop_at_holes)
    if stop_at_holes != "never":
        raise ValueError(
            f'stop_at_holes is {stop_at_holes!r}; give a number, or "never"'
        )
    return sys.maxsize


def integers(
    values: ArrayLike, what: str, out_of_range: type[Exception]
) -> NDArray[Any]:
    """An array of some integer type, all of whose values fit `intp`."""
    if np.ma.is_masked(values):
        raise TypeError(f"{what} are masked; fill or drop those that are missing")
    array = np.asarray(values)
    if array.size == 0:
        return array.astype(np.intp)
    if (
        array.dtype.kind == "O"
        or array.dtype.kind == "f"
        and not hasattr(values, "dtype")
    ):
        # Python's integers have no bound, and a list of large ones may have become floats.
        array = np.asarray(
            np.frompyfunc(operator.index, 1, 1)(np.array(values, object)), object
        )
    elif array.dtype.kind not in "iu":
        raise TypeError(f"{what} must be integers, not {array.dtype}")
    if not np.can_cast(array.dtype, np.intp):
        for extreme in (
            [array.max()] if array.dtype.kind == "u" else [array.min(), array.max()]
        ):
            if abs(int(extreme)) > sys.maxsize:
                raise out_of_range(f"{extreme} is out of range for {what}")
    return array.astype(np.intp) if array.dtype.kind == "O" else array


def symbols(word: ArrayLike) -> NDArray[np.int64]:
    """A word of integers."""
    array = integers(word, "symbols", ValueError)
    if array.ndim != 1:
        raise TypeError(
            f"a word is str, bytes or a sequence of integers, not {array.ndim}-d"
        )
    return np.require(array, np.int64, ["C", "A"])


def table(numbers: NDArray[np.int64], *fields: str) -> NDArray[np.void]:
    """Rows that lie end to end, as a structured array. A strand becomes a character."""
    # The code of a character is the low half of its number.
    low_half = 4 * (sys.byteorder == "big")
    layout: Any = {
        "names": fields,
        "formats": ["U1" if field == "strand" else np.int64 for field in fields],
        "offsets": [
            8 * at + low_half * (field == "strand") for at, field in enumerate(fields)
        ],
        "itemsize": 8 * len(fields),
    }
    rows: NDArray[np.void] = numbers.view(np.dtype(layout))
    return rows


def with_texts(
    rows: NDArray[np.void], lines: str, *fields: str, after: str
) -> NDArray[np.void]:
    """The rows with more fields, which hold a `str` each. `lines` has those of each row in turn."""
    layout = [(name, rows.dtype[name]) for name in rows.dtype.names or ()]
    at = 1 + [name for name, _ in layout].index(after)
    wider = np.empty(
        len(rows), [*layout[:at], *((name, object) for name in fields), *layout[at:]]
    )
    for name, _ in layout:
        wider[name] = rows[name]
    texts = lines.split("\n")[:-1]
    for first, name in enumerate(fields):
        wider[name] = texts[first :: len(fields)]
    return wider
