"""Which lines of a page are rows of a tableau, and which of their numbers are its cells."""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import groupby
from typing import NamedTuple

from lpteach.formats.cells import Entry, is_date, read_entry
from lpteach.formats.expression import Reading
from lpteach.formats.headings import CAPTION, NET, NET_FORMULA, RATIO, bare
from lpteach.formats.lines import PLACEHOLDERS, PageLine, Piece

# `Z = 12` ahead of the zj row.
_VALUE_AHEAD = re.compile(r"(?i)[\s|,;]*z[ ]?=[ ]?([^=|,;\t]+?)[\s|,;]+(?=zj\b)")


class RawRow(NamedTuple):
    label: str
    before: int  # numbers ahead of the label, such as cB
    run: list[Piece]
    line: PageLine
    corner: Entry | None = None  # the objective's value, where it stands ahead of the label


def raw_row(line: PageLine, in_table: bool, reading: Reading) -> RawRow | None:
    """The line's longest run of numbers, and its label, if the line looks like a row."""
    if in_table and (value := _VALUE_AHEAD.match(line.text)):
        rest = [piece for piece in line.pieces if piece.offset >= line.offset + value.end()]
        row = raw_row(line._replace(text="", pieces=rest), in_table, reading)
        return row and row._replace(corner=read_entry(value[1], line.offset + value.start(1), reading))
    pieces = [piece for piece in line.pieces if piece.entry or piece.text.lower() not in PLACEHOLDERS]
    if in_table and len(pieces) > 4 and pieces[1].text == "=" and all(piece.entry for piece in pieces[2:]):
        del pieces[1]  # Bertsimas labels a row `x4 =`
    runs = [list(run) for numeric, run in groupby(pieces, lambda piece: piece.entry is not None) if numeric]
    if not runs:
        return RawRow("ratio", 0, [], line) if in_table and pieces and RATIO.fullmatch(pieces[0].text) else None
    run = max(runs, key=len)
    start = pieces.index(run[0])
    ahead, behind = [p for p in pieces[:start] if not p.entry], pieces[start + len(run) :]
    numbers = sum(map(len, runs)) + sum(is_date(piece.text) for piece in pieces)
    net = NET_FORMULA.search(" ".join(piece.text for piece in ahead))
    if net and in_table and len(run) > 1 and len(ahead) == start:
        return RawRow(net[0], 0, run, line)  # whatever words stand around it, as in `Δj = Cj - Zj`
    if len(ahead) > 3 or any(piece.text in ("+", "=", "<=", ">=") for piece in ahead):
        return None
    alone = len(pieces) - numbers <= 1 and not any(CAPTION.fullmatch(piece.text) for piece in ahead)
    sentence = len(run) < 3 and re.search("[=>]|<=", line.text) is not None
    sentence |= len(run) < 4 and any(piece.text == "+" for piece in pieces)
    sentence |= any(
        piece.text == "*" and piece.tight and run[0].offset < piece.offset < run[-1].offset for piece in line.pieces
    )
    # A sentence may list numbers too: "in (1), (2) and (3)", "are 4, 6, 9."
    sentence |= sum(piece.text[0] + piece.text[-1] == "()" for piece in run) > 1
    sentence |= not in_table and ", " in line.text and (line.text.rstrip().endswith(".") or len(pieces) - numbers > 1)
    fits = (
        len(run) >= 4
        or (numbers >= 3 and 2 * numbers > len(pieces))
        or (alone and (numbers >= 2 or (in_table and line.fields > 1)))
    )
    if sentence or not (fits or (in_table and len(run) == 3 and len(ahead) == 1)):
        return None
    label = bare(ahead[-1] if ahead else behind[0]) if ahead or behind else ""
    return RawRow(label, start - len(ahead), run, line)


def is_working(raw: RawRow) -> bool:
    """A row of ratios or of costs. A label such as 11/S is a cell gone wrong."""
    return raw.label.lower() == "cj" or (bool(RATIO.fullmatch(raw.label)) and not raw.label[0].isdigit())


def with_net_label(raws: list[RawRow], columns: Collection[str]) -> list[RawRow]:
    """A last row under zj is the net row, by any name."""
    last = raws[-1]
    if (
        [raw.label.lower() for raw in raws[-2:-1]] != ["zj"]
        or NET.fullmatch(last.label)
        or last.label.casefold() in columns
    ):
        return raws
    return [*raws[:-1], last._replace(label="net")] if last.label and not last.before else raws


def with_m_label(raw: RawRow) -> RawRow:
    """The row of multiples of M is labelled M, which looks like one more number. Its cells hold no M themselves."""
    for label, run in ((raw.run[0], raw.run[1:]), (raw.run[-1], raw.run[:-1])) if raw.run and not raw.label else ():
        if label.text == "M" and run and not any("M" in piece.text for piece in run):
            return raw._replace(label="M", run=run)
    return raw
