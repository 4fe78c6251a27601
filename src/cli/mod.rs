//! The `oblate` command: arguments, signals, streams and the exit status. The executable and the Python package both call it.

mod inputs;
mod progress;
mod signals;
mod status;

use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::PathBuf;

use clap::Parser;

use crate::case::Case;
use crate::catalogue::Series;
use crate::{comparison, report};
use inputs::Input;
use signals::Signals;
use status::{CaseOutcome, CommandError, ExitStatus, tally};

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

/// Writes a `message` under its `heading` to standard error. If that fails too, there is nobody left to tell.
fn tell(heading: &str, message: impl Display) {
    let _ = writeln!(io::stderr(), "{heading}: {message}");
}

/// Writes to standard output. A reader that has gone away is no failure.
fn print(text: &str) -> Result<(), CommandError> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(CommandError::failed(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Tells the user of an `error`, and gives its status.
fn tell_error(error: CommandError) -> ExitStatus {
    tell("error", error.message);
    error.status
}

/// Runs one case, writes its report, and prints its results.
fn run_case(input: &Input, arguments: &Arguments, signals: &Signals) -> Result<ExitStatus, CommandError> {
    let stem = input.stem.as_ref().map_err(CommandError::bad_input)?;
    let file = input.path.display();
    let failed = |error: &dyn Display| CommandError::failed(format!("{file}: {error}"));

    let case = Case::load(&input.path).map_err(CommandError::bad_input)?;
    let study = progress::run_study(case, arguments.quiet).map_err(|error| match error {
        comparison::Error::Input(error) => CommandError::bad_input(error),
        other => failed(&other),
    })?;
    let summary = study.summary();
    for warning in &summary.warnings {
        tell("warning", format_args!("{file}: {warning}"));
    }

    let folder = arguments.out.join(stem);
    let options = report::Options { figures: !arguments.no_figures, stop: Some(signals.stop.clone()) };
    signals.held_back_during(|| report::write(&study, &folder, &options)).map_err(|error| failed(&error))?;

    if arguments.json {
        let json = serde_json::to_string(summary).map_err(|error| failed(&error))?;
        print(&(json + "\n"))?;
    } else if !arguments.quiet {
        let page = folder.join("report.html");
        print(&format!("{}Report: {}\n\n", report::overview(&study), page.display()))?;
    }
    for verdict in summary.expect.iter().filter(|verdict| !verdict.passed) {
        tell("bound failed", format_args!("{file}: {}", verdict.message));
    }
    Ok(if study.passed() { ExitStatus::Done } else { ExitStatus::ExpectationFailed })
}

/// Runs every case, even after one has failed, and gives the highest status.
fn run_cases(arguments: &Arguments) -> Result<ExitStatus, CommandError> {
    // To rayon, 0 threads are one for each core.
    let threads = arguments.threads.map_or(0, usize::from);
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build_global()
        .map_err(|error| CommandError::failed(format!("cannot start the threads: {error}")))?;
    let signals = Signals::install()
        .map_err(|error| CommandError::failed(format!("cannot watch for signals: {error}")))?;

    let mut outcomes = Vec::new();
    for input in inputs::collect(&arguments.cases) {
        let status = run_case(&input, arguments, &signals).unwrap_or_else(tell_error);
        outcomes.push(CaseOutcome { path: input.path, status });
    }

    let is_batch = outcomes.len() > 1 || arguments.cases.iter().any(|path| path.is_dir());
    if is_batch && !arguments.quiet {
        let tally = tally(&outcomes);
        // With --json, standard output has nothing but JSON.
        if arguments.json { tell("done", tally) } else { print(&(tally + "\n"))? }
    }
    Ok(outcomes.iter().map(|outcome| outcome.status).max().unwrap_or(ExitStatus::Done))
}

/// Does what the `arguments` ask for.
fn run(arguments: &Arguments) -> Result<ExitStatus, CommandError> {
    if arguments.example {
        print(Case::EXAMPLE)?;
        Ok(ExitStatus::Done)
    } else if let Some(name) = &arguments.series {
        let series = Series::of(name, arguments.degree.unwrap_or(2)).map_err(CommandError::bad_input)?;
        let text = if arguments.latex { series.to_latex() } else { series.to_string() };
        print(&text)?;
        Ok(ExitStatus::Done)
    } else {
        run_cases(arguments)
    }
}

/// Runs the command, and returns its exit status. The first of the `arguments` is the program's name.
///
/// It takes over the process's signals and its global `rayon` pool, so call it once, as a program's whole work.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let status = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => run(&arguments).unwrap_or_else(tell_error),
        // The help and the version come this way too.
        Err(error) => {
            let _ = error.print();
            if error.use_stderr() { ExitStatus::BadInput } else { ExitStatus::Done }
        }
    };
    status as u8
}
