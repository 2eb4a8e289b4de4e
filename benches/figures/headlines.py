"""Writes the README's headline figures from the generated tables of docs/figures.md.

python3 benches/figures/headlines.py [--check]

With --check, it changes nothing, and fails if the README differs from the tables.
"""

import re
import sys
import textwrap
from collections.abc import Iterable
from pathlib import Path

from results import duration

ROOT = Path(__file__).resolve().parents[2]
Row = dict[str, str]


def marked(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?s)(?<=<!-- {name} -->\n).*?(?=<!-- end -->)")


def rows(page: str, name: str, start: str = "") -> list[Row]:
    """The rows of a table whose first cell has this start, by the titles of their columns."""
    lines = re.findall(r"(?m)^\|(.*)\|$", marked(name).findall(page)[0])
    header, _, *body = ([cell.strip() for cell in line.split("|")] for line in lines)
    chosen = (cells for cells in body if cells[0].startswith(start))
    return [dict(zip(header, cells, strict=True)) for cells in chosen]


def value(cell: str) -> float:
    return float(cell.replace(",", ""))


def span(table: Iterable[Row], column: str) -> str:
    cells = sorted((row[column].removesuffix("×") for row in table), key=value)
    return cells[0] if cells[0] == cells[-1] else f"{cells[0]} to {cells[-1]}"


def sentences(page: str) -> list[str]:
    def speedup(job: str) -> str:
        return span(rows(page, "commands_peers", job), "peer ÷ `lccp`")

    (mutants,) = rows(page, "mutants", "All")
    (alignment,) = rows(page, "real_queries", "16S")
    sequences = [row for row in rows(page, "real_queries") if row != alignment]
    long_answers = rows(page, "long_answers")
    fastest_scan = min(value(row["`scan`"]) for row in long_answers)
    (viruses,) = rows(page, "real_builds", "Virus")
    paper_table = viruses["the paper's table"]
    (genome,) = rows(page, "whole_genomes", "3.1 billion")
    (saved,) = rows(page, "bindings_saved", "`lccp query`")
    (peer,) = re.findall(r"`lce_sss` takes (\S+) times", page)
    return [
        (
            f"A default `lccp check` finds {mutants['found by default']} of"
            f" {mutants['wrong']} faults that were planted by mutating three indexes in C."
        ),
        (
            f"A query at two random positions takes {span(sequences, '`auto`')} ns in a"
            f" batch on real genomes, reads and proteins, and {alignment['`auto`']} ns on"
            " an alignment."
        ),
        (
            "On a repetitive word, an answer of over half a million symbols takes"
            f" {span(long_answers, '`auto`')} ns. A vector scan takes at least"
            f" {duration(fastest_scan)}."
        ),
        (
            f"The index of 418 virus genomes takes {viruses['`auto`: index']}. The table"
            f" of Crochemore et al. would take {paper_table}."
        ),
        (
            f"A genome of {genome['n']} symbols is indexed in {genome['build']} on two"
            f" cores, and takes {genome['peak with the word'].split(',')[0]} with its index at the"
            " peak. Opening its saved index and answering a query takes"
            f" {saved['as saved'].split(',')[0]}."
        ),
        f"Without holes, a batch of queries is {peer} times as fast as with the library LukasNalbach/lce.",
        (
            f"`lccp matches` is {speedup('`matches`, chromosome')} times as fast as copMEM2"
            " on a human chromosome."
        ),
        (
            f"`lccp search` is {speedup('`search`, 2')} times as fast as Bowtie for 10,000"
            " patterns of 20 bases with two mismatches."
        ),
        (
            f"`lccp runs` is {speedup('`runs`, unary')} times as fast as the algorithm of"
            f" Ellert and Fischer on `aaa…`. On Sturmian words, which have runs at every"
            f" scale, it is {speedup('`runs`, Sturmian')} times as fast."
        ),
    ]


def updated_readme() -> str:
    items = (
        textwrap.fill(sentence, 120, initial_indent="- ", subsequent_indent="  ") + "\n"
        for sentence in sentences((ROOT / "docs/figures.md").read_text())
    )
    before, after = marked("headlines").split((ROOT / "README.md").read_text())
    return before + "".join(items) + after


def write() -> None:
    (ROOT / "README.md").write_text(updated_readme())


if __name__ == "__main__":
    if sys.argv[1:] == []:
        write()
    elif sys.argv[1:] != ["--check"]:
        sys.exit(__doc__)
    elif updated_readme() != (ROOT / "README.md").read_text():
        sys.exit("The README's figures are stale. Run benches/figures/headlines.py.")
