"""Words and patterns in each form that users give, as the native part takes them."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import count, symbols
from ._sequences import (
    Bytes,
    Sequences,
    encoded,
    entries,
    is_bytes,
    is_of_integers,
    is_sequence,
    named,
)

Resources = tuple[int | None, str | None]
Word = Sequences | ArrayLike


def size(given: int | str | None) -> str | None:
    """A number of bytes, or a size such as `"4G"`."""
    return None if given is None else str(given)


def resources_of(threads: int | None, memory: int | str | None) -> Resources:
    return min(count("threads", threads, 0), 1024), size(memory)


def hole_text(holes: str | Bytes | None) -> str | None:
    """Holes as the command takes them."""
    if isinstance(holes, Bytes):
        return bytes(holes).decode("ascii", "backslashreplace")
    return holes


def build(
    word: Any, holes: str | Bytes | None, alphabet: str | None, resources: Resources
) -> _native.Core:
    """The index of a word of any form. An alphabet makes text and bytes a sequence."""
    if alphabet is None and isinstance(word, str):
        if not isinstance(holes, str | None):
            raise TypeError("the holes of a str are a str")
        return _native.Core.from_text(word, holes, resources)
    if alphabet is None and is_bytes(word):
        if isinstance(holes, str) and not holes.isascii():
            raise TypeError("the holes of bytes are bytes")
        hole_bytes = None if holes is None else encoded(holes)
        return _native.Core.from_bytes(bytes(word), hole_bytes, resources)
    if alphabet is None and (isinstance(word, memoryview) or is_of_integers(word)):
        if holes is not None:
            raise TypeError("holes is for str and bytes; among integers the hole is -1")
        return _native.Core.from_integers(symbols(word), resources)
    alphabet = "dna" if alphabet is None else alphabet
    return _native.Core.from_sequences(
        named(word), alphabet, hole_text(holes), resources
    )


def build_like(target: _native.Core, word: Any, resources: Resources) -> _native.Core:
    """The index of a word that is read by the rules of `target`, as far as its form allows."""
    format, alphabet, holes, hole_bytes = target.rules()
    if alphabet is not None or (format == "text" and isinstance(word, str)):
        return build(word, holes, alphabet, resources)
    are_bytes = format == "bytes" and is_bytes(word)
    return build(word, hole_bytes if are_bytes else None, None, resources)


def pattern_texts(core: _native.Core, patterns: Any) -> list[bytes]:
    """One pattern or a collection of them, each as the command would take it."""
    listed = [pattern for _, pattern in entries(patterns, "the patterns")]
    if listed and isinstance(listed[0], int | np.integer):
        listed = [listed]
    is_integers = core.rules()[0] == "ints"
    return [
        ",".join(map(str, symbols(pattern).tolist())).encode()
        if is_integers and not is_sequence(pattern)
        else encoded(pattern)
        for pattern in listed
    ]
