"""Opens the reports in a real browser, and compiles a two-column paper from them.

It needs `cargo build`, pytest, playwright, Chromium and pdfLaTeX. `.ci/run` installs them.
"""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

HERE = Path(__file__).parent
ROOT = HERE.parent.parent
OBLATE = os.environ.get("OBLATE", ROOT / "target/debug/oblate")
SHIPPED = ["galileo-flown", "jupiter-order", "topex-fit"]
REPORTS = ["flyby", "bound", "map", "order", *SHIPPED]
DESKTOP, PHONE = (1280, 800), (360, 740)


@pytest.fixture(scope="module")
def folder():
    """It stays after the tests, so that the paper can be read."""
    folder = ROOT / "target/documents"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    shipped = [ROOT / f"cases/{name}.toml" for name in SHIPPED]
    subprocess.run([OBLATE, HERE / "cases", *shipped, "--quiet"], cwd=folder, check=True)
    return folder


@pytest.fixture(scope="module")
def browser():
    chromium = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    assert chromium, "install Chromium, or set CHROMIUM to its path"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def open_page(browser, folder):
    """Opens a report with no network, and fails the test if it asks for any other file."""
    context, asked = browser.new_context(offline=True), []
    context.on("request", lambda request: asked.append(request.url))

    def opened(name, size):
        page = context.new_page()
        page.set_viewport_size({"width": size[0], "height": size[1]})
        page.goto((folder / "reports" / name / "report.html").as_uri())
        return page

    yield opened
    context.close()
    assert [Path(url).name for url in asked if not url.startswith("data:")] == ["report.html"]


def unfold(page):
    for summary in page.locator("summary").all():
        summary.click()


@pytest.mark.parametrize("name", REPORTS)
def test_the_first_screen_has_the_answer_the_figure_and_the_table(open_page, name):
    page = open_page(name, DESKTOP)
    answer, figure, table, contents = (
        page.locator(part).first.bounding_box() for part in [".answer", "img", "table", "nav"]
    )
    assert answer["y"] < figure["y"] < 300 and figure["x"] + figure["width"] <= table["x"]
    assert table["y"] + table["height"] < min(DESKTOP[1], contents["y"])
    assert page.evaluate("document.documentElement.scrollHeight") < 6500


@pytest.mark.parametrize("name", REPORTS)
def test_a_phone_shows_every_figure_whole_and_with_readable_text(open_page, name):
    page = open_page(name, PHONE)
    unfold(page)
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE[0]
    # The text of a figure is 120 units of its viewBox high.
    sizes = page.evaluate(
        """[...document.images].map(image => image.naturalWidth && 120 * image.getBoundingClientRect().width
               / atob(image.currentSrc.split(',')[1]).match(/viewBox="0 0 (\\d+)/)[1])"""
    )
    assert len(sizes) >= 5 and min(sizes) >= 11
    # A wide table scrolls in its own box, but its first numbers need no scrolling.
    cell = page.locator("td").nth(1).bounding_box()
    assert cell["x"] + cell["width"] <= PHONE[0]


@pytest.mark.parametrize("name", REPORTS)
def test_every_link_leads_somewhere_and_each_note_is_said_once(open_page, folder, name):
    page = open_page(name, DESKTOP)
    for link in page.locator("a").evaluate_all("all => all.map(link => link.getAttribute('href'))"):
        assert page.locator(link).count() == 1 if link.startswith("#") else (folder / "reports" / name / link).is_file()
    for caption in page.locator(".figure figcaption").all_text_contents():
        assert caption.endswith("[PDF, SVG, PNG, data]")
    notes = [note.split(" ", 1)[1] for note in page.locator("figure .note").all_text_contents()]
    assert len(notes) == len(set(notes)) >= 2


def test_the_details_are_folded_until_they_are_asked_for(open_page):
    page = open_page("map", DESKTOP)
    details = [page.locator(f"#{name}") for name in ["map-floria-2", "table-outgoing", "closed-form-check"]]
    assert not any(part.is_visible() for part in details)
    page.get_by_role("link", name="Can these numbers be trusted?").click()
    assert 0 <= page.locator("#checks").bounding_box()["y"] + 1 < DESKTOP[1]
    unfold(page)
    assert all(part.is_visible() for part in details)


def test_a_two_column_paper_takes_figures_tables_and_series_as_they_are(folder):
    shutil.copy(HERE / "paper.tex", folder)
    (folder / "series.tex").write_bytes(subprocess.check_output([OBLATE, "--series", "secular-2", "--latex"]))
    for _ in range(2):
        subprocess.run(["pdflatex", "-halt-on-error", "paper"], cwd=folder, check=True, stdin=subprocess.DEVNULL)
    log = (folder / "paper.log").read_text(errors="replace")
    # A font whose file ends in "pk" is a bitmap.
    assert re.findall(r"Overfull .*|LaTeX Warning: .*|Missing character.*|\d+pk>", log) == []


@pytest.mark.parametrize("series", ["secular-4 --degree 6", "floria-4 --degree 5", "sterne-2 --degree 12"])
def test_a_series_stays_on_the_pages_of_a_plain_article(tmp_path, series):
    latex = subprocess.check_output([OBLATE, "--series", *series.split(), "--latex"], text=True)
    assert latex.count(r"\begin{align*}") == latex.count(r" = \\*") > 10
    document = r"\documentclass{article}\usepackage{amsmath}\begin{document}" + f"\n{latex}" + r"\end{document}"
    (tmp_path / "series.tex").write_text(document)
    subprocess.run(["pdflatex", "-halt-on-error", "series"], cwd=tmp_path, check=True, stdin=subprocess.DEVNULL)
    assert re.findall(r"Overfull .*", (tmp_path / "series.log").read_text(errors="replace")) == []
