"""Replaces the tables of docs/figures.md for which a folder has result files of measure.sh.

python3 benches/figures/page.py FOLDER

A table stands between the comments `<!-- its_name -->` and `<!-- end -->`. The README's headline figures
are then written anew.
"""

import re
import sys
from collections.abc import Callable, Iterator
from functools import cache
from math import log
from pathlib import Path
from statistics import geometric_mean, linear_regression, median

import headlines
import problems
from results import Workload, differ, duration, load, number, ratio, size, span, table

MODES = ["independent", "chained"]
REAL_NAMES = {
    "vcholerae_inaba.fa.gz": "Cholera genome",
    "reads_SRR059298.fq.gz": "Reads",
    "uniprot_20k.faa.gz": "Proteins",
    "sarscov2_418.fa.gz": "Virus genomes",
    "human_chrX_70M.fa.gz": "Chromosome X",
    "rrna16s_aligned.fa.gz": "16S alignment",
}
WRAPPED = "auto as a plug-in"
Workloads = dict[str, Workload]


def code(*names: str) -> list[str]:
    return [f"`{name}`" for name in names]


def mean(values: list[float | None]) -> float | None:
    known = [value for value in values if value]
    return geometric_mean(known) if known else None


def backends(full: Workloads) -> str:
    names = ["floor", "auto", "sa-rmq", "kangaroo", "scan", "tradeoff", "walk"]
    sets = [(w, s) for w in full.values() for s in w.sets]
    sets = [(w, s) for w, s in sets if all(w.query(name, s) for name in names)]
    words = dict.fromkeys(w for w, _ in sets)
    rows = [
        code(name)
        + [number(mean([w.query(name, s, mode) for w, s in sets])) for mode in MODES]
        + [number(mean([ratio(w.build(name), w.length) for w in words]))]
        for name in names
    ]
    header = ["ns", "independent query", "chained query", "build, per symbol"]
    return (
        f"These are geometric means over the {len(words)} words and {len(sets)} query sets of"
        f" `lccp bench` that all these backends completed.\n\n{table(header, rows)}"
    )


def real_builds(real: Workloads) -> str:
    rows = [
        [REAL_NAMES[w.name], f"{number(w.length / 1e6)} M"]
        + [size(w.bytes("sa-rmq", "estimate")), size(w.bytes("auto"))]
        + [size(w.bytes("auto", "peak")), duration(w.build("auto"))]
        + [number(ratio(w.build("auto"), w.build("divsufsort")))]
        for w in real.values()
    ]
    header = ["word", "n", "the paper's table", "`auto`: index", "peak", "build"]
    return table([*header, "build ÷ `divsufsort`"], rows)


def real_queries(real: Workloads) -> str:
    rows = [
        [REAL_NAMES[w.name]]
        + [number(w.query(name, "uniform")) for name in ["floor", "auto"]]
        + [number(w.query(name, "32-mer")) for name in ["auto", "scan", "kangaroo"]]
        for w in real.values()
    ]
    header = ["word", "uniform pairs: floor", "`auto`", "a shared 32-mer: `auto`"]
    return table(header + code("scan", "kangaroo"), rows)


def long_answers(full: Workloads) -> str:
    names = ["auto", "scan", "kangaroo", "tradeoff", "sa-rmq"]
    rows = [
        [f"`{w.name}`", f"{w.data['hole_blocks']:,}"]
        + [number(w.query(name, "2^19")) for name in names]
        for w in full.values()
        if w.query("auto", "2^19")
    ]
    return table(["workload", "μ", *code(*names)], rows)


def scattered(full: Workloads) -> str:
    rows = [
        [f"{w.name.rpartition('-')[2]}%"]
        + [number(ratio(w.build("auto"), w.length))]
        + [number(ratio(w.build("auto"), w.build("divsufsort")))]
        + [number(w.query("auto", "2^14", mode)) for mode in MODES]
        + [number(w.query("scan", "2^14"))]
        for w in full.values()
        if w.name.startswith("low-coverage")
    ]
    header = ["missing", "build, ns per symbol", "÷ `divsufsort`", "`auto`: batch"]
    return table([*header, "chain", "`scan`: batch"], rows)


def whole_genomes(giant: Workloads) -> str:
    def row(w: Workload) -> list[str]:
        peak = w.bytes("auto", "process_peak")
        queries = [("floor", "uniform"), ("auto", "uniform")]
        queries += [("auto", "2^14"), ("scan", "2^14")]
        return [
            f"{number(w.length / 1e9)} billion",
            duration(w.build("auto")),
            size(w.bytes("auto")),
            f"{size(peak)}, {ratio(peak, w.length):.2f} per symbol",
            *(number(w.query(*query)) for query in queries),
        ]

    header = ["n", "build", "index", "peak with the word", "floor", "uniform pairs"]
    header += ["answers of 2¹⁴ to 2¹⁵: `auto`", "`scan`"]
    return table(header, map(row, giant.values()))


def losses(workloads: list[Workload]) -> str:
    compared, worst = 0, list[list[str]]()
    for w in (w for w in workloads if w.length >= 1 << 20):
        lost = []
        for name, mode in ((name, mode) for name in w.sets for mode in MODES):
            ours = w.query("auto", name, mode)
            rivals = ["scan", "kangaroo", "sa-rmq"]
            times = [
                (t, rival) for rival in rivals if (t := w.query(rival, name, mode))
            ]
            if ours and times:
                compared += 1
                best, rival = min(times)
                both = (w.samples(who, name, mode) for who in ["auto", rival])
                if ours > 1.5 * best and differ(*both):
                    lost.append((ours / best, name, mode, ours, best, rival))
        if lost:
            _, name, mode, ours, best, rival = max(lost)
            worst.append(
                [REAL_NAMES.get(w.name, f"`{w.name}`"), f"{name}, {mode}", f"`{rival}`"]
                + [number(best), number(ours), f"{w.info(name)['diagonals']:,}"]
                + [str(len(lost))]
            )
    header = ["word", "its worst set", "the best", "its time", "`auto`", "diagonals"]
    return (
        f"The full run and the real files give {compared} query times for words of 2²⁰ symbols"
        " or more. Each set counts\nonce as a batch and once as a chain. In"
        f" {sum(int(row[-1]) for row in worst)} of these cases, `auto` takes over 1.5 times as"
        " long as the best of\n`scan`, `kangaroo` and `sa-rmq`, and differs by more than"
        " [the noise](benchmarks.md#method).\n\n"
        + table([*header, "figures lost"], worst, texts=3)
    )


def against(
    words: list[Workload], ours: str, other: str
) -> Iterator[list[float | None]]:
    """Our figures over the other's: builds, then each mode of every set."""
    yield [ratio(w.build(ours), w.build(other)) for w in words]
    for mode in MODES:
        sets = ((w, s) for w in words for s in w.sets)
        yield [ratio(w.query(ours, s, mode), w.query(other, s, mode)) for w, s in sets]


def packed(run: Workloads) -> str:
    sets = ["uniform", *(f"2^{exponent}" for exponent in range(5, 13))]
    rows = [
        [w.name, label]
        + [
            number(ratio(w.query(WRAPPED, name, mode), w.query("auto", name, mode)))
            for name in sets
        ]
        for w in run.values()
        for label, mode in zip(["batch", "chain"], MODES, strict=True)
    ]
    return table(["word", "", *sets], rows, texts=2)


def plugin(run: Workloads) -> str:
    words = list(run.values())
    figures = list(against(words, WRAPPED, "auto")) + [
        [ratio(w.bytes(WRAPPED, kind), w.bytes("auto", kind)) for w in words]
        for kind in ["index", "peak"]
    ]
    names = ["build", "independent queries", "chained queries", "size", "peak"]
    rows = [
        [name, str(len(ratios)), f"{mean(ratios):.2f}", span(ratios)]
        for name, ratios in zip(names, figures, strict=True)
    ]
    both = [WRAPPED, "auto"]
    times = [[w.rows[who]["build_ns"] for who in both] for w in words] + [
        [w.samples(who, name, mode) for who in both]
        for w in words
        for name in w.sets
        for mode in MODES
    ]
    apart = sum(differ(*two) for two in times)
    return (
        table(["plug-in ÷ built-in", "figures", "geometric mean", "range"], rows)
        + f"\n\nOf the {len(times)} times, {apart} differ by more than"
        " [the noise](benchmarks.md#method)."
    )


def sets_of(w: Workload, start: str) -> list[str]:
    return [name for name in w.sets if name.startswith(start)]


def peers(words: list[Workload], kinds: dict[str, str]) -> str:
    rows = [
        [w.name, name, number(ratio(w.bytes(name), w.length))]
        + [number(ratio(w.bytes(name, "peak"), w.length))]
        + [number(ratio(w.build(name), w.length))]
        + [
            number(mean([w.query(name, s, mode) for s in sets_of(w, start)]))
            for start in kinds.values()
            for mode in MODES
        ]
        for w in words
        for name, row in w.rows.items()
        if row["index_bytes"] is not None
    ]
    header = ["word", "", "bytes per symbol", "at the peak", "build, ns per symbol"]
    header += [column for kind in kinds for column in [f"{kind}: batch", "chain"]]
    return table(header, rows, texts=2)


def over_sss(words: list[Workload]) -> str:
    def best(w: Workload, name: str, mode: str) -> float:
        times = (
            w.query(who, name, mode) for who in w.rows if who.startswith("lce_sss")
        )
        return min(time for time in times if time)

    batches, chains = (
        [
            ratio(best(w, s, mode), w.query("auto", s, mode))
            for w in words
            for s in sets_of(w, "2^")
        ]
        for mode in MODES
    )
    return (
        f"Over their {len(batches)} buckets, the faster form of `lce_sss` takes"
        f" {number(mean(batches))} times as long as `auto` in batches\n({span(batches)} by"
        f" bucket), and {number(mean(chains))} times in chains ({span(chains)})."
    )


def peer_growth(run: Workloads) -> str:
    sweep = [w for w in run.values() if w.data["sweep"]]
    blocks = [w.data["hole_blocks"] for w in sweep]
    rows = []
    for name, row in sweep[0].rows.items():
        times = [time for w in sweep if (time := w.query(name, w.sets[0]))]
        if len(times) == len(sweep) and row["role"] != "floor":
            fit = linear_regression([log(x) for x in blocks], [log(t) for t in times])
            slope = f"{fit.slope:.2f}".replace("-0.00", "0.00").replace("-", "−")
            rows.append([name, row["claimed_query"], *map(number, times), slope])
    header = ["", "claimed", *(f"μ = {count:,}" for count in blocks), "slope"]
    return table(header, rows, texts=2)


def primer(path: Path) -> str:
    runs = [line.split("\t") for line in path.read_text().splitlines()]
    rows = []
    for mismatches in dict.fromkeys(run[1] for run in runs):
        if len(hits := {run[4] for run in runs if run[1] == mismatches}) != 1:
            raise SystemExit(f"{path}: the two programs find different hits")
        cells, times = [mismatches, f"{int(hits.pop()):,}"], []
        for program in ["lccp", "seqkit"]:
            own = [run for run in runs if run[:2] == [program, mismatches]]
            times.append(median(float(run[2]) for run in own) * 1e9)
            peak = max(int(run[3]) for run in own) * 1024
            cells.append(f"{duration(times[-1])}, {size(peak)}")
        rows.append([*cells, number(times[1] / times[0])])
    return table(["mismatches", "hits", "`lccp`", "`seqkit`", "ratio of times"], rows)


def printed(path: Path) -> str:
    """A table that a benchmark has printed with tabs."""
    header, *rows = (line.split("\t") for line in path.read_text().splitlines())
    texts = 1 if any(row[1][:1].isdigit() for row in rows) else 2
    return table(header, rows, texts)


def machine(path: Path) -> str:
    used = load(path)[0]["machine"]
    return (
        f"{used['cores']} cores of an {used['cpu']} ({', '.join(used['cpu_features'])})"
    )


def computed(folder: Path) -> dict[str, Callable[[], str]]:
    """How to make each table that is not a printed one."""

    @cache
    def run(name: str) -> Workloads:
        return load(folder / f"{name}.json")[1]

    def words(*names: str) -> list[Workload]:
        return [w for name in names for w in run(name).values()]

    def texts() -> list[Workload]:
        return [run("peers")[name] for name in ["virus", "chromosome", "source"]]

    return {
        "machine": lambda: machine(folder / "full.json"),
        "backends": lambda: backends(run("full")),
        "real_builds": lambda: real_builds(run("real")),
        "real_queries": lambda: real_queries(run("real")),
        "long_answers": lambda: long_answers(run("full")),
        "scattered": lambda: scattered(run("full")),
        "whole_genomes": lambda: whole_genomes(run("giant")),
        "losses": lambda: losses(words("full", "real")),
        "packed": lambda: packed(run("packed")),
        "plugin": lambda: plugin(run("plugin")),
        "peers_no_holes": lambda: peers(
            texts(), {"buckets": "2^", "neighbours": "sa-"}
        ),
        "over_sss": lambda: over_sss(texts()),
        "peers_holes": lambda: peers([run("peers")["holes"]], {"buckets": "2^"}),
        "peer_growth": lambda: peer_growth(run("peers")),
        "problems": lambda: problems.overview(folder / "problems.md"),
        "minima": lambda: problems.minima(words("minima")),
        "primer": lambda: primer(folder / "primer.tsv"),
    }


def main(folder: Path) -> None:
    tables = computed(folder)

    def replace(found: re.Match[str]) -> str:
        name, margin = found.groups()
        try:
            new = tables[name]() if name in tables else printed(folder / f"{name}.tsv")
        except FileNotFoundError as missing:
            print(f"kept {name}: there is no {missing.filename}", file=sys.stderr)
            return found[0]
        return f"<!-- {name} -->{margin}{new}{margin}<!-- end -->"

    docs = Path(__file__).resolve().parents[2] / "docs"
    page = (docs / "figures.md").read_text()
    page = re.sub(r"(?s)<!-- (\w+) -->(\n?).*?<!-- end -->", replace, page)
    (docs / "figures.md").write_text(page)
    headlines.write()
    if (plot := folder / "plots/fibonacci.independent.svg").exists():
        (docs / "query-time.svg").write_text(plot.read_text())


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
