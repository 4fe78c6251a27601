//! Prints the series of the transform: `cargo run --example series -- ORDER [latex]`.

use std::io::Write;

use oblate::solver::{Direction, Transform, Variable};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let transform = Transform::of_order(arguments.first().map_or(Ok(1), |order| order.parse())?)?;
    let latex = arguments.get(1).is_some_and(|format| format == "latex");

    let mut series = vec![("generator".to_owned(), transform.generators())];
    for direction in [Direction::ToOsculating, Direction::ToIntermediary] {
        for variable in [
            Variable::Radius,
            Variable::RadialVelocity,
            Variable::ArgumentOfLatitude,
            Variable::Node,
            Variable::AngularMomentum,
        ] {
            series.push((format!("{direction:?}, {variable:?}"), transform.corrections(direction, variable)));
        }
    }
    let mut out = std::io::stdout().lock();
    for (name, formulas) in series {
        for (formula, order) in formulas.iter().zip(1..) {
            if latex {
                writeln!(
                    out,
                    "% {name}, order {order}\n\\begin{{align*}}\n{}\n\\end{{align*}}",
                    formula.to_latex()
                )?;
            } else {
                writeln!(out, "# {name}, order {order}\n{formula}\n")?;
            }
        }
    }
    Ok(())
}
