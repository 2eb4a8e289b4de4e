"""Times the Python package, the C library and a saved index, and prints a table.

usage: bindings.py LCCP DATA TABLE RUST_BATCH C_BATCH

It needs the packages `lccp` and `pydivsufsort`.
"""

import importlib
import subprocess
import sys
import tempfile
import timeit
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
from timing import Bench, Row

lccp, pydivsufsort = (
    importlib.import_module(name) for name in ["lccp", "pydivsufsort"]
)
PAIRS = 1_000_000


def least(*calls: Callable[[], object], rounds: int = 5) -> list[float]:
    """The least seconds of each call. They take turns, so that all meet the same noise."""
    runs = [[timeit.timeit(call, number=1) for call in calls] for _ in range(rounds)]
    return [min(each) for each in zip(*runs)]


def python(bench: Bench, _: list[str]) -> Iterator[Row]:
    text = bench.letters("sarscov2_418.fa").encode()
    builds = [
        partial(lccp.Index, text, b"N", threads=1),
        partial(pydivsufsort.WonderString, text),
    ]
    ours, theirs = (build() for build in builds)
    pairs = np.random.default_rng(1).integers(0, len(text), (PAIRS, 2))
    some = pairs[: PAIRS // 10].tolist()

    def singly(ask: Callable[[int, int], int]) -> None:
        for i, j in some:
            ask(i, j)

    yield ["", "`lccp`", "`WonderString`", "ratio"]
    times = least(
        lambda: builds[0]().lccp(0, 1), lambda: builds[1]().lcp(0, 1), rounds=3
    )
    yield [
        "Build",
        *(f"{1e3 * time:.0f} ms" for time in times),
        f"{times[1] / times[0]:.0f}×",
    ]
    batches = partial(ours.lccp, pairs[:, 0], pairs[:, 1]), partial(theirs.lcp, pairs)
    loops = partial(singly, ours.lccp), partial(singly, theirs.lcp)
    for name, calls, count in [
        ("A pair in a batch", batches, PAIRS),
        ("A single call", loops, len(some)),
    ]:
        times = least(*calls)
        cells = (f"{1e9 * time / count:,.0f} ns" for time in times)
        yield [name, *cells, f"{times[1] / times[0]:.0f}×"]


def batch(program: str, word: Path, pairs: Path) -> tuple[float, int]:
    """The nanoseconds per pair, and the sum of the answers."""
    time, total = subprocess.check_output([program, word, pairs]).split()
    return float(time), int(total)


def languages(bench: Bench, programs: list[str]) -> Iterator[Row]:
    viruses, pairs = bench.data / "sarscov2_418.fa.gz", bench.folder / "pairs"
    joined = bench.folder / bench.fasta([bench.letters("sarscov2_418.fa")])
    yield ["virus genomes", "Rust", "C", "Python", "C over Rust", "Python over Rust"]
    for name, word in [("As one record", joined), ("As 418 records", viruses)]:
        index = lccp.Index.read(word, threads=1)
        positions = np.random.default_rng(1).integers(0, len(index), (2, PAIRS))
        positions.tofile(pairs)
        rounds = []
        for _ in range(5):
            results = [batch(program, word, pairs) for program in programs]
            if {total for _, total in results} != {index.lccp(*positions).sum()}:
                raise SystemExit("the answers differ")
            own = 1e9 * least(partial(index.lccp, *positions), rounds=15)[0] / PAIRS
            rounds.append([*(time for time, _ in results), own])
        times = [min(each) for each in zip(*rounds)]
        ratios = (f"{time / times[0]:.2f}" for time in times[1:])
        yield [name, *(f"{time:.1f} ns" for time in times), *ratios]


def saved(bench: Bench, _: list[str]) -> Iterator[Row]:
    names, length = ["genome.fa", "genome.lccp", "copy.lccp"], 3_100_000_000
    fasta, file, copy = (bench.folder / name for name in names)
    options = f"genome --length {length} --blocks 1000 --format fasta --seed 1"
    with fasta.open("wb") as output:
        subprocess.run(
            [bench.lccp, "generate", *options.split()], stdout=output, check=True
        )
    subprocess.run([bench.lccp, "index", fasta, "--output", file], check=True)
    # Small writes leave a file in small pages.
    subprocess.run(["dd", f"if={file}", f"of={copy}", "bs=64K"], check=True)
    words = [file.name, copy.name, f"{copy.name} --load", fasta.name]
    lines = [f"lccp query {word} --at 1000000000 2000000000" for word in words]
    costs = bench.costs(*lines, rounds=3)
    yield ["", "as saved", "a copy", "the copy with `--load`", "from FASTA"]
    cells = (f"{cost.time()}, {cost.megabytes:,.0f} MB" for cost in costs)
    yield ["`lccp query` of one pair", *cells]

    indexes = [
        lccp.Index.read(word, threads=1, load=load)
        for word, load in [(file, False), (copy, False), (copy, True), (fasta, False)]
    ]
    uniform = np.random.default_rng(1).integers(0, length, (2, PAIRS))
    found = indexes[-1].matches(min_length=2000, stop_at_holes="never")
    long = np.random.default_rng(1).choice(found, PAIRS)
    copies = np.array([long["query_start"], long["target_start"]]) + uniform[0] % 500
    for name, pairs in [
        ("A uniform pair", uniform),
        ("A pair in a long repeat", copies),
    ]:
        if len({index.lccp(*pairs).tobytes() for index in indexes}) > 1:
            raise SystemExit("the answers differ")
        times = least(*(partial(index.lccp, *pairs) for index in indexes), rounds=15)
        cells = (f"{1e9 * time / PAIRS:.0f} ns" for time in times)
        yield [f"{name}, once warm", *cells]


def main(command: str, data: str, table: str, *programs: str) -> None:
    measure = {function.__name__: function for function in [python, languages, saved]}[
        table
    ]
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(command).resolve(), Path(data), Path(folder))
        for row in measure(bench, list(programs)):
            print(*row, sep="\t", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
