"""Times `matches`, `runs` and `search` from start to exit, and prints a table.

usage: commands.py LCCP DATA TABLE

The table `peers` also runs the commands of the file that $LCCP_PEER_COMMANDS names. Each
line has `matches` or `runs`, a label and a command, between tabs. The command may use
{target}, {query} and {length}, or {word}. It prints a line for each result.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from itertools import cycle, product
from pathlib import Path

from timing import Bench, Row

# The tables measure the work on holes, so they turn off the defaults that avoid some of it.
CROSS_GAPS = "--stop-at-holes never"
WEAK_HITS = "--min-letters 0"


def chromosome(bench: Bench) -> str:
    """Chromosome X without its `N`, on which all programs give the same answers."""
    return bench.letters("human_chrX_70M.fa").replace("N", "")


def halves(bench: Bench) -> list[str]:
    text = chromosome(bench)
    return [
        bench.fasta([text[: len(text) // 2]]),
        bench.fasta([text[len(text) // 2 :]]),
    ]


def guides(bench: Bench) -> list[str]:
    """The files of 10 Mb of the chromosome, and of 10,000 random 20-mers."""
    text = bench.fasta([chromosome(bench)[10**7 : 2 * 10**7]])
    return [text, bench.fasta(bench.bases(20) for _ in range(10_000))]


def sturmian(directive: list[int], length: int) -> bytes:
    """A prefix of the standard word whose directive sequence repeats these numbers."""
    shorter, word, powers = b"b", b"a", cycle(directive)
    while len(word) < length:
        shorter, word = word, word * next(powers) + shorter
    return word[:length]


def peers(bench: Bench) -> Iterator[Row]:
    listed = Path(os.environ["LCCP_PEER_COMMANDS"]).read_text().splitlines()

    def outside(job: str, **fields: object) -> dict[str, str]:
        rows = (line.split("\t") for line in listed)
        return {label: line.format(**fields) for own, label, line in rows if own == job}

    def rows(
        name: str, ours: str, others: dict[str, str], rounds: int = 5
    ) -> Iterator[Row]:
        own, *costs = bench.costs(ours, *others.values(), rounds=rounds)
        for label, cost in zip(others, costs):
            ratio = f"{cost.seconds / own.seconds:.1f}×"
            yield [name, label, *own.cells(), *cost.cells(), ratio]

    yield [
        "job",
        "peer",
        "`lccp`",
        "memory",
        "rows",
        "the peer",
        "its memory",
        "its rows",
        "peer ÷ `lccp`",
    ]
    target, query = halves(bench)
    for length in [50, 100, 300]:
        yield from rows(
            f"`matches`, chromosome X, L = {length}",
            f"lccp matches {target} {query} --min-length {length}",
            outside("matches", target=target, query=query, length=length),
        )
    files = " ".join(
        bench.save(bench.real(f"vcholerae_{name}.fa")) for name in ["o395", "inaba"]
    )
    yield from rows(
        "`matches`, cholera, L = 50",
        f"lccp matches --both-strands --min-length 50 --stop-at-holes 1 {files}",
        {
            "E-MEM": f"e-mem -n -b -l 50 {files}",
            "MUMmer": f"mummer -maxmatch -n -b -l 50 {files}",
        },
        rounds=3,
    )
    text, patterns = guides(bench)
    subprocess.run(
        ["bowtie-build", text, "index"],
        cwd=bench.folder,
        capture_output=True,
        check=True,
    )
    longer = bench.fasta(bench.bases(22) for _ in range(20_000))
    for name, file, k in [
        ("10,000 20-mers", patterns, 2),
        ("10,000 20-mers", patterns, 3),
        ("20,000 22-mers", longer, 3),
    ]:
        yield from rows(
            f"`search`, {k} mismatches, {name}",
            f"lccp search {text} --patterns {file} --both-strands --mismatches {k}",
            {"Bowtie": f"bowtie -f -a -v {k} -x index {file}"},
        )
    for name, content in [
        ("unary", b"a" * 5_000_000),
        ("Sturmian: Fibonacci", sturmian([1], 5_000_000)),
        ("Sturmian: 1, 2, 1, 2, …", sturmian([1, 2], 5_000_000)),
        ("Sturmian: 5, 5, …", sturmian([5], 5_000_000)),
    ]:
        word = bench.save(content)
        yield from rows(
            f"`runs`, {name}", f"lccp runs {word}", outside("runs", word=word)
        )


def repeats(bench: Bench) -> Iterator[Row]:
    def tracts(length: int, unit: str, longest: int) -> str:
        parts = (
            bench.bases(200) + (unit * longest)[: bench.random.randint(40, longest)]
            for _ in range(length // 240)
        )
        return "".join(parts)[:length]

    def satellite(length: int) -> str:
        text = list((root * (length // len(root) + 1))[:length])
        for first in range(0, length, 10_000):
            start = first + bench.random.randrange(9_900)
            text[start : start + 100] = "N" * 100
        return "".join(text)

    root, genome = bench.bases(171), bench.bases(30_000)
    words: list[tuple[str, int, int, Callable[[int], str]]] = [
        ("Tracts of up to 1,000 `A`", 2000, 3 * 10**6, lambda n: tracts(n, "A", 1000)),
        (
            "Tracts of up to 300 of `CACA…`",
            1000,
            3 * 10**6,
            lambda n: tracts(n, "CA", 300),
        ),
        (
            "The same with 1% `N`",
            1000,
            3 * 10**6,
            lambda n: bench.changed(tracts(n, "CA", 300), 0.01, "N"),
        ),
        ("`TTAGGG`", 100, 10**7, lambda n: "TTAGGG" * (n // 6)),
        (
            "`TTAGGG` with 0.1% `N`",
            100,
            10**6,
            lambda n: bench.changed("TTAGGG" * (n // 6), 0.001, "N"),
        ),
        (
            "The same, longer",
            100,
            10**7,
            lambda n: bench.changed("TTAGGG" * (n // 6), 0.001, "N"),
        ),
        ("Period 171, with 100 `N` in every 10 kb", 100, 10**7, satellite),
        (
            "Copies of 30 kb with 0.1% changes",
            5000,
            9 * 10**6,
            lambda n: bench.changed(genome * (n // 30_000), 0.001, "ACGT"),
        ),
    ]
    yield [
        "sequence",
        "L",
        "n",
        "time",
        "matches",
        "time ÷ that at n / 10",
        "matches at n / 10",
    ]
    for name, least, length, word in words:
        lines = [
            f"lccp matches {bench.fasta([word(n)])} --min-length {least} {CROSS_GAPS}"
            for n in [length // 10, length]
        ]
        short, long = bench.costs(*lines, rounds=1 if "longer" in name else 3)
        growth = f"{long.seconds / short.seconds:.0f}×"
        yield [
            name,
            f"{least:,}",
            f"{length:,}",
            long.time(),
            f"{long.lines:,}",
            growth,
            f"{short.lines:,}",
        ]


def tenfold(bench: Bench) -> Iterator[Row]:
    """Jobs whose inputs all grow by a factor of ten."""

    def unique(length: int) -> str:
        target = bench.changed("GGAAT" * (length // 5), 0.02, "ACGT")
        query = bench.changed(target, 0.001, "ACGT")
        files = f"{bench.fasta([target])} {bench.fasta([query])}"
        return f"lccp matches {files} --min-length 30 --unique"

    def degenerate(length: int) -> str:
        text = bench.fasta([bench.bases(length)])
        patterns = bench.fasta(
            bench.changed(bench.bases(22), 0.2, "RYSWKM") for _ in range(length // 500)
        )
        return f"lccp search {text} --patterns {patterns} --mismatches 1"

    def scattered(mismatches: int, length: int) -> str:
        text = bench.fasta([bench.changed(bench.bases(length), 0.05, "N")])
        patterns = bench.fasta(bench.bases(22) for _ in range(length // 500))
        return f"lccp search {text} --patterns {patterns} --mismatches {mismatches}"

    jobs: dict[str, Callable[[int], str]] = {
        "`matches --unique`: `GGAAT` with 2% changes, L = 30": unique,
        "`search`: 20% ambiguity codes, k = 1": degenerate,
    }
    for k in range(4):
        jobs[f"`search`: 5% `N` in the text, k = {k}"] = partial(scattered, k)
    yield ["job", "time at n = 10⁷", "memory", "rows", "time ÷ that at n = 10⁶"]
    for name, job in jobs.items():
        short, long = bench.costs(job(10**6), job(10**7), rounds=3)
        yield [name, *long.cells(), f"{long.seconds / short.seconds:.0f}×"]


def masked(bench: Bench) -> Iterator[Row]:
    text = chromosome(bench)[10**7 : 17 * 10**6]
    symbols, start = list(text), 0
    while (start := start + bench.random.randint(30, 6000)) < len(text):
        end = min(start + bench.random.randint(30, 6000), len(text))
        symbols[start:end], start = "N" * (end - start), end
    lines = {
        "Chromosome X, `--min-length 20`": f"{bench.save(bench.real('human_chrX_70M.fa'))} --min-length 20",
        "7 Mb of it, `--min-length 50`": f"{bench.fasta([text])} --min-length 50",
        "The same, half masked in blocks of 30 to 6,000": f"{bench.fasta([''.join(symbols)])} --min-length 50",
    }
    yield ["`lccp runs`", "time", "memory", "runs"]
    for name, cost in zip(
        lines,
        bench.costs(*(f"lccp runs {line} {CROSS_GAPS}" for line in lines.values())),
    ):
        yield [name, *cost.cells()]


def threads(bench: Bench) -> Iterator[Row]:
    (target, query), (text, patterns) = halves(bench), guides(bench)
    jobs = {
        "`matches`, chromosome X, L = 50": f"matches {target} {query} --min-length 50",
        "`runs`, half of chromosome X, `--min-length 20`": f"runs {target} --min-length 20",
        "`search`, 3 mismatches": f"search {text} --patterns {patterns} --both-strands --mismatches 3",
    }
    yield ["job", "wall time on one thread ÷ on two"]
    for name, job in jobs.items():
        one, two = bench.costs(*(f"lccp {job} --threads {count}" for count in [1, 2]))
        yield [name, f"{one.wall_seconds / two.wall_seconds:.1f}×"]


def methods(bench: Bench) -> Iterator[Row]:
    """For each number of patterns and length, the worst ratio over mismatches and holes."""
    genome, lengths = bench.letters("vcholerae_o395.fa")[: 10**6], [12, 20, 100, 2000]
    texts = [
        bench.fasta([bench.changed(genome, share, "N")]) for share in [0, 0.01, 0.3]
    ]

    def ratio(line: str) -> float:
        lines = [line, f"{line} --method compare"]
        auto, *others = (cost.seconds for cost in bench.costs(*lines, rounds=3))
        # A method that is clearly slower than `auto` is stopped.
        for method in ["jump", "convolution"]:
            others.append(bench.cost(f"{line} --method {method}", 1.5 * auto).seconds)
        return auto / min(others)

    yield ["patterns", *(f"of {length:,} letters" for length in lengths)]
    for count in [1, 30, 1000]:
        cells = []
        for length in lengths:
            patterns = bench.fasta(bench.pieces(genome, count, length))
            lines = (
                f"lccp search {text} --patterns {patterns} --mismatches {k} {WEAK_HITS}"
                for text, k in product(texts, [0, 1, 3])
            )
            cells.append(f"{max(map(ratio, lines)):.2f}")
        yield [f"{count:,}", *cells]


def main(lccp: str, data: str, table: str) -> None:
    tables = [peers, repeats, tenfold, masked, threads, methods]
    measure = {function.__name__: function for function in tables}[table]
    with tempfile.TemporaryDirectory() as folder:
        for row in measure(Bench(Path(lccp).resolve(), Path(data), Path(folder))):
            print(*row, sep="\t", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
