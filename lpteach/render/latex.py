"""A document as LaTeX that pdflatex compiles with standard packages."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator

from lpteach.render.grids import column_blocks
from lpteach.render.markup import FRACTION, SYMBOL, name_parts, with_minus_signs
from lpteach.render.scene import LOOKS, REGION_OPACITY, labels
from lpteach.report.document import (
    TIE,
    Beside,
    Block,
    Cell,
    Figure,
    Grid,
    Heading,
    Listing,
    Mark,
    Paragraph,
    Tree,
    spans,
    unmarked,
)

PACKAGES = r"\usepackage[T1]{fontenc}\usepackage[table]{xcolor}\usepackage{amsmath,longtable,tikz}"
_PREAMBLE = rf"""\documentclass[11pt,a4paper]{{article}}
{PACKAGES}
\usepackage{{lmodern}}\usepackage[margin=2.2cm]{{geometry}}
\setlength{{\parindent}}{{0pt}}\setlength{{\parskip}}{{0.55em}}\raggedright\raggedbottom
\begin{{document}}
"""
_COLOURS = {
    "entering": "DCEBF8",
    "leaving": "FCE8D6",
    "pivot": "F9DF8B",
    "best": "D8F0E0",
    "mistake": "F8C9C9",
    "carried": "EBDDF3",
}
_SHADE = {**{role: role for role in _COLOURS}, "entering-head": "entering", "leaving-label": "leaving"}
ROOM = 460  # points across the text
LETTER = 5.6
SMALL = 0.82  # the width of a table in small type
_SIGNS = {
    **{sign: "\\" + sign for sign in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "`": r"\textasciigrave{}",
    '"': r"\textquotedbl{}",
    TIE: "~",
    "\0": "$-$",
    "-": "{-}",
    "⁻": "$^{-1}$",
    "¹": "",
    "²": "$^2$",
    **{
        sign: f"${code}$"
        for sign, code in zip(
            "≤≥×÷≈·∞↔±",
            (r"\le", r"\ge", r"\times", r"\div", r"\approx", r"\cdot", r"\infty", r"\leftrightarrow", r"\pm"),
        )
    },
}
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi"
    " omega"
)
_GREEK_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"


def _greek(letter: str) -> str | None:
    words = unicodedata.name(letter, "").replace("LAMDA", "LAMBDA").split()
    word = (words[-1].title() if "CAPITAL" in words else words[-1].lower()) if words[:1] == ["GREEK"] else ""
    return "\\" + word if word in f"{_GREEK} {_GREEK_CAPITALS}".split() else None


def _letter(letter: str) -> str:
    if letter in _SIGNS:
        return _SIGNS[letter]
    if letter.isascii() or (letter.isalpha() and ord(letter) < 0x180 and letter not in "ĦħĸĿŀŉŦŧſµªº"):
        return letter
    return f"${code}$" if (code := _greek(letter)) else rf"\texttt{{U+{ord(letter):04X}}}"


def escaped(text: str) -> str:
    return "".join(map(_letter, text))


def _name(text: str) -> str:
    parts = name_parts(text)
    letter = parts and (parts[0] if parts[0].isascii() else _greek(parts[0]))
    return (
        f"${letter}{parts[2]}" + f"_{{{parts[1]}}}" * bool(parts[1]) + "$"
        if parts and letter
        else rf"\textit{{{escaped(text)}}}"
    )


def _number(text: str) -> str:
    if not re.fullmatch(r"[-+0-9A-Za-z./() ,]*", text):
        return escaped(text)
    return (
        "$" + re.sub(r"[0-9]{20}(?=[0-9]{12})", r"\g<0>\\allowbreak ", FRACTION.sub(r"\\tfrac{\1}{\2}", text)) + "$"
        if text
        else ""
    )


def inline(text: str) -> str:
    result = ""
    for kind, part, strong in spans(text):
        code = (
            _name(part)
            if kind == "name"
            else _number(part)
            if kind == "number"
            else SYMBOL.sub(r"$\1_\2$", escaped(with_minus_signs(part, "\0")))
        )
        result += rf"{{\bfseries\boldmath {code}}}" if strong else code
    # Formulas that touch are one formula; $$ would open a display.
    return re.sub(r"(?<!\\)\$\$", " ", result).replace("{-}", "-").replace("--", "-{}-")


def _cell(cell: Cell, shaded: bool = True) -> str:
    text = inline(cell.text)
    marked = {
        "pivot": rf"{{\fboxsep=2pt\fbox{{{text}}}}}",
        "entering-head": text + r"\,$\downarrow$",
        "leaving-label": r"$\leftarrow$\," + text,
        "best": text + r"\rlap{$^*$}",
        "mistake": text + r"\,\textbf{!}",
        "carried": text + r"\,$\sim$",
        "strong": rf"{{\bfseries\boldmath {text}}}",
        "muted": rf"{{\color{{black!60}}{text}}}",
    }.get(cell.role, text)
    return rf"\cellcolor{{lp{_SHADE[cell.role]}}}{marked}" if shaded and cell.role in _SHADE and cell.text else marked


def _widths(grid: Grid) -> list[float]:
    def width(cell: Cell) -> float:
        text = FRACTION.sub(lambda found: max(found[1], found[2], key=len), unmarked(cell.text))
        wide = 0 if grid.formulas else text.count("M") + text.count("+") + text[1:].count("-")
        return LETTER * (
            len(text) + 1.3 * wide + 2 * (cell.role in ("entering-head", "leaving-label", "mistake", "carried"))
        )

    return [max(map(width, column)) + (4 if grid.formulas else 12) for column in zip(*grid.rows)]


def _tabular(grid: Grid) -> str:
    if grid.matrix and len(grid.rows) <= 24:
        inner = Grid(tuple(row[1:-1] for row in grid.rows), (), tuple(j - 1 for j in grid.bars[1:-1]))
        return rf"$\left[\mbox{{{_tabular(inner).replace('[t]', '', 1)}}}\right]$"
    columns = "".join(("l" if j in grid.left else "r") + "|" * (j in grid.bars) for j in range(len(grid.rows[0])))
    rows = "".join(
        " & ".join(map(_cell, row)) + r" \\" + r" \hline" * (i in grid.rules) + "\n" for i, row in enumerate(grid.rows)
    )
    spacing = r"\renewcommand{\arraystretch}{1.3}" + r"\setlength{\tabcolsep}{2pt}" * grid.formulas
    if len(grid.rows) > 24:
        return f"{{{spacing}\\begin{{longtable}}[l]{{{columns}}}\n{rows}\\end{{longtable}}}}"
    return f"{{{spacing}\\begin{{tabular}}[t]{{{columns}}}\n{rows}\\end{{tabular}}}}"


def _grid(grid: Grid) -> str:
    widths = _widths(grid)
    if not grid.rows or (grid.formulas and sum(widths) > ROOM) or max(widths) > ROOM * 0.7:
        return "\n".join(
            r"\hangindent=3em\quad "
            + (" " if grid.formulas else r"\quad ").join(_cell(cell, False) for cell in row if cell.text)
            + r"\par"
            for row in grid.rows
        )
    if ROOM < sum(widths) <= ROOM / SMALL and not grid.matrix and len(grid.rows) <= 24:
        return rf"\quad{{\footnotesize\tabcolsep=4pt{_tabular(grid)}}}"
    return "\n\n".join(
        r"\quad" * (len(grid.rows) <= 24) + _tabular(block) for block in column_blocks(grid, widths, ROOM)
    )


def _beside(block: Beside) -> str:
    if any(sum(_widths(grid)) > ROOM or len(grid.rows) > 24 for _, grid in block.parts):
        return "\n\n".join(
            rf"\textbf{{{inline(caption)}}}\nopagebreak" + "\n\n" + _grid(grid) for caption, grid in block.parts
        )
    return "\\hspace{1.5em}\n".join(
        rf"\begin{{tabular}}[t]{{l}}\textbf{{{inline(caption)}}}\\{_tabular(grid)}\end{{tabular}}"
        for caption, grid in block.parts
    )


def _mark(mark: Mark) -> str:
    look = LOOKS[mark.role]
    points, colour = [f"({x:.4f},{y:.4f})" for x, y in mark.points], f"lpf{mark.role}"
    if mark.shape == "area":
        return rf"\fill[{colour},opacity={REGION_OPACITY}] {' -- '.join(points)} -- cycle;"
    if mark.role == "outside":
        return rf"\node[{colour}] at {points[0]} {{$\times$}};"
    if mark.shape == "dot":
        return rf"\fill[{colour}] {points[0]} circle[radius={look.radius * 0.8:.1f}pt];"
    ending = (
        ",-stealth" + ",shorten >=3pt" * (mark.role == "path") if mark.shape == "arrow" else ",dashed" * look.dashed
    )
    return rf"\draw[{colour},line width={look.width * 0.8:.2f}pt{ending}] {' -- '.join(points)};"


def _figure(figure: Figure) -> str:
    lines = [rf"\providecolor{{lpf{role}}}{{HTML}}{{{look.colour}}}" for role, look in LOOKS.items()]
    lines += [r"\begin{tikzpicture}[x=12cm,y=9cm,font=\footnotesize]", *map(_mark, figure.marks)]
    if figure.axes:
        lines += [
            r"\draw[black!50] (0,0) rectangle (1,1);",
            rf"\node at (0.5,-0.09) {{{_name(figure.axes[0])}}};",
            rf"\node[above] at (0,1) {{{_name(figure.axes[1])}}};",
        ]
        lines += [rf"\node[below] at ({x:.4f},0) {{${text}$}};" for x, text in figure.ticks[0]] + [
            rf"\node[left] at (0,{y:.4f}) {{${text}$}};" for y, text in figure.ticks[1]
        ]
    for label in labels(figure, 4.7 / 341, 11.5 / 256):
        lines.append(
            rf"\node[text=lpf{label.role},fill=white,fill opacity=0.7,text opacity=1,inner sep=0.5pt] at"
            rf" ({label.x:.4f},{label.y:.4f}) {{{escaped(label.text)}}};"
        )
    return "\n".join(
        [_block(Heading(figure.title, 3)), *lines, r"\end{tikzpicture}", "", _block(Paragraph(figure.legend))]
    )


def _block(block: Block) -> str:
    if isinstance(block, Heading):
        command = ("section", "subsection", "subsubsection")[block.level - 1]
        return rf"\{command}*{{\boldmath {inline(block.text)}}}"
    if isinstance(block, Paragraph):
        text = "\\newline\n".join(map(inline, block.sentences))
        return rf"{{\color{{black!70}}{text}\par}}" if block.tone == "note" else text
    if isinstance(block, Grid):
        return _grid(block) + r"\smallskip" * (not block.formulas or bool(block.rules))
    if isinstance(block, Beside):
        return _beside(block) + r"\smallskip"
    if isinstance(block, Tree):
        lines = (
            rf"\hangindent={min(depth, 12) * 1.5 + 3}em\hspace*{{{min(depth, 12) * 1.5}em}}"
            + r"$\rightarrow$ " * bool(depth)
            + _cell(cell)
            + r"\par"
            for depth, cell in block.nodes
        )
        return "{\\parskip=1pt\n" + "\n".join(lines) + "}"
    if isinstance(block, Listing):
        return (
            "{\\ttfamily\\small\\parskip=0pt\n"
            + "\n".join(
                r"\hangindent=3em\mbox{}" + escaped(line).replace(" ", "\\ ") + r"\par"
                for line in block.text.splitlines()
            )
            + "}"
        )
    return _figure(block)


def latex(blocks: Iterable[Block], fragment: bool = False) -> Iterator[str]:
    yield f"% The preamble needs: {PACKAGES}\n" if fragment else _PREAMBLE
    yield "".join(f"\\providecolor{{lp{role}}}{{HTML}}{{{colour}}}\n" for role, colour in _COLOURS.items())
    previous: Block | None = None
    for block in blocks:
        stacked = all(isinstance(part, Grid) and part.formulas and len(part.rows) <= 24 for part in (previous, block))
        yield r"\nopagebreak\vspace{-\parskip}" * stacked + "\n" + _block(block) + "\n\n"
        previous = block
    yield "" if fragment else "\\end{document}\n"
