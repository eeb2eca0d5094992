"""Where a result goes and in what format. A file is written whole or not at all, and never over an input."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, TextIO

from lpteach.model.diagnostics import OptionError
from lpteach.report.document import Block

FORMATS = ("text", "json", "markdown", "latex", "html")
PICTURES = ("svg", "png", "pdf")
BY_EXTENSION = {"json": "json", "md": "markdown", "markdown": "markdown", "tex": "latex", "html": "html", "htm": "html"}
_NOT_TEXT = (*PICTURES, "csv", "xlsx", "docx", "doc", "jpg", "jpeg")


def refuse_inputs(path: str, inputs: Iterable[str], option: str = "-o") -> None:
    if Path(path).is_file():
        target = Path(path).stat()
        for given in inputs:
            try:
                same = os.path.samestat(target, os.fstat(sys.stdin.fileno()) if given == "-" else Path(given).stat())
            except (OSError, ValueError):
                continue
            if same:
                raise OptionError(option, path, f"{path} is an input, and would be overwritten", "Choose another name.")


@contextmanager
def whole_file(path: str, option: str = "-o") -> Iterator[IO[bytes]]:
    """Written beside its place and moved there at the end."""
    target = Path(path)
    if target.is_dir():
        raise OptionError(option, path, f"{path} is a folder", "Name a file inside it.")
    if target.exists() and not target.is_file():  # a device or a pipe cannot be replaced
        with target.open("wb") as stream:
            yield stream
        return
    target = target.resolve()
    draft = target.with_name(f".{target.name[:100]}.{os.getpid()}.part")
    try:
        file = draft.open("xb")
    except OSError as error:
        raise OptionError(
            option,
            path,
            f"{path} cannot be written: {error.strerror}",
            "Check that its folder exists and that you may write there.",
        ) from None
    try:
        with file:
            yield file
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


class Output:
    def __init__(
        self, format: str | None = None, path: str | None = None, fragment: bool = False, option: str = "-o"
    ) -> None:
        self.path = None if path == "-" else path
        self.extension = Path(self.path).suffix.lower().lstrip(".") if self.path else ""
        self.format = format or BY_EXTENSION.get(self.extension, "text")
        self.chosen = format is not None
        self.fragment, self.option = fragment, option

    def check(self, *inputs: str, allow: tuple[str, ...] = ()) -> None:
        """Before any work is done. `allow` names the further extensions that the command can write."""
        if self.path:
            refuse_inputs(self.path, (*inputs, *filter(None, [os.environ.get("LPTEACH_STYLE")])), self.option)
            if self.extension in _NOT_TEXT and self.extension not in allow and not self.chosen:
                cure = (
                    "Write .tex and run pdflatex on it, or print the .html."
                    if self.extension == "pdf"
                    else f"Use {''.join(f'.{other}, ' for other in allow)}.txt, .json, .md, .tex or .html."
                )
                raise OptionError(self.option, self.path, f"this command cannot write .{self.extension}", cure)

    @contextmanager
    def opened(self) -> Iterator[TextIO]:
        if self.path is None:
            if self.format != "text" and isinstance(sys.stdout, io.TextIOWrapper):
                sys.stdout.reconfigure(encoding="utf-8")
            yield sys.stdout
            return
        with whole_file(self.path, self.option) as raw:
            text = io.TextIOWrapper(raw, "utf-8", "backslashreplace", newline="\n")
            yield text
            text.detach()

    def write(
        self, blocks: Callable[[], Iterable[Block]], data: Callable[[], Iterable[tuple[str, Any]]] = tuple
    ) -> None:
        """Only the one that the format needs is called."""
        with self.opened() as file:
            if self.format == "text":
                from lpteach.render.terminal import Terminal

                Terminal(file, to_file=self.path is not None).draw(blocks())
            else:
                file.writelines(self._pieces(blocks, data))

    def write_text(self, text: str) -> None:
        """A file in some other language, always in UTF-8, which is how it will be read back."""
        if self.path is None and isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")
        with self.opened() as file:
            file.write(text)

    def _pieces(
        self, blocks: Callable[[], Iterable[Block]], data: Callable[[], Iterable[tuple[str, Any]]]
    ) -> Iterator[str]:
        if self.format == "json":
            from lpteach.render.json_text import json_text

            return json_text(data())
        if self.format == "markdown":
            from lpteach.render.markdown import markdown

            return markdown(blocks())
        if self.format == "latex":
            from lpteach.render.latex import latex

            return latex(blocks(), self.fragment)
        from lpteach.render.html import html

        return html(blocks(), self.fragment)
