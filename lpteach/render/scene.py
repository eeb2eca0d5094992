"""What every drawing of a figure shares: the look of each mark, and places for the labels at which none collide."""

from __future__ import annotations

from itertools import pairwise
from math import hypot
from typing import NamedTuple

from lpteach.report.document import XY, Figure, Mark


class Look(NamedTuple):
    colour: str
    width: float  # of a line, in points
    radius: float = 3  # of a dot
    dashed: bool = False


LOOKS = {
    "region": Look("9CC3E6", 6),
    "axis": Look("777777", 0.8),
    "constraint": Look("1F6FB2", 1.2),
    "edge": Look("1F6FB2", 1.0),
    "cut": Look("8E44AD", 1.2),
    "level": Look("1B7F4B", 1.3, dashed=True),
    "optimal": Look("1B7F4B", 3.6, 4.5),
    "path": Look("C85A00", 1.9),
    "vertex": Look("222222", 1),
    "outside": Look("C62828", 1.6, 3.5),
    "lattice": Look("AAAAAA", 1, 1),
    "whole": Look("1F6FB2", 1, 1.8),
}
REGION_OPACITY = 0.4


class Label(NamedTuple):
    x: float  # of its centre
    y: float
    text: str
    role: str


Box = tuple[float, float, float, float]  # centre, then half its width and height


def _overlap(a: Box, b: Box) -> bool:
    return abs(a[0] - b[0]) < a[2] + b[2] and abs(a[1] - b[1]) < a[3] + b[3]


def _crosses(box: Box, start: XY, end: XY) -> bool:
    low, high = 0.0, 1.0
    for centre, half, a, b in ((box[0], box[2], start[0], end[0]), (box[1], box[3], start[1], end[1])):
        if abs(b - a) < 1e-12:
            if abs(a - centre) > half:
                return False
        else:
            first, second = sorted(((centre - half - a) / (b - a), (centre + half - a) / (b - a)))
            low, high = max(low, first), min(high, second)
    return low <= high


def _anchors(mark: Mark) -> list[XY]:
    if mark.shape != "line":
        return [mark.points[-1]]
    (x, y), (u, v) = mark.points
    return [
        (x + (u - x) * share, y + (v - y) * share) for share in (0.88, 0.12, 0.75, 0.25, 0.96, 0.04, 0.62, 0.38, 0.5)
    ]


def labels(figure: Figure, letter: float, line: float) -> list[Label]:
    """Given the width of a letter and the height of a line. A label that fits nowhere is left out, not overprinted."""
    strokes = [
        (a, b, mark) for mark in figure.marks if mark.shape in ("line", "arrow") for a, b in pairwise(mark.points)
    ][:400]
    taken: list[Box] = [
        (*mark.points[0], letter * 0.6, line * 0.35)
        for mark in figure.marks
        if mark.shape == "dot" and mark.role not in ("lattice", "whole")
    ]
    placed = []
    for mark in sorted((mark for mark in figure.marks if mark.label), key=lambda mark: mark.shape == "line"):
        half, high = (len(mark.label) + 0.6) * letter / 2, line / 2
        options = []
        for k, (x, y) in enumerate(_anchors(mark)):
            for reach in (1, 2.2):
                for dx, dy, slide in (
                    (1, 1, 1),
                    (1, 0, 1),
                    (0, 1, 1),
                    (-1, 1, 1),
                    (1, -1, 1),
                    (-1, 0, 1),
                    (0, -1, 1),
                    (-1, -1, 1),
                    (1, 1, 0.5),
                    (-1, 1, 0.5),
                    (1, -1, 0.5),
                    (-1, -1, 0.5),
                ):
                    box = (
                        x + dx * (half * slide + letter * 0.7 * reach),
                        y + dy * (high + line * 0.4 * reach),
                        half,
                        high,
                    )
                    if (
                        half <= box[0] <= 1 - half
                        and high <= box[1] <= 1 - high
                        and not any(_overlap(box, other) for other in taken)
                    ):
                        crossed = sum(
                            3 if owner.role in ("path", "optimal") else 2
                            for a, b, owner in strokes
                            if _crosses(box, a, b)
                        )
                        # A line's label is clearest far from the other lines.
                        crowded = mark.shape == "line" and sum(
                            _crosses((box[0], box[1], half + 2 * letter, high + line), a, b)
                            for a, b, owner in strokes
                            if owner is not mark
                        )
                        options.append((crossed + crowded * 0.6 + reach * 1.2 + k * 0.05 + hypot(dx, dy) * 0.1, box))
        if options:
            taken.append(box := min(options, key=lambda option: option[0])[1])
            placed.append(Label(box[0], box[1], mark.label, mark.role))
    return placed
