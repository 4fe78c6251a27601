//! The series of a theory, with the words that define their symbols.

use std::fmt;

use super::{Integration, LISTINGS, Listing, Solution, UnknownTheory};
use crate::orbit::Body;
use crate::solver::{self, Direction, Formula, Model, SecularTransform, Transform, Variable, ZonalStep};

const SYMBOLS: &str = "The polar-nodal variables are r, theta, nu, R, Theta and N. Re is the body's radius, p = Theta^2/mu,
c = cos I = N/Theta and s = sin I. The functions e and f are defined by e cos f = p/r - 1 and e sin f = p R/Theta.";

const TRANSFORM: &str =
    "The transform between the Main Problem and the intermediary. Order n is to be multiplied by eta^n,
with eta = -J2 (Re/p)^2. A change is a function of the state that is mapped. N does not change.";

const ZONAL_STEP: &str = "The generator V of the step between the zonal problem and the Main Problem.
Each term is to be multiplied by its product of zonals, in which each Jn goes with (Re/p)^n.";

const SECULAR: &str = "The generator W, and the kappa of the Hamiltonian K = H0 + (kappa^2 - Theta^2)/(2 r^2), where kappa^2 = Theta^2 (1 + 2 S).
Each term is to be multiplied by its product of zonals, in which each Jn goes with (Re/p)^n.
d = 4 - 5 s^2, and ehat = 1 + 2 K Theta^2/mu^2.";

/// Each variable with the words for its change, and with that change in LaTeX. There, # stands for the change's own symbol.
const CHANGES: [(Variable, &str, &str); 5] = [
    (Variable::Radius, "(change of r)/p", "# r/p"),
    (Variable::RadialVelocity, "(change of R) p/Theta", r"p\,# R/\Theta"),
    (Variable::ArgumentOfLatitude, "change of theta", r"# \theta"),
    (Variable::Node, "change of nu", r"# \nu"),
    (Variable::AngularMomentum, "(change of Theta)/Theta", r"# \Theta/\Theta"),
];

/// Each map with the words for the variables that it leads to, and with the symbol of its changes.
const MAPS: [(Direction, &str, &str); 2] = [
    (Direction::ToOsculating, "osculating", r"\Delta"),
    (Direction::ToIntermediary, "intermediary's", r"\delta"),
];

const LATEX_SYMBOLS: &str = "% Needs \\usepackage{amsmath}. On a left-hand side, a subscript is the order in eta or the product of zonals.
% Delta is a change toward the osculating variables, and delta one toward the intermediary's.";

/// One item of the printed series: some words, which a formula may follow.
#[derive(Clone, Debug)]
struct Paragraph {
    words: String,
    /// The left-hand side in LaTeX, and the formula.
    equation: Option<(String, Formula)>,
}

/// A product of zonals such as "J3 J4/J2^2" in LaTeX.
fn product_in_latex(product: &str) -> String {
    let subscripted = |zonal: &str| match zonal.strip_prefix('J') {
        Some(degree) => format!("J_{{{degree}}}"),
        None => zonal.to_owned(),
    };
    let factor = |factor: &str| match factor.split_once('^') {
        Some((zonal, power)) => format!("{}^{{{power}}}", subscripted(zonal)),
        None => subscripted(factor),
    };
    let side = |side: &str| side.split(' ').map(factor).collect::<Vec<_>>().join(" ");
    product.split('/').map(side).collect::<Vec<_>>().join("/")
}

/// Every series that a theory evaluates, with exact coefficients. `Display` gives them as plain text.
///
/// ```
/// let series = oblate::catalogue::Series::of("secular-1", 2)?;
/// assert!(series.to_string().contains("# S, J2\n(-1/2 + 3/4*s^2)\n"));
/// # Ok::<(), oblate::catalogue::NoSeries>(())
/// ```
#[derive(Clone, Debug)]
pub struct Series(Vec<Paragraph>);

/// Why there are no series to print.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum NoSeries {
    /// There is no such theory.
    #[error(transparent)]
    Unknown(#[from] UnknownTheory),
    /// The theory is no series in J2, or its formulas are written out and not derived. For the terms of one orbit, see [`Torus::series`](crate::Torus::series).
    #[error("{0} has no series to print: those that have are {names}", names = names_with_series())]
    NotSeries(String),
    /// The degree is not from 2 to 12.
    #[error("the degree is {0}, but must be from 2 to {most}", most = Body::MAX_DEGREE)]
    Degree(usize),
    /// The series could not be derived.
    #[error(transparent)]
    Solver(#[from] solver::Error),
}

/// The names of the theories that have series, as a list.
fn names_with_series() -> String {
    let listings = LISTINGS.iter().filter(|listing| listing.has_derived_series());
    listings.map(|listing| listing.name()).collect::<Vec<_>>().join(", ")
}

/// A body with every zonal through `degree`. It only says which zonals there are: the series do not depend on their values.
fn body_of_degree(degree: usize) -> Result<Body, solver::Error> {
    let mut body = Body::new(1.0, 1.0, 1.0)?;
    for n in 3..=degree {
        body = body.with_zonal(n, 1.0)?;
    }
    Ok(body)
}

impl Series {
    /// The series of the theory called `name`, in a field that has every zonal through `degree`.
    ///
    /// # Errors
    /// If there is no such theory or degree, or the theory has no series.
    pub fn of(name: &str, degree: usize) -> Result<Self, NoSeries> {
        let listing = Listing::of(&Model::named(name)?);
        if !(2..=Body::MAX_DEGREE).contains(&degree) {
            return Err(NoSeries::Degree(degree));
        }
        let body = body_of_degree(degree)?;
        let mut series = Self(Vec::new());
        let last_zonal = match listing.solution {
            Solution::ClosedForm(target, order @ 1..)
            | Solution::Integrated(Integration::Intermediary(target, order @ 1..)) => {
                series.add_transform(Transform::with_target(target, order)?);
                series.add_zonal_step(ZonalStep::of_order(order)?, &body)
            }
            Solution::Secular(order) => series.add_secular(SecularTransform::of_order(order)?, &body),
            _ => return Err(NoSeries::NotSeries(listing.name().into())),
        };
        let field = if last_zonal == 2 { "J2 alone".into() } else { format!("J2 to J{last_zonal}") };
        let lacking = if last_zonal < degree { " It has no terms in any higher zonal." } else { "" };
        let words = format!("The series of {}, for {field}.{lacking}\n{SYMBOLS}", listing.name());
        series.0.insert(0, Paragraph { words, equation: None });
        Ok(series)
    }

    fn add_words(&mut self, words: &str) {
        self.0.push(Paragraph { words: words.into(), equation: None });
    }

    fn add_equation(&mut self, words: String, left_side: String, formula: Formula) {
        self.0.push(Paragraph { words, equation: Some((left_side, formula)) });
    }

    /// Adds the generator of the `transform`, and the changes of both of its maps.
    fn add_transform(&mut self, transform: &Transform) {
        self.add_words(TRANSFORM);
        for (formula, n) in transform.generators().into_iter().zip(1..) {
            self.add_equation(
                format!("The generator W/Theta, order {n}"),
                format!(r"W_{{{n}}}/\Theta"),
                formula,
            );
        }
        for (direction, side, symbol) in MAPS {
            for (variable, change, latex) in CHANGES {
                for (formula, n) in transform.corrections(direction, variable).into_iter().zip(1..) {
                    let left_side = latex.replace('#', &format!("{symbol}_{{{n}}}"));
                    self.add_equation(
                        format!("To the {side} variables: {change}, order {n}"),
                        left_side,
                        formula,
                    );
                }
            }
        }
    }

    /// Adds the generator of the zonal `step`. Returns the degree of the last zonal that the series then have.
    fn add_zonal_step(&mut self, step: ZonalStep, body: &Body) -> usize {
        let terms = step.generator(body);
        let last_zonal = terms.iter().flat_map(|term| term.degrees.iter().copied()).fold(2, usize::max);
        if !terms.is_empty() {
            self.add_words(ZONAL_STEP);
        }
        for term in terms {
            let product = term.degrees.iter().map(|n| format!("J{n}")).collect::<Vec<_>>().join(" ");
            let left_side = format!(r"V_{{{}}}/\Theta", product_in_latex(&product));
            self.add_equation(format!("V/Theta, {product}"), left_side, term.formula);
        }
        last_zonal
    }

    /// Adds the generator W and the series S of κ. Returns the degree of the last zonal that they have.
    fn add_secular(&mut self, transform: SecularTransform, body: &Body) -> usize {
        self.add_words(SECULAR);
        let mut last_zonal = 2;
        let both =
            [("W/Theta", r"W_{#}/\Theta", transform.generator(body)), ("S", "S_{#}", transform.kappa(body))];
        for (title, latex, terms) in both {
            for term in terms {
                last_zonal = term.degrees.iter().copied().fold(last_zonal, usize::max);
                let left_side = latex.replace('#', &product_in_latex(&term.name()));
                self.add_equation(format!("{title}, {}", term.name()), left_side, term.formula);
            }
        }
        last_zonal
    }

    /// Each formula as an equation in an `align*` of amsmath, after a comment that says what it is. They may break across pages.
    pub fn to_latex(&self) -> String {
        let equations = self.to_text('%', |left_side, formula| {
            format!("\\begin{{align*}}\n{}\n\\end{{align*}}", formula.to_latex_equation(left_side))
        });
        format!("{LATEX_SYMBOLS}\n\\begingroup\\allowdisplaybreaks\n\n{equations}\\endgroup\n")
    }

    /// The whole text: each paragraph's words after the `comment` mark, and its equation as `write` sets it.
    fn to_text(&self, comment: char, write: impl Fn(&str, &Formula) -> String) -> String {
        let paragraph = |Paragraph { words, equation }: &Paragraph| {
            let comments = words.lines().map(|line| format!("{comment} {line}"));
            let equation = equation.iter().map(|(left_side, formula)| write(left_side, formula));
            comments.chain(equation).map(|line| line + "\n").collect::<String>()
        };
        self.0.iter().map(paragraph).collect::<Vec<_>>().join("\n")
    }
}

impl fmt::Display for Series {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.to_text('#', |_, formula| formula.to_string()))
    }
}
