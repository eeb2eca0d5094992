"""A figure as an SVG, PNG or PDF file, through matplotlib."""

from __future__ import annotations

import io
import textwrap
import warnings
from typing import Any

from lpteach.render.scene import LOOKS, REGION_OPACITY, labels
from lpteach.report.document import Figure, Mark, unmarked

WIDTH, HEIGHT = 6.4, 4.8  # of the plotting area, in inches
FONT = 9.5


def picture(figure: Figure, kind: str) -> bytes:
    """Raises ImportError without the `plot` extra."""
    import matplotlib
    from matplotlib.figure import Figure as Sheet

    legend = [line for text in figure.legend for line in textwrap.wrap(unmarked(text), 92)]
    below = 0.75 + 0.2 * len(legend)
    # Users' names are text, never mathtext.
    with (
        matplotlib.rc_context(
            {
                "text.parse_math": False,
                "text.usetex": False,
                "font.size": FONT,
                "svg.fonttype": "none",
                "svg.hashsalt": "lpteach",
            }
        ),
        warnings.catch_warnings(),
    ):
        warnings.simplefilter("ignore")  # a glyph that the font lacks
        size = (WIDTH + 1.2, HEIGHT + below + 0.5)
        sheet = Sheet(figsize=size)
        axes = sheet.add_axes(
            (0.9 / size[0], below / size[1], WIDTH / size[0], HEIGHT / size[1]), xlim=(0, 1), ylim=(0, 1)
        )
        axes.set_title(figure.title)
        if figure.axes:
            axes.set_xticks([x for x, _ in figure.ticks[0]], [text for _, text in figure.ticks[0]])
            axes.set_yticks([y for y, _ in figure.ticks[1]], [text for _, text in figure.ticks[1]])
            axes.set(xlabel=figure.axes[0], ylabel=figure.axes[1])
        else:
            axes.set_axis_off()
        for depth, mark in enumerate(figure.marks):
            _draw(axes, mark, depth + 3)
        for label in labels(figure, FONT * 0.56 / 72 / WIDTH, FONT * 1.35 / 72 / HEIGHT):
            backing = {"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.8}
            axes.text(
                label.x,
                label.y,
                label.text,
                color="#" + LOOKS[label.role].colour,
                ha="center",
                va="center",
                bbox=backing,
                zorder=len(figure.marks) + 3,
            )
        sheet.text(0.9 / size[0], (below - 0.6) / size[1], "\n".join(legend), va="top", linespacing=1.45)
        out = io.BytesIO()
        sheet.savefig(out, format=kind, dpi=130, metadata={"Date": None} if kind == "svg" else None)
    return out.getvalue()


def _draw(axes: Any, mark: Mark, depth: int) -> None:
    look = LOOKS[mark.role]
    xs, ys = zip(*mark.points)
    style = {"color": "#" + look.colour, "zorder": depth}
    if mark.shape == "area":
        axes.fill(xs, ys, alpha=REGION_OPACITY, linewidth=0, **style)
    elif mark.shape == "dot":
        axes.plot(
            xs,
            ys,
            "x" if mark.role == "outside" else "o",
            markersize=2 * look.radius,
            markeredgewidth=look.width * (mark.role == "outside"),
            **style,
        )
    elif mark.shape == "arrow":
        arrow = {
            "arrowstyle": "-|>",
            "color": style["color"],
            "linewidth": look.width,
            "shrinkA": 0,
            "shrinkB": 4 * (mark.role == "path"),
            "mutation_scale": 13,
        }
        axes.annotate("", mark.points[1], mark.points[0], arrowprops=arrow, zorder=depth)
    else:
        axes.plot(xs, ys, linewidth=look.width, linestyle="--" if look.dashed else "-", **style)
