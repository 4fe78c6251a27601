//! Text as pdfLaTeX sets it, with no package.

use crate::text::printable;

/// The commands for α to ω, in the order of Unicode.
#[rustfmt::skip]
const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "varepsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu",
    "nu", "xi", "mathit{o}", "pi", "rho", "varsigma", "sigma", "tau", "upsilon", "varphi", "chi", "psi", "omega",
];

/// `_` or `^`, and the ordinary character, if `c` is a subscript or a superscript.
fn script(c: char) -> Option<(char, char)> {
    let among =
        |all: &str| all.chars().zip("0123456789-".chars()).find(|(own, _)| *own == c).map(|(_, plain)| plain);
    among("₀₁₂₃₄₅₆₇₈₉").map(|plain| ('_', plain)).or(among("⁰¹²³⁴⁵⁶⁷⁸⁹⁻").map(|plain| ('^', plain)))
}

/// Each character of `text` by itself, but each subscript or superscript whole.
fn pieces(text: &str) -> Vec<Vec<char>> {
    let (letters, level) = (text.chars().collect::<Vec<_>>(), |c: &char| script(*c).map(|(level, _)| level));
    letters.chunk_by(|a, b| level(a).is_some() && level(a) == level(b)).map(<[char]>::to_vec).collect()
}

/// A piece that only mathematics has.
fn of_mathematics(piece: &[char]) -> Option<String> {
    if let Some((level, _)) = script(piece[0]) {
        return Some(format!(
            "{level}{{{}}}",
            piece.iter().filter_map(|c| Some(script(*c)?.1)).collect::<String>()
        ));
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

fn of_text(c: char) -> String {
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
    let escaped = |piece: &Vec<char>| {
        of_mathematics(piece).map_or_else(|| of_text(piece[0]), |inner| format!("${inner}$"))
    };
    pieces(&printable(text)).iter().map(escaped).collect::<String>().replace("J$_{", "$J_{")
}

/// Keeps each number on one line with its unit.
pub(super) fn tied(latex: &str) -> String {
    let words: Vec<_> = latex.split(' ').collect();
    let is_unit = |word: &str| {
        ["km", "km/s", "days", "h", "min", "s"].contains(&word.trim_end_matches([',', '.', ')']))
    };
    let is_tied = |pair: &[&str]| {
        pair[1] == "=" || (pair[0].ends_with(|c: char| c.is_ascii_digit()) && is_unit(pair[1]))
    };
    let rest = words.windows(2).map(|pair| format!("{}{}", if is_tied(pair) { '~' } else { ' ' }, pair[1]));
    words[0].to_owned() + &rest.collect::<String>()
}

/// A number or a symbol of our own, in mathematics mode. The digits of J12 or C3 are a subscript.
pub(super) fn mathematics(text: &str) -> String {
    if let Some(digits) = text.strip_prefix(['J', 'C']).filter(|rest| rest.parse::<u8>().is_ok()) {
        return format!("${}_{{{digits}}}$", &text[..1]);
    }
    let set = |piece: &Vec<char>| of_mathematics(piece).unwrap_or(piece[0].into());
    format!("${}$", pieces(&text.replace('-', "−")).iter().map(set).collect::<String>())
}

/// Our own words. Mathematics is what stands between two `$`, J2 and its like, and the sign of a number.
pub(super) fn prose(text: &str) -> String {
    let word = |word: &str| match word.trim_end_matches(|c: char| !c.is_alphanumeric()) {
        name if name.strip_prefix('J').is_some_and(|degree| degree.parse::<u8>().is_ok()) => {
            mathematics(name) + &escape(&word[name.len()..])
        }
        _ => word.strip_prefix('-').map_or_else(|| escape(word), |size| escape(&format!("−{size}"))),
    };
    let part = |(index, part): (usize, &str)| match index % 2 {
        0 => part.split_inclusive([' ', '(']).map(word).collect(),
        _ => mathematics(part),
    };
    text.split('$').enumerate().map(part).collect()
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
    }
}
