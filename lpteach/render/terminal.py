"""Drawing laid-out text through rich, with colours that read on light and dark backgrounds alike."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TextIO

from rich.console import Console
from rich.segment import Segment, Segments
from rich.style import Style

from lpteach.render.text import Line, TextLayout, plain_text
from lpteach.report.document import Block

_BLUE, _ORANGE, _GREEN, _RED, _PURPLE, _GREY = (f"color({number})" for number in (32, 166, 29, 160, 134, 244))
LOOKS = {
    **dict.fromkeys(("heading", "head", "strong", "vertex"), "bold"),
    **dict.fromkeys(("muted", "note", "axis", "lattice"), _GREY),
    **dict.fromkeys(("entering", "constraint", "edge", "region"), _BLUE),
    **dict.fromkeys(("leaving", "path"), _ORANGE),
    **dict.fromkeys(("ratio", "level"), _GREEN),
    **dict.fromkeys(("best", "good", "optimal"), f"bold {_GREEN}"),
    **dict.fromkeys(("bad", "outside"), f"bold {_RED}"),
    **dict.fromkeys(("carried", "cut"), _PURPLE),
    "entering-head": f"bold {_BLUE}",
    "leaving-label": f"bold {_ORANGE}",
    "pivot": "bold reverse",
    "mistake": f"bold reverse {_RED}",
}


class _Console(Console):
    def on_broken_pipe(self) -> None:
        raise BrokenPipeError


class Terminal:
    def __init__(self, file: TextIO, *, to_file: bool = False) -> None:
        """A file on disk gets no colour and no splitting, whatever the environment says."""
        self.file = file
        forced = os.environ.get("FORCE_COLOR", "") not in ("", "0")
        dumb = os.environ.get("TERM") in ("dumb", "unknown")
        self.coloured = not to_file and not os.environ.get("NO_COLOR") and (forced or (file.isatty() and not dumb))
        self.console = _Console(file=file, force_terminal=self.coloured, color_system="256" if forced else "auto")
        self.sized = not to_file and (file.isatty() or os.environ.get("COLUMNS", "").isdigit())
        self.unicode = self.console.encoding.startswith("utf") and (to_file or not _ascii_locale())

    @property
    def layout(self) -> TextLayout:
        return TextLayout(max(20, self.console.width) if self.sized else None, self.unicode)

    def draw(self, blocks: Iterable[Block]) -> None:
        for lines in self.layout.document(blocks):
            self.write(lines)

    def write(self, lines: list[Line]) -> None:
        if self.coloured:
            runs = (run for line in lines for run in (*line, ("\n", "")))
            self.console.print(
                Segments(
                    Segment(text, Style.parse(LOOKS[role]) if role in LOOKS else None) for text, role in runs if text
                ),
                crop=False,
                end="",
            )
        else:
            self.file.write(plain_text(lines))
        self.file.flush()


def _ascii_locale() -> bool:
    """Python turns the C locale into UTF-8, but whoever sets LC_ALL=C is asking for ASCII."""
    return (
        os.environ.get("LC_ALL") in ("C", "POSIX")
        and not os.environ.get("PYTHONIOENCODING")
        and not os.environ.get("PYTHONUTF8")
    )
