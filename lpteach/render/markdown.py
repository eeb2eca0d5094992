"""A document as Markdown. Tableaus are tables; formulas, trees and figures keep their text layout in code blocks."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from lpteach.render.text import TextLayout, plain_text
from lpteach.report.document import TIE, Beside, Block, Cell, Figure, Grid, Heading, Paragraph, spans

_LAYOUT = TextLayout(None)
_AROUND = {
    "pivot": ("**[", "]**"),
    "entering-head": ("**", "** ↓"),
    "leaving-label": ("← **", "**"),
    "best": ("**", "**\\*"),
    "strong": ("**", "**"),
    "mistake": ("**", "** ✗"),
    "carried": ("*", "* \\~"),
}


def _escaped(text: str) -> str:
    text = re.sub(r"[\\`*_\[\]|$~#]", r"\\\g<0>", text.replace(TIE, " "))
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _inline(text: str) -> str:
    runs = (
        (strong, _escaped("".join(span.text for span in run)))
        for strong, run in groupby(spans(text), lambda span: span.strong)
    )
    return "".join(f"**{words}**" if strong else words for strong, words in runs)


def _line(text: str) -> str:
    """Escaped too where its first characters would start a list or underline a heading."""
    return re.sub(
        r"^(?:([-+=])(?= |[-=]*$)|([0-9]+)([.)])(?= ))",
        lambda found: f"\\{found[1]}" if found[1] else f"{found[2]}\\{found[3]}",
        _inline(text).strip(),
    )


def _cell(cell: Cell) -> str:
    before, after = _AROUND.get(cell.role, ("", "")) if cell.text else ("", "")
    return before + _inline(cell.text) + after


def _table(grid: Grid) -> str:
    rows = [[_cell(cell) for cell in row] for row in grid.rows]
    rows.insert(1, [":--" if j in grid.left else "--:" for j in range(len(rows[0]))])
    return "".join("| " + " | ".join(row) + " |\n" for row in rows)


def _fenced(text: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}text\n{text}{fence}\n"


def _is_table(block: Block) -> bool:
    return isinstance(block, Grid) and not block.formulas and bool(block.rules)


def markdown(blocks: Iterable[Block]) -> Iterator[str]:
    gap = ""
    for stacked, run in groupby(blocks, lambda block: isinstance(block, Grid) and block.formulas and not block.rules):
        for part in (
            [_fenced("".join(map(plain_text, _LAYOUT.document(run))))]
            if stacked
            else (text for block in run for text in _block(block))
        ):
            yield gap + part
            gap = "\n"


def _block(block: Block) -> Iterator[str]:
    if isinstance(block, Heading):
        yield f"{'#' * block.level} {_inline(block.text)}\n"
    elif isinstance(block, Paragraph):
        quote = "> " * (block.tone == "note")
        yield "  \n".join(quote + _line(sentence) for sentence in block.sentences) + "\n"
    elif isinstance(block, Grid) and _is_table(block):
        yield _table(block)
    elif isinstance(block, Beside) and all(_is_table(grid) for _, grid in block.parts):
        for caption, grid in block.parts:
            yield from (f"**{_inline(caption)}**\n", _table(grid))
    elif isinstance(block, Figure):
        yield from _block(Heading(block.title, 3))
        yield _fenced(plain_text(list(_LAYOUT.block(block._replace(legend=())))[2:-1]))
        yield from _block(Paragraph(block.legend))
    else:
        yield _fenced(plain_text(_LAYOUT.block(block)))
