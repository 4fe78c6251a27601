//! A series as plain text and as LaTeX.

use std::fmt;

use super::bracket::Inclination;
use super::harmonic::{Harmonic, harmonics};
use super::series::{PoissonSeries, Rational};

/// The width of an article's line less its indent, in digits of a small fraction in LaTeX.
const LINE_WIDTH: usize = 74;
/// The width of the sign and the power beside each fraction, in the unit of [`LINE_WIDTH`].
const MONOMIAL_WIDTH: usize = 8;
/// The width of the factors after a polynomial, in the unit of [`LINE_WIDTH`].
const FACTORS_WIDTH: usize = 26;

/// One term of a change of variables, with exact coefficients. `Display` gives it as plain text.
///
/// Its variables are c = cos I or s = sin I, the argument of latitude θ, and e and f defined by
/// e cos f = p/r − 1 and e sin f = pR/Θ with p = Θ²/μ. The [secular theory](crate::solver::SecularTransform) also has d = 4 − 5s² and ê,
/// which is `ehat` in plain text.
#[derive(Clone, Debug, PartialEq)]
pub struct Formula {
    series: PoissonSeries,
    inclination: Inclination,
    /// Whether z z̄ stands for ê, and not for e².
    has_e_hat: bool,
}

/// How a formula is written out.
#[derive(Clone, Copy, PartialEq)]
enum FormulaNotation {
    Text,
    Latex,
}

impl Formula {
    /// The formula of a `series` that holds powers of this function of the `inclination`.
    pub(in crate::solver::lie) fn new(series: PoissonSeries, inclination: Inclination) -> Self {
        Self { series, inclination, has_e_hat: false }
    }

    /// One of the secular theory's terms of κ².
    pub(in crate::solver::lie) fn in_e_hat(series: PoissonSeries) -> Self {
        Self { series, inclination: Inclination::Sine, has_e_hat: true }
    }

    /// The formula for amsmath's `align*`, one harmonic a line.
    pub fn to_latex(&self) -> String {
        format!("& {}", self.lines(FormulaNotation::Latex).join(" \\\\\n& "))
    }

    /// The formula for `align*` after a left-hand side, with long polynomials broken so that each line fits a page.
    pub(crate) fn to_latex_equation(&self, left_side: &str) -> String {
        let mut lines = Vec::new();
        for (harmonic, polynomial) in harmonics(&self.series) {
            let sign = if lines.is_empty() { "" } else { "+ " };
            lines.push(format!("{sign}{}", self.broken_term(harmonic, &polynomial)));
        }
        let right_side = if lines.is_empty() { "0".into() } else { lines.join(" \\\\\n& ") };
        format!("& {left_side} = \\\\*\n& {right_side}")
    }

    /// One harmonic in LaTeX. Its polynomial goes on in further lines where it is too wide.
    fn broken_term(&self, harmonic: Harmonic, polynomial: &[(i8, Rational)]) -> String {
        let mut coefficient = String::new();
        let mut width = 0;
        for (place, &(power, q)) in polynomial.iter().enumerate() {
            let digits = q.numer().unsigned_abs().max(q.denom().unsigned_abs()).to_string().len();
            let is_last = place + 1 == polynomial.len();
            let factors_width = if is_last { FACTORS_WIDTH } else { 0 };
            let term_width = digits + MONOMIAL_WIDTH + factors_width;
            if place > 0 && width + term_width > LINE_WIDTH {
                coefficient += " \\\\\n& \\qquad {}";
                width = 0;
            }
            width += term_width;
            FormulaNotation::Latex.append(
                &mut coefficient,
                q,
                FormulaNotation::Latex.power(self.symbol(), power),
            );
        }
        FormulaNotation::Latex.times_harmonic(self, format!("\\bigl({coefficient}\\bigr)"), harmonic)
    }

    /// The variable of the formula's polynomials.
    fn symbol(&self) -> &'static str {
        match self.inclination {
            Inclination::Cosine => "c",
            Inclination::Sine => "s",
        }
    }

    /// One line for each harmonic. All but the first begin with a plus sign.
    fn lines(&self, notation: FormulaNotation) -> Vec<String> {
        let mut lines = Vec::new();
        for (harmonic, polynomial) in harmonics(&self.series) {
            let term = notation.term(self, harmonic, &polynomial);
            lines.push(if lines.is_empty() { term } else { format!("+ {term}") });
        }
        lines
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.lines(FormulaNotation::Text).join("\n"))
    }
}

impl FormulaNotation {
    /// The spelling that belongs to this notation.
    fn pick<'a>(self, text: &'a str, latex: &'a str) -> &'a str {
        if self == Self::Text { text } else { latex }
    }

    /// One `harmonic` of a `formula`, with its `polynomial` in brackets before it.
    fn term(self, formula: &Formula, harmonic: Harmonic, polynomial: &[(i8, Rational)]) -> String {
        let sum = self.sum(polynomial.iter().map(|&(j, q)| (q, self.power(formula.symbol(), j))));
        let coefficient = format!("{}{sum}{}", self.pick("(", "\\left("), self.pick(")", "\\right)"));
        self.times_harmonic(formula, coefficient, harmonic)
    }

    /// The text of a `coefficient`, followed by the factors of a `harmonic`.
    fn times_harmonic(self, formula: &Formula, coefficient: String, harmonic: Harmonic) -> String {
        let Harmonic { m, k, z_power, b, is_sine, over_d } = harmonic;
        let multiple = |n: i8, name: &str| (Rational::from(i128::from(n)), name.to_owned());
        let angle = self.sum([multiple(z_power, "f"), multiple(k, self.pick("theta", "\\theta"))]);
        let function = if is_sine { self.pick("sin", "\\sin") } else { self.pick("cos", "\\cos") };
        let of_angle = if angle.is_empty() { String::new() } else { format!("{function}({angle})") };
        let of_eccentricity = if formula.has_e_hat {
            self.power(self.pick("ehat", "\\hat{e}"), b)
        } else {
            self.power("e", z_power + 2 * b)
        };
        self.product([coefficient, self.power("d", -over_d), of_eccentricity, self.power("f", m), of_angle])
    }

    /// A power of the variable `name`. It is empty for the exponent 0.
    fn power(self, name: &str, exponent: i8) -> String {
        match (exponent, self) {
            (0, _) => String::new(),
            (1, _) => name.to_owned(),
            (_, Self::Latex) => format!("{name}^{{{exponent}}}"),
            (..0, Self::Text) => format!("{name}^({exponent})"),
            (_, Self::Text) => format!("{name}^{exponent}"),
        }
    }

    /// The product of the `factors` that are not empty.
    fn product<const N: usize>(self, factors: [String; N]) -> String {
        factors.into_iter().filter(|factor| !factor.is_empty()).collect::<Vec<_>>().join(self.pick("*", " "))
    }

    /// Σ q · symbol, without zero terms and unit factors.
    fn sum(self, terms: impl IntoIterator<Item = (Rational, String)>) -> String {
        let mut text = String::new();
        for (q, symbol) in terms.into_iter().filter(|(q, _)| *q.numer() != 0) {
            self.append(&mut text, q, symbol);
        }
        text
    }

    /// Adds q · `symbol` to the `text` of a sum.
    fn append(self, text: &mut String, q: Rational, symbol: String) {
        let is_negative = *q.numer() < 0;
        if !text.is_empty() {
            *text += if is_negative { " - " } else { " + " };
        } else if is_negative {
            *text += "-";
        }
        let number = match (q.numer().abs(), *q.denom(), self) {
            (1, 1, _) if !symbol.is_empty() => String::new(),
            (n, 1, _) => n.to_string(),
            (n, d, Self::Text) => format!("{n}/{d}"),
            (n, d, Self::Latex) => format!("\\tfrac{{{n}}}{{{d}}}"),
        };
        *text += &self.product([number, symbol]);
    }
}
