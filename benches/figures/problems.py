"""The tables of docs/figures.md for the result files of problems.sh."""

import re
from pathlib import Path

from results import Workload, number, ratio, table


def overview(path: Path) -> str:
    """The tables of times that `lccp report --markdown` has written, with the best in bold."""
    tables = r"(?m)^(?:Running time|Time of).*\n\n((?:\|.*\n?)+)"
    return "\n".join(re.findall(tables, path.read_text())).strip()


def minima(workloads: list[Workload]) -> str:
    """The time of a query for each length of the ranges, and the size of the structure."""
    sets = workloads[0].sets
    rows = [
        [w.name, name, *(number(w.query(name, each)) for each in sets)]
        + [number(ratio(w.bytes(name), w.length))]
        for w in workloads
        for name in w.rows
    ]
    return table(["values", "", *sets, "bytes per value"], rows, texts=2)
