"""Threads, signals, pickles, the installed command and the examples."""

import contextlib
import copy
import json
import multiprocessing
import pickle
import runpy
import shutil
import signal
import subprocess
import sys
import threading
from pathlib import Path

import nbclient
import nbformat
import numpy as np
import pytest
from conftest import ROOT, command, floria_2, near

import oblate

# It would take hours.
ENDLESS = {"eccentricity": {"from": 1.1, "to": 3, "steps": 3000}, "node_deg": {"from": 0, "to": 90, "steps": 3000}}
LOW = [7000, 0, 0, 0, 5.3, 5.4]


@pytest.mark.parametrize("call", ["propagate", "end_states", "run"])
def test_other_threads_run_while_rust_works(earth, start, call):
    work = {
        "propagate": lambda: oblate.propagate("floria-4", earth, start, np.arange(2e5)),
        "end_states": lambda: oblate.end_states("floria-4", earth, np.tile(start, (50_000, 1)), 60),
        "run": lambda: oblate.run(near(sweep={"node_deg": np.arange(500)})),
    }[call]
    # With so long an interval, this thread gets its turn only if the worker gives up the lock itself.
    interval, turns = sys.getswitchinterval(), 0
    sys.setswitchinterval(1000)
    try:
        worker = threading.Thread(target=work)
        worker.start()
        while worker.is_alive():
            turns += 1
            worker.join(0.001)
    finally:
        sys.setswitchinterval(interval)
    assert turns > 20


@pytest.mark.parametrize(
    "work",
    [
        f"oblate.run({near(sweep=ENDLESS)}, progress=lambda now: now.stage == 'sweep' and print(flush=True))",
        f"oblate.run({near(sweep=ENDLESS)}, theories={{'mine': lambda *_: print(flush=True) or time.sleep(1e5)}})",
        "print(flush=True); oblate.end_states('taylor', oblate.Body('earth'), [[7e3, 0, 0, 0, 7.6, 1]] * 100_000, 1e6)",
        f"print(flush=True); oblate.end_states('taylor', oblate.Body('earth'), [{LOW}] * 2000, [1] * 1023 + [5e8] * 977)",
    ],
    ids=["sweep", "function", "end_states", "costly rows after cheap ones"],
)
def test_ctrl_c_stops_long_work_and_leaves_the_interpreter_sound(work):
    # A job in the background starts with this signal ignored.
    script = "import signal, time, oblate\nsignal.signal(signal.SIGINT, signal.default_int_handler)\n"
    script += f"try: {work}\nexcept KeyboardInterrupt: print(oblate.run({near()}).passed)"
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as process:
        try:
            process.stdout.readline()
            # It is let into Rust first.
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(0.5)
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=120)[0].strip() == "True"
        finally:
            process.kill()


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a timer's signal")
@pytest.mark.parametrize("theory", ["taylor", "variation", "cid-1"])
def test_a_signals_handler_runs_while_propagate_works(theory):
    """Python runs a handler only once for all the signals that come during one call, unless the call looks for them."""
    calls = []

    def interrupt_at_the_third(*_):
        calls.append(None)
        if len(calls) == 3:
            raise KeyboardInterrupt

    before = signal.signal(signal.SIGALRM, interrupt_at_the_third)
    signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
    try:
        with pytest.raises(KeyboardInterrupt):
            oblate.propagate(theory, oblate.Body("earth"), LOW, 5e9 if theory == "variation" else 5e8)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


@pytest.mark.skipif(sys.platform == "win32", reason="it forks")
def test_a_process_that_is_forked_during_a_derivation_derives_for_itself():
    script = f"""
import oblate, os, signal, threading, time
call = lambda: oblate.propagate('secular-4', oblate.Body('earth', degree=6), {LOW}, 1.0)
thread = threading.Thread(target=call)
thread.start()
time.sleep(0.03)
if (child := os.fork()) == 0:
    signal.alarm(100)
    call()
    os._exit(0)
print(os.waitpid(child, 0)[1])
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "0\n"


@pytest.mark.skipif(sys.platform == "win32", reason="it sends SIGTERM")
def test_a_signal_that_ends_the_process_leaves_no_half_written_report(tmp_path):
    case = near(span={"end_s": 86400, "samples": 300_000})
    script = f"import oblate; oblate.run({case}).write({str(tmp_path)!r})"
    with subprocess.Popen([sys.executable, "-c", script]) as process:
        while not any(tmp_path.glob(".oblate-*")) and process.poll() is None:
            pass
        process.terminate()
        assert process.wait() == -signal.SIGTERM and list(tmp_path.iterdir()) == []


@pytest.mark.skipif(sys.platform != "linux", reason="it limits the address space")
@pytest.mark.parametrize("theory", ["kepler", "variation", "dop853", "cid-1"])
def test_many_backward_times_under_a_cap_on_the_memory_never_abort(theory):
    script = f"""
import numpy, oblate, resource
used = int(open('/proc/self/statm').read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**26, used + 2**26))
for count in [100_000, 130_000, 400_000, 700_000, 850_000, 1_100_000, 2_000_000]:
    try: print(len(oblate.propagate('{theory}', oblate.Body('earth'), {LOW}, numpy.linspace(0, -1e7, count))))
    except MemoryError: print('none')
"""
    served = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert (served[0], served[-1]) == ("100000", "none")


@pytest.mark.skipif(sys.platform != "linux", reason="it limits the address space")
def test_a_result_too_large_for_the_memory_is_a_memory_error():
    script = """
import numpy, oblate, resource
earth, times = oblate.Body('earth'), numpy.zeros(100_000_000)
used = int(open('/proc/self/statm').read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**30, used + 2**30))
try: oblate.propagate('kepler', earth, [7000, 0, 0, 0, 12, 0], times)
except MemoryError as error: print(error)
"""
    assert (
        subprocess.check_output([sys.executable, "-c", script], text=True)
        == "there is no memory for 100000000 states\n"
    )


def test_progress_rises_to_the_end_and_its_exception_stops_the_study(capsys):
    seen = []
    oblate.run(near(sweep={"node_deg": np.arange(700)}), progress=seen.append, threads=1)
    done = [now.done for now in seen if now.stage == "sweep"]
    assert done == sorted(done) and seen[-1] == ("sweep", 700, 700, 1)
    with pytest.raises(ZeroDivisionError):
        oblate.run(near(sweep=ENDLESS), progress=lambda _: 1 / 0)
    oblate.run(near(), progress=True)
    assert capsys.readouterr().err.endswith("orbit: 100%, 6 of 6\n")


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_studies_spread_over_processes(earth, method):
    cases = [
        oblate.Case(near(body=earth, sweep={"node_deg": [0, node]}), theories={"mine": floria_2}) for node in (1, 2)
    ]
    # This process has used its threads before it forks.
    here = [oblate.run(case) for case in cases]
    with multiprocessing.get_context(method).Pool(2) as pool:
        there = pool.map_async(oblate.run, cases).get(timeout=120)
    for ours, theirs in zip(here, there):
        assert (ours.summary, repr(ours)) == (theirs.summary, repr(theirs)) and np.array_equal(ours.sweep, theirs.sweep)
        assert np.array_equal(ours.states("mine"), theirs.states("mine")) and np.array_equal(
            ours.errors("mine"), theirs.errors("mine")
        )
    assert there[0].figure("sweep-error") == pickle.loads(pickle.dumps(here[0].figure("sweep-error")))
    assert pickle.loads(pickle.dumps(earth)).table() == earth.table()


def test_a_pickled_case_needs_none_of_its_files(tmp_path):
    shutil.copytree(ROOT / "cases", tmp_path / "cases")
    case = oblate.Case(tmp_path / "cases/galileo-flown.toml")
    stored = pickle.dumps(case)
    assert b"pathlib" not in stored
    shutil.rmtree(tmp_path / "cases")
    assert oblate.run(pickle.loads(stored)).summary == oblate.run(case).summary


NOISE = np.random.default_rng(1)


def noisy(body, state, times):
    return floria_2(body, state, times) + 1e-3 * NOISE.random()


@pytest.mark.parametrize(
    ("function", "words"), [(lambda *given: floria_2(*given), "without its case"), (noisy, "other results")]
)
def test_a_pickled_study_keeps_its_numbers_and_never_draws_others(function, words):
    study = oblate.run(near(), theories={"mine": function})
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(study))))
    assert np.array_equal(copy.states("mine"), study.states("mine"))
    with pytest.raises(oblate.Error, match=words):
        copy.figure("position-error")


@pytest.mark.filterwarnings("error")
def test_a_pickled_study_writes_its_own_timing(tmp_path):
    study = oblate.run(near(compare={"theories": ["kepler"]}, timing={"repeats": 1}))
    stored = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(study))))
    ours, theirs = study.write(tmp_path, name="ours"), stored.write(tmp_path, name="theirs")
    assert json.loads((theirs / "timing.json").read_text()) == study.timing
    assert all((ours / name).read_bytes() == (theirs / name).read_bytes() for name in ["timing.csv", "timing.html"])


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy])
def test_a_copied_study_or_case_keeps_its_functions(duplicate):
    case = oblate.Case(near(), theories={"mine": lambda *given: floria_2(*given)})
    study = oblate.run(duplicate(case))
    assert duplicate(study).figure("position-error") == study.figure("position-error")
    assert (duplicate(study).summary is study.summary) == (duplicate is copy.copy)


def test_the_wheel_installs_the_command(tmp_path):
    installed = Path(sys.executable).with_name("oblate")
    for arguments in [
        ["--help"],
        ["--version"],
        ["missing.toml"],
        ["--wrong"],
        [ROOT / "cases/flyby.toml", "--out", tmp_path],
    ]:
        ours, theirs = (
            subprocess.run([installed, *arguments], capture_output=True, text=True, check=False),
            command(*arguments),
        )
        assert (ours.returncode, ours.stdout, ours.stderr) == (theirs.returncode, theirs.stdout, theirs.stderr)
    assert command("--version").stdout == f"oblate {oblate.__version__}\n"


def test_the_tutorials_theory_gets_its_order_with_no_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    study = runpy.run_path(str(ROOT / "examples/own_theory.py"))["study"]
    assert study.summary["sweep"]["observed_order"]["mine"] == pytest.approx(2, abs=0.01)
    # The tutorial prints this worst error.
    assert study.summary["sweep"]["theories"]["mine"]["worst_m"]["value"] == pytest.approx(34.1, abs=0.05)
    assert study.passed and list(tmp_path.iterdir()) == []


def test_the_notebook_runs_and_shows_its_study_and_its_figure(tmp_path):
    notebook = nbformat.read(ROOT / "examples/tour.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=tmp_path, timeout=300)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert not any(output.get("name") == "stderr" for output in outputs)
    shown = [output.get("data", {}) for output in outputs]
    assert any("142\u00a0km for kepler" in data.get("text/html", "") and "<img" in data["text/html"] for data in shown)
    assert any("J2 off by 1 ppm" in data.get("image/svg+xml", "") for data in shown)
    assert "floria-3 is within 0.435 mm" in str(outputs)
