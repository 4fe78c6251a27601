//! Where each theory comes from, in the words of a report's page. `docs/sources.md` says which works were read.

pub(super) const KEPLER: &str = "the osculating two-body orbit.";

pub(super) const FLORIA: &str = "the closed-form solution by L. Floría (1994), “A first-order canonical set of \
    generalized Jacobi-type variables for hyperbolic orbital motion”, of the radial intermediary of \
    A. Deprit (1981), Celestial Mechanics 24, 111–153.";

pub(super) const SECULAR: &str = "the solution of L. Floría (1994) on an ellipse, with every secular term in its κ, \
    inside one Lie transform. It has J3 to J6 through order 3, so order 4 adds only terms in J2.";

pub(super) const VARIATION: &str = "the variation of the constants of L. Floría (1994), found by Gauss quadratures \
    in the body’s whole zonal field. It is semi-analytic: it has no order, and its cost grows with the revolutions.";

pub(super) const TORUS: &str = "the constants of L. Floría (1994) as Fourier series in two angles that run uniformly, in the \
    body’s whole zonal field. It is a series with numerical coefficients: it has no order, and its cost does not grow with the revolutions.";

pub(super) const BROUWER: &str = "the theory of D. Brouwer (1959), Astronomical Journal 64, 378, for J2 to J5, in the \
    variables of R. H. Lyddane (1963), Astronomical Journal 68, 555. As published, it does not take its mean motion from \
    the energy, so from an osculating start it drifts along the track.";

pub(super) const CID: &str = "the radial intermediary of Cid and Lahulla (1969), in the form that \
    A. Deprit (1981), Celestial Mechanics 24, 111–153, gives it. It is integrated numerically.";

pub(super) const STERNE: &str = "the intermediary of Sterne (1957), in the form that \
    A. Deprit (1981), Celestial Mechanics 24, 111–153, gives it. It is integrated numerically.";

pub(super) const AKSNES: &str = "the intermediary of Aksnes (1965), in the form that \
    A. Deprit (1981), Celestial Mechanics 24, 111–153, gives it. It is integrated numerically.";

pub(super) const VINTI: &str = "Vinti’s potential, as Biria and Russell (2018), Celestial Mechanics and \
    Dynamical Astronomy 130, 23, give it. It has J2 exactly and J4 = −J2², needs no transform, and is \
    integrated numerically.";

pub(super) const MAIN_PROBLEM: &str = "the motion under J2 alone, integrated numerically. Its error is what a \
    perfect theory of J2 would leave.";
