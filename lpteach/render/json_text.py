"""JSON written as it comes: one key to a line, and one item to a line in a list of objects."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from typing import Any


def json_text(pairs: Iterable[tuple[str, Any]]) -> Iterator[str]:
    comma = "{"
    for key, value in pairs:
        yield f"{comma}\n  {json.dumps(key)}: "
        comma = ","
        if isinstance(value, Iterator) or (isinstance(value, list) and value and isinstance(value[0], dict)):
            separator = ""
            yield "["
            for item in value:
                yield f"{separator}\n    {json.dumps(item)}"
                separator = ","
            yield "\n  ]" if separator else "]"
        else:
            yield json.dumps(value)
    yield "\n}\n"
