//! The `oblate` command: arguments, signals, streams and the exit status. The executable and the Python package both call it.

mod inputs;
mod signals;
mod status;

use std::ffi::{OsStr, OsString};
use std::fmt::Display;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use crate::case::Case;
use crate::catalogue::Series;
use crate::comparison::{self, Progress, Stage, Study};
use crate::report;
use clap::Parser;
use indicatif::{ProgressBar, ProgressStyle};

use signals::Signals;
use status::{Status, tally};

/// Measures the error of theories of flybys and bound orbits about an oblate body.
#[derive(Parser)]
#[command(
    name = "oblate",
    bin_name = "oblate",
    version,
    arg_required_else_help = true,
    after_help = "Example: oblate --example > my.toml && oblate my.toml\n\nExit status: 0 done, 1 an [expect] bound failed, 2 bad input,\n             3 a computation or a write failed"
)]
struct Arguments {
    /// Case files, or folders of them
    #[arg(value_name = "CASE.toml|FOLDER", required_unless_present_any = ["example", "series", "latex", "degree"])]
    cases: Vec<PathBuf>,
    /// Write each report to DIR/<file stem>/
    #[arg(long, value_name = "DIR", default_value = "reports")]
    out: PathBuf,
    /// Print only each summary, as one line of JSON
    #[arg(long)]
    json: bool,
    /// Draw no figures
    #[arg(long)]
    no_figures: bool,
    /// Use N threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Print no table and no progress
    #[arg(long)]
    quiet: bool,
    /// Print a commented case to start from
    #[arg(long, conflicts_with = "cases")]
    example: bool,
    /// Print the series of a theory, such as floria-2
    #[arg(long, value_name = "NAME", conflicts_with_all = ["cases", "example"])]
    series: Option<String>,
    /// Print those series as LaTeX
    #[arg(long, requires = "series", conflicts_with_all = ["cases", "example"])]
    latex: bool,
    /// Print them for the zonals through JN [default: 2]
    #[arg(long, value_name = "N", requires = "series", conflicts_with_all = ["cases", "example"])]
    degree: Option<usize>,
}

type Failure = (Status, String);

/// Writes to standard error. If that fails too, there is nobody left to tell.
fn tell(kind: &str, message: impl Display) {
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}

/// Writes to standard output. A reader that has gone away is no failure.
fn print(text: &str) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err((Status::Failed, format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// A bar that shows only on a terminal, and only once a sweep or a long integration moves it.
fn progress_bar(quiet: bool) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {percent} % {msg}, {eta} left");
    style
        .ok()
        .filter(|_| !quiet)
        .map_or_else(ProgressBar::hidden, |style| ProgressBar::no_length().with_style(style))
}

fn show(bar: &ProgressBar, Progress { stage, done, total, fraction, is_step, .. }: Progress) {
    const LENGTH: u64 = 1_000_000;
    let message = match stage {
        Stage::Sweep => format!("of the sweep, {done}/{total} cells"),
        Stage::Orbit if !is_step => "of the integrations".into(),
        _ => return,
    };
    let position = (fraction * LENGTH as f64) as u64;
    // The sweep starts again from the left.
    if bar.length().is_none() || (stage == Stage::Sweep && !bar.message().contains("sweep")) {
        bar.reset();
        bar.set_length(LENGTH);
    }
    bar.set_message(message);
    bar.set_position(position.max(bar.position()));
}

fn run(path: &Path, stem: &OsStr, arguments: &Arguments, signals: &Signals) -> Result<Status, Failure> {
    let file = path.display();
    let failed = |error: &dyn Display| (Status::Failed, format!("{file}: {error}"));
    let case = Case::load(path).map_err(|error| (Status::BadInput, error.to_string()))?;

    let bar = progress_bar(arguments.quiet);
    let study = Study::run_with(case, |progress| {
        if !bar.is_hidden() {
            show(&bar, progress);
        }
        ControlFlow::Continue(())
    });
    bar.finish_and_clear();
    let study = study.map_err(|error| match error {
        comparison::Error::Input(error) => (Status::BadInput, error.to_string()),
        other => failed(&other),
    })?;
    let summary = study.summary();
    summary.warnings.iter().for_each(|warning| tell("warning", format_args!("{file}: {warning}")));

    let folder = arguments.out.join(stem);
    let mut options = report::Options::default();
    (options.figures, options.stop) = (!arguments.no_figures, Some(signals.stop.clone()));
    signals.deferred(|| report::write(&study, &folder, &options)).map_err(|error| failed(&error))?;

    if arguments.json {
        print(&(serde_json::to_string(summary).map_err(|error| failed(&error))? + "\n"))?;
    } else if !arguments.quiet {
        print(&format!("{}Report: {}\n\n", report::overview(&study), folder.join("report.html").display()))?;
    }
    for verdict in summary.expect.iter().filter(|verdict| !verdict.passed) {
        tell("bound failed", format_args!("{file}: {}", verdict.message));
    }
    Ok(if study.passed() { Status::Done } else { Status::BoundFailed })
}

fn settle(outcome: Result<Status, Failure>) -> Status {
    outcome.unwrap_or_else(|(status, message)| {
        tell("error", message);
        status
    })
}

fn run_all(arguments: &Arguments) -> Result<Status, Failure> {
    if arguments.example {
        return print(Case::EXAMPLE).map(|()| Status::Done);
    }
    if let Some(name) = &arguments.series {
        let series = Series::of(name, arguments.degree.unwrap_or(2))
            .map_err(|error| (Status::BadInput, error.to_string()))?;
        return print(&if arguments.latex { series.to_latex() } else { series.to_string() })
            .map(|()| Status::Done);
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(arguments.threads.map_or(0, usize::from));
    pool.build_global().map_err(|error| (Status::Failed, format!("cannot start the threads: {error}")))?;
    let signals =
        Signals::install().map_err(|error| (Status::Failed, format!("cannot watch for signals: {error}")))?;
    let outcome = |(path, stem): (PathBuf, Result<OsString, String>)| {
        let stem = stem.map_err(|message| (Status::BadInput, message));
        (settle(stem.and_then(|stem| run(&path, &stem, arguments, &signals))), path)
    };
    let outcomes: Vec<_> = inputs::collect(&arguments.cases).into_iter().map(outcome).collect();
    if !arguments.quiet && (outcomes.len() > 1 || arguments.cases.iter().any(|path| path.is_dir())) {
        // With --json, standard output has nothing but JSON.
        if arguments.json { tell("done", tally(&outcomes)) } else { print(&(tally(&outcomes) + "\n"))? }
    }
    Ok(outcomes.iter().map(|(status, _)| *status).max().unwrap_or(Status::Done))
}

/// Runs the command, and returns its exit status. The first of the `arguments` is the program's name.
///
/// It takes over the process's signals and its global `rayon` pool, so call it once, as a program's whole work.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    match Arguments::try_parse_from(arguments) {
        Ok(arguments) => settle(run_all(&arguments)) as u8,
        // The help and the version come this way too.
        Err(error) => {
            let _ = error.print();
            (if error.use_stderr() { Status::BadInput } else { Status::Done }) as u8
        }
    }
}
