//! What became of each case.

use std::path::PathBuf;

/// The exit status. Of several cases, the highest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Done,
    BoundFailed,
    BadInput,
    Failed,
}

/// One line that says how many cases passed, and names the others.
pub(super) fn tally(outcomes: &[(Status, PathBuf)]) -> String {
    let names = |status: Status| -> Vec<_> {
        let paths = outcomes.iter().filter(|(own, _)| *own == status).map(|(_, path)| path);
        paths.map(|path| path.display().to_string().replace(char::is_control, " ")).collect()
    };
    let cases = if outcomes.len() == 1 { "case" } else { "cases" };
    let mut line = format!("{} of {} {cases} passed.", names(Status::Done).len(), outcomes.len());
    for (status, words) in [
        (Status::BoundFailed, "A bound failed"),
        (Status::BadInput, "Bad input"),
        (Status::Failed, "Not computed or not written"),
    ] {
        let names = names(status);
        if !names.is_empty() {
            line += &format!(" {words}: {}.", names.join(", "));
        }
    }
    line
}
