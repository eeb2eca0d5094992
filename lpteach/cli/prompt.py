"""The tutor's prompt in a terminal: history, and completion of commands and names."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.input import create_input
from prompt_toolkit.output import create_output
from prompt_toolkit.shortcuts import CompleteStyle

from lpteach.methods.options import RULES
from lpteach.report.styles import STYLES
from lpteach.teaching.tutor.tutor import COMMANDS


class _Completer(Completer):
    def __init__(self, names: Callable[[], list[str]]) -> None:
        self.names = names

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        *before, start = document.text_before_cursor.lstrip().split(" ")
        words = (
            {"rule": RULES, "style": tuple(STYLES), "save": ()}.get(before[0], self.names())
            if before
            else (*COMMANDS, *self.names())
        )
        return (Completion(word, -len(start)) for word in words if word.startswith(start))


def prompter(names: Callable[[], list[str]]) -> Callable[[str], str]:
    # With the problem on standard input, the keys come from the terminal itself.
    elsewhere = not sys.stdin.isatty() and Path("/dev/tty").exists()
    keys = create_input(os.fdopen(os.open("/dev/tty", os.O_RDONLY)) if elsewhere else sys.stdin)
    screen = create_output()
    if hasattr(screen, "enable_cpr"):
        screen.enable_cpr = False  # a one-line prompt need not ask where the cursor is, and not every terminal answers
    session: PromptSession[str] = PromptSession(
        completer=_Completer(names), complete_style=CompleteStyle.READLINE_LIKE, input=keys, output=screen
    )
    return session.prompt
