"""Measures how a sweep's time and memory grow with its cells, and an orbit's with its revolutions and samples.
Neither the build nor the tests need this.

    cargo build --release
    python3 benches/sweep_timing.py target/release/oblate

The commands take turns. It needs GNU time.
"""

import csv
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

CASES = Path(__file__).parent.parent / "cases"
MAP = CASES / "earth-map.toml"
EXTERNAL = '[[external]]\nname = "line"\nfile = "{}"\n'
RUNS = 3

Command = list[str | Path]


def measure(commands: dict[str, Command], folder: Path) -> None:
    """Prints each command's median time and highest memory."""
    usage = folder / "usage"
    results: dict[str, list[list[float]]] = {name: [] for name in commands}
    for _ in range(RUNS):
        for name, command in commands.items():
            timed: Command = ["time", "-f", "%e %M", "-o", usage, *command, "--out", folder, "--quiet"]
            subprocess.run(timed, check=True, stderr=subprocess.DEVNULL)
            results[name].append([float(value) for value in usage.read_text().split()])
    for name, rows in results.items():
        times, kilobytes = zip(*rows)
        print(f"{name}: {statistics.median(times):.3g} s, {max(kilobytes) / 1024:.0f} MB")


def sweep(binary: str, folder: Path, cells: int, degree: int, has_external: bool) -> Command:
    """The map's case with this many cells of 11 samples. The external is a straight line at the same times."""
    text = MAP.read_text().replace("[body]", f"[body]\ndegree = {degree}").replace("samples = 101", "samples = 11")
    text = text.replace("steps = 48", f"steps = {cells // 100}").replace("steps = 37", "steps = 100")
    case = folder / f"{cells}-{degree}.toml"
    table = case.with_suffix(".csv")
    if has_external:
        case.write_text(text + '[compare]\ntheories = ["kepler"]\n[export]\ncells = true\n')
        subprocess.run([binary, case, "--out", folder, "--quiet", "--no-figures"], check=True)
        with open(folder / case.stem / "cells.csv") as starts, open(table, "w", newline="\r\n") as rows:
            rows.write("cell,t_s,x_km,y_km,z_km,vx_km_s,vy_km_s,vz_km_s\n")
            for start in csv.DictReader(starts):
                r, v = ([float(start[key.format(axis)]) for axis in "xyz"] for key in ("{}_km", "v{}_km_s"))
                for t in range(0, 86401, 8640):
                    print(start["cell"], t, *(x + t * u for x, u in zip(r, v)), *v, sep=",", file=rows)
        text += EXTERNAL.format(table.name)
    case.write_text(text)
    return [binary, case]


def low_orbit(binary: str, folder: Path, end: str, degree: int) -> Command:
    """The TOPEX-type case with this end of its span, and without its bounds."""
    text = (CASES / "topex.toml").read_text().split("[expect]")[0].replace("end_days = 30", end)
    case = folder / f"{end.split()[-1]}-{degree}.toml"
    case.write_text(text.replace("[body]", f"[body]\ndegree = {degree}"))
    return [binary, case]


def flyby(binary: str, folder: Path, samples: int) -> Command:
    """The README's case with this many samples."""
    case = folder / f"{samples}-samples.toml"
    case.write_text((CASES / "flyby.toml").read_text().replace("[span]", f"[span]\nsamples = {samples}"))
    return [binary, case]


def main(binary: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        commands: dict[str, Command] = {
            "flyby.toml": [binary, CASES / "flyby.toml"],
            "1,000,000 samples": flyby(binary, folder, 1_000_000),
            "topex.toml": low_orbit(binary, folder, "end_days = 30", 2),
            "topex.toml at degree 12": low_orbit(binary, folder, "end_days = 30", 12),
            "100,000 revolutions": low_orbit(binary, folder, "revolutions = 100000", 2),
            "earth-map.toml": [binary, MAP],
            "intermediaries.toml": [binary, CASES / "intermediaries.toml"],
            "10,000 cells": sweep(binary, folder, 10_000, 2, has_external=False),
            "100,000 cells": sweep(binary, folder, 100_000, 2, has_external=False),
            "100,000 cells at degree 12, with an external": sweep(binary, folder, 100_000, 12, has_external=True),
        }
        measure(commands, folder)


if __name__ == "__main__":
    main(*sys.argv[1:])
