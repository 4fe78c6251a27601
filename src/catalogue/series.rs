//! The series of a theory, with the words that define their symbols.

use std::fmt;

use super::{Integration, LISTINGS, Listing, Solution, UnknownTheory};
use crate::orbit::{Body, Intermediary};
use crate::solver::{
    self, Direction, Formula, Model, SecularTerm, SecularTransform, Transform, Variable, ZonalStep,
};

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

const CHANGES: [(Variable, &str); 5] = [
    (Variable::Radius, "(change of r)/p"),
    (Variable::RadialVelocity, "(change of R) p/Theta"),
    (Variable::ArgumentOfLatitude, "change of theta"),
    (Variable::Node, "change of nu"),
    (Variable::AngularMomentum, "(change of Theta)/Theta"),
];

/// Every series that a theory evaluates, with exact coefficients. `Display` gives them as plain text.
///
/// ```
/// let series = oblate::catalogue::Series::of("secular-1", 2)?;
/// assert!(series.to_string().contains("# S, J2\n(-1/2 + 3/4*s^2)\n"));
/// # Ok::<(), oblate::catalogue::NoSeries>(())
/// ```
#[derive(Clone, Debug)]
pub struct Series(Vec<(String, Option<Formula>)>);

/// Why there are no series to print.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum NoSeries {
    /// There is no such theory.
    #[error(transparent)]
    Unknown(#[from] UnknownTheory),
    /// The theory is no series in J2.
    #[error("{0} has no series: those that have are {names}", names = with_series())]
    NotSeries(String),
    /// The degree is not from 2 to 12.
    #[error("the degree is {0}, but must be from 2 to {most}", most = Body::MAX_DEGREE)]
    Degree(usize),
    /// The series could not be derived.
    #[error(transparent)]
    Solver(#[from] solver::Error),
}

fn with_series() -> String {
    let listings = LISTINGS.iter().filter(|listing| listing.is_series());
    listings.map(|listing| listing.name()).collect::<Vec<_>>().join(", ")
}

impl Series {
    /// Those of the theory called `name`, in a field that has every zonal through `degree`.
    ///
    /// # Errors
    /// If there is no such theory or degree, or the theory has no series.
    pub fn of(name: &str, degree: usize) -> Result<Self, NoSeries> {
        let listing = Listing::of(&Model::named(name)?);
        if !(2..=Body::MAX_DEGREE).contains(&degree) {
            return Err(NoSeries::Degree(degree));
        }
        // The body only says which zonals there are. The series do not depend on their values.
        let body = Body::new(1.0, 1.0, 1.0)
            .and_then(|body| (3..=degree).try_fold(body, |body, n| body.with_zonal(n, 1.0)));
        let body = body.map_err(solver::Error::from)?;
        let field = if degree == 2 { "J2 alone".into() } else { format!("J2 to J{degree}") };
        let mut series =
            Self(vec![(format!("The series of {}, for {field}.\n{SYMBOLS}", listing.name()), None)]);
        match listing.solution {
            Solution::ClosedForm(target, order @ 1..)
            | Solution::Integrated(Integration::Intermediary(target, order @ 1..)) => {
                series.add_chain(target, order, &body)?
            }
            Solution::Secular(order) => series.add_secular(SecularTransform::of_order(order)?, &body),
            _ => return Err(NoSeries::NotSeries(listing.name().into())),
        }
        Ok(series)
    }

    fn add_chain(&mut self, target: Intermediary, order: usize, body: &Body) -> Result<(), solver::Error> {
        let transform = Transform::with_target(target, order)?;
        self.0.push((TRANSFORM.into(), None));
        let mut add = |title: &str, formulas: Vec<Formula>| {
            self.0.extend(
                formulas
                    .into_iter()
                    .zip(1..)
                    .map(|(formula, n)| (format!("{title}, order {n}"), Some(formula))),
            );
        };
        add("The generator W/Theta", transform.generators());
        for (direction, side) in
            [(Direction::ToOsculating, "osculating"), (Direction::ToIntermediary, "intermediary's")]
        {
            for (variable, change) in CHANGES {
                add(
                    &format!("To the {side} variables: {change}"),
                    transform.corrections(direction, variable),
                );
            }
        }
        let terms = ZonalStep::of_order(order)?.generator(body);
        self.0.extend((!terms.is_empty()).then(|| (ZONAL_STEP.into(), None)));
        for term in terms {
            let product: Vec<_> = term.degrees.iter().map(|n| format!("J{n}")).collect();
            self.0.push((format!("V/Theta, {}", product.join(" ")), Some(term.formula)));
        }
        Ok(())
    }

    fn add_secular(&mut self, transform: SecularTransform, body: &Body) {
        self.0.push((SECULAR.into(), None));
        for (title, terms) in [("W/Theta", transform.generator(body)), ("S", transform.kappa(body))] {
            let titled = |term: SecularTerm| (format!("{title}, {}", term.name()), Some(term.formula));
            self.0.extend(terms.into_iter().map(titled));
        }
    }

    /// Each formula as an `align*` of amsmath, after a comment that says what it is.
    pub fn to_latex(&self) -> String {
        self.written('%', |formula| format!("\\begin{{align*}}\n{}\n\\end{{align*}}", formula.to_latex()))
    }

    fn written(&self, comment: char, write: impl Fn(&Formula) -> String) -> String {
        let part = |(words, formula): &(String, Option<Formula>)| {
            let lines =
                words.lines().map(|line| format!("{comment} {line}")).chain(formula.iter().map(&write));
            lines.map(|line| line + "\n").collect::<String>()
        };
        self.0.iter().map(part).collect::<Vec<_>>().join("\n")
    }
}

impl fmt::Display for Series {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.written('#', Formula::to_string))
    }
}
