//! The compiled part of the Python package. It calls only the public API of `oblate`, and has no rule of its own.
//!
//! The Python files beside it turn users' inputs into plain arrays and tables, and are the API. `_core.pyi` lists what is here.

mod arrays;
mod body;
mod case;
mod direct;
mod errors;
mod fit;
mod function;
mod labels;
mod propagate;
mod study;
mod supervisor;
mod tables;
mod torus;

use pyo3::prelude::*;

#[pymodule]
mod _core {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::body::{Body, state};
    #[pymodule_export]
    use crate::case::Case;
    #[pymodule_export]
    use crate::fit::fit;
    #[pymodule_export]
    use crate::labels::{state_columns, time_unit_s, unit_ratio};
    #[pymodule_export]
    use crate::propagate::{asymptotes, end_states, gravity_assist, propagate, rates, theory_names};
    #[pymodule_export]
    use crate::study::{Study, convert};
    #[pymodule_export]
    use crate::torus::{frozen, torus_series};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    const MAX_FIELD_DEGREE: usize = oblate::Body::MAX_FIELD_DEGREE;

    #[pymodule_export]
    const MAX_LIST_LENGTH: usize = oblate::CaseBuilder::MAX_LIST_LENGTH;

    /// Runs the `oblate` command, and returns its exit status.
    #[pyfunction]
    fn command(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| oblate::cli::main(arguments))
    }
}
