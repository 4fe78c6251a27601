//! Prints the generator of the zonal step: `cargo run --example zonal_series -- ORDER DEGREE [latex]`.

use std::io::Write;

use oblate::orbit::Body;
use oblate::solver::{ZonalStep, ZonalTerm};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let number = |index: usize, default: usize| arguments.get(index).map_or(Ok(default), |text| text.parse());
    let step = ZonalStep::of_order(number(0, 2)?)?;
    // The body only says which zonals there are. The series do not depend on their values.
    let body = (3..=number(1, 4)?).try_fold(Body::new(1.0, 1.0, 1.0)?, |body, n| body.with_zonal(n, 1.0))?;

    let mut out = std::io::stdout().lock();
    for ZonalTerm { degrees, formula, .. } in step.generator(&body) {
        let name = degrees.iter().map(|n| format!("J{n}")).collect::<Vec<_>>().join(" ");
        match arguments.get(2).is_some_and(|format| format == "latex") {
            true => writeln!(out, "% {name}\n\\begin{{align*}}\n{}\n\\end{{align*}}", formula.to_latex())?,
            false => writeln!(out, "# {name}\n{formula}\n")?,
        }
    }
    Ok(())
}
