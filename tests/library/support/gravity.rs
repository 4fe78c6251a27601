//! Writes a gravity model in the layouts of ICGEM, the PDS and GMAT.

use std::fmt::Write;

/// The normalised C20 to C70,0 of JGM-3 (Tapley et al. 1996), as ICGEM has them.
#[rustfmt::skip]
pub const JGM_3_ZONALS: [f64; 69] = [
    -0.000484169548456, 9.57170590888e-7, 5.39777068357e-7, 6.86589879865e-8, -1.49671561786e-7,
    9.07229416432e-8, 4.91180031747e-8, 2.73850609501e-8, 5.41304457388e-8, -5.01613145957e-8,
    3.63823406237e-8, 3.99464287317e-8, -2.18038615472e-8, 3.16595109262e-9, -5.43023208844e-9,
    1.81083750598e-8, 7.26918460072e-9, -3.51855030981e-9, 1.87899865498e-8, 7.50993428267e-9,
    -1.12601541412e-8, -2.29154104167e-8, -6.09792893549e-10, 4.84462611116e-9, 7.96680506568e-9,
    3.36748143377e-9, -8.15361934561e-9, -1.96794329014e-9, 1.32379960465e-8, 5.63616735591e-9,
    -2.57477329852e-9, -8.11171668569e-10, -8.29072597352e-9, 6.85444691885e-9, -5.05190486367e-9,
    -6.87579988601e-9, -9.37741547966e-9, 1.01373022927e-9, -3.82088596426e-9, -9.53365833736e-10,
    2.4373493884e-10, 6.42096765866e-9, 3.40070689983e-9, -4.61578461877e-9, 2.26048623403e-9,
    -1.76598102231e-10, 8.82028494314e-9, -9.95624448388e-10, -1.29781074273e-9, -7.23042234746e-9,
    3.04116886562e-9, 4.99868413776e-9, 1.75872174931e-9, 2.29096959937e-9, -2.96404966607e-9,
    -2.07709867395e-9, -4.54974258708e-9, 2.19608591921e-10, -4.19133632751e-9, 8.48966008886e-10,
    7.10094268422e-10, -2.42831277575e-9, -2.96506925613e-9, -1.5579991138e-11, -1.11368249297e-9,
    -2.29131898372e-11, 4.60312631434e-10, 1.38974903928e-9, -1.09282285815e-9,
];

/// A model whose zonals are given, and whose tesseral terms are made up.
#[derive(Clone)]
pub struct Model {
    pub mu_m3_s2: f64,
    pub radius_m: f64,
    /// The normalised C20, C30, …
    pub zonals: Vec<f64>,
    /// The normalised tesseral terms of degree n are up to this over n².
    pub tesseral_size: f64,
    /// Whether the rows are written normalised.
    pub is_normalised: bool,
    /// Whether the header says that they are.
    pub claims_normalised: bool,
}

impl Model {
    pub fn jgm_3() -> Self {
        Self {
            mu_m3_s2: 3.986_004_415e14,
            radius_m: 6_378_136.3,
            zonals: JGM_3_ZONALS.into(),
            tesseral_size: 1e-5,
            is_normalised: true,
            claims_normalised: true,
        }
    }

    /// A body that is no preset, with Mercury's size.
    pub fn of_no_preset() -> Self {
        Self { mu_m3_s2: 2.2032e13, radius_m: 2.44e6, ..Self::jgm_3() }
    }

    /// The model with zonals of its own up to this `degree`.
    pub fn extended_to(mut self, degree: usize) -> Self {
        self.zonals.extend((self.degree() + 1..=degree).map(|n| 1e-5 * (n as f64).cos() / (n * n) as f64));
        self
    }

    pub fn degree(&self) -> usize {
        self.zonals.len() + 1
    }

    /// Each n and m with its C and S, by degree.
    fn rows(&self) -> impl Iterator<Item = (usize, usize, f64, f64)> {
        let row = |n: usize, m: usize| {
            let (sin, cos) = ((n * n + 3 * m) as f64).sin_cos();
            let size = self.tesseral_size / (n * n) as f64;
            let (c, s) = if m == 0 { (self.zonals[n - 2], 0.0) } else { (size * cos, size * sin) };
            if self.is_normalised {
                return (n, m, c, s);
            }
            // Cₙₘ/C̄ₙₘ = √[(2 − δ) (2n + 1) (n − m)!/(n + m)!]
            let start = ((if m == 0 { 1 } else { 2 } * (2 * n + 1)) as f64).sqrt();
            let factor = (n - m + 1..=n + m).fold(start, |factor, k| factor / (k as f64).sqrt());
            (n, m, factor * c, factor * s)
        };
        (2..=self.degree()).flat_map(move |n| (0..=n).map(move |m| row(n, m)))
    }

    /// The rows run by order, as they do in ICGEM's JGM-3.
    pub fn icgem(&self) -> String {
        let norm = if self.claims_normalised { "fully_normalized" } else { "unnormalized" };
        let mut text = format!(
            "radius and μ are below.\nproduct_type gravity_field\nmodelname JGM3\nearth_gravity_constant {:e}\nradius {:e}\n\
             max_degree {}\nnorm {norm}\ntide_system zero_tide\n\nkey L M C S\nend_of_head ====\ngfc 0 0 1.0 0.0\ngfc 1 0 0.0 0.0\n",
            self.mu_m3_s2,
            self.radius_m,
            self.degree()
        );
        let mut rows: Vec<_> = self.rows().collect();
        rows.sort_by_key(|&(n, m, ..)| (m, n));
        for (n, m, c, s) in rows {
            writeln!(text, "gfc {n:4} {m:4} {} 0.0 0.0", format!("{c:.14e} {s:.14e}").replace('e', "d"))
                .unwrap();
        }
        text
    }

    pub fn shadr(&self) -> String {
        let (degree, flag) = (self.degree(), u8::from(self.claims_normalised));
        let mut text = format!(
            " {:.14E}, {:.14E}, 0.0,{degree:5},{degree:5},{flag:5}, 0.0, 0.0\r\n",
            self.radius_m / 1e3,
            self.mu_m3_s2 / 1e9
        );
        for (n, m, c, s) in self.rows() {
            write!(text, "{n:5},{m:5},{c:23.14E},{s:23.14E}, 0.0, 0.0   \r\n").unwrap();
        }
        text
    }

    pub fn cof(&self) -> String {
        // A number takes 21 columns, and a negative one all of them.
        let column = |value: f64| {
            let text = format!("{value:.14e}");
            let (digits, exponent) = text.split_once('e').unwrap();
            format!("{digits:>17}e{:+03}", exponent.parse::<i32>().unwrap())
        };
        let degree = self.degree();
        let constants =
            [self.mu_m3_s2, self.radius_m, f64::from(self.claims_normalised)].map(column).concat();
        let mut text = format!(
            "COMMENT   1\nCCCCC  JGM-03 : [70x70]   CCCCC\nPOTFIELD{degree:3}{degree:3}  1{constants}\n"
        );
        for (n, m, c, s) in self.rows() {
            writeln!(
                text,
                "RECOEF  {n:3}{m:3}   {}{}",
                column(c),
                if m == 0 { String::new() } else { column(s) }
            )
            .unwrap();
        }
        text + "END \n"
    }

    /// The model in each format.
    pub fn files(&self) -> [String; 3] {
        [self.icgem(), self.shadr(), self.cof()]
    }
}
