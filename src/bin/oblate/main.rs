//! The `oblate` command.

mod inputs;
mod signals;

use std::fmt::Display;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use indicatif::{ProgressBar, ProgressStyle};
use oblate::case::Case;
use oblate::comparison::{self, Progress, Stage, Study};
use oblate::report;

use inputs::Input;
use signals::Signals;

/// Measures the error of theories of flybys and bound orbits about an oblate body.
#[derive(Parser)]
#[command(
    version,
    arg_required_else_help = true,
    after_help = "Example:\n  oblate --example > my.toml && oblate my.toml\n\nExit status:\n  0 done, 1 an [expect] bound failed, 2 bad input,\n  3 a computation or a write failed"
)]
struct Arguments {
    /// Case files, or folders of them
    #[arg(value_name = "CASE.toml|FOLDER", required_unless_present = "example")]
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
}

/// The exit status. Of several cases, the highest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Done,
    BoundFailed,
    BadInput,
    Failed,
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

fn run(input: &Input, arguments: &Arguments, signals: &Signals) -> Result<Status, Failure> {
    let file = input.path.display();
    let failed = |error: &dyn Display| (Status::Failed, format!("{file}: {error}"));
    let case = Case::load(&input.path).map_err(|error| (Status::BadInput, error.to_string()))?;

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

    let folder = arguments.out.join(&input.stem);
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
    let pool = rayon::ThreadPoolBuilder::new().num_threads(arguments.threads.map_or(0, usize::from));
    pool.build_global().map_err(|error| (Status::Failed, format!("cannot start the threads: {error}")))?;
    let signals =
        Signals::install().map_err(|error| (Status::Failed, format!("cannot watch for signals: {error}")))?;
    let outcomes = inputs::collect(&arguments.cases).into_iter().map(|input| match input {
        Ok(input) => run(&input, arguments, &signals),
        Err(message) => Err((Status::BadInput, message)),
    });
    Ok(outcomes.map(settle).max().unwrap_or(Status::Done))
}

fn main() -> ExitCode {
    ExitCode::from(settle(run_all(&Arguments::parse())) as u8)
}
