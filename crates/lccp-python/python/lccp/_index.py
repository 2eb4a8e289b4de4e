"""The index."""

from __future__ import annotations

import operator
import os
import warnings
from collections.abc import Iterable
from functools import cached_property
from typing import Any, Literal, NamedTuple, Self, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arrays import count, gap_length, optional_count, table, with_texts
from ._queries import ask, record_number, side
from ._sequences import Bytes, Sequences
from ._words import (
    Resources,
    Word,
    build,
    build_like,
    hole_text,
    pattern_texts,
    resources_of,
    size,
)

Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]
RecordKey = str | SupportsIndex


class Record(NamedTuple):
    """A record's name, and its positions in the whole word, half open."""

    name: str
    start: int
    end: int


def _warn(messages: list[str]) -> None:
    """Warns at the line that has called the calling method."""
    for message in messages:
        warnings.warn(message, stacklevel=3)


class Index(_native.Base):
    """A word with holes, and an index that answers queries on it.

    `word` is one of:

    - a `str`, in which `?`, `◇` and `⋄` are holes, or else the characters of `holes`;
    - `bytes`, of which those in `holes` are holes;
    - integers below 2**32, with -1 for a hole;
    - whatever else `from_sequences` takes, such as a Biopython `Seq`; and with an `alphabet`, a
      `str` or `bytes` too.

    A word that was probably meant as something else gives a `UserWarning`.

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
        word: Word,
        holes: str | Bytes | None = None,
        *,
        alphabet: str | None = None,
        threads: int | None = None,
        memory: int | str | None = None,
    ) -> Self:
        resources = resources_of(threads, memory)
        core = build(word, holes, alphabet, resources)
        _warn(core.warnings())
        return cls._of(core, resources)

    @classmethod
    def _of(cls, core: _native.Core, resources: Resources) -> Self:
        index = _native.Base.__new__(cls, core)
        index._resources, index._kinds = resources, {}
        return index

    @classmethod
    def from_sequences(
        cls,
        sequences: Sequences,
        alphabet: str = "dna",
        *,
        holes: str | Bytes | None = None,
        threads: int | None = None,
        memory: int | str | None = None,
    ) -> Self:
        """The index of sequences, in either case. The hole is `N`, or `X` in a `"protein"`.

        A sequence is a `str`, `bytes`, or a Biopython `Seq` or `SeqRecord`. Give one, or a mapping or
        a pandas `Series` of them, or an iterable of them or of `(name, sequence)`. Those that have no
        name are named `"0"`, `"1"` and so on. `holes` are letters in place of the default hole.

        >>> Index.from_sequences({"a": "ACN", "b": "acga"}).lccp(("a", 0), ("b", 0))
        3
        """
        resources = resources_of(threads, memory)
        core = build(sequences, holes, alphabet, resources)
        _warn(core.warnings())
        return cls._of(core, resources)

    @classmethod
    def read(
        cls,
        path: Path,
        *,
        format: str | None = None,
        alphabet: str | None = None,
        holes: str | Bytes | None = None,
        record: str | None = None,
        max_input: int | str | None = None,
        load: bool = False,
        threads: int | None = None,
        memory: int | str | None = None,
    ) -> Self:
        """The index of any file that the command reads, by the options of the same names.

        That is FASTA, FASTQ, text, `"ints"` or `"bytes"`, plain or compressed; or a saved index,
        which is mapped into memory and opens at once, or with `load` is read into memory. A
        doubtful guess gives a `UserWarning`. Raises `OSError` if the file cannot be read,
        `ValueError` if it is malformed, and `MemoryError` if the word takes more than `max_input`,
        which by default is half of the available memory.
        """
        resources = resources_of(threads, memory)
        reading = (format, alphabet, hole_text(holes), record, size(max_input))
        core = _native.Core.read(os.fsdecode(path), reading, load, resources)
        _warn(core.warnings())
        return cls._of(core, resources)

    def save(self, path: Path) -> None:
        """Saves the word and its index. An older file is replaced only by a whole new one."""
        self._core.save(os.fsdecode(path))

    @staticmethod
    def verify(path: Path) -> None:
        """Checks every byte of a saved index, and raises `ValueError` if it is damaged."""
        _native.Core.verify(os.fsdecode(path))

    def __reduce__(self) -> tuple[Any, ...]:
        cached = ("_resources", "_kinds", "_deferred_warnings", "records")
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

    @cached_property
    def names(self) -> NDArray[np.object_]:
        """The names of the records, as an array that their numbers index.

        >>> index = Index.from_sequences({"a": "GGCAT", "b": "CATTA"})
        >>> index.names[index.search("CAT")["record"]].tolist()
        ['a', 'b']
        """
        names = np.array(_native.names(self._core), object)
        names.flags.writeable = False
        return names

    @cached_property
    def _deferred_warnings(self) -> list[str]:
        return self._core.deferred_warnings()

    def record(self, key: RecordKey) -> Record:
        """The record of this name or number. An unknown or repeated name raises `KeyError`."""
        return Record(*_native.record_at(self._core, record_number(self._core, key)))

    def _range(self, record: RecordKey | None) -> tuple[int, int]:
        if record is None and self._core.record_count() != 1:
            raise ValueError(
                f"the word has {self._core.record_count()} records; name one"
            )
        return self.record(0 if record is None else record)[1:]

    def sequence(
        self,
        record: RecordKey | None = None,
        start: SupportsIndex = 0,
        end: SupportsIndex | None = None,
    ) -> str | bytes | NDArray[np.int64]:
        """The symbols from `start` to `end` of a record, which must be named if there are several.

        They are a `str`, unless the word is of bytes or of integers. Sequences are in upper case,
        and every hole is written as the first hole symbol. A range that is not within the record
        raises `IndexError`.

        >>> Index.from_sequences({"a": "GG", "b": "catnc"}).sequence("b", 1, 4)
        'ATN'
        """
        first, last = self._range(record)
        start, end = (
            operator.index(start),
            last - first if end is None else operator.index(end),
        )
        if not 0 <= start <= end <= last - first:
            raise IndexError(
                f"{start} to {end} is not within a record of {last - first} symbols"
            )
        return _native.stretch(self._core, first + start, first + end)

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
        if not isinstance(other, Index | None):
            raise TypeError(f"other must be an Index, not {type(other).__name__}")
        core = None if other is None or other is self else other._core
        key = (core, left, count("mismatches", mismatches), iupac)
        if (kind := self._kinds.get(key)) is None:
            kind = _native.kind(self._core, *key)
            if core is not None:
                _warn(self._core.warnings_with(core, iupac))
            elif not iupac:
                _warn(_native.letter_warnings(self._core, True))
            # A kind with another word holds a copy of both, so only those of the last are kept.
            kept = {
                old: it
                for old, it in self._kinds.items()
                if core is None or old[0] is None
            }
            self._kinds = dict(list(kept.items())[-15:]) | {key: kind}
        return ask(
            kind, side(self._core, i), side(self._core if core is None else core, j)
        )

    def search(
        self,
        patterns: Word,
        *,
        mismatches: int = 0,
        both_strands: bool = False,
        max_holes: int | None = None,
        min_letters: int | None = None,
        all: bool = False,
        literal: bool = False,
    ) -> NDArray[np.void]:
        """The hits of a pattern, or of a collection of patterns, as `lccp search` finds them.

        They may have any form that `from_sequences` takes, and are numbered in their order.
        Patterns are read by the word's own rules of case and holes. A hit may have `mismatches`,
        at most `max_holes` holes in the text, and at least `min_letters` letters that agree. Hits
        that lie wholly in holes are listed only with `all`. In nucleotides and proteins, ambiguity
        codes match where their sets meet, unless they are `literal`.

        In a sequence, a hit that covers holes needs evidence: the number of letters that match a
        letter, minus the number of mismatches, must be at least half of the number of letters in
        the pattern. `all`, `max_holes` and `min_letters` each replace this rule.

        The fields are `record`, `start`, `end`, `pattern`, `mismatches`, `strand` and `holes`.
        Records and patterns are numbers, and positions are within the record.

        >>> Index.from_sequences({"r": "GGCATNCGG"}).search("catac").tolist()
        [(0, 2, 7, 0, 0, '+', 1)]
        """
        texts = pattern_texts(self._core, patterns)
        counts = (
            count("mismatches", mismatches),
            optional_count("max_holes", max_holes),
            optional_count("min_letters", min_letters),
        )
        _warn(self._deferred_warnings)
        flags = both_strands, all, literal
        hits, messages = _native.search(self._core, texts, counts, flags)
        _warn(messages)
        return table(
            hits, "record", "start", "end", "pattern", "mismatches", "strand", "holes"
        )

    def matches(
        self,
        query: Index | Word | None = None,
        *,
        min_length: int,
        seed_length: int | None = None,
        both_strands: bool = False,
        stop_at_holes: int | Literal["never"] | None = None,
        unique: bool = False,
        iupac: bool = False,
        cigar: bool = False,
    ) -> NDArray[np.void]:
        """The maximal matches between `query` and this word, or with no query its repeats.

        `query` is an `Index`, or whatever makes one; it is then read by the rules of this word.
        A match has at least `min_length` symbols, and the same letter on both sides at
        `seed_length` consecutive ones: by default `min_length` or 32, whichever is less.

        A block of `stop_at_holes` holes or more ends a match. The default is 10 in sequences, and
        otherwise `"never"`. With `unique`, a match is kept only if neither of its intervals lies
        within that of another. With `iupac`, `U` is `T`, and ambiguity codes match where their
        sets meet.

        The fields are `query_record`, `query_start`, `query_end`, `strand`, the same three of the
        `target`, and `letters`, the positions with the same letter on both sides. With `cigar`
        there is a field `cigar` too, which has `=` for those positions and `M` for the others.

        >>> target, query = Index("TTGACCA??GTCAT"), Index("AGACCATGGTCAG")
        >>> target.matches(query, min_length=10, seed_length=4).tolist()
        [(0, 1, 12, '+', 0, 2, 13, 9)]
        """
        if query is not None and not isinstance(query, Index):
            query = Index._of(
                build_like(self._core, query, self._resources), self._resources
            )
            _warn(query._core.warnings())
        last = self if query is None else query
        _warn(
            self._deferred_warnings + ([] if last is self else last._deferred_warnings)
        )
        _warn(self._core.warnings_with(last._core, iupac))
        found, cigars = _native.matches(
            self._core,
            None if query is None else query._core,
            count("min_length", min_length),
            optional_count("seed_length", seed_length),
            gap_length(stop_at_holes),
            (both_strands, unique, iupac, cigar),
        )
        own, other = (
            [f"{word}_{it}" for it in ("record", "start", "end")] for word in _SIDES
        )
        rows = table(found, *own, "strand", *other, "letters")
        return with_texts(rows, cigars, "cigar", after="letters") if cigar else rows

    def runs(
        self,
        *,
        min_period: int = 0,
        max_period: int | None = None,
        min_length: int = 0,
        max_length: int | None = None,
        min_copies: int | Iterable[int] = 1,
        stop_at_holes: int | Literal["never"] | None = None,
        details: bool = False,
    ) -> NDArray[np.void]:
        """The maximal intervals with a weak period p and at least p pairs of the same letter.

        `min_copies` has the least number of whole copies for period 1, 2, 3 and so on. Its last
        number holds for all longer periods. A block of `stop_at_holes` holes or more ends a run.
        The default is 10 in sequences, and otherwise `"never"`.

        The fields are `record`, `start`, `end` and `period`, which is the least. With `details`,
        `holes`, `motif`, `canonical_motif` and `copies` follow.

        >>> Index("CAGCA?CAGCAGT").runs().tolist()
        [(0, 0, 12, 3)]
        """
        _warn(self._deferred_warnings + _native.letter_warnings(self._core, False))
        periods = count("min_period", min_period), count("max_period", max_period)
        lengths = count("min_length", min_length), count("max_length", max_length)
        if isinstance(min_copies, str | bytes):
            raise TypeError("min_copies takes numbers, such as (10, 6, 5), not text")
        copies = min_copies if isinstance(min_copies, Iterable) else [min_copies]
        found, motifs = _native.runs(
            self._core,
            periods,
            lengths,
            [count("min_copies", number) for number in copies],
            gap_length(stop_at_holes),
            details,
        )
        fields = "record", "start", "end", "period"
        if not details:
            return table(found, *fields)
        rows = table(found, *fields, "holes", "copies")
        return with_texts(rows, motifs, "motif", "canonical_motif", after="holes")

    def prefix_table(self, record: RecordKey | None = None) -> NDArray[np.int64]:
        """`lccp(0, i)` for each position of a record, which must be named if there are several."""
        return self._overlaps("prefix table", record)

    def periods(
        self, record: RecordKey | None = None, *, strong: bool = False
    ) -> NDArray[np.int64]:
        """Each p such that all symbols p apart are compatible; if `strong`, any multiple apart."""
        return self._overlaps("strong periods" if strong else "weak periods", record)

    def borders(self, record: RecordKey | None = None) -> NDArray[np.int64]:
        """Each length at which a proper prefix of a record is compatible with its suffix."""
        return self._overlaps("borders", record)

    def _overlaps(self, what: str, record: RecordKey | None) -> NDArray[np.int64]:
        return _native.overlaps(self._core, what, *self._range(record))


_SIDES = ("query", "target")


# Pickles and help() name the package, whose modules may change.
Index.__module__ = Record.__module__ = "lccp"
