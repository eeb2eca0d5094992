"""A figure drawn in characters: Braille dots where the terminal has them, and ASCII strokes where not."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby, pairwise
from math import atan2, pi
from typing import TYPE_CHECKING

from lpteach.render.scene import labels
from lpteach.report.document import XY, Figure, Mark

if TYPE_CHECKING:
    from lpteach.render.text import Line, TextLayout

_BRAILLE = ((0x01, 0x02, 0x04, 0x40), (0x08, 0x10, 0x20, 0x80))
_DOTS = {"vertex": "●o", "optimal": "★@", "outside": "✗X", "lattice": "·'", "whole": "∘+"}


class _Canvas:
    def __init__(self, width: int, height: int, unicode: bool) -> None:
        self.width, self.height, self.unicode = width, height, unicode
        self.cells: dict[tuple[int, int], tuple[str, str]] = {}

    def fine(self, point: XY) -> tuple[int, int]:
        """In Braille dots, two across and four down to a character."""
        return min(int(max(0, point[0]) * 2 * self.width), 2 * self.width - 1), min(
            int(max(0, 1 - point[1]) * 4 * self.height), 4 * self.height - 1
        )

    def put(self, point: XY, text: str, role: str) -> None:
        x, y = self.fine(point)
        start = max(0, min(self.width - len(text), x // 2 - len(text) // 2))
        self.cells.update({(start + k, y // 4): (letter, role) for k, letter in enumerate(text)})

    def fill(self, mark: Mark) -> None:
        sides = list(pairwise((*mark.points, mark.points[0])))
        for row in range(self.height):
            y = 1 - (row + 0.5) / self.height
            cuts = [a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1]) for a, b in sides if (a[1] > y) != (b[1] > y)]
            for column in range(round(min(cuts) * self.width), round(max(cuts) * self.width)) if cuts else ():
                self.cells[column, row] = ("░" if self.unicode else ".", "region")

    def stroke(self, mark: Mark) -> None:
        (x0, y0), (x1, y1) = map(self.fine, mark.points)
        steps = max(abs(x1 - x0), abs(y1 - y0), 1)
        direction = round(atan2(y0 - y1, x1 - x0) / (pi / 4)) % 8
        heavy = {"path": "•*", "optimal": "■#", "region": "░:"}.get(mark.role)
        for k in range(steps + 1):
            x, y = round(x0 + (x1 - x0) * k / steps), round(y0 + (y1 - y0) * k / steps)
            cell = x // 2, y // 4
            old, role = self.cells.get(cell, (" ", ""))
            if mark.role == "level" and mark.shape == "line" and k // 4 % 2:
                continue
            if heavy:
                self.cells[cell] = heavy[not self.unicode], mark.role
            elif mark.role == "axis" and direction % 2 == 0 and (x0 == x1 or y0 == y1) and self.unicode:
                line = "─│"[direction // 2 % 2]
                self.cells[cell] = "┼" if role == "axis" and old != line else line, "axis"
            elif self.unicode:
                dots = ord(old) if 0x2800 <= ord(old) <= 0x28FF else 0x2800
                self.cells[cell] = chr(dots | _BRAILLE[x % 2][y % 4]), mark.role
            elif old not in ":":
                self.cells[cell] = (
                    ("~" if mark.role == "level" and mark.shape == "line" else "-/|\\"[direction % 4]),
                    mark.role,
                )
        if mark.shape == "arrow":
            (a, b), share = mark.points, 0.6 if mark.role == "path" else 1
            self.put(
                (a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share),
                ("→↗↑↖←↙↓↘" if self.unicode else ">^^^<vvv")[direction],
                mark.role,
            )


def drawn(figure: Figure, room: int, layout: TextLayout) -> Iterator[Line]:
    margin = max((len(text) for _, text in figure.ticks[1]), default=0) + 3
    width = max(12, room - margin - 2)
    canvas = _Canvas(width, max(6, width * 3 // 8), layout.unicode)
    for mark in figure.marks:
        if mark.shape == "area":
            canvas.fill(mark)
        elif mark.shape == "dot":
            canvas.put(mark.points[0], _DOTS[mark.role][not layout.unicode], mark.role)
        else:
            canvas.stroke(mark)
    spelled = figure._replace(marks=tuple(mark._replace(label=layout.spelled(mark.label)) for mark in figure.marks))
    for label in labels(spelled, 1 / width, 1 / canvas.height):
        canvas.put((label.x, label.y), label.text, label.role)
    heights = {canvas.fine((0, y))[1] // 4: text for y, text in figure.ticks[1]}
    if figure.axes:
        yield [("  " + layout.spelled(figure.axes[1]), "strong")]
    for row in range(canvas.height):
        cells = (canvas.cells.get((column, row), (" ", "")) for column in range(width))
        yield [
            (heights.get(row, "").rjust(margin - 1) + " ", "muted"),
            *(("".join(letter for letter, _ in run), role) for role, run in groupby(cells, lambda cell: cell[1])),
        ]
    if figure.axes:
        scale = ""
        for x, text in figure.ticks[0]:
            if (start := margin + canvas.fine((x, 0))[0] // 2 - len(text) // 2) > len(scale):
                scale = scale.ljust(start) + text
        yield [(scale, "muted")]
        yield [(layout.spelled(figure.axes[0]).rjust(margin + width), "strong")]
