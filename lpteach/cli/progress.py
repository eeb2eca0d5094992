"""A progress bar on standard error, in a terminal only, and only once the work has taken a while."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")
PATIENCE = 0.7  # seconds


def watched(
    items: Iterable[Item], what: str, total: int | None = None, is_last: Callable[[Item], bool] = lambda _: False
) -> Iterator[Item]:
    """The bar is gone before the last item is handed on, so that what is printed for it stands alone."""
    items = iter(items)
    began, done = time.monotonic(), 0
    for item in items:
        yield item
        done += 1
        if time.monotonic() - began > PATIENCE and sys.stderr.isatty():
            break
    else:
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    count = MofNCompleteColumn() if total else TextColumn("{task.completed:,}")
    with Progress(
        BarColumn(),
        count,
        what,
        TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    ) as bar:
        task = bar.add_task(what, total=total, completed=done)
        for item in items:
            bar.advance(task)
            if is_last(item):
                bar.stop()
            yield item
