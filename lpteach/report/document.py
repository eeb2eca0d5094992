"""The document that every output format draws.

Text is an ordinary string, so that sentences read as sentences in the source. Names, numbers and emphasis
are fenced in it by control characters, which users' own text cannot hold once it has been made printable.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from lpteach.model.diagnostics import printable

_NAME, _NUMBER, _END, _STRONG, _PLAIN = "\x01\x03\x02\x04\x05"
_FENCES = re.compile("([\x01-\x05])")
_UNFENCED = str.maketrans("", "", "\x01\x02\x03\x04\x05")
TIE = "\u00a0"  # a space at which a line should not break

Role = Literal[
    "", "head", "muted", "strong",
    "entering", "leaving", "pivot", "entering-head", "leaving-label", "ratio", "best",
    "mistake", "carried",
]  # fmt: skip


def name(text: str) -> str:
    return _NAME + printable(text) + _END


def numeral(text: str) -> str:
    return _NUMBER + text + _END


def strong(text: str) -> str:
    return _STRONG + text + _PLAIN


def unmarked(text: str) -> str:
    return text.translate(_UNFENCED).replace(TIE, " ")


class Span(NamedTuple):
    kind: Literal["words", "name", "number"]
    text: str
    strong: bool


def spans(text: str) -> Iterator[Span]:
    kind: Literal["words", "name", "number"] = "words"
    bold = False
    for part in _FENCES.split(text):
        if part in (_NAME, _NUMBER, _END):
            kind = "name" if part == _NAME else "number" if part == _NUMBER else "words"
        elif part in (_STRONG, _PLAIN):
            bold = part == _STRONG
        elif part:
            yield Span(kind, part, bold)


class Heading(NamedTuple):
    text: str
    level: int = 2  # 1 is the title
    step: int | None = None  # the number of the tableau that it opens


class Paragraph(NamedTuple):
    """Sentences that belong together, each beginning a line."""

    sentences: tuple[str, ...]
    tone: Literal["", "note", "good", "bad"] = ""


class Cell(NamedTuple):
    text: str
    role: Role = ""


class Grid(NamedTuple):
    rows: tuple[tuple[Cell, ...], ...]
    left: tuple[int, ...] = (0,)  # the columns that are set flush left
    bars: tuple[int, ...] = ()  # a vertical line follows each of these columns
    rules: tuple[int, ...] = ()  # a horizontal line follows each of these rows
    labels: tuple[int, ...] = (0,)  # the columns to repeat if the grid must be split
    formulas: bool = False  # aligned equations: a row that is too long is broken, not split into blocks
    matrix: bool = False  # in brackets, which stand where its first and last bars are


class Beside(NamedTuple):
    """Side by side where there is room, else one after the other."""

    parts: tuple[tuple[str, Grid], ...]  # each with its caption


class Tree(NamedTuple):
    nodes: tuple[tuple[int, Cell], ...]  # depth and text, parents before their children


class Listing(NamedTuple):
    """A file, to be shown as it is."""

    text: str


XY = tuple[float, float]


class Mark(NamedTuple):
    shape: Literal["area", "line", "arrow", "dot"]
    role: Literal[
        "region",
        "axis",
        "constraint",
        "cut",
        "edge",
        "level",
        "optimal",
        "path",
        "vertex",
        "outside",
        "lattice",
        "whole",
    ]
    points: tuple[XY, ...]  # within the unit square
    label: str = ""


class Figure(NamedTuple):
    title: str
    marks: tuple[Mark, ...]  # from back to front
    legend: tuple[str, ...] = ()
    axes: tuple[str, str] | None = None
    ticks: tuple[tuple[tuple[float, str], ...], ...] = ((), ())
    walk: tuple[tuple[int, XY], ...] = ()  # where each tableau stands


Block = Heading | Paragraph | Grid | Beside | Tree | Listing | Figure


def say(*sentences: str, tone: Literal["", "note", "good", "bad"] = "") -> Paragraph:
    return Paragraph(tuple(filter(None, sentences)), tone)


def formulas(*rows: tuple[str, ...] | str) -> Grid:
    """One formula to a line; those given as tuples line up part by part."""
    cells = [(row,) if isinstance(row, str) else row for row in rows]
    width = max(map(len, cells), default=0)
    return Grid(
        tuple(tuple(map(Cell, (*row, *[""] * (width - len(row))))) for row in cells), tuple(range(width)), formulas=True
    )


def table(
    head: tuple[str, ...],
    rows: list[tuple[str | Cell, ...]],
    left: tuple[int, ...] = (0,),
    bars: tuple[int, ...] = (0,),
) -> Grid:
    body = (tuple(cell if isinstance(cell, Cell) else Cell(cell) for cell in row) for row in rows)
    return Grid((tuple(Cell(text, "head") for text in head), *body), left, bars, (0,))
