"""A figure as inline SVG for the HTML page, which needs no extra installed."""

from __future__ import annotations

from html import escape
from math import hypot

from lpteach.render.scene import LOOKS, REGION_OPACITY, labels
from lpteach.report.document import XY, Figure, Mark

WIDTH, HEIGHT, FONT = 480, 360, 13
_LEFT, _TOP, _BELOW = 52, 22, 42


def at(point: XY) -> XY:
    return round(_LEFT + point[0] * WIDTH, 1), round(_TOP + (1 - point[1]) * HEIGHT, 1)


def _points(points: list[XY]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)


def _mark(mark: Mark) -> str:
    look, points = LOOKS[mark.role], list(map(at, mark.points))
    (x, y), (u, v), colour = points[0], points[-1], "#" + look.colour
    if mark.shape == "area":
        return f'<polygon points="{_points(points)}" fill="{colour}" fill-opacity="{REGION_OPACITY}"/>'
    if mark.role == "outside":
        return f'<path d="M{x - 4} {y - 4}l8 8m0 -8l-8 8" stroke="{colour}" stroke-width="2"/>'
    if mark.shape == "dot":
        return f'<circle cx="{x}" cy="{y}" r="{look.radius * 1.15:.1f}" fill="{colour}"/>'
    dashes = ' stroke-dasharray="6 4"' * (look.dashed and mark.shape == "line")
    line = f'<polyline points="{_points(points)}" stroke="{colour}" stroke-width="{look.width * 1.2:.1f}"{dashes}/>'
    size = hypot(u - x, v - y)
    if mark.shape == "line" or size < 12:
        return line
    dx, dy, back = (u - x) / size, (v - y) / size, 5 if mark.role == "path" else -2
    head = [
        (u - dx * along + dy * across, v - dy * along - dx * across)
        for along, across in ((back, 0), (back + 10, 4.5), (back + 10, -4.5))
    ]
    return f'{line}<polygon points="{_points(head)}" fill="{colour}"/>'


def _text(point: XY, text: str, colour: str = "444444", anchor: str = "middle") -> str:
    return (
        f'<text x="{point[0]}" y="{point[1]}" dy=".35em" text-anchor="{anchor}" fill="#{colour}">{escape(text)}</text>'
    )


def svg(figure: Figure) -> str:
    parts = list(map(_mark, figure.marks))
    if figure.axes:
        parts.append(f'<rect x="{_LEFT}" y="{_TOP}" width="{WIDTH}" height="{HEIGHT}" fill="none" stroke="#999"/>')
        parts += [_text((at((x, 0))[0], _TOP + HEIGHT + 12), text) for x, text in figure.ticks[0]]
        parts += [_text((_LEFT - 6, at((0, y))[1]), text, anchor="end") for y, text in figure.ticks[1]]
        parts += [
            _text((_LEFT + WIDTH / 2, _TOP + HEIGHT + 30), figure.axes[0]),
            _text((_LEFT, 10), figure.axes[1], anchor="start"),
        ]
    parts += [
        _text(at((label.x, label.y)), label.text, LOOKS[label.role].colour)
        for label in labels(figure, FONT * 0.54 / WIDTH, FONT * 1.3 / HEIGHT)
    ]
    if figure.walk:
        parts.append(
            f'<circle class="walker" r="9" fill="none" stroke="#{LOOKS["path"].colour}" stroke-width="3"'
            ' visibility="hidden"/>'
        )
    box = f"0 0 {_LEFT + WIDTH + 14} {_TOP + HEIGHT + _BELOW}"
    return (
        f'<svg viewBox="{box}" role="img" aria-label="{escape(figure.title)}" font-size="{FONT}">{"".join(parts)}</svg>'
    )
