//! Prints the series of the secular theory: `cargo run --example secular_series -- ORDER DEGREE [latex]`.

use std::io::Write;

use oblate::orbit::Body;
use oblate::solver::SecularTransform;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let transform = SecularTransform::of_order(arguments.next().map_or(Ok(1), |order| order.parse())?)?;
    let degree = arguments.next().map_or(Ok(2), |degree| degree.parse())?;
    let is_latex = arguments.next().is_some_and(|format| format == "latex");
    // The series depend only on which zonals there are, and Earth has them all.
    let body = Body::preset_with_zonals("earth").ok_or("no such preset")?.cut_at(degree);

    let mut out = std::io::stdout().lock();
    for (series, terms) in [("generator", transform.generator(&body)), ("kappa", transform.kappa(&body))] {
        for term in terms {
            let title = format!("{series}, {}", term.name());
            match is_latex {
                true => writeln!(
                    out,
                    "% {title}\n\\begin{{align*}}\n{}\n\\end{{align*}}",
                    term.formula.to_latex()
                )?,
                false => writeln!(out, "# {title}\n{}\n", term.formula)?,
            }
        }
    }
    Ok(())
}
