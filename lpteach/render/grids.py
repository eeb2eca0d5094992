"""Splitting a grid that is too wide into blocks of columns, so that no number is ever cut."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from lpteach.report.document import Grid


def column_blocks(grid: Grid, widths: Sequence[float], room: float) -> Iterator[Grid]:
    """`widths` include the space between columns. Every block repeats the grid's labels."""
    if sum(widths) <= room:
        yield grid
        return
    room -= sum(widths[j] for j in grid.labels)
    blocks: list[list[int]] = [[]]
    used = 0.0
    for j in (j for j in range(len(widths)) if j not in grid.labels):
        if blocks[-1] and used + widths[j] > room:
            blocks.append([])
            used = 0
        blocks[-1].append(j)
        used += widths[j]
    for block in blocks:
        kept = sorted([*grid.labels, *block])
        bars = tuple(k for k, (j, after) in enumerate(pairwise(kept)) if any(j <= bar < after for bar in grid.bars))
        left, labels = (tuple(k for k, j in enumerate(kept) if j in columns) for columns in (grid.left, grid.labels))
        yield Grid(tuple(tuple(row[j] for j in kept) for row in grid.rows), left, bars, grid.rules, labels)
