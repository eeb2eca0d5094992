"""A document laid out as lines of fixed-width text. Every highlight is a mark; colour is only added to it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import zip_longest

from rich.cells import cell_len

from lpteach.render.grids import column_blocks
from lpteach.report.document import (
    TIE,
    Beside,
    Block,
    Cell,
    Figure,
    Grid,
    Heading,
    Listing,
    Paragraph,
    Tree,
    spans,
    unmarked,
)

Run = tuple[str, str]  # text, and the role that colours it
Line = list[Run]

PROSE_WIDTH = 80
# Relations are always written as they are typed, so that a problem can be copied back in.
_TYPED = {"≤": "<=", "≥": ">="}
_ASCII = str.maketrans(
    {
        **_TYPED,
        "×": "*",
        "÷": "/",
        "≈": "~=",
        "·": ".",
        "∞": "inf",
        "↔": "<->",
        "Δ": "D",
        "λ": "L",
        "²": "^2",
        "⁻": "^-",
        "¹": "1",
        "±": "+-",
        "│": "|",
        "─": "-",
        "┼": "+",
        "├": "|",
        "└": "`",
        "↓": "v",
        "←": "<",
        "✗": "!",
        "═": "=",
    }
)
_UNICODE = str.maketrans(_TYPED)
_AROUND = {
    "pivot": ("[", "]"),
    "entering-head": ("", "↓"),
    "best": ("", "*"),
    "mistake": ("", "✗"),
    "carried": ("", "~"),
}


def _size(text: str) -> int:
    return len(text) if text.isascii() else cell_len(text)


def length(line: Line) -> int:
    return sum(_size(text) for text, _ in line)


class TextLayout:
    def __init__(self, width: int | None, unicode: bool = True) -> None:
        """With no width, as in a file or a pipe, grids are never split."""
        self.width = width or 10**9
        self.prose = min(width or PROSE_WIDTH, PROSE_WIDTH + 20)
        self.unicode = unicode

    def spelled(self, text: str) -> str:
        if text.isascii():
            return text
        return (
            text.translate(_UNICODE)
            if self.unicode
            else text.translate(_ASCII).encode("ascii", "backslashreplace").decode()
        )

    def document(self, blocks: Iterable[Block]) -> Iterator[list[Line]]:
        """The lines of each block, with the blank line that parts it from the one before."""
        previous: Block | None = None
        for block in blocks:
            stacked = all(isinstance(part, Grid) and part.formulas and not part.rules for part in (previous, block))
            yield [[]] * (previous is not None and not stacked) + list(self.block(block))
            previous = block

    def block(self, block: Block) -> Iterator[Line]:
        if isinstance(block, Heading):
            lines = list(self._wrapped(block.text, "heading", self.prose))
            yield from lines
            if block.level < 3:
                yield [(self.spelled("═─"[block.level - 1]) * max(map(length, lines), default=0), "muted")]
        elif isinstance(block, Paragraph):
            for sentence in block.sentences:
                yield from self._wrapped(
                    sentence,
                    "",
                    self.prose,
                    strong=block.tone if block.tone in ("good", "bad") else "strong",
                )
        elif isinstance(block, Grid):
            yield from self.grid(block)
        elif isinstance(block, Beside):
            yield from self._beside(block)
        elif isinstance(block, Tree):
            yield from self._tree(block)
        elif isinstance(block, Listing):
            yield from ([(line if self.unicode else self.spelled(line), "")] for line in block.text.splitlines())
        else:
            yield from self._figure(block)

    def _wrapped(
        self, text: str, role: str, width: int, first: str = "", rest: str = "", strong: str = "strong"
    ) -> Iterator[Line]:
        words: list[Line] = [[]]
        for span in spans(text):
            for k, part in enumerate(span.text.split(" ") if span.kind == "words" else [span.text]):
                if k:
                    words.append([])
                words[-1].append((self.spelled(part.replace(TIE, " ")), role or (strong if span.strong else "")))
        # A tied formula that is longer than a whole line has to give way.
        words = [part for word in words for part in ([word] if length(word) + len(rest) <= width else _untied(word))]
        line: Line = [(first, "muted")]
        used, empty = _size(first), True
        for word in filter(length, words):
            size = length(word)
            if not empty and used + 1 + size > width:
                yield line
                line, used, empty = [(rest, "muted")], _size(rest), True
            line += word if empty else [(" ", word[0][1] if word[0][1] == line[-1][1] else ""), *word]
            used, empty = used + size + (not empty), False
        yield line

    def _cells(self, grid: Grid) -> list[list[tuple[str, str, str]]]:
        """Each cell as its text, the mark that hangs after it, and its role."""

        def parts(cell: Cell) -> tuple[str, str, str]:
            text = unmarked(cell.text)
            if cell.role not in _AROUND:
                return self.spelled(text), "", cell.role or "strong" * ("\x04" in cell.text)
            before, after = _AROUND[cell.role]
            if cell.role == "pivot" and grid.formulas:
                return self.spelled(re.sub("^([+-] )?", r"\1[", text)), after, cell.role
            # A v would join the name that it marks.
            return (
                self.spelled(before + text),
                "*" if after == "↓" and text and not self.unicode else self.spelled(after),
                cell.role,
            )

        return [[parts(cell) for cell in row] for row in grid.rows]

    def grid(self, grid: Grid, room: int | None = None) -> Iterator[Line]:
        room = room or self.width
        if not grid.rows:
            return
        cells = self._cells(grid)
        widths = [max(_size(text) for text, _, _ in column) for column in zip(*cells)]
        if grid.formulas:
            lines = list(self._aligned(grid, cells, widths))
            yield from lines if max(map(length, lines)) <= min(room, 120) else self._flowed(grid)
            return
        numbers = [
            j
            for j in range(len(widths))
            if j not in grid.left and widths[j] and (j not in grid.bars or j - 1 not in grid.bars)
        ]
        numbers = [
            j for j in numbers if grid.bars and (j < len(widths) - 1 or j - 1 not in grid.bars) and j not in grid.labels
        ]
        widest = max((widths[j] for j in numbers), default=0)
        even = [max(widest, 2) if j in numbers and widest <= 6 else width for j, width in enumerate(widths)]
        for attempt in (even, widths):
            lines = list(self._ruled(grid, cells, attempt))
            if max(map(length, lines)) <= room:
                yield from lines
                return
        for k, block in enumerate(
            column_blocks(grid, [width + 3 + (j in grid.labels) for j, width in enumerate(widths)], room - 1)
        ):
            cells = self._cells(block)
            yield from [[]] * bool(k)
            yield from self._ruled(block, cells, [max(_size(text) for text, _, _ in column) for column in zip(*cells)])

    def _margin(self, row: list[tuple[str, str, str]]) -> Run:
        leaves = any(role == "leaving-label" for _, _, role in row)
        return ((self.spelled("← ")), "leaving-label") if leaves else ("  ", "")

    def _ruled(self, grid: Grid, cells: list[list[tuple[str, str, str]]], widths: list[int]) -> Iterator[Line]:
        bar, last = self.spelled("│"), len(widths) - 1
        # Each column is followed by room for a hanging mark, and then by a bar or a gap.
        gaps = [
            "" if j == last else bar + " " * (j + 1 < last or widths[last] > 0) if j in grid.bars else "  "
            for j in range(len(widths))
        ]
        slots = [int(width > 0 or j not in (0, last)) for j, width in enumerate(widths)]
        rule = "".join(
            "─" * (width + slot * (j < last)) + gap.replace(bar, "┼").replace(" ", "─")
            for j, (width, slot, gap) in enumerate(zip(widths, slots, gaps))
        )
        for i, row in enumerate(cells):
            line = [self._margin(row)]
            for j, (text, mark, role) in enumerate(row):
                padding = " " * (widths[j] - _size(text))
                before, after = ("", padding) if j in grid.left else (padding, "")
                gap = gaps[j]
                if grid.matrix and j in (0, last - 1):
                    brackets = ("⎡⎢⎣[" if j == 0 else "⎤⎥⎦]")[
                        3 if len(cells) == 1 or not self.unicode else (i > 0) + (i == len(cells) - 1)
                    ]
                    gap = gap.replace(bar, brackets)
                line += [(before, ""), (text + mark, role), (after + " " * (slots[j] - len(mark)), ""), (gap, "muted")]
            yield _trimmed(line)
            if i in grid.rules and i < len(cells) - 1:
                yield [("  ", ""), (self.spelled(rule), "muted")]

    def _aligned(self, grid: Grid, cells: list[list[tuple[str, str, str]]], widths: list[int]) -> Iterator[Line]:
        slots = [max(len(mark) for _, mark, _ in column) for column in zip(*cells)]
        for i, row in enumerate(cells):
            line = [self._margin(row)]
            for j, (text, mark, role) in enumerate(row):
                if widths[j] or slots[j]:
                    padding = " " * (widths[j] - _size(text))
                    before, after = ("", padding) if j in grid.left else (padding, "")
                    line += [
                        (before, ""),
                        (text + mark, role),
                        (after + " " * (1 + slots[j] - len(mark) + (j == 0 and row[0][2] == "muted")), ""),
                    ]
            size = length(line) - 3
            yield _trimmed(line)
            if i in grid.rules and i < len(cells) - 1:
                yield [("  ", ""), (self.spelled("─") * size, "muted")]

    def _flowed(self, grid: Grid) -> Iterator[Line]:
        for row, cells in zip(grid.rows, self._cells(grid)):
            text = " ".join(
                cell.text if not mark else text.replace(" ", TIE) + mark
                for cell, (text, mark, _) in zip(row, cells)
                if cell.text
            )
            if text:
                yield from self._wrapped(text, "", self.prose, self._margin(cells)[0], "      ")

    def _beside(self, block: Beside) -> Iterator[Line]:
        parts = [
            [[("  " + self.spelled(unmarked(caption)), "heading")], *self.grid(grid)] for caption, grid in block.parts
        ]
        room = self.width if self.width < 10**9 else 160
        while parts:
            shelf = [parts.pop(0)]
            while parts and sum(max(map(length, part)) + 4 for part in [*shelf, parts[0]]) - 4 <= room:
                shelf.append(parts.pop(0))
            sizes = [max(map(length, part)) + 4 for part in shelf]
            for lines in zip_longest(*shelf, fillvalue=[]):
                yield _trimmed(
                    [run for line, size in zip(lines, sizes) for run in (*line, (" " * (size - length(line)), ""))]
                )
            yield from [[]] * bool(parts)

    def _tree(self, tree: Tree) -> Iterator[Line]:
        depths = [depth for depth, _ in tree.nodes]
        stems: list[str] = []
        for k, (depth, cell) in enumerate(tree.nodes):
            more = next((other for other in depths[k + 1 :] if other <= depth), -1) == depth
            stems[max(0, depth - 1) :] = ["│  " if more else "   "] * bool(depth)
            first = "".join(stems[:-1]) + ("├─ " if more else "└─ ") * bool(depth)
            rest = "".join(stems) + ("│  " if depths[k + 1 : k + 2] == [depth + 1] else "   ")
            yield from self._wrapped(
                cell.text,
                cell.role,
                max(self.width, len(first) + 30),
                self.spelled("  " + first),
                self.spelled("  " + rest),
            )

    def _figure(self, figure: Figure) -> Iterator[Line]:
        from lpteach.render.canvas import drawn

        yield from self.block(Heading(figure.title, 3))
        yield []
        yield from (_trimmed(line) for line in drawn(figure, min(self.prose, 88), self))
        yield []
        yield from self.block(Paragraph(figure.legend))


def _untied(word: Line) -> list[Line]:
    parts: list[Line] = [[]]
    for text, role in word:
        for k, part in enumerate(text.split(" ")):
            if k:
                parts.append([])
            parts[-1].append((part, role))
    return parts


def _trimmed(line: Line) -> Line:
    while line and not line[-1][0].strip():
        line.pop()
    return [*line[:-1], (line[-1][0].rstrip(), line[-1][1])] if line else line


def plain_text(lines: Iterable[Line]) -> str:
    return "".join("".join(text for text, _ in line) + "\n" for line in lines)
