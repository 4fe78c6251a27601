//! Times one call of the library, for `python_timing.py`, which sets the same call from Python beside it.
//!
//! Its arguments are a theory, a task, the degree of Earth's field, a number of calls, and a file of rows of seven `f64`:
//! a state and a time. It prints the seconds of one call.

use std::hint::black_box;
use std::time::Instant;

use oblate::{Body, Model, State};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [theory, task, degree, calls, file] = &arguments[..] else {
        return Err("run benches/python_timing.py, which gives this program its arguments".into());
    };
    let model = Model::named(theory)?;
    let calls = calls.parse::<u32>()?;
    let body = Body::preset_with_zonals("earth").ok_or("no such preset")?.cut_at(degree.parse()?);
    let numbers: Vec<_> =
        std::fs::read(file)?.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect();
    let row = |&[state @ .., t_s]: &[f64; 7]| (State::from_array(state), t_s);
    let rows: Vec<_> = numbers.as_chunks().0.iter().map(row).collect();
    let times: Vec<_> = rows.iter().map(|(_, t_s)| *t_s).collect();

    let call = || -> Result<(), oblate::solver::Error> {
        let (body, (start, end_s)) = black_box((&body, &rows[0]));
        match &task[..] {
            "times" => drop(black_box(model.start(body, start)?.states_at(&times)?)),
            "flybys" => drop(black_box(model.end_states(body, &rows))),
            _ => _ = black_box(model.end_state(body, start, *end_s)?),
        }
        Ok(())
    };
    // The first calls derive the series, and let the allocator settle.
    (0..3).try_for_each(|_| call())?;
    let began = Instant::now();
    (0..calls).try_for_each(|_| call())?;
    println!("{}", began.elapsed().as_secs_f64() / f64::from(calls));
    Ok(())
}
