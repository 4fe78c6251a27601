//! The tables that say what is compared on a scenario, and what is written. Each file reads one, or a few small ones.

pub(super) mod compare;
pub(super) mod expect;
pub(super) mod export;
pub(super) mod external;
pub(super) mod external_states;
pub(super) mod figures;
pub(super) mod fit;
mod plain_table;
pub(super) mod settings;

/// What a name or a label must be, as a message says it.
const ONE_LINE: &str = "1 to 60 characters on one line";

/// Whether `text` can be a name or a label.
fn is_one_line(text: &str) -> bool {
    (1..=60).contains(&text.chars().count()) && !text.contains(char::is_control)
}
