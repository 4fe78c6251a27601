//! Arrays of `f64` in C's order, in and out.

use numpy::ndarray::ArrayD;
use numpy::{PyArrayDyn, PyReadonlyArrayDyn, PyUntypedArrayMethods};
use oblate::State;
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

use crate::errors::{Error, InputError};

pub type Given<'py> = PyReadonlyArrayDyn<'py, f64>;
pub type Array<'py> = Bound<'py, PyArrayDyn<f64>>;

/// The numbers of an `array`, if its shape `fits`. If not, the error says what that shape `must_be`.
pub fn shaped<'a>(array: &'a Given, name: &str, fits: bool, must_be: &str) -> PyResult<&'a [f64]> {
    if !fits {
        let lengths: Vec<_> = array.shape().iter().map(usize::to_string).collect();
        let shape = lengths.join(", ") + if lengths.len() == 1 { "," } else { "" };
        return Err(InputError::new_err(format!("{name} has the shape ({shape}), but must be {must_be}")));
    }
    Ok(array.as_slice()?)
}

/// The same, if all of them are finite too.
pub fn finite<'a>(array: &'a Given, name: &str, fits: bool, must_be: &str) -> PyResult<&'a [f64]> {
    let values = shaped(array, name, fits, must_be)?;
    // With no early exit, this loop takes vector instructions.
    if values.iter().fold(true, |all, value| all & value.is_finite()) {
        return Ok(values);
    }
    let place = values.iter().position(|value| !value.is_finite()).unwrap_or(0);
    let index = match array.shape() {
        [] => String::new(),
        [_, columns] => format!("[{}, {}]", place / columns, place % columns),
        _ => format!("[{place}]"),
    };
    Err(InputError::new_err(format!("{name}{index} is {}, but must be finite", values[place])))
}

pub fn one_state(array: &Given) -> PyResult<State> {
    let values = finite(array, "state", array.shape() == [6], "(6,): x, y, z in km and vx, vy, vz in km/s")?;
    Ok(State::from_array(values.as_chunks().0[0]))
}

/// The rows of an `array` of states or of positions, and whether they have velocities.
pub fn rows(array: &Given, name: &str, count: usize) -> PyResult<(Vec<State>, bool)> {
    let (has_velocity, must_be) =
        (array.shape() == [count, 6], format!("({count}, 6) or ({count}, 3): a row for each time"));
    let values = shaped(array, name, has_velocity || array.shape() == [count, 3], &must_be)?;
    let states = match has_velocity {
        true => values.as_chunks().0.iter().copied().map(State::from_array).collect(),
        false => values.as_chunks::<3>().0.iter().map(|position| State::new(*position, [0.0; 3])).collect(),
    };
    Ok((states, has_velocity))
}

/// An empty list with room for so many states, or a `MemoryError`. If memory runs out, `Vec::with_capacity` ends the process.
pub fn room_for(count: usize) -> PyResult<Vec<[f64; 6]>> {
    let mut room = Vec::new();
    room.try_reserve_exact(count).map_err(|_| no_memory(count))?;
    Ok(room)
}

/// A `MemoryError` unless the library could allocate so many `bytes_each` for `count` states. If it failed itself, it would end the process.
pub fn check_room(count: usize, bytes_each: usize) -> PyResult<()> {
    let mut room = Vec::<u8>::new();
    room.try_reserve_exact(count.saturating_mul(bytes_each)).map_err(|_| no_memory(count))?;
    drop(std::hint::black_box(room));
    Ok(())
}

fn no_memory(count: usize) -> PyErr {
    PyMemoryError::new_err(format!("there is no memory for {count} states"))
}

/// It takes over the memory of the `values`.
pub fn array<'py>(py: Python<'py>, values: Vec<f64>, shape: &[usize]) -> PyResult<Array<'py>> {
    let array = ArrayD::from_shape_vec(shape, values).map_err(|error| Error::new_err(error.to_string()))?;
    Ok(PyArrayDyn::from_owned_array(py, array))
}

pub fn flattened(states: Vec<State>) -> Vec<f64> {
    states.into_iter().map(State::to_array).collect::<Vec<_>>().into_flattened()
}
