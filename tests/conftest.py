import json
import os
import shutil
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from lpteach.cli.main import run

PROBLEMS = Path(__file__).parent.parent / "problems"

settings.register_profile("quick", derandomize=True, deadline=None, database=None, max_examples=120)
settings.load_profile("quick")


class Result(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def data(self):
        return json.loads(self.out)

    @property
    def prose(self):
        """The output with its line breaks undone."""
        return " ".join(self.out.split())


@pytest.fixture(autouse=True)
def plain_environment(monkeypatch):
    for name in ("NO_COLOR", "FORCE_COLOR", "COLUMNS", "LPTEACH_STYLE", "LC_ALL"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("LPTEACH_DEBUG", "1")


@pytest.fixture
def lpteach(capsys, tmp_path, monkeypatch):
    """Run a command in an empty folder. `@name` is a bundled problem; text with a line break becomes a file."""
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        words = []
        for k, word in enumerate(map(str, arguments)):
            if "\n" in word:
                Path(f"input{k}.txt").write_text(word, "utf-8")
                word = f"input{k}.txt"
            words.append(str(PROBLEMS / f"{word[1:]}.lp") if word.startswith("@") else word)
        capsys.readouterr()
        code = run(words)
        return Result(code, *capsys.readouterr())

    return command


@pytest.fixture
def tool():
    """The path of a program that only some tests need. CI must have them all."""

    def find(name):
        path = shutil.which(name)
        if path is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
        return path

    return find
