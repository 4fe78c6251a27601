//! The theories and the references, outside any study.

use std::sync::LazyLock;

use numpy::PyUntypedArrayMethods;
use oblate::comparison::{AsymptoteSummary, Asymptotes};
use oblate::reference::TOLERANCES;
use oblate::{BPlane, MeanRates, Method, Model, Phase, State, Trajectory, Warnings, catalogue, solver};
use pyo3::prelude::*;

use crate::arrays::{self, Array, InputArray};
use crate::body::Body;
use crate::direct::{self, SignalWatch};
use crate::errors::{InputError, as_solver_error, json, solver_exception};

/// The built-in theories.
static MODELS: LazyLock<Vec<Model>> = LazyLock::new(catalogue::models);

/// The most rows that a theory gets in one call. So many stay in the processor's cache.
const BLOCK_ROWS: usize = 512;

/// What a direct call computes its states with.
#[derive(Clone, Copy)]
enum Solver {
    Theory(&'static Model),
    Reference(Method),
}

impl Solver {
    /// The theory or the reference of this `name`, in any letter case. Only Dop853 takes a `tolerance`.
    fn named(name: &str, tolerance: Option<f64>) -> PyResult<Self> {
        let name = name.trim();
        let is_named = |known: &str| known.eq_ignore_ascii_case(name);
        let dop853 = Method::Dop853 { tolerance: tolerance.unwrap_or(*TOLERANCES.start()) };
        if is_named(dop853.name()) {
            return Ok(Self::Reference(dop853));
        }
        let solver = match MODELS.iter().find(|model| is_named(model.name())) {
            Some(model) => Self::Theory(model),
            None if is_named(Method::Taylor.name()) => Self::Reference(Method::Taylor),
            None => {
                let unknown = Model::named(name).err().map(|error| error.to_string()).unwrap_or_default();
                return Err(InputError::new_err(unknown + ". The references are taylor and dop853"));
            }
        };
        match tolerance {
            Some(_) => Err(InputError::new_err(format!("{name} takes no tolerance: only dop853 does"))),
            None => Ok(solver),
        }
    }

    /// The states of the orbit through `start` at these times.
    fn states(
        self,
        body: &oblate::Body,
        start: &State,
        times_s: &[f64],
    ) -> Result<Vec<State>, solver::Error> {
        match (self, times_s) {
            (Self::Theory(model), &[t_s]) => Ok(vec![model.end_state(body, start, t_s)?]),
            (Self::Theory(model), _) => model.start(body, start)?.states_at(times_s),
            (Self::Reference(method), _) => Trajectory::zonal_problem(body, start, times_s, method)
                .and_then(|trajectory| trajectory.states_at(times_s))
                .map_err(as_solver_error),
        }
    }

    /// The last state of each of the `rows`, which are a start and a time.
    fn end_states(
        self,
        body: &oblate::Body,
        rows: &[(State, f64)],
        watch: &SignalWatch,
    ) -> Vec<Result<State, solver::Error>> {
        let integrate = |(start, t_s): &(State, f64)| {
            if watch.should_stop() {
                return Err(solver::Error::Interrupted);
            }
            Ok(self.states(body, start, &[*t_s])?[0])
        };
        match self {
            Self::Theory(model) => model.end_states(body, rows),
            Self::Reference(_) => rows.iter().map(integrate).collect(),
        }
    }

    /// Both asymptotes of the orbit through `start`.
    fn asymptotes(self, body: &oblate::Body, start: &State) -> Result<Asymptotes, solver::Error> {
        match self {
            Self::Theory(model) => {
                let theory = model.start(body, start)?;
                Ok(Asymptotes::of_theory(body, start, &*theory))
            }
            Self::Reference(_) => {
                // The integration to t = 0 checks the state.
                self.states(body, start, &[0.0])?;
                Ok(Asymptotes::of_reference(body, start))
            }
        }
    }

    /// An empty collection of the warnings that apply to this solver.
    fn warnings(self, body: &oblate::Body) -> Warnings {
        match self {
            Self::Theory(model) => Warnings::new(body, Some(model)),
            Self::Reference(_) => Warnings::new(body, None),
        }
    }

    /// The most memory that each of many times takes while their states are found.
    fn bytes_per_time(self) -> usize {
        // A state has 48 bytes, and sorting the times takes 16. A long integration also keeps each state with its
        // rounding, in a list that doubles as it grows.
        match self {
            Self::Theory(model) if !model.is_integrated() => 64,
            _ => 400,
        }
    }
}

/// The names of the built-in theories.
#[pyfunction]
pub fn theory_names() -> Vec<&'static str> {
    MODELS.iter().map(Model::name).collect()
}

/// The states of one orbit at these `times`, by the theory or the reference of this `name`.
#[pyfunction]
pub fn propagate<'py>(
    name: &str,
    body: &Body,
    state: InputArray<'py>,
    times: InputArray<'py>,
    tolerance: Option<f64>,
) -> PyResult<Array<'py>> {
    let py = state.py();
    let solver = Solver::named(name, tolerance)?;
    let start = arrays::one_state(&state)?;
    let times_s = arrays::finite_values(&times, "times", times.ndim() <= 1, "(N,), or one number")?;
    arrays::check_room(times_s.len(), solver.bytes_per_time())?;

    let values = direct::run_and_warn(py, name, &start, solver.warnings(&body.inner), |warnings| {
        let states = solver.states(&body.inner, &start, times_s)?;
        warnings.check(&start, times_s, &states);
        Ok(arrays::flattened(states))
    })?;
    arrays::array(py, values, &[times.shape(), &[6]].concat())
}

/// The rows of a batch that the solver does not serve.
struct FailedRows {
    count: usize,
    first_row: usize,
    /// Why the first row has failed.
    reason: String,
}

/// [`FailedRows`] as Python gets them.
type FailedRowsTuple = (usize, usize, String);

/// Many orbits, propagated a block at a time.
struct Batch<'a> {
    /// The state that each orbit starts from.
    rows: &'a [[f64; 6]],
    /// The time of the end: one for all rows, or one for each.
    times_s: &'a [f64],
    /// The last states of the rows so far. A failed one is NaN.
    ends: Vec<[f64; 6]>,
    failures: Option<FailedRows>,
    warnings: Warnings,
}

impl Batch<'_> {
    /// Propagates every row, unless the `watch` stops it.
    fn propagate(&mut self, solver: Solver, body: &oblate::Body, watch: &SignalWatch) {
        let mut starts = Vec::with_capacity(BLOCK_ROWS.min(self.rows.len()));
        for block in self.rows.chunks(BLOCK_ROWS) {
            if watch.should_stop() {
                return;
            }
            let states = block.iter().copied().map(State::from_array);
            starts.clear();
            match *self.times_s {
                [t_s] => starts.extend(states.map(|state| (state, t_s))),
                _ => starts.extend(states.zip(self.times_s[self.ends.len()..].iter().copied())),
            }
            for ((start, t_s), end) in starts.iter().zip(&solver.end_states(body, &starts, watch)) {
                self.keep(start, *t_s, end);
            }
        }
    }

    /// Stores the `end` of the next row, and checks its orbit for warnings.
    #[inline]
    fn keep(&mut self, start: &State, t_s: f64, end: &Result<State, solver::Error>) {
        match end {
            Ok(state) => {
                self.warnings.check(start, &[t_s], std::slice::from_ref(state));
                self.ends.push(state.to_array());
            }
            Err(error) => {
                self.warnings.check(start, &[t_s], &[]);
                match &mut self.failures {
                    Some(failures) => failures.count += 1,
                    None => {
                        let first_row = self.ends.len();
                        self.failures = Some(FailedRows { count: 1, first_row, reason: error.to_string() });
                    }
                }
                self.ends.push([f64::NAN; 6]);
            }
        }
    }
}

/// The last states of many orbits, and the rows that have failed, if any have.
#[pyfunction]
pub fn end_states<'py>(
    name: &str,
    body: &Body,
    starts: InputArray<'py>,
    times: InputArray<'py>,
    tolerance: Option<f64>,
) -> PyResult<(Array<'py>, Option<FailedRowsTuple>)> {
    let py = starts.py();
    let solver = Solver::named(name, tolerance)?;
    let has_six_columns = matches!(starts.shape(), [_, 6]);
    let (rows, _) = arrays::finite_values(&starts, "starts", has_six_columns, "(M, 6)")?.as_chunks::<6>();
    let is_one_time = times.len() == 1 && times.ndim() <= 1;
    let times_fit = is_one_time || times.shape() == [rows.len()];
    let times_s =
        arrays::finite_values(&times, "times", times_fit, &format!("({},), or one number", rows.len()))?;

    let ends = arrays::room_for(rows.len())?;
    let mut batch = Batch { rows, times_s, ends, failures: None, warnings: solver.warnings(&body.inner) };
    direct::run(py, |watch| batch.propagate(solver, &body.inner, watch))?;
    direct::warn(py, batch.warnings.messages())?;

    let ends = arrays::array(py, batch.ends.into_flattened(), &[rows.len(), 6])?;
    let failures = batch.failures.map(|FailedRows { count, first_row, reason }| (count, first_row, reason));
    Ok((ends, failures))
}

/// Both asymptotes of the orbit through `state`, as JSON.
#[pyfunction]
pub fn asymptotes(name: &str, body: &Body, state: InputArray) -> PyResult<String> {
    let solver = Solver::named(name, None)?;
    let start = arrays::one_state(&state)?;
    let body = &body.inner;

    let found = direct::run_and_warn(state.py(), name, &start, solver.warnings(body), |warnings| {
        let found = solver.asymptotes(body, &start)?;
        warnings.check_flyby(&start);
        Ok(found)
    })?;
    json(&found)
}

/// The mean rates that the theory of this `name` gives the orbit through `start`, as JSON. That is null if it gives none.
#[pyfunction]
pub fn rates(name: &str, body: &Body, start: InputArray) -> PyResult<String> {
    let py = start.py();
    let Solver::Theory(model) = Solver::named(name, None)? else { return json(&None::<MeanRates>) };
    let start = arrays::one_state(&start)?;
    let body = &body.inner;
    let rates = direct::run_and_warn(py, name, &start, Warnings::new(body, Some(model)), |warnings| {
        let rates = model.start(body, &start)?.mean_rates();
        warnings.check_revolution(&start);
        Ok(rates)
    })?;
    json(&rates)
}

/// The outgoing asymptote that follows from the `incoming` one, as JSON.
#[pyfunction]
pub fn gravity_assist(py: Python, body: &Body, incoming: [f64; 5]) -> PyResult<String> {
    let [v_infinity_km_s, ra_rad, dec_rad, b_t_km, b_r_km] = incoming;
    let aim = BPlane { v_infinity_km_s, ra_rad, dec_rad, b_t_km, b_r_km, phase: Phase::TrueAnomalyRad(0.0) };
    let assist = || {
        let incoming = aim.asymptote()?;
        let outgoing = oblate::gravity_assist(&body.inner, &incoming)?;
        let mut warnings = Warnings::new(&body.inner, None);
        warnings.check_assist(&incoming);
        Ok((outgoing, warnings.messages()))
    };
    let (outgoing, messages) =
        py.detach(assist).map_err(|error| solver_exception("the gravity assist", error, &[]))?;
    direct::warn(py, messages)?;
    json(&AsymptoteSummary::from(outgoing))
}
