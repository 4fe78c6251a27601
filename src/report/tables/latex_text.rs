//! Text as pdfLaTeX sets it, with no package.

use crate::orbit::Body;
use crate::text::printable;

/// The commands for α to ω, in the order of Unicode.
#[rustfmt::skip]
const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "varepsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu",
    "nu", "xi", "mathit{o}", "pi", "rho", "varsigma", "sigma", "tau", "upsilon", "varphi", "chi", "psi", "omega",
];

/// The units that are tied to the number before them.
const TIED_UNITS: [&str; 6] = ["km", "km/s", "days", "h", "min", "s"];

/// A subscript or superscript of Unicode, as LaTeX writes it.
struct ScriptCharacter {
    /// `_` or `^`.
    level: char,
    ordinary: char,
}

impl ScriptCharacter {
    /// `None` for a character on the line.
    fn new(character: char) -> Option<Self> {
        let find_in = |scripts: &str, level: char| {
            let index = scripts.chars().position(|script| script == character)?;
            Some(Self { level, ordinary: "0123456789-".chars().nth(index)? })
        };
        find_in("₀₁₂₃₄₅₆₇₈₉", '_').or(find_in("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", '^'))
    }
}

/// Splits `text` into single characters, but keeps each subscript or superscript whole.
fn pieces(text: &str) -> Vec<Vec<char>> {
    let characters: Vec<_> = text.chars().collect();
    let level = |character: &char| ScriptCharacter::new(*character).map(|script| script.level);
    characters.chunk_by(|a, b| level(a).is_some() && level(a) == level(b)).map(<[char]>::to_vec).collect()
}

/// The LaTeX of a `piece` that only mathematics mode can set. `None` for any other.
fn math_mode_latex(piece: &[char]) -> Option<String> {
    if let Some(ScriptCharacter { level, .. }) = ScriptCharacter::new(piece[0]) {
        let scripts = piece.iter().copied().filter_map(ScriptCharacter::new);
        let ordinary: String = scripts.map(|script| script.ordinary).collect();
        return Some(format!("{level}{{{ordinary}}}"));
    }
    Some(match piece[0] {
        '∞' => "_\\infty".into(),
        '·' => "{\\cdot}".into(),
        '×' => "{\\times}".into(),
        '−' => "{-}".into(),
        // As text these four would come from a bitmap font, which journals refuse.
        '°' => "^\\circ".into(),
        '†' => "{}^\\dagger".into(),
        '±' => "\\pm".into(),
        'µ' => "\\mu".into(),
        c @ 'α'..='ω' => format!("\\{}", GREEK[c as usize - 'α' as usize]),
        'Δ' => "\\Delta".into(),
        'Θ' => "\\Theta".into(),
        'Ω' => "\\Omega".into(),
        _ => return None,
    })
}

/// The LaTeX of the character `c` in text mode.
fn text_mode_latex(c: char) -> String {
    match c {
        // As text it would come from a bitmap font.
        '$' => "$\\$$".into(),
        '#' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        '"' => "\\texttt{\\char34}".into(),
        // After a row's \\ these would be read as its argument, and ` forms ligatures.
        '[' | ']' | '*' | '`' => format!("{{{c}}}"),
        ' '..='~' | 'À'..='ÿ' if !"ÐðÞþ".contains(c) => c.into(),
        _ if "–—‘’“”…ČčĆćĚěĞğİıŁłŃńŐőŒœŘřŚśŞşŠšŰűŹźŻżŽž".contains(c) => {
            c.into()
        }
        _ => format!("{{[}}U+{:04X}{{]}}", c as u32),
    }
}

/// Any text, set as it reads. A character that the default fonts lack is given by its code.
pub(super) fn escape(text: &str) -> String {
    let mut latex = String::new();
    for piece in pieces(&printable(text)) {
        latex += &match math_mode_latex(&piece) {
            Some(formula) => format!("${formula}$"),
            None => text_mode_latex(piece[0]),
        };
    }
    // The J of J₂ belongs in the formula with its subscript.
    latex.replace("J$_{", "$J_{")
}

/// Keeps each number on one line with its unit, and each `=` with what stands before it.
pub(super) fn tie_units(latex: &str) -> String {
    let words: Vec<_> = latex.split(' ').collect();
    let mut tied = words[0].to_owned();
    for (previous, &word) in words.iter().zip(&words[1..]) {
        let follows_number = previous.ends_with(|c: char| c.is_ascii_digit());
        let is_unit = TIED_UNITS.contains(&word.trim_end_matches([',', '.', ')']));
        let is_tied = word == "=" || (follows_number && is_unit);
        tied.push(if is_tied { '~' } else { ' ' });
        tied.push_str(word);
    }
    tied
}

/// Whether these `digits` can be the degree of a zonal. Those of the epoch J2000 cannot.
fn is_degree(digits: &str) -> bool {
    digits.parse::<usize>().is_ok_and(|degree| degree <= Body::MAX_FIELD_DEGREE)
}

/// A number or a symbol of our own, in mathematics mode. The digits of J12 or C3 are a subscript.
pub(super) fn mathematics(text: &str) -> String {
    if let Some(digits) = text.strip_prefix(['J', 'C']).filter(|rest| is_degree(rest)) {
        let letter = &text[..1];
        return format!("${letter}_{{{digits}}}$");
    }
    let pieces = pieces(&text.replace('-', "−"));
    let formula: String =
        pieces.iter().map(|piece| math_mode_latex(piece).unwrap_or(piece[0].into())).collect();
    format!("${formula}$")
}

/// Sets our own words. Mathematics is what stands between two `$`, J2 and its like, and the sign of a number.
pub(super) fn prose(text: &str) -> String {
    let mut latex = String::new();
    for (index, part) in text.split('$').enumerate() {
        let is_between_marks = index % 2 == 1;
        if is_between_marks {
            latex += &mathematics(part);
        } else {
            latex.extend(part.split_inclusive([' ', '(']).map(prose_word));
        }
    }
    latex
}

/// Sets one `word` of our own, with the punctuation that follows it.
fn prose_word(word: &str) -> String {
    let stem = word.trim_end_matches(|c: char| !c.is_alphanumeric());
    let is_zonal = stem.strip_prefix('J').is_some_and(is_degree);
    if is_zonal {
        let punctuation = &word[stem.len()..];
        mathematics(stem) + &escape(punctuation)
    } else if let Some(size) = word.strip_prefix('-') {
        escape(&format!("−{size}"))
    } else {
        escape(word)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_our_own_words_become_mathematics() {
        let text = "(J2 only), $Q_{Θ}$ from -1×10⁻¹⁵ m²";
        assert_eq!(prose(text), r"($J_{2}$ only), $Q_{\Theta}$ from ${-}$1${\times}$10$^{-15}$ m$^{2}$");
        assert_eq!(escape(text), r"(J2 only), $\$$Q\_\{$\Theta$\}$\$$ from -1${\times}$10$^{-15}$ m$^{2}$");
        assert_eq!(escape("J₁₂"), "$J_{12}$");
        assert_eq!(prose("J2000 to J360."), "J2000 to $J_{360}$.");
    }
}
