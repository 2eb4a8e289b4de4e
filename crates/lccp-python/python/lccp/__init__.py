"""Longest common extension (LCE) with wildcards, up to whole genomes.

A word has letters and holes, and a hole is compatible with every symbol.

>>> import lccp
>>> lccp.Index("ab??a???bcab?").lccp(2, 5)
8

`Index` answers queries and finds patterns, maximal matches and runs. `check` compares
your own implementation with the definition.
"""

from ._check import CheckError, Report, Skip, check
from ._index import Index, Record
from ._native import __version__

__all__ = ["CheckError", "Index", "Record", "Report", "Skip", "__version__", "check"]
