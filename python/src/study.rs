//! A study, and its results as arrays and as text.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::sync::{Mutex, MutexGuard, PoisonError};

use numpy::PyArray1;
use oblate::comparison::{CellResult, Progress, SampleError, Timing};
use oblate::report;
use pyo3::prelude::*;

use crate::arrays::{self, Array, Vector};
use crate::body::Body;
use crate::case::Case;
use crate::errors::{json, report_exception, study_exception};
use crate::supervisor::supervise;

/// The library's study, which the Python class `oblate.Study` wraps.
#[pyclass(frozen, module = "oblate._core")]
pub struct Study {
    inner: oblate::Study<'static>,
}

/// A sweep as Python gets it: the names of the axes, and then the three fields of [`SweepRows`].
type SweepTuple<'py> = (Vec<&'static str>, Array<'py>, Bound<'py, PyArray1<u16>>, Vec<String>);

/// A cell as Python gets it: its number, its body, its state in the case's axes, and the time of its last sample.
type CellTuple = (usize, Body, [f64; 6], f64);

/// The rows of a sweep, packed so that Python need not make an object for each.
#[derive(Default)]
struct SweepRows {
    /// For each row, its value on each axis, and then its errors.
    numbers: Vec<f64>,
    /// For each row, the places in `words` of its theory and of its status.
    word_places: Vec<u16>,
    /// Each name of a theory or a status, once.
    words: Vec<String>,
}

impl SweepRows {
    /// A row's errors are its largest position error and its metric, each with its floor.
    const ERRORS_IN_ROW: usize = 4;
    const WORDS_IN_ROW: usize = 2;

    fn push(&mut self, row: CellResult) {
        let errors: [_; Self::ERRORS_IN_ROW] = [
            row.max_position_error_m.map(|error| error.value),
            row.error_floor_m,
            row.value.map(|error| error.value),
            row.value_floor,
        ];
        self.numbers.extend(row.point);
        self.numbers.extend(errors.map(|number| number.unwrap_or(f64::NAN)));
        self.push_word(row.theory);
        self.push_word(row.status.name());
    }

    fn push_word(&mut self, word: &str) {
        let place = self.words.iter().position(|known| known == word).unwrap_or(self.words.len());
        if place == self.words.len() {
            self.words.push(word.to_owned());
        }
        self.word_places.push(place as u16);
    }
}

/// The latest progress that the workers have reported, and that Python has not yet been told.
#[derive(Default)]
struct UntoldProgress {
    latest: Mutex<Option<Progress>>,
}

impl UntoldProgress {
    fn lock(&self) -> MutexGuard<'_, Option<Progress>> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Keeps a worker's `report`, unless it is behind the one that is kept. Threads can report out of turn.
    fn record(&self, report: Progress) {
        let mut latest = self.lock();
        let is_behind = latest.is_some_and(|kept| kept.stage == report.stage && kept.done > report.done);
        if !is_behind {
            *latest = Some(report);
        }
    }

    /// Calls the user's `listener`, if there is one and there is news.
    fn tell(&self, listener: Option<&Bound<PyAny>>) -> PyResult<()> {
        let news = self.lock().take();
        if let Some(Progress { stage, done, total, fraction, .. }) = news
            && let Some(listener) = listener
        {
            let stage = format!("{stage:?}").to_lowercase();
            listener.call1((stage, done, total, fraction))?;
        }
        Ok(())
    }
}

/// The numbers of one row of `errors.csv`.
fn error_row(error: &SampleError) -> [f64; 6] {
    let velocity_m_s = error.velocity_m_s.unwrap_or(f64::NAN);
    [error.t_s, error.position_m, velocity_m_s, error.radial_m, error.transverse_m, error.normal_m]
}

#[pymethods]
impl Study {
    /// Runs the `case`.
    ///
    /// `progress` is called with the stage, the steps that are done, their number, and the share of the stage that is done.
    /// A `stored_timing` is kept, and not measured again.
    #[new]
    #[pyo3(signature = (case, threads, progress, stored_timing=None))]
    fn new(
        py: Python,
        case: &Case,
        threads: Option<usize>,
        progress: Option<Bound<PyAny>>,
        stored_timing: Option<&str>,
    ) -> PyResult<Self> {
        let untold = UntoldProgress::default();
        let tell = || untold.tell(progress.as_ref());
        let study = supervise(py, threads, tell, |stop| {
            let observe = |report: Progress| {
                untold.record(report);
                if stop.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            match stored_timing.and_then(Timing::from_stored) {
                Some(timing) => oblate::Study::run_again(case.inner.clone(), timing, observe),
                None => oblate::Study::run_with(case.inner.clone(), observe),
            }
        })?;
        let inner = study.map_err(|error| study_exception(py, error))?;
        tell()?;
        Ok(Self { inner })
    }

    /// The summary, as JSON.
    fn summary(&self) -> PyResult<String> {
        json(self.inner.summary())
    }

    /// The timing, as JSON.
    fn timing(&self) -> PyResult<String> {
        json(&self.inner.timing())
    }

    /// The timing with all its rows, as a pickle keeps it.
    fn stored_timing(&self) -> Option<String> {
        self.inner.timing().map(Timing::to_stored)
    }

    fn passed(&self) -> bool {
        self.inner.passed()
    }

    fn names(&self) -> Vec<&str> {
        self.inner.names().collect()
    }

    fn times<'py>(&self, py: Python<'py>, name: &str) -> Option<Vector<'py>> {
        self.inner.times_s(name).map(|times| PyArray1::from_slice(py, times))
    }

    /// The states of `name` in the case's axes, with three columns if there are no velocities.
    fn states<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Option<Array<'py>>> {
        let Some(states) = self.inner.states(name) else { return Ok(None) };
        let frame = self.inner.case().frame();
        let columns = if self.inner.has_velocity(name) { 6 } else { 3 };
        let values =
            states.iter().flat_map(|state| frame.to_case_axes(state).to_array().into_iter().take(columns));
        arrays::array(py, values.collect(), &[states.len(), columns]).map(Some)
    }

    /// The numeric columns of `errors.csv`.
    fn errors<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Option<Array<'py>>> {
        let Some(errors) = self.inner.errors(name) else { return Ok(None) };
        arrays::array(py, errors.iter().flat_map(error_row).collect(), &[errors.len(), 6]).map(Some)
    }

    /// The rows of `sweep.csv`, if the case has a sweep.
    fn sweep<'py>(&self, py: Python<'py>) -> PyResult<Option<SweepTuple<'py>>> {
        let Some(results) = self.inner.sweep() else { return Ok(None) };
        let mut rows = SweepRows::default();
        py.detach(|| {
            for row in results.rows() {
                rows.push(row);
            }
        });

        let axes: Vec<_> = results.axes().map(|(key, _)| key).collect();
        let row_count = rows.word_places.len() / SweepRows::WORDS_IN_ROW;
        let numbers = arrays::array(py, rows.numbers, &[row_count, axes.len() + SweepRows::ERRORS_IN_ROW])?;
        Ok(Some((axes, numbers, PyArray1::from_vec(py, rows.word_places), rows.words)))
    }

    /// Each cell of the sweep that has an orbit.
    fn cells(&self) -> Vec<CellTuple> {
        let Some(results) = self.inner.sweep() else { return Vec::new() };
        let frame = self.inner.case().frame();
        let mut cells = Vec::new();
        for (cell, body, state) in results.starts() {
            if let Some(end_s) = results.end_s(&body, &state) {
                cells.push((cell, Body { inner: body }, frame.to_case_axes(&state).to_array(), end_s));
            }
        }
        cells
    }

    /// The text that the command prints.
    fn overview(&self) -> String {
        report::overview(&self.inner)
    }

    /// What a notebook shows.
    fn html(&self, py: Python) -> PyResult<String> {
        py.detach(|| report::result_html(&self.inner)).map_err(report_exception)
    }

    fn figure_names(&self, py: Python) -> Vec<String> {
        py.detach(|| report::figure_names(&self.inner))
    }

    /// The caption and the SVG of the figure of this `name`, if the study has it.
    fn figure(&self, py: Python, name: &str) -> PyResult<Option<(String, String)>> {
        let drawing = py.detach(|| report::figure(&self.inner, name)).map_err(report_exception)?;
        Ok(drawing.map(|drawing| (drawing.caption, drawing.svg)))
    }

    /// Writes the report into `folder`. Ctrl-C stops that.
    fn write(&self, py: Python, folder: PathBuf, figures: bool) -> PyResult<()> {
        let write = |stop| {
            let mut options = report::Options::default();
            options.figures = figures;
            options.stop = Some(stop);
            report::write(&self.inner, folder, &options)
        };
        supervise(py, None, || Ok(()), write)?.map_err(report_exception)
    }
}

/// Converts an SVG to a PDF, or else to a PNG.
#[pyfunction]
pub fn convert(py: Python, svg: &str, to_pdf: bool) -> PyResult<Vec<u8>> {
    py.detach(|| if to_pdf { report::pdf(svg) } else { report::png(svg) }).map_err(report_exception)
}
