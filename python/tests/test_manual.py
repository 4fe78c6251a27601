"""Follows each page of the manual from top to bottom, and checks the output that it shows.

| Block | What is done with it |
|---|---|
| `python` | It is run. It must print the `text` block that comes next, or nothing if none does |
| `console` | Each line that starts with `$ ` is run in a shell, and must print the lines below it |
| `toml` | It is saved if its first line is `# NAME.toml`, or appended if that is `# Add at the end of NAME.toml` |

`tests/command/tutorial.rs` follows the tutorial, up to the step that needs this package.
"""

import contextlib
import doctest
import io
import os
import re
import shutil
import subprocess
import sys
import warnings
from pathlib import Path
from typing import NamedTuple

import pytest
from conftest import ROOT

import oblate

FENCED = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
FILE_NAME = re.compile(r"# (Add at the end of )?(\S+\.toml)\n")
# The numbers whose digits depend on the platform: a floor or an error near it, a drift, and a raw f64 of a data file.
UNSTABLE = re.compile(r"(?:(?<=floor )|(?<=[<†] ))[\d.]+|[\d.]+×10⁻\S+|-?\d+\.\d{9,}(?:e-?\d+)?")
ANY_NUMBER = r"-?[\d.]+(?:e-?\d+|×10⁻\S+)?"


class Block(NamedTuple):
    language: str
    text: str


def blocks(page):
    return [Block(*found) for found in FENCED.findall(page)]


def without_padding(output):
    """A command's output with one blank for each run of them, and with no empty lines."""
    return re.sub("\n+", "\n", re.sub(" +", " ", output))


def shows(shown, printed):
    """Whether a command's output is as shown, but for its unstable numbers and the width of its columns.

    A line of `...` stands for any lines.
    """
    pattern = ""
    for line in without_padding(shown).splitlines(keepends=True):
        if line.strip() == "...":
            pattern += r"(?:.*\n)*?"
        else:
            pattern += ANY_NUMBER.join(re.escape(part) for part in UNSTABLE.split(line))
    return re.fullmatch(pattern, without_padding(printed)) is not None


def run_python(code, variables):
    """What the code prints. A warning that it does not catch is an error, since the page would not show it."""
    with contextlib.redirect_stdout(io.StringIO()) as printed, warnings.catch_warnings():
        warnings.simplefilter("error", oblate.OblateWarning)
        exec(code, variables)  # noqa: S102
    return printed.getvalue()


def run_shell(line):
    """What a command prints, on both streams. Its `oblate` is the one that was installed with the package."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    outcome = subprocess.run(
        ["sh", "-c", line],
        env={**os.environ, "PATH": path},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        check=False,
    )
    return outcome.stdout


def save(toml):
    if named := FILE_NAME.match(toml):
        is_addition, name = named.groups()
        with open(name, "a" if is_addition else "w", encoding="utf-8") as file:
            file.write(toml)


def follow(page):
    """Takes the steps of a page in the current folder."""
    variables = {}
    steps = blocks(page)
    for step, following in zip(steps, [*steps[1:], Block("", "")]):
        if step.language == "toml":
            save(step.text)
        elif step.language == "python":
            shown = following.text if following.language == "text" else ""
            assert run_python(step.text, variables) == shown, step.text
        elif step.language == "console":
            for command in re.split(r"^\$ ", step.text, flags=re.MULTILINE)[1:]:
                line, shown = command.split("\n", 1)
                printed = run_shell(line)
                assert shows(shown, printed), f"`{line}` prints\n{printed}"


def pages_with_code():
    paths = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
    paths.remove(ROOT / "docs/tutorial.md")
    with_code = [path for path in paths if re.search("^```(python|console)$", path.read_text("utf-8"), re.MULTILINE)]
    return [path.relative_to(ROOT).as_posix() for path in with_code]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty working folder with the shipped cases, as the folder of the source has them."""
    shutil.copytree(ROOT / "cases", tmp_path / "cases")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("path", pages_with_code())
def test_a_page_prints_what_it_shows(path, folder):
    follow((ROOT / path).read_text("utf-8"))


def test_the_last_step_of_the_tutorial_prints_what_it_shows(folder):
    _, step = (ROOT / "docs/tutorial.md").read_text("utf-8").split("\n## 6. ")
    assert [block.language for block in blocks(step)] == ["python", "text"]
    follow(step)


def test_every_theory_is_in_the_index_and_every_page_of_one_has_a_worked_number():
    index = ROOT / "docs/theories/README.md"
    text = index.read_text("utf-8")
    named = set(re.findall(r"`([\w-]+)`", text))
    for family, first, last in re.findall(r"`(\w+)-(\d)` to `\1-(\d)`", text):
        named.update(f"{family}-{order}" for order in range(int(first), int(last) + 1))
    assert set(oblate.THEORIES) <= named

    pages = set(index.parent.glob("*.md")) - {index}
    assert pages
    sections = ["What it is", "When to take it", "Limits", "Mathematics", "A worked number", "Source"]
    for page in pages:
        assert re.findall("^## (.*)", page.read_text("utf-8"), re.MULTILINE) == sections, page
        assert page.relative_to(ROOT).as_posix() in pages_with_code()


@pytest.mark.parametrize(
    "page",
    [
        "```python\nprint(1)\n```\n```text\n2\n```",
        "```python\nprint(1)\n```",
        "```python\npass\n```\n```text\n1\n```",
        "```console\n$ echo 1.5\n1.6\n```",
        "```console\n$ echo one; echo two\none\n```",
        "```console\n$ echo one; echo two\n...\none\n```",
        "```console\n$ echo null\n0.123456789012\n```",
        "```console\n$ echo 5.6 mm\n< 5.6 mm\n```",
        "```console\n$ echo warning >&2\n```",
    ],
)
def test_a_page_that_shows_something_else_fails(page, folder):
    with pytest.raises(AssertionError):
        follow(page)


def test_the_examples_of_the_docstrings_run():
    for module in [oblate, oblate._body]:
        assert doctest.testmod(module).failed == 0
    assert all(getattr(oblate, name).__doc__ for name in oblate.__all__)
