"""Every example in the README and docs/ is run. In its output, a line `...` stands for any lines."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from lpteach import parse

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_and_links(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("problems").symlink_to(ROOT / "problems")
    text = page.read_text("utf-8")
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for kind, name, body in re.findall(r"(?ms)^```(\w+) ?(\S*)\n(.*?)^```", text):
        if name:
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(body, "utf-8")
        elif kind == "lp":
            assert parse(body).constraints
        elif kind == "pycon":
            assert (
                doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(body, {}, page.name, None, 0)).failed
                == 0
            )
        for command, shown in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", body * (kind == "console")):
            done = subprocess.run(
                command, shell=True, env=environment, capture_output=True, encoding="utf-8", check=False
            )
            pattern = "".join(r"(?:.*\n)*?" if line == "..." else re.escape(line) + "\n" for line in shown.splitlines())
            assert done.returncode in (0, 1) and re.fullmatch(pattern + r"\n*", done.stdout), (
                command + "\n" + done.stdout + done.stderr
            )
    for link in re.findall(r'\]\(([^)#]+)\)|src="([^"]+)"', text):
        assert (page.parent / max(link)).exists(), link
