"""Reading the result files of `lccp bench`, and writing figures as Markdown."""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

Json = dict[str, Any]


class Workload:
    """One word of a result file. A figure that was not measured is None."""

    def __init__(self, data: Json) -> None:
        self.data = data
        self.name: str = data["name"]
        self.length: int = data["length"]
        self.sets: list[str] = [info["name"] for info in data["sets"]]
        self.rows: dict[str, Json] = {row["name"]: row for row in data["rows"]}

    def info(self, name: str) -> Json:
        info: Json = self.data["sets"][self.sets.index(name)]
        return info

    def samples(self, who: str, name: str, mode: str) -> Json:
        queries = self.rows.get(who, {}).get("queries", [])
        times: Json = next((times for times in queries if times["set"] == name), {})
        samples: Json = times.get(f"{mode}_ns", {})
        return samples

    def query(self, who: str, name: str, mode: str = "independent") -> float | None:
        return self.samples(who, name, mode).get("median")

    def build(self, who: str) -> float | None:
        median: float | None = self.rows.get(who, {}).get("build_ns", {}).get("median")
        return median

    def bytes(self, who: str, kind: str = "index") -> float | None:
        count: float | None = self.rows.get(who, {}).get(f"{kind}_bytes")
        return count


def load(path: Path) -> tuple[Json, dict[str, Workload]]:
    run: Json = json.loads(path.read_text())
    if not run["complete"] or run["debug_build"]:
        raise SystemExit(f"{path} is not a whole run of a release build")
    return run, {data["name"]: Workload(data) for data in run["workloads"]}


def differ(a: Json, b: Json) -> bool:
    """Whether two times lie further apart than the noise, by the rule of `lccp bench`."""
    return bool(max(a["low"], b["low"]) > 1.25 * min(a["high"], b["high"]))


def ratio(a: float | None, b: float | None) -> float | None:
    return None if a is None or not b else a / b


def number(value: float | None) -> str:
    """Two digits under 10, and else three."""
    if value is None:
        return ""
    if value < 0.005:
        return "under 0.01"
    if value < 0.0995:
        return f"{value:.3f}"
    if value < 9.95:
        return f"{value:.2f}" if value < 0.995 else f"{value:.1f}"
    return f"{float(f'{value:.3g}'):,.0f}"


def scaled(value: float | None, units: Sequence[str]) -> str:
    if value is None:
        return ""
    step = sum(value >= 999.5 * 1000**power for power in range(len(units) - 1))
    return f"{number(value / 1000**step)} {units[step]}"


def duration(nanoseconds: float | None) -> str:
    return scaled(nanoseconds, ["ns", "µs", "ms", "s"])


def size(count: float | None) -> str:
    return scaled(count, ["B", "kB", "MB", "GB", "TB"])


def span(values: Iterable[float | None]) -> str:
    known = [value for value in values if value is not None]
    return f"{number(min(known))} to {number(max(known))}" if known else ""


def table(header: Sequence[str], rows: Iterable[Sequence[str]], texts: int = 1) -> str:
    """The first `texts` columns are aligned left, and the others right."""
    rule = ["---"] * texts + ["--:"] * (len(header) - texts)
    return "\n".join("| " + " | ".join(row) + " |" for row in [header, rule, *rows])
