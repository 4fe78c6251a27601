"""Compiles each Rust program of the manual against the built library, and checks the output that the page shows."""

import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
BUILD = ROOT / "target" / "debug"
PAGE = (ROOT / "docs" / "rust.md").read_text()
EXAMPLES = re.findall(r"```rust\n(.*?)```\n\n```text\n(.*?)```", PAGE, re.DOTALL)


def test_every_program_shows_its_output():
    assert len(EXAMPLES) == PAGE.count("```rust") > 0


@pytest.mark.parametrize(("program", "shown"), EXAMPLES, ids=range(len(EXAMPLES)))
def test_a_program_prints_what_the_page_shows(program, shown, tmp_path):
    subprocess.run(["cargo", "build", "--quiet", "--lib"], cwd=ROOT, check=True)
    (tmp_path / "main.rs").write_text(program)
    library = ["--extern", f"oblate={BUILD / 'liboblate.rlib'}", "-L", f"dependency={BUILD / 'deps'}"]
    subprocess.run(["rustc", "--edition", "2024", "-D", "warnings", *library, "main.rs"], cwd=tmp_path, check=True)
    assert subprocess.run([tmp_path / "main"], capture_output=True, text=True, check=True).stdout == shown
