from collections.abc import Callable
from os import PathLike
from typing import Any, Self, TypeAlias, final, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray
from typing_extensions import disjoint_base

_Resources: TypeAlias = tuple[int | None, str | None]
_Path: TypeAlias = str | PathLike[str]
_Records: TypeAlias = tuple[int | None, int | None]
_Integer: TypeAlias = int | np.integer[Any]
_Position: TypeAlias = _Integer | tuple[str | _Integer, _Integer]
_Positions: TypeAlias = ArrayLike | tuple[ArrayLike, ArrayLike]
_Numbers: TypeAlias = int | NDArray[np.intp] | None
_Case: TypeAlias = tuple[Any, ...]

__all__ = [
    "Base",
    "Core",
    "Kind",
    "__version__",
    "find_record",
    "judge",
    "kind",
    "layout",
    "letter_warnings",
    "matches",
    "names",
    "overlaps",
    "record_at",
    "runs",
    "search",
    "stretch",
]
__version__: str

@final
class Core:
    @staticmethod
    def from_text(text: str, holes: str | None, resources: _Resources) -> Core: ...
    @staticmethod
    def from_bytes(word: bytes, holes: bytes | None, resources: _Resources) -> Core: ...
    @staticmethod
    def from_integers(integers: NDArray[np.int64], resources: _Resources) -> Core: ...
    @staticmethod
    def from_sequences(
        sequences: list[tuple[str, bytes]],
        alphabet: str,
        holes: str | None,
        resources: _Resources,
    ) -> Core: ...
    @staticmethod
    def read(
        path: _Path, reading: tuple[str | None, ...], load: bool, resources: _Resources
    ) -> Core: ...
    @staticmethod
    def from_saved(saved: bytes, resources: _Resources) -> Core: ...
    @staticmethod
    def verify(path: _Path) -> None: ...
    def to_saved(self) -> bytes: ...
    def save(self, path: _Path) -> None: ...
    def __len__(self) -> int: ...
    def record_count(self) -> int: ...
    def rules(self) -> tuple[str, str | None, str, bytes]: ...
    def warnings(self) -> list[str]: ...
    def deferred_warnings(self) -> list[str]: ...
    def warnings_with(self, other: Core, iupac: bool) -> list[str]: ...

@final
class Kind:
    def one(self, records: _Records, i: int, j: int) -> int: ...
    def batch(
        self,
        records: tuple[_Numbers, _Numbers],
        i: NDArray[np.intp],
        j: NDArray[np.intp],
        answers: NDArray[np.intp],
    ) -> None: ...

@disjoint_base
class Base:
    def __new__(cls, core: Core) -> Self: ...
    @property
    def _core(self) -> Core: ...
    @overload
    def lccp(
        self,
        i: _Position,
        j: _Position,
        *,
        left: bool = False,
        mismatches: int = 0,
        iupac: bool = False,
        other: Base | None = None,
    ) -> int: ...
    @overload
    def lccp(
        self,
        i: _Positions,
        j: _Positions,
        *,
        left: bool = False,
        mismatches: int = 0,
        iupac: bool = False,
        other: Base | None = None,
    ) -> NDArray[np.intp]: ...

def kind(
    core: Core, other: Core | None, left: bool, mismatches: int, iupac: bool
) -> Kind: ...
def names(core: Core) -> list[str]: ...
def record_at(core: Core, number: int) -> tuple[str, int, int]: ...
def find_record(core: Core, name: str) -> int: ...
def stretch(core: Core, start: int, end: int) -> str | bytes | NDArray[np.int64]: ...
def letter_warnings(core: Core, has_iupac: bool) -> list[str]: ...
def search(
    core: Core,
    patterns: list[bytes],
    counts: tuple[int, int | None, int | None],
    flags: tuple[bool, bool, bool],
) -> tuple[NDArray[np.int64], list[str]]: ...
def matches(
    core: Core,
    query: Core | None,
    min_length: int,
    seed_length: int | None,
    stop_at_holes: int | None,
    flags: tuple[bool, bool, bool, bool],
) -> tuple[NDArray[np.int64], str]: ...
def runs(
    core: Core,
    periods: tuple[int, int],
    lengths: tuple[int, int],
    min_copies: list[int],
    stop_at_holes: int | None,
    has_details: bool,
) -> tuple[NDArray[np.int64], str]: ...
def overlaps(core: Core, what: str, start: int, end: int) -> NDArray[np.int64]: ...
def layout(problem: str) -> tuple[bool, int | None]: ...
def judge(
    name: str,
    problem: str,
    run: Callable[
        [list[_Case], float, int], tuple[list[int], list[int]] | tuple[str, str, int]
    ],
    settings: object,
) -> dict[str, Any]: ...
