//! What became of each case.

use std::path::PathBuf;

use crate::text::counted;

/// The exit status. Of several cases, the highest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ExitStatus {
    Done,
    /// A limit of `[expect]` does not hold.
    ExpectationFailed,
    BadInput,
    /// A computation or a write has failed.
    Failed,
}

/// What stopped a case or the whole command.
pub(super) struct CommandError {
    pub status: ExitStatus,
    pub message: String,
}

impl CommandError {
    /// The error for a case or an argument that is refused.
    pub fn bad_input(message: impl ToString) -> Self {
        Self { status: ExitStatus::BadInput, message: message.to_string() }
    }

    /// The error for a computation or a write that has failed.
    pub fn failed(message: String) -> Self {
        Self { status: ExitStatus::Failed, message }
    }
}

/// How the case at `path` has ended.
pub(super) struct CaseOutcome {
    pub path: PathBuf,
    pub status: ExitStatus,
}

/// One line that says how many cases passed, and names the others.
pub(super) fn tally(outcomes: &[CaseOutcome]) -> String {
    let names_with = |status: ExitStatus| -> Vec<_> {
        let matching = outcomes.iter().filter(|outcome| outcome.status == status);
        matching.map(|outcome| outcome.path.display().to_string().replace(char::is_control, " ")).collect()
    };

    let passed = names_with(ExitStatus::Done).len();
    let mut line = format!("{passed} of {} passed.", counted(outcomes.len(), "case"));
    for (status, heading) in [
        (ExitStatus::ExpectationFailed, "A bound failed"),
        (ExitStatus::BadInput, "Bad input"),
        (ExitStatus::Failed, "Not computed or not written"),
    ] {
        let names = names_with(status);
        if !names.is_empty() {
            line += &format!(" {heading}: {}.", names.join(", "));
        }
    }
    line
}
