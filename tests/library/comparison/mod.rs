//! Studies: their scores, their metrics and their warnings.

mod asymptotes;
mod bound;
mod early_ends;
mod fit;
mod functions;
mod nominal;
mod results;
mod sweep;
