"""Markdown, LaTeX, HTML and pictures, each put through the program that will read it."""

import subprocess
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt
from playwright.sync_api import sync_playwright

from lpteach import parse, read, sensitivity, solve
from lpteach.analysis.geometry import Route
from lpteach.methods.run import run
from lpteach.render.latex import PACKAGES
from lpteach.render.scene import labels
from lpteach.report.figures import figure_of
from lpteach.report.voice import Voice
from tests.conftest import PROBLEMS

AWKWARD = "A <script>alert(1)</script> ^ {title} `é` Ж\nmax a_b + größe/3\n[50%] a_b + größe <= 4\n[<b>] a_b <= 3\n"
HOSTILE = "Minimize\n obj: x$y + a&b#{c}~\nSubject To\n r%_: x$y + a&b#{c}~ >= 1\nEnd\n"


def test_markdown_has_tables_and_keeps_names_as_text(lpteach):
    page = (
        MarkdownIt("commonmark", {"html": True})
        .enable("table")
        .render(lpteach("solve", AWKWARD, "--format", "markdown").out)
    )
    assert "<strong>[1]</strong>" in page and "<table>" in page and "a_b" in page and "(50%)" in page
    assert "<b>" not in page and "<script>" not in page and "<em>" not in page


def compiled(tool, name):
    done = subprocess.run(
        [tool("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", name],
        capture_output=True,
        check=False,
    )
    log = done.stdout.decode("latin-1")
    assert done.returncode == 0, log[-1500:]
    return log


def test_a_latex_document_compiles(lpteach, tool):
    lpteach("solve", AWKWARD, "--plot", "--explain", "-o", "handout.tex")
    assert "Overfull" not in compiled(tool, "handout.tex")


def test_every_commands_latex_fragment_compiles_and_stays_on_the_page(lpteach, tool):
    work = "Basic x y u v RHS\nz -120 100 0 0 0\nu 2 2 1 0 8\nv 5 3 0 1 15\n"
    commands = [
        ["solve", HOSTILE, "--method", "big-m", "--style", "cj-zj"],
        ["solve", "@transportation", "--method", "dual", "--show-dual"],
        ["solve", "@dog-food-fat", "--mirror", "--style", "vanderbei"],
        ["solve", "@paint", "--inverse", "gauss-jordan"],
        ["solve", "@cuts", "--plot"],
        ["plot", "@dog-food", "--method", "dual"],
        ["solve", "@mixed-signs", "--method", "big-m", "--style", "cj-zj"],
        ["solve", "@diet", "--method", "big-m", "--style", "cj-zj"],
        ["solve", "@alternative-optima"],
        ["solve", "max 1e200 x/7\nx <= 1\n"],
        ["sensitivity", "@degenerate", "--explain"],
        ["whatif", "@sawmill", "--add", "x <= 1"],
        ["parametric", "@parametric-rhs"],
        ["vertices", "@dog-food-fat"],
        ["dual", "@diet"],
        ["convert", HOSTILE, "--to", "mps"],
        ["check", "@sawmill", work],
        ["generate", "--seed", 1, "--count", 2],
    ]
    body = "".join(lpteach(*command, "--format", "latex", "--fragment").out for command in commands)
    preamble = r"\documentclass[11pt,a4paper]{article}\usepackage{lmodern}\usepackage[margin=2.2cm]{geometry}"
    preamble += PACKAGES
    Path("all.tex").write_text(
        f"{preamble}\\parindent=0pt\\raggedright\\begin{{document}}\n{body}\\end{{document}}", "utf-8"
    )
    assert [line for line in compiled(tool, "all.tex").splitlines() if "Overfull" in line] == []


def test_html_in_a_browser(lpteach, tool):
    lpteach("solve", "@sawmill", "-o", "page.html")
    lpteach("solve", AWKWARD, "-o", "awkward.html")
    address = Path("page.html").absolute().as_uri()
    quiet = [
        "--disable-gpu",
        "--disable-quic",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=tool("chromium"), args=quiet)
        page, events = browser.new_page(viewport={"width": 375, "height": 700}), []
        page.on("request", lambda request: events.append(request.url))
        page.on("pageerror", events.append)
        page.goto(address)

        def state():
            return page.locator(".step:visible h3").all_inner_texts(), page.locator(".walker").evaluate(
                "dot => dot.style.transform"
            )

        first = state()
        page.keyboard.press("ArrowRight")
        second = state()
        page.get_by_role("button", name="Next").click()
        assert (first[0], second[0], state()[0]) == (["Tableau 1"], ["Tableau 2"], ["Tableau 3"])
        assert len({first[1], second[1], state()[1]}) == 3
        top, _, bottom = (
            part.bounding_box() for part in page.locator(".step:visible .frac").first.locator("span").all()
        )
        assert top["y"] + top["height"] <= bottom["y"] + 1
        assert page.evaluate("document.documentElement.scrollWidth") <= 375
        page.emulate_media(media="print")
        assert (len(state()[0]), events) == (3, [address])

        page.goto(Path("awkward.html").absolute().as_uri())
        assert all(text in page.inner_text("body") for text in ("<script>alert(1)</script>", "(<b>)", "(50%)", "a_b"))

        plain = browser.new_context(java_script_enabled=False).new_page()
        plain.goto(address)
        assert (plain.locator(".step:visible").count(), plain.locator("nav:visible").count()) == (3, 0)
        browser.close()


def test_pictures(lpteach):
    for name, problem in [("a.svg", HOSTILE), ("b.png", "@klee-minty"), ("c.pdf", "@paint")]:
        assert lpteach("plot", problem, "-o", name).code == 0
    assert "x$y" in [element.text for element in ElementTree.parse("a.svg").iter()]
    assert (Path("b.png").read_bytes()[:4], Path("c.pdf").read_bytes()[:4]) == (b"\x89PNG", b"%PDF")


@pytest.mark.parametrize(
    "name", ["three-plants", "degenerate", "mirror-primal", "product-mix", "cuts", "klee-minty", "generalized"]
)
def test_every_label_is_placed_and_none_collide(name):
    route = Route(problem := read(PROBLEMS / f"{name}.lp"))
    for step in run(problem):
        route.add(step)
    figure = figure_of(route, Voice())
    placed = labels(figure, 0.012, 0.04)
    assert len(placed) == sum(bool(mark.label) for mark in figure.marks)
    assert not [
        (a, b)
        for a, b in combinations(placed, 2)
        if abs(a.y - b.y) < 0.04 and abs(a.x - b.x) < 0.006 * (len(a.text) + len(b.text))
    ]


def test_results_show_as_tables_in_a_notebook():
    problem = parse(AWKWARD)
    for result in (solve(problem), sensitivity(problem)):
        assert "<table" in result._repr_html_() and "<script" not in result._repr_html_()
