//! A study, and its results as arrays and as text.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::sync::{Mutex, PoisonError};

use numpy::PyArray1;
use oblate::comparison::{CellResult, Progress, SampleError, Timing};
use oblate::report;
use pyo3::prelude::*;

use crate::arrays::{self, Array};
use crate::case::{Body, Case, Vector};
use crate::errors::{json, of_report, of_study};
use crate::supervisor::supervise;

#[pyclass(frozen, module = "oblate._core")]
pub struct Study(oblate::Study<'static>);

/// The names of the axes, the numbers of each row, and for each row the places of its theory and its status in a list of words.
type Sweep<'py> = (Vec<&'static str>, Array<'py>, Bound<'py, PyArray1<u16>>, Vec<String>);

#[pymethods]
impl Study {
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
        let latest = Mutex::new(None::<Progress>);
        let lock = || latest.lock().unwrap_or_else(PoisonError::into_inner);
        let tell = || {
            let news = lock().take();
            let Some((Progress { stage, done, total, fraction, .. }, progress)) = news.zip(progress.as_ref())
            else {
                return Ok(());
            };
            progress.call1((format!("{stage:?}").to_lowercase(), done, total, fraction)).map(drop)
        };
        let study = supervise(py, threads, tell, |stop| {
            let observe = |now: Progress| {
                // Threads can report out of turn.
                let mut latest = lock();
                *latest = latest.filter(|last| last.stage == now.stage && last.done > now.done).or(Some(now));
                if stop.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            match stored_timing.and_then(Timing::from_stored) {
                Some(timing) => oblate::Study::run_again(case.0.clone(), timing, observe),
                None => oblate::Study::run_with(case.0.clone(), observe),
            }
        })?;
        let study = study.map_err(|error| of_study(py, error))?;
        tell().map(|()| Self(study))
    }

    /// As JSON.
    fn summary(&self) -> PyResult<String> {
        json(self.0.summary())
    }

    /// As JSON.
    fn timing(&self) -> PyResult<String> {
        json(&self.0.timing())
    }

    fn stored_timing(&self) -> Option<String> {
        self.0.timing().map(Timing::to_stored)
    }

    fn passed(&self) -> bool {
        self.0.passed()
    }

    fn names(&self) -> Vec<&str> {
        self.0.names().collect()
    }

    fn times<'py>(&self, py: Python<'py>, name: &str) -> Option<Vector<'py>> {
        self.0.times_s(name).map(|times| PyArray1::from_slice(py, times))
    }

    /// In the case's axes, with three columns if there are no velocities.
    fn states<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Option<Array<'py>>> {
        let Some(states) = self.0.states(name) else { return Ok(None) };
        let (frame, columns) = (self.0.case().frame(), if self.0.has_velocity(name) { 6 } else { 3 });
        let values =
            states.iter().flat_map(|state| frame.to_case_axes(state).to_array().into_iter().take(columns));
        arrays::array(py, values.collect(), &[states.len(), columns]).map(Some)
    }

    /// The numeric columns of `errors.csv`.
    fn errors<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Option<Array<'py>>> {
        let Some(errors) = self.0.errors(name) else { return Ok(None) };
        let row = |&SampleError {
                       t_s, position_m, velocity_m_s, radial_m, transverse_m, normal_m, ..
                   }: &SampleError| {
            [t_s, position_m, velocity_m_s.unwrap_or(f64::NAN), radial_m, transverse_m, normal_m]
        };
        arrays::array(py, errors.iter().flat_map(row).collect(), &[errors.len(), 6]).map(Some)
    }

    /// A row's numbers are its place on each axis, its largest position error and its metric, each of the two with its floor.
    fn sweep<'py>(&self, py: Python<'py>) -> PyResult<Option<Sweep<'py>>> {
        let Some(results) = self.0.sweep() else { return Ok(None) };
        let (mut numbers, mut places, mut words) = (Vec::new(), Vec::new(), Vec::<String>::new());
        py.detach(|| {
            for CellResult {
                point,
                theory,
                max_position_error_m,
                error_floor_m,
                status,
                value,
                value_floor,
                ..
            } in results.rows()
            {
                let [position, value] = [max_position_error_m, value].map(|error| Some(error?.value));
                numbers.extend(point);
                numbers.extend(
                    [position, error_floor_m, value, value_floor].map(|number| number.unwrap_or(f64::NAN)),
                );
                for word in [theory, status.name()] {
                    let place = words.iter().position(|own| own == word).unwrap_or(words.len());
                    words.extend((place == words.len()).then(|| word.to_owned()));
                    places.push(place as u16);
                }
            }
        });
        let axes: Vec<_> = results.axes().map(|(key, _)| key).collect();
        let numbers = arrays::array(py, numbers, &[places.len() / 2, axes.len() + 4])?;
        Ok(Some((axes, numbers, PyArray1::from_vec(py, places), words)))
    }

    /// Each cell that has an orbit, with its body, its state in the case's axes, and the time of its last sample.
    fn cells(&self) -> Vec<(usize, Body, [f64; 6], f64)> {
        let (frame, Some(results)) = (self.0.case().frame(), self.0.sweep()) else { return Vec::new() };
        let cell = |(cell, body, state)| {
            Some((cell, Body(body), frame.to_case_axes(&state).to_array(), results.end_s(&body, &state)?))
        };
        results.starts().filter_map(cell).collect()
    }

    fn overview(&self) -> String {
        report::overview(&self.0)
    }

    fn html(&self, py: Python) -> PyResult<String> {
        py.detach(|| report::result_html(&self.0)).map_err(of_report)
    }

    fn figure_names(&self, py: Python) -> Vec<String> {
        py.detach(|| report::figure_names(&self.0))
    }

    /// Its caption and its SVG.
    fn figure(&self, py: Python, name: &str) -> PyResult<Option<(String, String)>> {
        let drawing = py.detach(|| report::figure(&self.0, name)).map_err(of_report)?;
        Ok(drawing.map(|drawing| (drawing.caption, drawing.svg)))
    }

    fn write(&self, py: Python, folder: PathBuf, figures: bool) -> PyResult<()> {
        let write = |stop| {
            let mut options = report::Options::default();
            (options.figures, options.stop) = (figures, Some(stop));
            report::write(&self.0, folder, &options)
        };
        supervise(py, None, || Ok(()), write)?.map_err(of_report)
    }
}

/// An SVG as a PDF, or else as a PNG.
#[pyfunction]
pub fn convert(py: Python, svg: &str, to_pdf: bool) -> PyResult<Vec<u8>> {
    py.detach(|| if to_pdf { report::pdf(svg) } else { report::png(svg) }).map_err(of_report)
}
