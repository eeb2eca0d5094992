"""A document as one HTML file that fetches nothing. Its script only hides steps, so all show without it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from html import escape
from pathlib import Path

from lpteach.render.markup import FRACTION, SYMBOL, name_parts, with_minus_signs
from lpteach.render.svg import at, svg
from lpteach.report.document import (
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

_HEAD = """<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<style>:root { color-scheme: light dark; }
body { font-family: system-ui, sans-serif; max-width: 70em; margin: 0 auto; padding: 0 1em 3em; }</style>
"""
_NAV = "<nav hidden><button>← Back</button><button>Next →</button><output></output><button>Show all</button></nav>"
_AROUND = {
    "entering-head": ("", " ↓"),
    "leaving-label": ("← ", ""),
    "best": ("", "*"),
    "mistake": ("", " ✗"),
    "carried": ("", " ~"),
}


def _asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text("utf-8")


def inline(text: str) -> str:
    result = ""
    for kind, part, strong in spans(text):
        if kind == "name":
            letter, index, primes = name_parts(part) or (part, "", "")
            code = f"<var>{escape(letter)}{'′' * len(primes)}{f'<sub>{index}</sub>' * bool(index)}</var>"
        elif kind == "number":
            code = FRACTION.sub(
                r'<span class="frac"><span>\1</span><span class="bar">/</span><span>\2</span></span>',
                escape(part).replace("-", "−"),
            )
        else:
            code = SYMBOL.sub(r"<var>\1<sub>\2</sub></var>", escape(with_minus_signs(part, "−")))
        result += f"<strong>{code}</strong>" if strong else code
    return result.replace("</strong><strong>", "")


def _classes(*names: str) -> str:
    return f' class="{" ".join(filter(None, names))}"' if any(names) else ""


def _cell(cell: Cell, j: int, grid: Grid) -> str:
    tag = "th" if cell.role in ("head", "entering-head") and not grid.formulas else "td"
    before, after = _AROUND.get(cell.role, ("", ""))
    classes = _classes(cell.role, "left" * (j in grid.left), "bar-after" * (j in grid.bars))
    return f"<{tag}{classes}>{before}{inline(cell.text)}{after}</{tag}>"


def _grid(grid: Grid) -> str:
    if grid.matrix:
        inner = Grid(tuple(row[1:-1] for row in grid.rows), (), tuple(j - 1 for j in grid.bars[1:-1]))
        return f'<div class="matrix">{_grid(inner)}</div>'
    cells = ["".join(_cell(cell, j, grid) for j, cell in enumerate(row)) for row in grid.rows]
    rows = "".join(f"<tr{_classes('rule' * (i in grid.rules))}>{row}</tr>\n" for i, row in enumerate(cells))
    flows = grid.formulas and any(len(cell.text) > 60 for row in grid.rows for cell in row)
    return f'<div class="scroll"><table{_classes("formulas" * grid.formulas, "flow" * flows)}>\n{rows}</table></div>'


def _tree(tree: Tree) -> str:
    result, open_lists = "", 0
    for depth, cell in tree.nodes:
        opening = (
            f"<ul{_classes('tree' * (not depth))}>"
            if depth >= open_lists
            else "</li></ul>" * (open_lists - depth - 1) + "</li>"
        )
        result += f"{opening}<li><span{_classes(cell.role)}>{inline(cell.text)}</span>"
        open_lists = depth + 1
    return result + "</li></ul>" * open_lists


def _block(block: Block) -> str:
    if isinstance(block, Heading):
        return f"<h{block.level}>{inline(block.text)}</h{block.level}>\n"
    if isinstance(block, Paragraph):
        return f"<p{_classes(block.tone)}>{'<br>'.join(map(inline, block.sentences))}</p>\n"
    if isinstance(block, Grid):
        return _grid(block) + "\n"
    if isinstance(block, Beside):
        return (
            '<div class="beside">'
            + "".join(f"<div><b>{inline(caption)}</b>{_grid(grid)}</div>" for caption, grid in block.parts)
            + "</div>\n"
        )
    if isinstance(block, Tree):
        return _tree(block) + "\n"
    if isinstance(block, Listing):
        return f"<pre>{escape(block.text)}</pre>\n"
    return f"<figure>{svg(block)}<figcaption>{'<br>'.join(map(inline, block.legend))}</figcaption></figure>\n"


def _walk(blocks: list[Block]) -> Iterator[str]:
    """The tableaus as steps, beside the figure. What leads up to a tableau goes with it."""
    starts = [k for k, block in enumerate(blocks) if isinstance(block, Heading) and block.step is not None]
    headings = [k for k, block in enumerate(blocks) if isinstance(block, Heading)] + [len(blocks)]
    ends = [next(k for k in headings if k > start) for start in starts]
    figure = next((block for block in blocks if isinstance(block, Figure)), None)
    places = dict(figure.walk) if figure else {}
    yield from map(_block, blocks[: starts[0]])
    yield f"<div{_classes('walk', 'with-figure' * bool(figure))}><div>{_NAV}\n"
    for begin, start, end in zip([starts[0], *ends], starts, ends):
        heading = blocks[start]
        place = places.get(heading.step or 0) if isinstance(heading, Heading) else None
        data = ' data-x="{}" data-y="{}"'.format(*at(place)) if place else ""
        content = "".join(_block(block) for block in blocks[begin:end] if block is not figure)
        yield f'<section class="step"{data}>\n{content}</section>\n'
    yield "</div>" + (_block(figure) if figure else "") + "</div>\n"
    yield from (_block(block) for block in blocks[ends[-1] :] if block is not figure)
    yield f"<script>\n{_asset('page.js')}</script>\n"


def html(document: Iterable[Block], fragment: bool = False) -> Iterator[str]:
    """A fragment, as for a notebook, shows every step and has no script."""
    blocks = list(document)
    title = next(
        (unmarked(block.text) for block in blocks if isinstance(block, Heading) and block.level == 1), "lpteach"
    )
    style = f"<style>\n{_asset('page.css')}</style>\n"
    yield style if fragment else f"{_HEAD}<title>{escape(title)}</title>\n{style}</head><body>\n"
    yield '<div class="lpteach">\n'
    walks = not fragment and sum(isinstance(block, Heading) and block.step is not None for block in blocks) > 1
    yield from _walk(blocks) if walks else map(_block, blocks)
    yield "</div>\n" + "</body></html>\n" * (not fragment)
