"""Measures how a sweep's time and memory grow with its cells, and a bound orbit's with its revolutions.
Neither the build nor the tests need this.

    cargo build --release
    python3 benches/sweep_timing.py target/release/oblate

The commands of one comparison take turns. It needs GNU time.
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


def compare(title: str, commands: dict[str, Command], folder: Path) -> None:
    """Prints each command's median time and highest memory, and the last one's time over the first one's."""
    usage = folder / "usage"
    results: dict[str, list[list[float]]] = {name: [] for name in commands}
    for _ in range(RUNS):
        for name, command in commands.items():
            timed: Command = ["time", "-f", "%e %M", "-o", usage, *command, "--out", folder, "--quiet"]
            subprocess.run(timed, check=True, stderr=subprocess.DEVNULL)
            results[name].append([float(value) for value in usage.read_text().split()])
    for name, rows in results.items():
        times, kilobytes = zip(*rows)
        print(f"{title}, {name}: {statistics.median(times):.3g} s, {max(kilobytes) / 1024:.0f} MB")
    ratios = [last[0] / first[0] for first, *_, last in zip(*results.values())]
    print(f"{title}: ratio {statistics.median(ratios):.3g} ({min(ratios):.3g} to {max(ratios):.3g})", flush=True)


def sweep(binary: str, folder: Path, cells: int, degree: int, has_external: bool) -> Command:
    """The map's case with this many cells of 11 samples. The external is a straight line at the same times."""
    text = MAP.read_text().replace("[body]", f"[body]\ndegree = {degree}").replace("samples = 101", "samples = 11")
    text = text.replace("steps = 48", f"steps = {cells // 100}").replace("steps = 37", "steps = 100")
    case, table = folder / f"{cells}.toml", folder / f"{cells}.csv"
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


def main(binary: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        flyby: Command = [binary, CASES / "flyby.toml"]
        for degree in (2, 6, 12):
            month = low_orbit(binary, folder, "end_days = 30", degree)
            compare(f"degree {degree}", {"the flyby": flyby, "30 days": month}, folder)
        lengths = {f"{n} revolutions": low_orbit(binary, folder, f"revolutions = {n}", 2) for n in (10_000, 100_000)}
        compare("degree 2", lengths, folder)
        for degree, has_external in ((2, False), (12, True)):
            sizes = {f"{n} cells": sweep(binary, folder, n, degree, has_external) for n in (10_000, 100_000)}
            compare(f"degree {degree}" + " with an external" * has_external, sizes, folder)


if __name__ == "__main__":
    main(*sys.argv[1:])
