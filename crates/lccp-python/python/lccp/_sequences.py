"""Sequences and collections of them, as Python, Biopython and pandas hold them.

Neither library is imported. Their types are known by their attributes.
"""

import os
import sys
from collections.abc import Iterable
from typing import Any, Protocol, SupportsBytes

import numpy as np

Bytes = bytes | bytearray | memoryview


class SeqRecordLike(Protocol):
    """What Biopython's `SeqRecord` has."""

    @property
    def id(self) -> Any: ...
    @property
    def seq(self) -> Any: ...


Sequence = str | Bytes | SupportsBytes | SeqRecordLike
Sequences = Sequence | Iterable[Any]

# Whoever lists single letters in a container of these packages means each letter by itself.
_CONTAINER_PACKAGES = sys.stdlib_module_names | {"numpy", "pandas"}


def _is_record(value: object) -> bool:
    # pandas gives any label as an attribute.
    return (
        hasattr(value, "seq") and hasattr(value, "id") and not hasattr(value, "items")
    )


def _is_seq(value: object) -> bool:
    # A path has `__bytes__` too, but no length.
    return hasattr(type(value), "__bytes__") and hasattr(type(value), "__len__")


def is_bytes(value: object) -> bool:
    """Whether `value` holds bytes. A view of signed or wider items holds integers."""
    if isinstance(value, memoryview):
        return value.format[-1] in "Bcs"
    return isinstance(value, bytes | bytearray)


def is_sequence(value: object) -> bool:
    """Whether `value` is one sequence: text, bytes, a `Seq` or a `SeqRecord`."""
    return (
        isinstance(value, str) or is_bytes(value) or _is_seq(value) or _is_record(value)
    )


def encoded(sequence: Any) -> bytes:
    """The letters of one sequence, with text in UTF-8."""
    if isinstance(sequence, str):
        return sequence.encode()
    if not is_sequence(sequence):
        raise TypeError(
            f"a sequence is str, bytes, Seq or SeqRecord, not {type(sequence).__name__}"
        )
    return encoded(sequence.seq) if _is_record(sequence) else bytes(sequence)


def is_of_integers(word: Any) -> bool:
    """Whether a word that is neither text nor bytes is meant as integers, and not as sequences."""
    if is_sequence(word) or hasattr(word, "columns") or isinstance(word, os.PathLike):
        return False
    if isinstance(word, list | tuple):
        first = word[:1]
    elif hasattr(word, "__array__"):
        first = np.asarray(word).flat[:1].tolist()
    else:
        return not isinstance(word, Iterable) or (
            hasattr(word, "__getitem__")
            and not hasattr(word, "items")
            and not any(is_sequence(item) for item, _ in zip(word, [0]))
        )
    return not any(is_sequence(item) or _is_pair(item) for item in first)


def _is_pair(item: object) -> bool:
    return isinstance(item, tuple | list) and len(item) == 2 and is_sequence(item[1])


def entries(given: Any, what: str) -> list[tuple[Any, Any]]:
    """Each item of a collection with its name, or with `None` if it has none."""
    kind = type(given).__name__
    if is_sequence(given):
        return [(given.id if _is_record(given) else "word", given)]
    if isinstance(given, os.PathLike):
        raise TypeError(f"{what} cannot be a {kind}; to read a file, use `Index.read`")
    if hasattr(given, "columns"):
        raise TypeError(
            f"{what} cannot be a {kind}; give one of its columns, as in"
            ' table.set_index("name")["sequence"]'
        )
    if hasattr(given, "items"):
        return list(given.items())
    if not isinstance(given, Iterable) and not hasattr(given, "__getitem__"):
        raise TypeError(
            f"{what} must be a sequence or a collection of them, not {kind}"
        )
    items = list(given)
    if type(given).__module__.partition(".")[0] not in _CONTAINER_PACKAGES:
        _refuse_letters(items, kind)
    return [
        (item[0], item[1])
        if _is_pair(item)
        else (item.id if _is_record(item) else None, item)
        for item in items
    ]


def _refuse_letters(items: list[Any], kind: str) -> None:
    if len(items) > 1 and all(
        is_sequence(it) and len(encoded(it)) == 1 for it in items
    ):
        raise TypeError(
            f"this {kind} has single letters, which may be one sequence or many; join them"
            " into a str, or give a dict"
        )


def named(given: Any) -> list[tuple[str, bytes]]:
    """The names and the letters of records. A record without a name goes by its number."""
    if isinstance(given, tuple) and _is_pair(given) and isinstance(given[0], str):
        raise TypeError(
            "a tuple of two may be a name and a sequence, or two sequences; give"
            " {name: sequence} or a list"
        )
    listed = entries(given, "the sequences")
    if all(name is None for name, _ in listed):
        _refuse_letters([item for _, item in listed], type(given).__name__)
    return [
        (_name(number if name is None else name), encoded(item))
        for number, (name, item) in enumerate(listed)
    ]


def _name(name: object) -> str:
    return name.decode() if isinstance(name, bytes) else str(name)
