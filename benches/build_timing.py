"""Times one build of oblate beside another, such as the last release. Neither the build nor the tests need this.

    cargo build --release
    python3 benches/build_timing.py OLD_BUILD target/release/oblate

Each figure is the new build's time over the old one's: the median of nine runs in turns, with its quartiles.
The last column sets the two fastest runs side by side, which a busy machine disturbs least.
"""

import csv
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CASES = Path(__file__).parent.parent / "cases"
COMMANDS = ["flyby", "jupiter-zonal", "galileo-flown", "earth-map", "intermediaries", "topex", "bound-map"]
TIMINGS = ["timing", "timing-zonal", "timing-bound"]
RUNS = 9


def measure(binary: str, case: str, folder: Path) -> dict[str, float]:
    """The seconds of the whole command or, for a case with [timing], of each theory and Dop853 at each task."""
    start = time.perf_counter()
    command = [binary, str(CASES / f"{case}.toml"), "--out", str(folder), "--quiet", "--threads", "1"]
    subprocess.run(command, check=True, stderr=subprocess.DEVNULL)
    if case not in TIMINGS:
        return {"the command": time.perf_counter() - start}
    rows = csv.DictReader((folder / case / "timing.csv").read_text().splitlines())
    return {f"{row['method']} {row['task']}": float(row["seconds"]) for row in rows if row["setting"] in ("", "1e-15")}


def main(old: str, new: str) -> None:
    print("case,what,median_ratio,lower_quartile,upper_quartile,ratio_of_fastest")
    with tempfile.TemporaryDirectory() as folder:
        for case in TIMINGS + COMMANDS:
            runs = []
            for run in range(RUNS):
                # The two builds take turns to go first.
                times = {build: measure(build, case, Path(folder)) for build in ((old, new) if run % 2 else (new, old))}
                runs.append((times[old], times[new]))
            for what in runs[0][0]:
                lower, median, upper = statistics.quantiles(after[what] / before[what] for before, after in runs)
                fastest = min(after[what] for _, after in runs) / min(before[what] for before, _ in runs)
                print(f"{case},{what},{median:.2f},{lower:.2f},{upper:.2f},{fastest:.2f}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
