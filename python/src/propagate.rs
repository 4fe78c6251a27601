//! The theories and the references, outside any study.

use std::sync::LazyLock;

use numpy::PyUntypedArrayMethods;
use oblate::comparison::{AsymptoteSummary, Asymptotes};
use oblate::reference::TOLERANCES;
use oblate::{BPlane, Method, Model, Phase, State, Trajectory, Warnings, catalogue, solver};
use pyo3::prelude::*;

use crate::arrays::{self, Array, Given};
use crate::case::Body;
use crate::direct::{self, SignalWatch};
use crate::errors::{InputError, as_solver, json, of_solver};

static MODELS: LazyLock<Vec<Model>> = LazyLock::new(catalogue::on_any_conic);

/// The most rows that a theory gets in one call. So many stay in the processor's cache.
const BLOCK: usize = 512;

#[derive(Clone, Copy)]
enum Solver {
    Theory(&'static Model),
    Reference(Method),
}

impl Solver {
    fn named(name: &str, tolerance: Option<f64>) -> PyResult<Self> {
        let name = name.trim();
        let is_it = |own: &str| own.eq_ignore_ascii_case(name);
        let dop853 = Method::Dop853 { tolerance: tolerance.unwrap_or(*TOLERANCES.start()) };
        if is_it(dop853.name()) {
            return Ok(Self::Reference(dop853));
        }
        let solver = match MODELS.iter().find(|model| is_it(model.name())) {
            Some(model) => Self::Theory(model),
            None if is_it(Method::Taylor.name()) => Self::Reference(Method::Taylor),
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
                .and_then(|arc| arc.states_at(times_s))
                .map_err(as_solver),
        }
    }

    fn end_states(
        self,
        body: &oblate::Body,
        rows: &[(State, f64)],
        watch: &SignalWatch,
    ) -> Vec<Result<State, solver::Error>> {
        let integrate = |(start, t_s): &(State, f64)| match watch.should_stop() {
            true => Err(solver::Error::Interrupted),
            false => Ok(self.states(body, start, &[*t_s])?[0]),
        };
        match self {
            Self::Theory(model) => model.end_states(body, rows),
            Self::Reference(_) => rows.iter().map(integrate).collect(),
        }
    }

    fn warnings(self, body: &oblate::Body) -> Warnings {
        match self {
            Self::Theory(model) => Warnings::new(body, Some(model)),
            Self::Reference(_) => Warnings::new(body, None),
        }
    }

    /// The most memory that each of many times takes while their states are found.
    fn bytes_a_time(self) -> usize {
        // A state has 48 bytes, and sorting the times takes 16. A long integration also keeps each state with its
        // rounding, in a list that doubles as it grows.
        match self {
            Self::Theory(model) if !model.is_integrated() => 64,
            _ => 400,
        }
    }
}

#[pyfunction]
pub fn theory_names() -> Vec<&'static str> {
    MODELS.iter().map(Model::name).collect()
}

#[pyfunction]
pub fn propagate<'py>(
    name: &str,
    body: &Body,
    state: Given<'py>,
    times: Given<'py>,
    tolerance: Option<f64>,
) -> PyResult<Array<'py>> {
    let (py, solver, start) = (state.py(), Solver::named(name, tolerance)?, arrays::one_state(&state)?);
    let times_s = arrays::finite(&times, "times", times.ndim() <= 1, "(N,), or one number")?;
    arrays::check_room(times_s.len(), solver.bytes_a_time())?;
    let (values, messages) = direct::run(py, |_| {
        let states = solver.states(&body.0, &start, times_s);
        let mut warnings = solver.warnings(&body.0);
        warnings.check(&start, times_s, states.as_deref().unwrap_or_default());
        (states.map(arrays::flattened), warnings.messages())
    })?;
    let values = values.map_err(|error| of_solver(name, error, &messages))?;
    direct::warn(py, messages)?;
    arrays::array(py, values, &[times.shape(), &[6]].concat())
}

/// How many rows have failed, the first of them, and why.
type Failures = Option<(usize, usize, String)>;

/// Many orbits, flown a block at a time.
struct Batch<'a> {
    rows: &'a [[f64; 6]],
    /// One for all rows, or one for each.
    times_s: &'a [f64],
    ends: Vec<[f64; 6]>,
    failures: Failures,
    warnings: Warnings,
}

impl Batch<'_> {
    /// Flies every row, unless the `watch` stops it.
    fn fly(&mut self, solver: Solver, body: &oblate::Body, watch: &SignalWatch) {
        let mut starts = Vec::with_capacity(BLOCK.min(self.rows.len()));
        for block in self.rows.chunks(BLOCK) {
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

    #[inline]
    fn keep(&mut self, start: &State, t_s: f64, end: &Result<State, solver::Error>) {
        match end {
            Ok(state) => {
                self.warnings.check(start, &[t_s], std::slice::from_ref(state));
                self.ends.push(state.to_array());
            }
            Err(error) => {
                self.warnings.check(start, &[t_s], &[]);
                let (count, ..) =
                    self.failures.get_or_insert_with(|| (0, self.ends.len(), error.to_string()));
                *count += 1;
                self.ends.push([f64::NAN; 6]);
            }
        }
    }
}

#[pyfunction]
pub fn end_states<'py>(
    name: &str,
    body: &Body,
    starts: Given<'py>,
    times: Given<'py>,
    tolerance: Option<f64>,
) -> PyResult<(Array<'py>, Failures)> {
    let (py, solver) = (starts.py(), Solver::named(name, tolerance)?);
    let rows =
        arrays::finite(&starts, "starts", matches!(starts.shape(), [_, 6]), "(M, 6)")?.as_chunks::<6>().0;
    let must_be = format!("({},), or one number", rows.len());
    let times_s = arrays::finite(
        &times,
        "times",
        times.len() == 1 && times.ndim() <= 1 || times.shape() == [rows.len()],
        &must_be,
    )?;

    let ends = arrays::room_for(rows.len())?;
    let mut batch = Batch { rows, times_s, ends, failures: None, warnings: solver.warnings(&body.0) };
    direct::run(py, |watch| batch.fly(solver, &body.0, watch))?;
    direct::warn(py, batch.warnings.messages())?;
    Ok((arrays::array(py, batch.ends.into_flattened(), &[rows.len(), 6])?, batch.failures))
}

/// As JSON.
#[pyfunction]
pub fn asymptotes(name: &str, body: &Body, state: Given) -> PyResult<String> {
    let (solver, start, body) = (Solver::named(name, None)?, arrays::one_state(&state)?, &body.0);
    let find = || match solver {
        Solver::Theory(model) => {
            model.start(body, &start).map(|theory| Asymptotes::of_theory(body, &start, &*theory))
        }
        // The integration to t = 0 checks the state.
        Solver::Reference(_) => {
            solver.states(body, &start, &[0.0]).map(|_| Asymptotes::of_reference(body, &start))
        }
    };
    let (found, messages) = direct::run(state.py(), |_| {
        let found = find();
        let mut warnings = solver.warnings(body);
        match found {
            Ok(_) => warnings.check_flyby(&start),
            Err(_) => warnings.check(&start, &[], &[]),
        }
        (found, warnings.messages())
    })?;
    let found = found.map_err(|error| of_solver(name, error, &messages))?;
    direct::warn(state.py(), messages)?;
    json(&found)
}

/// As JSON.
#[pyfunction]
pub fn gravity_assist(py: Python, body: &Body, incoming: [f64; 5]) -> PyResult<String> {
    let [v_infinity_km_s, ra_rad, dec_rad, b_t_km, b_r_km] = incoming;
    let aim = BPlane { v_infinity_km_s, ra_rad, dec_rad, b_t_km, b_r_km, phase: Phase::TrueAnomalyRad(0.0) };
    let assist = || {
        let incoming = aim.asymptote()?;
        let outgoing = oblate::gravity_assist(&body.0, &incoming)?;
        let mut warnings = Warnings::new(&body.0, None);
        warnings.check_assist(&incoming);
        Ok((outgoing, warnings.messages()))
    };
    let (outgoing, messages) =
        py.detach(assist).map_err(|error| of_solver("the gravity assist", error, &[]))?;
    direct::warn(py, messages)?;
    json(&AsymptoteSummary::from(outgoing))
}
