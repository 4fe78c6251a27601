//! Nothing is lost.

use crate::{Bench, CASE};

const QUICK: &str = "[compare]\ntheories = ['kepler']\n";

#[test]
fn a_rerun_removes_its_own_stale_files_and_no_others() {
    let bench = Bench::new(&format!("{QUICK}[sweep]\nnode_deg = [1, 2]"));
    bench.run("a.toml", 0);
    bench.write("reports/a/mine.png", "mine");
    bench.write("reports/a/drafts/sweep.csv", "mine");
    bench.write("reports/a/trajectory.svg", "edited");
    // A list from elsewhere must not reach outside the report.
    bench.write("reports/a/.oblate-files", bench.read(".oblate-files") + "-------- ../../a.toml\n");
    bench.write("a.toml", format!("{CASE}{QUICK}"));
    bench.run("a.toml --no-figures", 0);
    let names: Vec<_> =
        bench.tree("reports/a").into_keys().map(|path| path.to_str().unwrap().replace('\\', "/")).collect();
    let expected = ".oblate-files drafts/sweep.csv errors.csv mine.png report.html states.csv summary.json table-asymptotes.tex \
                    table-c3-ra-dec.tex table-closest-approach.tex table-errors.tex table-incoming.tex table-outgoing.tex table.tex trajectory.svg";
    assert_eq!(names.join(" "), expected);
    assert!(bench.path("a.toml").exists() && bench.path("reports").read_dir().unwrap().count() == 1);
}

/// Writes a report, changes the case, and asserts that `attempt` leaves everything as it was.
fn assert_untouched(prepare: impl Fn(&Bench), attempt: impl Fn(&Bench)) {
    let bench = Bench::new(QUICK);
    bench.run("a.toml --no-figures", 0);
    bench.write("a.toml", format!("{}{QUICK}", CASE.replace("samples = 25", "samples = 200000")));
    prepare(&bench);
    let before = bench.tree("reports");
    attempt(&bench);
    assert!(bench.tree("reports") == before && bench.path("reports").read_dir().unwrap().count() == 1);
}

#[test]
fn a_file_that_cannot_be_replaced_leaves_the_report_whole() {
    assert_untouched(
        |bench| bench.write("reports/a/trajectory.png/mine", "mine"),
        |bench| assert!(bench.run("a.toml", 3).err.contains("trajectory.png")),
    );
}

#[test]
fn an_input_is_never_replaced() {
    let prepare = |bench: &Bench| {
        bench.write("reports/a/states.csv", "0 50058.2 290870.5 122727.0");
        bench.write(
            "a.toml",
            format!("{CASE}{QUICK}[[external]]\nname = 'mine'\nfile = 'reports/a/states.csv'"),
        );
    };
    assert_untouched(prepare, |bench| assert!(bench.run("a.toml --no-figures", 3).err.contains("an input")));
}

#[test]
fn an_output_folder_that_is_a_file_is_status_3() {
    assert!(Bench::new(QUICK).run("a.toml --out a.toml", 3).err.contains("cannot write"));
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_halfway_leaves_the_report_whole() {
    let attempt = |bench: &Bench| {
        let mut limited = std::process::Command::new("sh");
        limited.current_dir(bench.path("")).args([
            "-c",
            "ulimit -f 100 && exec \"$0\" a.toml",
            env!("CARGO_BIN_EXE_oblate"),
        ]);
        let outcome = crate::Outcome::of(limited);
        assert!(outcome.code == Some(3) && outcome.err.contains("states.csv"), "{}", outcome.err);
    };
    assert_untouched(|_| (), attempt);
}

/// Runs the command through a `launcher`, if that is not empty, and sends it a `signal` once it has begun to write.
#[cfg(unix)]
fn signalled(bench: &Bench, launcher: &str, signal: &str) -> std::process::ExitStatus {
    use std::process::Command;
    let script = format!("exec {launcher} \"$0\" a.toml --quiet");
    let mut command = Command::new("sh");
    let mut child = command
        .current_dir(bench.path(""))
        .args(["-c", &script, env!("CARGO_BIN_EXE_oblate")])
        .spawn()
        .unwrap();
    // The hidden folder appears when the writing starts.
    while bench.path("reports").read_dir().unwrap().count() == 1 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -{signal} {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    child.wait().unwrap()
}

#[cfg(unix)]
#[test]
fn an_interrupted_run_leaves_the_report_whole() {
    use std::os::unix::process::ExitStatusExt;
    assert_untouched(|_| (), |bench| assert_eq!(signalled(bench, "", "TERM").signal(), Some(15)));
}

#[cfg(target_os = "linux")]
#[test]
fn a_closed_terminal_leaves_the_report_whole() {
    use std::os::unix::process::ExitStatusExt;
    // The tests themselves may run under `nohup`.
    assert_untouched(
        |_| (),
        |bench| assert_eq!(signalled(bench, "env --default-signal=HUP", "HUP").signal(), Some(1)),
    );
}

#[cfg(target_os = "linux")]
#[test]
fn an_ignored_signal_stays_ignored() {
    for signal in ["INT", "HUP"] {
        let bench = Bench::new(QUICK);
        bench.run("a.toml --no-figures", 0);
        bench.write("a.toml", format!("{}{QUICK}", CASE.replace("samples = 25", "samples = 50000")));
        assert!(signalled(&bench, &format!("env --ignore-signal={signal}"), signal).success());
        assert_eq!(bench.rows("errors.csv").len(), 50_001);
    }
}
