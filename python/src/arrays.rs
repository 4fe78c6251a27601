//! Arrays of `f64` in C's order, in and out.

use numpy::ndarray::ArrayD;
use numpy::{PyArray1, PyArrayDyn, PyReadonlyArrayDyn, PyUntypedArrayMethods};
use oblate::State;
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

use crate::errors::{Error, InputError};

/// An array that Python passes in.
pub type InputArray<'py> = PyReadonlyArrayDyn<'py, f64>;
/// An array of any shape that is returned to Python.
pub type Array<'py> = Bound<'py, PyArrayDyn<f64>>;
/// An array of one dimension that is returned to Python.
pub type Vector<'py> = Bound<'py, PyArray1<f64>>;

/// A user's rows, each a state or only a position.
pub struct Rows {
    /// The states. Without velocities, theirs are 0.
    pub states: Vec<State>,
    pub has_velocity: bool,
}

/// The numbers of an `array`, if its shape `fits`. If not, the error says what that shape `must_be`.
pub fn values<'a>(array: &'a InputArray, name: &str, fits: bool, must_be: &str) -> PyResult<&'a [f64]> {
    if !fits {
        let lengths: Vec<_> = array.shape().iter().map(usize::to_string).collect();
        let shape = lengths.join(", ") + if lengths.len() == 1 { "," } else { "" };
        return Err(InputError::new_err(format!("{name} has the shape ({shape}), but must be {must_be}")));
    }
    Ok(array.as_slice()?)
}

/// The numbers of an `array`, if its shape `fits` and all of them are finite. The error says what the shape `must_be`.
pub fn finite_values<'a>(
    array: &'a InputArray,
    name: &str,
    fits: bool,
    must_be: &str,
) -> PyResult<&'a [f64]> {
    let values = values(array, name, fits, must_be)?;
    check_finite(array, name)?;
    Ok(values)
}

/// Refuses an `array` with a number that is not finite, and names its place.
pub fn check_finite(array: &InputArray, name: &str) -> PyResult<()> {
    let values = array.as_slice()?;
    // With no early exit, this loop takes vector instructions.
    if values.iter().fold(true, |all, value| all & value.is_finite()) {
        return Ok(());
    }
    let place = values.iter().position(|value| !value.is_finite()).unwrap_or(0);
    let index = match array.shape() {
        [] => String::new(),
        [_, columns] => format!("[{}, {}]", place / columns, place % columns),
        _ => format!("[{place}]"),
    };
    Err(InputError::new_err(format!("{name}{index} is {}, but must be finite", values[place])))
}

/// The state in an `array` of six finite numbers.
pub fn one_state(array: &InputArray) -> PyResult<State> {
    let values =
        finite_values(array, "state", array.shape() == [6], "(6,): x, y, z in km and vx, vy, vz in km/s")?;
    let (rows, _) = values.as_chunks();
    Ok(State::from_array(rows[0]))
}

/// The `count` rows of an `array` of states or of positions. `name` is what an error calls the array.
pub fn rows(array: &InputArray, name: &str, count: usize) -> PyResult<Rows> {
    let has_velocity = array.shape() == [count, 6];
    let fits = has_velocity || array.shape() == [count, 3];
    let values = values(array, name, fits, &format!("({count}, 6) or ({count}, 3): a row for each time"))?;

    let states = if has_velocity {
        let (states, _) = values.as_chunks::<6>();
        states.iter().copied().map(State::from_array).collect()
    } else {
        let (positions, _) = values.as_chunks::<3>();
        positions.iter().map(|position| State::new(*position, [0.0; 3])).collect()
    };
    Ok(Rows { states, has_velocity })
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
    // An allocation that is never used could be optimised away.
    drop(std::hint::black_box(room));
    Ok(())
}

fn no_memory(count: usize) -> PyErr {
    PyMemoryError::new_err(format!("there is no memory for {count} states"))
}

/// A NumPy array of this `shape`, which takes over the memory of the `values`.
pub fn array<'py>(py: Python<'py>, values: Vec<f64>, shape: &[usize]) -> PyResult<Array<'py>> {
    let array = ArrayD::from_shape_vec(shape, values).map_err(|error| Error::new_err(error.to_string()))?;
    Ok(PyArrayDyn::from_owned_array(py, array))
}

/// The numbers of the `states`, row after row.
pub fn flattened(states: Vec<State>) -> Vec<f64> {
    states.into_iter().map(State::to_array).collect::<Vec<_>>().into_flattened()
}
