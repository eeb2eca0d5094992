"""The peer for the dense benchmark: Dantzig's pivots on a list of lists of Fractions."""

from __future__ import annotations

import sys
from fractions import Fraction

from benchmarks.problems import dense_data


def main(size: int) -> None:
    costs, data = dense_data(size)
    rows = [
        [Fraction(a) for a in (*row[:-1], *(int(i == k) for k in range(size)), row[-1])] for i, row in enumerate(data)
    ]
    rows.append([Fraction(-c) for c in costs] + [Fraction(0)] * (size + 1))
    pivots = 0
    while (least := min(rows[-1][:-1])) < 0:
        j = rows[-1].index(least)
        i = min((i for i in range(size) if rows[i][j] > 0), key=lambda i: rows[i][-1] / rows[i][j])
        top = [a / rows[i][j] for a in rows[i]]
        rows = [top if k == i else [a - row[j] * b for a, b in zip(row, top)] for k, row in enumerate(rows)]
        pivots += 1
    print(pivots, rows[-1][-1])


if __name__ == "__main__":
    main(int(sys.argv[1]))
