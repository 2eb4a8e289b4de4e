"""Draws the PAF of `lccp matches` as a dot plot: dotplot.py < matches.paf > plot.svg"""

import html
import itertools
import sys

SIZE, MARGIN = 1200, 60
COLOURS = {"+": "#0072b2", "-": "#d55e00"}


def axis(rows: list[list[str]], column: int) -> tuple[dict[str, int], float]:
    """Where each record starts when all lie end to end, and the pixels for each symbol."""
    lengths = dict(sorted({row[column]: int(row[column + 1]) for row in rows}.items()))
    starts = dict(zip(lengths, itertools.accumulate(lengths.values(), initial=0)))
    return starts, SIZE / max(sum(lengths.values()), 1)


def main() -> None:
    rows = [line.split("\t") for line in sys.stdin]
    (query, y_scale), (target, x_scale) = axis(rows, 0), axis(rows, 5)
    strokes: dict[str, set[str]] = {strand: set() for strand in COLOURS}
    holes = set()
    for row in rows:
        x1, x2 = (round((target[row[5]] + int(at)) * x_scale) for at in row[7:9])
        y1, y2 = (SIZE - round((query[row[0]] + int(at)) * y_scale) for at in row[2:4])
        if row[4] == "-":
            y1, y2 = y2, y1
        strokes[row[4]].add(f"M{x1} {y1}l{x2 - x1} {y2 - y1}")
        if row[9] != row[10]:
            holes.add(f'<circle cx="{(x1 + x2) // 2}" cy="{(y1 + y2) // 2}" r="9"/>')

    box = f"{-MARGIN} {-MARGIN} {SIZE + 2 * MARGIN} {SIZE + 2 * MARGIN}"
    print(
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box}" width="660" height="660"'
    )
    print(' font-family="sans-serif" font-size="19">')
    print(
        f'<rect x="{-MARGIN}" y="{-MARGIN}" width="100%" height="100%" fill="white"/>'
    )
    print(f'<rect width="{SIZE}" height="{SIZE}" fill="none" stroke="gray"/>')
    for name, start in target.items():
        x = round(start * x_scale)
        print(f'<path d="M{x} 0v{SIZE}" stroke="gray"/>')
        print(f'<text x="{x}" y="{SIZE + 30}">{html.escape(name)}</text>')
    for name, start in query.items():
        y = SIZE - round(start * y_scale)
        print(f'<path d="M0 {y}h{SIZE}" stroke="gray"/>')
        print(
            f'<text transform="translate(-14 {y}) rotate(-90)">{html.escape(name)}</text>'
        )
    for strand, colour in COLOURS.items():
        path = "".join(sorted(strokes[strand]))
        print(
            f'<path d="{path}" stroke="{colour}" stroke-width="4" stroke-linecap="round"/>'
        )
    print('<g fill="none" stroke="black">', *sorted(holes), "</g>", sep="")
    print(f'<text y="-20"><tspan fill="{COLOURS["+"]}">● forward</tspan>')
    print(f'<tspan dx="30" fill="{COLOURS["-"]}">● reverse</tspan>')
    print('<tspan dx="30">○ through holes</tspan></text></svg>')


if __name__ == "__main__":
    main()
