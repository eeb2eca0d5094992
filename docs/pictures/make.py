"""Remakes the README's pictures from the program's real output."""

import io
import os
import subprocess
import sys
from pathlib import Path

from rich.console import Console
from rich.terminal_theme import DEFAULT_TERMINAL_THEME
from rich.text import Text

HERE = Path(__file__).parent
PROBLEMS = HERE.parent.parent / "problems"


def lpteach(*arguments: object) -> str:
    command = [sys.executable, "-m", "lpteach", *map(str, arguments)]
    environment = os.environ | {"FORCE_COLOR": "1", "NO_COLOR": "", "COLUMNS": "66", "TERM": "xterm-256color"}
    return subprocess.run(command, env=environment, capture_output=True, encoding="utf-8", check=True).stdout


def main() -> None:
    lpteach("plot", PROBLEMS / "three-plants.lp", "-o", HERE / "plot.png")
    lines = lpteach("solve", PROBLEMS / "three-plants.lp").splitlines()
    first, last = (next(k for k, line in enumerate(lines) if f"Tableau {number}" in line) for number in (1, 3))
    console = Console(record=True, width=66, file=io.StringIO())
    console.print(Text.from_ansi("\n".join(lines[first : last - 1])))
    picture = console.export_svg(title="lpteach solve three-plants.lp", theme=DEFAULT_TERMINAL_THEME, unique_id="t")
    # The picture should fetch no font.
    start, end = picture.index("@font-face"), picture.index(".t-matrix")
    (HERE / "terminal.svg").write_text(picture[:start] + picture[end:], "utf-8")


if __name__ == "__main__":
    main()
