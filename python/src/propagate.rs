//! The theories and the references, outside any study.

use std::sync::LazyLock;
use std::time::Instant;

use numpy::PyUntypedArrayMethods;
use oblate::comparison::{AsymptoteSummary, Asymptotes};
use oblate::reference::TOLERANCES;
use oblate::{BPlane, Method, Model, Phase, State, Trajectory, catalogue, solver};
use pyo3::prelude::*;

use crate::arrays::{self, Array, Given};
use crate::case::Body;
use crate::errors::{InputError, as_solver, json, of_solver};
use crate::supervisor::BEAT;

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

    fn end_states(self, body: &oblate::Body, rows: &[(State, f64)]) -> Vec<Result<State, solver::Error>> {
        match self {
            Self::Theory(model) => model.end_states(body, rows),
            Self::Reference(_) => {
                rows.iter().map(|(start, t_s)| Ok(self.states(body, start, &[*t_s])?[0])).collect()
            }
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
    // The library allocates its result itself, so first see that it can.
    drop(std::hint::black_box(arrays::room_for(times_s.len())?));
    let values = py.detach(|| solver.states(&body.0, &start, times_s).map(arrays::flattened));
    arrays::array(py, values.map_err(|error| of_solver(name, error))?, &[times.shape(), &[6]].concat())
}

/// How many rows have failed, the first of them, and why.
type Failures = Option<(usize, usize, String)>;

/// Many orbits, flown a few at a time so that Ctrl-C is soon seen.
struct Batch<'a> {
    rows: &'a [[f64; 6]],
    /// One for all rows, or one for each.
    times_s: &'a [f64],
    ends: Vec<[f64; 6]>,
    failures: Failures,
    /// How many rows the next call takes.
    block: usize,
}

impl Batch<'_> {
    fn is_done(&self) -> bool {
        self.ends.len() == self.rows.len()
    }

    /// Works for about one beat.
    fn advance(&mut self, solver: Solver, body: &oblate::Body) {
        let (began, mut starts) = (Instant::now(), Vec::new());
        while !self.is_done() && began.elapsed() < BEAT {
            let (places, block_began) =
                (self.ends.len()..self.rows.len().min(self.ends.len() + self.block), Instant::now());
            let states = self.rows[places.clone()].iter().copied().map(State::from_array);
            starts.clear();
            match *self.times_s {
                [t_s] => starts.extend(states.map(|state| (state, t_s))),
                _ => starts.extend(states.zip(self.times_s[places.clone()].iter().copied())),
            }
            let ends = solver.end_states(body, &starts);
            self.ends.extend(ends.iter().zip(places).map(|(end, row)| match end {
                Ok(state) => state.to_array(),
                Err(error) => {
                    self.failures.get_or_insert_with(|| (0, row, error.to_string())).0 += 1;
                    [f64::NAN; 6]
                }
            }));
            self.block =
                if block_began.elapsed() < BEAT { BLOCK.min(2 * self.block) } else { self.block.div_ceil(2) };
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

    let mut batch = Batch { rows, times_s, ends: arrays::room_for(rows.len())?, failures: None, block: 1 };
    while !batch.is_done() {
        py.detach(|| batch.advance(solver, &body.0));
        py.check_signals()?;
    }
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
    json(&state.py().detach(find).map_err(|error| of_solver(name, error))?)
}

/// As JSON.
#[pyfunction]
pub fn gravity_assist(py: Python, body: &Body, incoming: [f64; 5]) -> PyResult<String> {
    let [v_infinity_km_s, ra_rad, dec_rad, b_t_km, b_r_km] = incoming;
    let aim = BPlane { v_infinity_km_s, ra_rad, dec_rad, b_t_km, b_r_km, phase: Phase::TrueAnomalyRad(0.0) };
    let outgoing = py.detach(|| oblate::gravity_assist(&body.0, &aim.asymptote()?));
    json(&AsymptoteSummary::from(outgoing.map_err(|error| of_solver("the gravity assist", error))?))
}
