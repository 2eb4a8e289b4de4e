"""The index."""

from __future__ import annotations

import operator
import os
import warnings
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any, NamedTuple, Self, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import ask, count, integers, table

Bytes = bytes | bytearray | memoryview
Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]
Resources = tuple[int | None, str | None]
Pattern = str | Bytes | ArrayLike


class Record(NamedTuple):
    """A record's name, and its positions in the whole word, half open."""

    name: str
    start: int
    end: int


def _resources(threads: int | None, memory: int | str | None) -> Resources:
    return min(count("threads", threads, 0), 1024), None if memory is None else str(
        memory
    )


def _encoded(text: str | Bytes) -> bytes:
    """Text in UTF-8. Anything else that is no string of bytes is an error."""
    if not isinstance(text, str | Bytes):
        raise TypeError(f"expected str or bytes, not {type(text).__name__}")
    return text.encode() if isinstance(text, str) else bytes(text)


def _symbols(word: ArrayLike) -> NDArray[np.int64]:
    array = integers(word, "symbols", ValueError)
    if array.ndim != 1:
        raise TypeError(
            f"a word is str, bytes or a sequence of integers, not {array.ndim}-d"
        )
    return np.require(array, np.int64, ["C", "A"])


class Index(_native.Base):
    """A word with holes, and an index that answers queries on it.

    `word` is one of:

    - a `str`, in which `?`, `◇` and `⋄` are holes, or else the characters of `holes`;
    - `bytes`, of which those in `holes` are holes;
    - integers below 2**32, with -1 for a hole.

    `threads` serve the build, batches and the algorithms; the default is one for each core.
    `memory` bounds the build, in bytes or as a size such as `"4G"`; the default is half of what
    is available. An index does not change, and any number of threads may use it at once.

    >>> index = Index("ab??a???bcab?")
    >>> index.lccp(2, 5), index.lccp(9, 12, left=True), index.lccp([1, 0], [8, 2]).tolist()
    (8, 7, [3, 8])
    """

    _resources: Resources
    # The kinds of query that were used last, so that each is made once.
    _kinds: dict[tuple[_native.Core | None, bool, int, bool], _native.Kind]

    def __new__(
        cls,
        word: str | Bytes | ArrayLike,
        holes: str | Bytes | None = None,
        *,
        threads: int | None = None,
        memory: int | str | None = None,
    ) -> Self:
        resources = _resources(threads, memory)
        if isinstance(word, str):
            if not isinstance(holes, str | None):
                raise TypeError("the holes of a str are a str")
            core = _native.Core.from_text(word, holes, resources)
        elif isinstance(word, Bytes) and memoryview(word).itemsize == 1:
            if isinstance(holes, str) and not holes.isascii():
                raise TypeError("the holes of bytes are bytes")
            core = _native.Core.from_bytes(
                bytes(word), _encoded(holes or b""), resources
            )
        elif holes is not None:
            raise TypeError("holes is for str and bytes; among integers the hole is -1")
        else:
            core = _native.Core.from_integers(_symbols(word), resources)
        return cls._of(core, resources)

    @classmethod
    def _of(cls, core: _native.Core, resources: Resources) -> Self:
        index = _native.Base.__new__(cls, core)
        index._resources, index._kinds = resources, {}
        return index

    @classmethod
    def from_sequences(
        cls,
        sequences: Mapping[str, str | Bytes] | Iterable[tuple[str, str | Bytes]],
        alphabet: str = "dna",
        *,
        threads: int | None = None,
        memory: int | str | None = None,
    ) -> Self:
        """The index of named sequences, in either case. The hole is `N`, or `X` in a `"protein"`.

        >>> Index.from_sequences({"a": "ACN", "b": "acga"}).lccp(("a", 0), ("b", 0))
        3
        """
        pairs = sequences.items() if isinstance(sequences, Mapping) else sequences
        encoded = [(name, _encoded(text)) for name, text in pairs]
        resources = _resources(threads, memory)
        return cls._of(
            _native.Core.from_sequences(encoded, alphabet, resources), resources
        )

    @classmethod
    def read(
        cls,
        path: Path,
        *,
        format: str | None = None,
        alphabet: str | None = None,
        holes: str | Bytes | None = None,
        record: str | None = None,
        threads: int | None = None,
        memory: int | str | None = None,
    ) -> Self:
        """The index of any file that the command reads, by the options of the same names.

        That is FASTA, FASTQ, text, `"ints"` or `"bytes"`, plain or compressed; or a saved index,
        which is mapped into memory and opens at once. A doubtful guess gives a `UserWarning`.
        Raises `OSError` if the file cannot be read, and `ValueError` if it is malformed.
        """
        if isinstance(holes, Bytes):
            holes = bytes(holes).decode("ascii", "backslashreplace")
        resources = _resources(threads, memory)
        core = _native.Core.read(
            os.fsdecode(path), (format, alphabet, holes, record), resources
        )
        for warning in core.warnings():
            warnings.warn(warning, stacklevel=2)
        return cls._of(core, resources)

    def save(self, path: Path) -> None:
        """Saves the word and its index. An older file is replaced only by a whole new one."""
        self._core.save(os.fsdecode(path))

    @staticmethod
    def verify(path: Path) -> None:
        """Checks every byte of a saved index, and raises `ValueError` if it is damaged."""
        _native.Core.verify(os.fsdecode(path))

    def __reduce__(self) -> tuple[Any, ...]:
        cached = ("_resources", "_kinds", "records")
        state = {
            name: value for name, value in vars(self).items() if name not in cached
        }
        return self._unpickle, (self._core.to_saved(), self._resources), state or None

    @classmethod
    def _unpickle(cls, saved: bytes, resources: Resources) -> Self:
        # Stored pickles name this method.
        return cls._of(_native.Core.from_saved(saved, resources), resources)

    def __len__(self) -> int:
        """The number of symbols in all records."""
        return len(self._core)

    def __repr__(self) -> str:
        return f"<lccp.Index: {len(self)} symbols in {self._core.record_count()} record(s)>"

    @cached_property
    def records(self) -> tuple[Record, ...]:
        """The records, in order. A word without headers has one, named `word`."""
        return tuple(self.record(number) for number in range(self._core.record_count()))

    def record(self, key: str | SupportsIndex) -> Record:
        """The record of this name or number. An unknown or repeated name raises `KeyError`."""
        return Record(*self._core.record_at(self._number(key)))

    def _number(self, key: str | SupportsIndex) -> int:
        if isinstance(key, str):
            return self._core.find_record(key)
        if not 0 <= (number := operator.index(key)) < self._core.record_count():
            raise IndexError(
                f"there is no record {number} among {self._core.record_count()}"
            )
        return number

    def _side(self, side: Any) -> tuple[int | None, ArrayLike]:
        if not isinstance(side, tuple):
            return None, side
        if len(side) != 2 or not isinstance(side[0], str):
            raise TypeError(
                "a tuple is (name, positions); give several positions as a list"
            )
        return self._number(side[0]), side[1]

    def _ask(
        self,
        i: Any,
        j: Any,
        left: bool,
        mismatches: int,
        iupac: bool,
        other: Index | None,
    ) -> int | NDArray[np.intp]:
        """`lccp`, but for one plain pair."""
        other = _as_index("other", other)
        core = None if other is None or other is self else other._core
        key = (core, left, count("mismatches", mismatches), iupac)
        if (kind := self._kinds.get(key)) is None:
            kind = self._core.kind(*key)
            # A kind with another word holds a copy of both, so only those of the last are kept.
            kept = {
                old: it
                for old, it in self._kinds.items()
                if core is None or old[0] is None
            }
            self._kinds = dict(list(kept.items())[-15:]) | {key: kind}
        (first, i), (second, j) = (
            self._side(i),
            (self if other is None else other)._side(j),
        )
        return ask(kind, (first, second), i, j)

    def search(
        self,
        patterns: str | Bytes | Iterable[Pattern],
        *,
        mismatches: int = 0,
        both_strands: bool = False,
        max_holes: int | None = None,
        min_letters: int = 0,
        all: bool = False,
        literal: bool = False,
    ) -> NDArray[np.void]:
        """The hits of a pattern, or of a list of patterns, as `lccp search` finds them.

        Patterns are read by the word's own rules of case and holes. A hit may have `mismatches`,
        at most `max_holes` holes in the text, and at least `min_letters` letters that agree. Hits
        that lie wholly in holes are listed only with `all`. In nucleotides and proteins, ambiguity
        codes match where their sets meet, unless they are `literal`.

        The fields are `record`, `start`, `end`, `pattern`, `mismatches`, `strand` and `holes`.
        Records and patterns are numbers, and positions are within the record.

        >>> Index.from_sequences({"r": "GGCATNCGG"}).search("catac").tolist()
        [(0, 2, 7, 0, 0, '+', 1)]
        """
        listed: list[Any] = (
            [patterns] if isinstance(patterns, str | Bytes) else list(patterns)
        )
        if listed and isinstance(listed[0], int | np.integer):
            listed = [listed]
        texts = [self._pattern(pattern) for pattern in listed]
        counts = (
            count("mismatches", mismatches),
            count("max_holes", max_holes),
            count("min_letters", min_letters),
        )
        hits = _native.search(self._core, texts, counts, (both_strands, all, literal))
        return table(
            hits, "record", "start", "end", "pattern", "mismatches", "strand", "holes"
        )

    def _pattern(self, pattern: Pattern) -> bytes:
        if isinstance(pattern, str | Bytes):
            return _encoded(pattern)
        if not self._core.is_of_integers():
            raise TypeError("a pattern is str or bytes, unless the word is of integers")
        return ",".join(map(str, _symbols(pattern).tolist())).encode()

    def matches(
        self,
        query: Index | None = None,
        *,
        min_length: int,
        seed_length: int | None = None,
        both_strands: bool = False,
    ) -> NDArray[np.void]:
        """The maximal matches between `query` and this word, or with no query its repeats.

        A match has at least `min_length` symbols, and the same letter on both sides at
        `seed_length` consecutive ones: by default `min_length` or 32, whichever is less.

        The fields are `query_record`, `query_start`, `query_end`, `strand`, the same three of the
        `target`, and `letters`, the positions with the same letter on both sides.

        >>> target, query = Index("TTGACCA??GTCAT"), Index("AGACCATGGTCAG")
        >>> target.matches(query, min_length=10, seed_length=4).tolist()
        [(0, 1, 12, '+', 0, 2, 13, 9)]
        """
        query = _as_index("query", query)
        found = _native.matches(
            self._core,
            None if query is None else query._core,
            count("min_length", min_length),
            None if seed_length is None else count("seed_length", seed_length),
            both_strands,
        )
        own, other = (
            [f"{side}_{it}" for it in ("record", "start", "end")] for side in _SIDES
        )
        return table(found, *own, "strand", *other, "letters")

    def runs(
        self,
        *,
        min_period: int = 0,
        max_period: int | None = None,
        min_length: int = 0,
        max_length: int | None = None,
    ) -> NDArray[np.void]:
        """The maximal intervals with a weak period p and at least p pairs of the same letter.

        The fields are `record`, `start`, `end` and `period`, which is the least.

        >>> Index("CAGCA?CAGCAGT").runs().tolist()
        [(0, 0, 12, 3)]
        """
        periods = count("min_period", min_period), count("max_period", max_period)
        lengths = count("min_length", min_length), count("max_length", max_length)
        return table(
            _native.runs(self._core, periods, lengths),
            "record",
            "start",
            "end",
            "period",
        )

    def prefix_table(self, record: str | int | None = None) -> NDArray[np.int64]:
        """`lccp(0, i)` for each position of a record, which must be named if there are several."""
        return self._overlaps("prefix table", record)

    def periods(
        self, record: str | int | None = None, *, strong: bool = False
    ) -> NDArray[np.int64]:
        """Each p such that all symbols p apart are compatible; if `strong`, any multiple apart."""
        return self._overlaps("strong periods" if strong else "weak periods", record)

    def borders(self, record: str | int | None = None) -> NDArray[np.int64]:
        """Each length at which a proper prefix of a record is compatible with its suffix."""
        return self._overlaps("borders", record)

    def _overlaps(self, what: str, record: str | int | None) -> NDArray[np.int64]:
        if record is None and self._core.record_count() != 1:
            raise ValueError(
                f"the word has {self._core.record_count()} records; name one"
            )
        _, start, end = self.record(0 if record is None else record)
        return _native.overlaps(self._core, what, start, end)


_SIDES = ("query", "target")


def _as_index(name: str, value: object) -> Index | None:
    if value is None or isinstance(value, Index):
        return value
    raise TypeError(f"{name} must be an Index, not {type(value).__name__}")


# Pickles and help() name the package, whose modules may change.
Index.__module__ = Record.__module__ = "lccp"
